//! The fields beside a pointer, to and from their bits of the word.

use crate::runtime::bits::{Source, Trusted};
use crate::runtime::value::admission::require_valid;
use crate::runtime::value::positions::Raw;
use crate::runtime::value::{Rep, entry};
use crate::shared::arith::{ones, shl, shr};
use rig_rep_thin::Seat;

/// The seat whose numbers the plan gives.
pub const fn seat([tag_mask, tag, field_mask, address_mask, least]: [u128; 5]) -> Seat {
    Seat {
        tag_mask: tag_mask as u64,
        tag: tag as u64,
        field_mask: field_mask as u64,
        address_mask: address_mask as u64,
        least: least as u64,
    }
}

/// Where the code of one field lies in the word: in one run of bits, or in two with an address between them.
#[derive(Clone, Copy)]
pub struct Place {
    low: Run,
    high: Run,
    low_bits: u32,
    /// The bits that are stored inverted.
    inverted: u64,
}

#[derive(Clone, Copy)]
struct Run {
    at: u32,
    ones: u64,
}

impl Run {
    /// The lowest run of ones in `mask`.
    const fn lowest(mask: u64) -> Self {
        let at = mask.trailing_zeros() % u64::BITS;
        Self { at, ones: ones((mask >> at).trailing_ones() as usize) as u64 }
    }

    #[inline(always)]
    const fn mask(self) -> u64 {
        self.ones << self.at
    }
}

impl Place {
    /// The place of a `T` whose code starts at `offset` in the code of all the seat's fields.
    pub const fn of<T: Rep>(seat: Seat, offset: u128) -> Self {
        let of_field = shl(ones(T::__CODES.count.bits()), offset as usize);
        let first = Run::lowest(seat.field_mask);
        let second = Run::lowest(seat.field_mask & !first.mask());
        let in_second = shr(of_field, first.ones.count_ones() as usize) as u64;
        let mask = (of_field as u64 & first.ones) << first.at | (in_second & second.ones) << second.at;

        let low = Run::lowest(mask);
        let high = Run::lowest(mask & !low.mask());
        let inverted = if seat.least == 0 { 0 } else { mask };
        Self { low, high, low_bits: low.ones.count_ones() % u64::BITS, inverted }
    }

    /// Reads the field from a word.
    #[inline(always)]
    pub fn read<T: Rep>(self, word: u64) -> T {
        let word = word ^ self.inverted;
        let low = word >> self.low.at & self.low.ones;
        let high = word >> self.high.at & self.high.ones;
        let code = low | high << self.low_bits;
        T::__get::<Raw<T, Trusted>>(&Source::word(T::__CODES.integer(code as u128)))
    }

    /// The field's bits, where they lie in a word.
    #[inline(always)]
    pub fn bits<T: Rep>(self, value: &T) -> u64 {
        require_valid(value);
        let code = T::__CODES.encode(entry::to_raw(value)) as u64;
        let low = (code & self.low.ones) << self.low.at;
        let high = (code >> self.low_bits & self.high.ones) << self.high.at;
        (low | high) ^ self.inverted
    }

    /// The word with this field replaced.
    #[inline(always)]
    pub fn replace<T: Rep>(self, word: u64, value: &T) -> u64 {
        word & !(self.low.mask() | self.high.mask()) | self.bits(value)
    }
}
