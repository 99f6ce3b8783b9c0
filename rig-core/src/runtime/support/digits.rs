//! Taking the digits of the numbers that `compact`, `dense` and `ordered` make.

use crate::runtime::bits::{Frame, Position, Radix, Sink, Source, divide};
use crate::shared::arith::shl;

impl Source<'_> {
    /// How far the number at `P` is above `bias`. A lower one wraps around past the end of every range.
    #[inline(always)]
    pub const fn above<P: Position>(&self, bias: u128) -> u128 {
        // The optimiser does not narrow a subtraction that may wrap.
        if const { P::BITS <= 32 } {
            self.u32::<P>().wrapping_sub(bias as u32) as u128
        } else if const { P::BITS <= 64 } {
            self.u64::<P>().wrapping_sub(bias as u64) as u128
        } else {
            self.u128::<P>().wrapping_sub(bias)
        }
    }
}

/// A mixed-radix number whose digits are being taken, the lowest first.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    value: u128,
    limit: u128,
    /// The product of the radices so far.
    weight: u128,
}

impl Number {
    #[inline(always)]
    pub const fn new(value: u128, limit: u128) -> Self {
        Self { value, limit, weight: 1 }
    }

    /// A small number stays whole, and each digit is read off it with two multiplications.
    #[inline(always)]
    const fn is_small(&self) -> bool {
        self.limit <= 1 << 32
    }

    /// Whether what is left of it is below `limit`.
    #[inline(always)]
    pub const fn is_below(&self, limit: u128) -> bool {
        self.value < if self.is_small() { self.limit } else { limit }
    }

    /// The next digit, given that what is left is below `limit`.
    #[inline(always)]
    pub const fn take(&mut self, radix: u128, limit: u128) -> u128 {
        if !self.is_small() {
            let digit;
            (self.value, digit) = divide(self.value, radix, limit);
            return digit;
        }
        if radix == 0 || radix == self.limit {
            return self.value;
        }
        // The digit leads the fraction of value / weight. With twice the number's bits, rounding
        // the reciprocal up is too small an error to reach it.
        self.weight *= radix;
        if radix <= 1 << 8 && self.limit * self.weight <= 1 << 24 {
            // Both products fit in 32 bits, which suits vector code and microcontrollers.
            let fraction = (self.value as u32).wrapping_mul((1u128 << 24).div_ceil(self.weight) as u32);
            (((fraction & 0xff_ffff) * radix as u32) >> 24) as u128
        } else if self.limit <= 1 << 16 {
            let fraction = (self.value as u32).wrapping_mul((1u128 << 32).div_ceil(self.weight) as u32);
            ((fraction as u64 * radix as u64) >> 32) as u128
        } else {
            let fraction = (self.value as u64).wrapping_mul((1u128 << 64).div_ceil(self.weight) as u64);
            (fraction as u128 * radix) >> 64
        }
    }

    /// Shifts in the bits that were moved out to keep it within 128.
    #[inline(always)]
    pub const fn carry(&mut self, bits: u128, width: usize) {
        self.value = shl(self.value, width) | bits;
    }
}

/// The state of a pass over the digits of a dense array.
#[derive(Clone, Copy, Debug)]
pub struct Digits {
    block: u128,
    group: u128,
    /// False once a block was past its limit.
    pub valid: bool,
}

impl Digits {
    pub const NEW: Self = Self { block: 0, group: 0, valid: true };

    /// Takes the digits of the array at `P` from the last element to the first, and writes each block once
    /// it is whole.
    #[inline(always)]
    pub const fn push<P: Position>(&mut self, array: &Radix, index: usize, digit: u128, sink: &mut Sink<'_>) {
        self.group = if array.group_limit <= u64::MAX as u128 {
            (self.group as u64 * array.radix as u64 + digit as u64) as u128
        } else {
            digit
        };
        if index % array.per_block % array.per_group == 0 {
            self.block = self.block * array.group_limit + self.group;
            self.group = 0;
        }
        if index % array.per_block == 0 {
            let (Frame { at, bits, .. }, _) = array.block(const { P::CURSOR.frame.fresh(P::BITS) }, index);
            sink.merge_at::<P>(at, bits, 0, core::mem::replace(&mut self.block, 0));
        }
    }

    /// Gives the digits of the array at `P`, from the first element to the last.
    #[inline(always)]
    pub const fn pull<P: Position>(&mut self, array: &Radix, index: usize, source: &Source<'_>) -> u128 {
        if index % array.per_block == 0 {
            let (Frame { at, bits, .. }, limit) =
                array.block(const { P::CURSOR.frame.fresh(P::BITS) }, index);
            self.block = source.get_at::<P>(at, bits);
            self.valid &= self.block < limit;
        }
        if index % array.per_block % array.per_group == 0 {
            (self.block, self.group) = if self.block < array.group_limit {
                (0, self.block)
            } else {
                divide(self.block, array.group_limit, array.limits[0])
            };
        }
        let digit;
        (self.group, digit) = divide(self.group, array.radix, array.group_limit);
        digit
    }
}
