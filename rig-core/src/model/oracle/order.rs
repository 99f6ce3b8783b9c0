//! A number's place among the values of its type, in unbounded arithmetic.

use super::base::{all_ones, bounds};
use super::{BigInt, BigUint, Limited, low_word, two_to};
use crate::model::prelude::*;
use crate::model::term::Base;

/// The keys of a type that is one number.
#[derive(Debug)]
pub(super) struct Keys {
    base: Base,
    least: BigInt,
    low_zeros: usize,
    skips_zero: bool,
    pub(super) count: BigUint,
}

/// A number that grows with the value that has these bits. Consecutive floats have consecutive ones.
fn position(base: Base, bits: u128) -> BigInt {
    let half = BigInt::from(two_to(base.bits() - 1));
    let bits = BigInt::from(bits);
    match base {
        Base::Signed(_) | Base::NonZeroSigned(_) if bits >= half => bits - half * 2,
        Base::F32 | Base::F64 if bits >= half => half - bits - 1,
        _ => bits,
    }
}

impl Keys {
    fn new(base: Base, [least, greatest]: [u128; 2], low_zeros: usize, has_zero: bool) -> Self {
        let least = position(base, least);
        let top = position(base, greatest);
        let skips_zero = !has_zero && least < BigInt::ZERO && top > BigInt::ZERO;
        let keys = Self { base, least, low_zeros, skips_zero, count: BigUint::ZERO };
        Self { count: keys.key(greatest) + 1u8, ..keys }
    }

    pub(super) fn of_base(base: Base) -> Self {
        let all = all_ones(base);
        let (low, high) = bounds(base);
        let ends = match base {
            Base::Signed(_) | Base::NonZeroSigned(_) => [all / 2 + 1, all / 2],
            Base::F32 | Base::F64 => [all, all / 2],
            _ => [low, high],
        };
        Self::new(base, ends, 0, low == 0)
    }

    pub(super) fn of_limited(limited: &Limited) -> Option<Self> {
        let half = all_ones(limited.base()) / 2;

        // The least and the greatest are each at an end of the patterns with one sign.
        let mut candidates = Vec::new();
        for (from, to) in [(0, half), (half + 1, u128::MAX)] {
            candidates.extend(limited.upwards(from, to).next());
            candidates.extend(limited.downwards(from, to).next());
        }
        candidates.sort_by_key(|bits| position(limited.base(), *bits));
        let ends = [*candidates.first()?, *candidates.last()?];
        Some(Self::new(limited.base(), ends, limited.low_zeros(), limited.allows(0)))
    }

    pub(super) fn key(&self, bits: u128) -> BigUint {
        let position = position(self.base, bits);
        let skipped = u8::from(self.skips_zero && position > BigInt::ZERO);
        ((position - &self.least) >> self.low_zeros).magnitude() - skipped
    }

    /// The only bits that could have this key.
    pub(super) fn bits(&self, key: &BigUint) -> Option<u128> {
        let mut position = &self.least + (BigInt::from(key.clone()) << self.low_zeros);
        if self.skips_zero && position >= BigInt::ZERO {
            position += BigInt::from(two_to(self.low_zeros));
        }
        let half = BigInt::from(two_to(self.base.bits() - 1));
        let bits = match self.base {
            _ if position >= BigInt::ZERO => position,
            Base::F32 | Base::F64 => half - position - 1,
            _ => position + half * 2,
        };
        (*key < self.count).then(|| low_word(bits.magnitude()))
    }
}
