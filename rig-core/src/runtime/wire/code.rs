//! Leaves as numbers, for `compact` and `dense`.

use super::{Frame, Sink, Source, Spill, from_raw, to_raw};
use crate::Rep;
use crate::arith::shl;

const SURROGATES: core::ops::Range<u32> = 0xd800..0xe000;

/// Writes a leaf's code, which is as wide as `frame`.
#[inline(always)]
pub fn write_code<T: Rep, S: Sink>(value: &T, sink: &mut S, frame: Frame) {
    if const { T::BITS <= 128 } {
        sink.set(frame, T::__CODES.encode(to_raw(value)));
    } else {
        // Its code is its own integer, less the zeros on top.
        value.__write(&mut Spill::new(sink, frame, 0), Frame::raw(T::LAYOUT, false));
    }
}

#[inline(always)]
pub fn read_code<T: Rep, S: Source>(source: &S, frame: Frame) -> Option<T> {
    let own = const { Frame::raw(T::LAYOUT, false) }.judged_as(frame);
    if const { T::BITS <= 128 } {
        from_raw(T::__CODES.decode(source.get(frame), frame.checked)?, own)
    } else {
        T::__read(&Spill::new(source, frame, 0), own)
    }
}

/// How many `char`s come before this one.
#[inline(always)]
pub const fn rank_of_char(value: &char) -> u128 {
    let code = *value as u32;
    (if code >= SURROGATES.end { code - (SURROGATES.end - SURROGATES.start) } else { code }) as u128
}

#[inline(always)]
pub const fn char_of_rank(rank: u128, checked: bool) -> Option<char> {
    let rank = rank as u32;
    let code =
        if rank >= SURROGATES.start { rank.saturating_add(SURROGATES.end - SURROGATES.start) } else { rank };
    match char::from_u32(code) {
        None if !checked => Some('\0'),
        found => found,
    }
}

/// The quotient and remainder of a number below `limit`, in the narrowest integer that holds it.
#[inline(always)]
pub const fn divide(number: u128, radix: u128, limit: u128) -> (u128, u128) {
    if limit <= radix || radix == 0 {
        (0, number)
    } else if limit <= 1 << 32 {
        ((number as u32 / radix as u32) as u128, (number as u32 % radix as u32) as u128)
    } else if limit <= 1 << 64 {
        ((number as u64 / radix as u64) as u128, (number as u64 % radix as u64) as u128)
    } else {
        (number / radix, number % radix)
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
        if self.limit <= 1 << 16 {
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
