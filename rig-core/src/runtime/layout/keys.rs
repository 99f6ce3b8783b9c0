//! How a leaf is numbered under `ordered`. Stored bytes depend on this rule.
//!
//! A leaf's keys are its [codes](super::codes), counted in the order of its values:
//!
//! - A signed number counts up from its least value, and skips zero if its type has none.
//! - A float has its sign bit flipped, and the other bits too if it is negative.
//! - An address has its first octet highest.

use super::codes::Codes;
use super::scalar::{Scalar, ScalarKind};
use crate::shared::arith::{Count, ones, shr, sign_extend};

/// A numbering of a type's values that grows with them.
#[derive(Clone, Copy, Debug)]
pub struct Keys {
    pub count: Count,
    pub(super) last: u128,
    codes: Codes,
    twist: Twist,
    bits: usize,
}

/// What keeps the codes of a type's own integer from being its keys.
#[derive(Clone, Copy, Debug)]
enum Twist {
    None,
    /// No value has this code.
    Gap(u128),
    Float,
    Octets,
}

impl Keys {
    const fn new(codes: Codes, twist: Twist, bits: usize) -> Self {
        let (count, last) = match twist {
            Twist::Gap(_) => (Count::up_to(codes.last - 1, 0), codes.last - 1),
            _ => (codes.count, codes.last),
        };
        Self { count, last, codes, twist, bits }
    }

    /// For a type whose codes grow with its values.
    pub(super) const fn of_codes(codes: Codes, bits: usize) -> Self {
        Self::new(codes, Twist::None, bits)
    }

    pub(super) const fn of_octets(codes: Codes, bits: usize) -> Self {
        Self::new(codes, Twist::Octets, bits)
    }

    pub(super) const fn of_scalar(scalar: &Scalar) -> Self {
        let bits = scalar.bits;
        if matches!(scalar.kind, ScalarKind::Float) {
            let (least, greatest) = scalar.float_ends();
            let codes = Codes::new(float_key(least, bits), float_key(greatest, bits), 0, bits);
            return Self::new(codes, Twist::Float, bits);
        }
        let codes = Codes::from_least(scalar);
        let zero = scalar.key(0);
        let skips_zero = scalar.min < zero && zero < scalar.max && !scalar.allows(0);
        Self::new(codes, if skips_zero { Twist::Gap(codes.encode(0)) } else { Twist::None }, bits)
    }

    /// Whether a key is the type's own integer, less the zeros on top.
    pub(super) const fn are_verbatim(&self) -> bool {
        matches!(self.twist, Twist::None) && self.codes.are_verbatim()
    }

    /// The key of the integer of a type of at most 128 bits.
    #[inline(always)]
    pub const fn encode(&self, raw: u128) -> u128 {
        match self.twist {
            Twist::None => self.codes.encode(raw),
            Twist::Gap(gap) => self.codes.encode(raw) - (self.codes.encode(raw) > gap) as u128,
            Twist::Float => self.codes.encode(float_key(raw, self.bits)),
            Twist::Octets => reversed(raw, self.bits),
        }
    }

    #[inline(always)]
    pub const fn decode(&self, key: u128, checked: bool) -> Option<u128> {
        if checked && key > self.last {
            return None;
        }
        Some(match self.twist {
            Twist::None => self.codes.integer(key),
            Twist::Gap(gap) => self.codes.integer(key.wrapping_add((key >= gap) as u128)),
            Twist::Float => float_of_key(self.codes.integer(key), self.bits),
            Twist::Octets => reversed(key, self.bits),
        })
    }
}

/// The bits that differ between a float and its key, given the float's sign bit at the top of `sign`.
#[inline(always)]
const fn flipped(sign: u128, bits: usize) -> u128 {
    ((sign_extend(sign, bits) as i64 >> 63) as u64 | 1 << (bits - 1)) as u128 & ones(bits)
}

#[inline(always)]
const fn float_key(raw: u128, bits: usize) -> u128 {
    raw ^ flipped(raw, bits)
}

#[inline(always)]
const fn float_of_key(key: u128, bits: usize) -> u128 {
    key ^ flipped(!key, bits)
}

#[inline(always)]
const fn reversed(raw: u128, bits: usize) -> u128 {
    shr(raw.swap_bytes(), 128 - bits)
}
