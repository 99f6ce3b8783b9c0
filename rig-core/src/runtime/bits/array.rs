//! Arrays: one element's code, in a loop.

use super::{BYTES, Each, Frame, N8, Numeral, Position, Sink, Source, divide};
use crate::shared::arith::log2_ceil;
use core::marker::PhantomData;

impl<P: Position, S: Numeral> Each<P, S> {
    /// How far an element is from the least significant end of its array.
    #[inline(always)]
    pub const fn offset(index: usize) -> usize {
        if const { P::CURSOR.frame.format.is_msb_first() } {
            P::BITS.wrapping_sub((index + 1) * S::VALUE)
        } else {
            index * S::VALUE
        }
    }
}

/// An array of what `element` reads from each item of `input`, unless it refuses one.
#[inline(always)]
pub fn read_array<I: Copy, T, const N: usize>(
    is_checked: bool,
    mut input: impl FnMut(usize) -> I,
    mut element: impl FnMut(I) -> Option<T>,
) -> Option<[T; N]> {
    // Safe code cannot abandon an array half built, so the first element stands in from a bad one on.
    let mut first = None;
    if is_checked && N > 0 {
        element(*first.insert(input(0)))?;
    }
    let mut valid = true;
    let array = core::array::from_fn(
        #[inline(always)]
        |index| {
            // One call serves both, since each is a copy of the code for all the arrays inside.
            loop {
                let stand_in = first.filter(|_| index == 0 || !valid);
                match element(if let Some(first) = stand_in { first } else { input(index) }) {
                    None if is_checked && stand_in.is_none() => valid = false,
                    value => break trusted(value),
                }
            }
        },
    );
    valid.then_some(array)
}

/// `[value; N]`, where the length is inferred.
#[inline(always)]
pub const fn repeat<T: Copy, const N: usize>(value: T) -> [T; N] {
    [value; N]
}

/// An array of elements that have no values, if it is empty.
#[inline(always)]
pub fn empty_array<T, const N: usize>() -> Option<[T; N]> {
    read_array(true, |_| (), |()| None)
}

/// An array of `u8`s at `P`. It is one copy where they lie in memory in their order.
pub struct ByteString<P>(PhantomData<P>);

impl<P: Position> ByteString<P> {
    const IS_VERBATIM: bool = {
        let frame = P::CURSOR.frame;
        P::CARRIER == BYTES && frame.is_whole_bytes() && P::IS_BIG == frame.format.is_msb_first()
    };

    #[inline(always)]
    pub const fn read<const N: usize>(source: &Source<'_>) -> [u8; N] {
        if Self::IS_VERBATIM {
            return if let Some(bytes) = source.bytes_at::<P>().first_chunk() { *bytes } else { [0; N] };
        }
        let mut bytes = [0; N];
        let mut index = 0;
        while index < N {
            bytes[index] = source.element::<P, N8>(Each::<P, N8>::offset(index)).u8::<Each<P, N8>>();
            index += 1;
        }
        bytes
    }

    #[inline(always)]
    pub const fn write<const N: usize>(bytes: &[u8; N], sink: &mut Sink<'_>) {
        if Self::IS_VERBATIM {
            if let Some(room) = sink.bytes_at::<P>().first_chunk_mut() {
                *room = *bytes;
            }
            return;
        }
        let mut index = 0;
        while index < N {
            sink.merge_at::<P>(Each::<P, N8>::offset(index), 8, 0, bytes[index] as u128);
            index += 1;
        }
    }
}

/// The blocks of digits of a dense array.
#[derive(Clone, Copy, Debug)]
pub struct Radix {
    pub len: usize,
    /// The low bits of each element, which lie apart from the digits.
    pub spill: usize,
    pub radix: u128,
    pub per_block: usize,
    pub block_bits: usize,
    /// The digits that fit in 64 bits, and their count of values. Peeling these off a block at
    /// once leaves only cheap divisions.
    group: (usize, u128),
    /// The count of values of a full block, and of the last.
    limits: [u128; 2],
}

impl Radix {
    pub const fn new(len: usize, spill: usize, radix: u128, per_block: usize, block_bits: usize) -> Self {
        let mut digits = 1;
        let mut count = radix;
        while digits < per_block && count.saturating_mul(radix) <= u64::MAX as u128 {
            digits = digits + 1;
            count = count * radix;
        }
        let last = len.saturating_sub(1) % per_block + 1;
        let limits = [radix.pow(per_block as u32), radix.pow(last as u32)];
        Self { len, spill, radix, per_block, block_bits, group: (digits, count), limits }
    }

    /// Where the low bits of an element lie.
    #[inline(always)]
    pub const fn low(&self, frame: Frame, index: usize) -> Frame {
        frame.abs(index * self.spill, self.spill)
    }

    /// Where the block with an element's digit lies, and its count of values.
    #[inline(always)]
    pub const fn block(&self, frame: Frame, index: usize) -> (Frame, u128) {
        let block = index / self.per_block;
        let limit = self.limits[(block == self.len.saturating_sub(1) / self.per_block) as usize];
        (frame.abs(self.len * self.spill + block * self.block_bits, log2_ceil(limit)), limit)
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
    pub const fn push<P: Position>(&mut self, of: &Radix, index: usize, digit: u128, sink: &mut Sink<'_>) {
        self.group = if of.group.1 <= u64::MAX as u128 {
            (self.group as u64 * of.radix as u64 + digit as u64) as u128
        } else {
            digit
        };
        if index % of.per_block % of.group.0 == 0 {
            self.block = self.block * of.group.1 + self.group;
            self.group = 0;
        }
        if index % of.per_block == 0 {
            let (Frame { at, bits, .. }, _) = of.block(const { P::CURSOR.frame.fresh(P::BITS) }, index);
            sink.merge_at::<P>(at, bits, 0, core::mem::replace(&mut self.block, 0));
        }
    }

    /// Gives the digits of the array at `P`, from the first element to the last.
    #[inline(always)]
    pub const fn pull<P: Position>(&mut self, of: &Radix, index: usize, source: &Source<'_>) -> u128 {
        if index % of.per_block == 0 {
            let (Frame { at, bits, .. }, limit) = of.block(const { P::CURSOR.frame.fresh(P::BITS) }, index);
            self.block = source.get_at::<P>(at, bits);
            self.valid &= self.block < limit;
        }
        if index % of.per_block % of.group.0 == 0 {
            (self.block, self.group) = if self.block < of.group.1 {
                (0, self.block)
            } else {
                divide(self.block, of.group.1, of.limits[0])
            };
        }
        let digit;
        (self.group, digit) = divide(self.group, of.radix, of.group.1);
        digit
    }
}

/// The result of a read that was not checked. Derived code gives one on every path.
#[inline(always)]
pub fn trusted<T>(value: Option<T>) -> T {
    match value {
        Some(value) => value,
        None => panic!("a `Codec` refused to decode what it had encoded"),
    }
}

/// The same for a `const fn`, which cannot `match` a generic `Option` and runs no `Codec`. The optimiser removes
/// this test less often.
#[inline(always)]
pub const fn const_trusted<T>(value: Option<T>) -> T {
    value.unwrap()
}
