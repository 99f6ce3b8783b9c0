//! Parts of a value as numbers, for `compact`, `dense` and `ordered`.

use super::room::room;
use super::scopes::is_at_hand;
use super::{Numeral, Position, Sink, Source, cold_path};
use crate::shared::arith::shl;
use core::marker::PhantomData;

const SURROGATES: core::ops::Range<u32> = 0xd800..0xe000;

struct BytesOf<P>(PhantomData<P>);

impl<P: Position> Numeral for BytesOf<P> {
    const VALUE: usize = P::BITS.div_ceil(8);
}

/// Copies the bits at `From` to `To`, as many as the narrower has.
#[inline]
fn copy<From: Position, To: Position>(source: &Source<'_>, sink: &mut Sink<'_>) {
    let len = From::BITS.min(To::BITS);
    for done in (0..len).step_by(56) {
        let bits = (len - done).min(56);
        sink.merge_at::<To>(done, bits, 0, source.get_at::<From>(done, bits));
    }
}

/// Reads from the integer `P` of any width, whose low bits lie at `Low` and whose rest is `head`.
#[inline(always)]
pub fn read_digit<Low: Position, P: Position, T>(
    source: &Source<'_>,
    head: u128,
    read: impl FnOnce(&Source<'_>) -> T,
) -> T {
    if const { is_at_hand::<Low, P>() } {
        return read(&source.extended::<Low, P>(head));
    }
    room::<BytesOf<P>, T>(|bytes| {
        let mut sink = Sink::bytes(bytes);
        copy::<Low, P>(source, &mut sink);
        sink.merge_at::<P>(Low::BITS, P::BITS.saturating_sub(Low::BITS).min(128), 0, head);
        read(&sink.source())
    })
}

/// Writes the integer `P` of any width. Its low bits go to `Low`, and the rest is the result.
#[inline(always)]
pub fn write_digit<Low: Position, P: Position>(
    sink: &mut Sink<'_>,
    write: impl FnOnce(&mut Sink<'_>),
) -> u128 {
    if const { is_at_hand::<Low, P>() } {
        let mut own = sink.extended::<Low, P>();
        write(&mut own);
        let word = own.word;
        return sink.end_extended::<Low, P>(word);
    }
    room::<BytesOf<P>, u128>(|bytes| {
        let mut own = Sink::bytes(bytes);
        write(&mut own);
        copy::<P, Low>(&own.source(), sink);
        own.source().get_at::<P>(Low::BITS, P::BITS.saturating_sub(Low::BITS).min(128))
    })
}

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
    char_of_code(code, checked)
}

/// Safe code must test even a trusted number. A branch that is never taken costs least.
#[inline(always)]
pub(crate) const fn char_of_code(code: u32, checked: bool) -> Option<char> {
    match char::from_u32(code) {
        Some(found) => Some(found),
        None => {
            cold_path();
            if checked { None } else { Some('\0') }
        }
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
