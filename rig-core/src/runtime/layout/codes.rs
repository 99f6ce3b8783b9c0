//! How many codes a type uses, which decides its room under `compact` and `dense`.
//!
//! The codes are the integers from the lowest that a value packs to up to the highest, in the
//! type's own format. Stored bytes depend on this rule, and on its exceptions:
//!
//! - A type whose bits are all one integer leaves out the low bits that are always zero. A signed
//!   one counts up from its least value, if that takes fewer codes.
//! - These count as using every pattern of their bits: a field that is sliced or narrowed, a part of
//!   more than one byte in the other byte order, and the raw value of a catch-all.
//! - What `validate`, a `Codec` or an embedding in a Rust type would refuse still has its code.
//! - A float with one NaN has its count rounded up to its top 16 bits. It then comes first in most sums,
//!   where its code is its own bits.
//! - Past 128 bits the codes start at zero, and the highest is rounded up to its top 128 bits.

use super::scalar::{Scalar, ScalarKind};
use crate::shared::arith::{Count, ones, shl, shr};

/// The bits that the count of a float's codes is rounded up to.
const FLOAT_PRECISION: usize = 16;

/// The codes of a type: its own integers from the lowest to the highest, counted from zero.
#[derive(Clone, Copy, Debug)]
pub struct Codes {
    pub count: Count,
    /// Low bits that are zero in every value, and that a code leaves out.
    pub low_zeros: usize,
    /// For a type that is one integer, its least and greatest values with their signs extended.
    pub ends: (u128, u128),
    first: u128,
    /// The highest code that a value has.
    pub(super) last: u128,
    mask: u128,
}

impl Codes {
    pub(super) const fn new(first: u128, last: u128, low_zeros: usize, bits: usize) -> Self {
        let last = shr(last.wrapping_sub(first) & ones(bits), low_zeros);
        Self { count: Count::up_to(last, 0), low_zeros, ends: (0, u128::MAX), first, last, mask: ones(bits) }
    }

    /// A signed range may wrap around, if that makes it shorter.
    pub(super) const fn of_scalar(scalar: &Scalar) -> Self {
        let (low, high) = scalar.raw_bounds();
        let zeros = scalar.step.trailing_zeros() as usize;
        let plain = Self::new(low, high, zeros, scalar.bits);
        if matches!(scalar.kind, ScalarKind::Float) {
            let below = scalar.bits - FLOAT_PRECISION;
            return Self { count: Count::up_to(high >> below, below), ends: (low, high), ..plain };
        }
        let wrapped = Self::from_least(scalar);
        let ends = (scalar.key(scalar.min), scalar.key(scalar.max));
        Self { ends, ..if wrapped.last < plain.last { wrapped } else { plain } }
    }

    /// Counts up from an integer's least value.
    pub(super) const fn from_least(scalar: &Scalar) -> Self {
        let least = scalar.key(scalar.min) & ones(scalar.bits);
        let zeros = scalar.step.trailing_zeros();
        Self::new(least, scalar.key(scalar.max), zeros as usize, scalar.bits)
    }

    /// For a type that has no values, or more than 128 bits, and so no integer to work a code from.
    pub(super) const fn counted(count: Count) -> Self {
        Self { count, ..Self::new(0, 0, 0, 0) }
    }

    /// Whether a code is the type's own integer, less the zeros on top.
    pub(super) const fn are_verbatim(&self) -> bool {
        self.low_zeros == 0 && self.first == 0
    }

    /// The code of the integer of a type of at most 128 bits.
    #[inline(always)]
    pub const fn encode(&self, raw: u128) -> u128 {
        shr(if self.first == 0 { raw } else { raw.wrapping_sub(self.first) & self.mask }, self.low_zeros)
    }

    #[inline(always)]
    pub const fn decode(&self, code: u128, checked: bool) -> Option<u128> {
        if checked && code > self.last { None } else { Some(self.integer(code)) }
    }

    #[inline(always)]
    pub(crate) const fn integer(&self, code: u128) -> u128 {
        shl(code, self.low_zeros).wrapping_add(self.first) & self.mask
    }
}
