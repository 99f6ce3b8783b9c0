//! Numbers with fewer values.

use super::base::is_valid;
use super::{BigInt, low_word, two_to};
use crate::model::prelude::*;
use crate::model::term::Base;
use core::ops::RangeInclusive;

/// The values of an integer type that lie in a range, are multiples of a step and are not excluded.
#[derive(Clone, Debug)]
pub struct Limited {
    base: Base,
    min: BigInt,
    max: BigInt,
    step: u128,
    excluded: Vec<BigInt>,
    /// The inclusive ranges of bit patterns that may be values, ascending.
    patterns: Vec<(u128, u128)>,
}

impl Limited {
    /// Every value of the integer type `base`.
    pub fn new(base: Base) -> Self {
        let count = BigInt::from(two_to(base.bits()));
        let signed = matches!(base, Base::Signed(_) | Base::NonZeroSigned(_));
        let min = if signed { -(&count / 2u8) } else { BigInt::ZERO };
        Self {
            base,
            max: &min + count - 1u8,
            min,
            step: 1,
            excluded: Vec::new(),
            patterns: vec![(0, u128::MAX)],
        }
    }

    /// The values of the float type `base`, with the positive quiet NaN as their only one.
    pub fn one_nan(base: Base) -> Self {
        let infinity = if base == Base::F32 { 0x7f80 << 16 } else { 0x7ff0 << 48 };
        let nan = if base == Base::F32 { 0x7fc0 << 16 } else { 0x7ff8 << 48 };
        let sign = 1 << (base.bits() - 1);
        Self { patterns: vec![(0, infinity), (nan, nan), (sign, sign + infinity)], ..Self::new(base) }
    }

    /// Only the values in `range`.
    pub fn range<N: Into<BigInt>>(self, range: RangeInclusive<N>) -> Self {
        let (min, max) = range.into_inner();
        Self { min: self.min.max(min.into()), max: self.max.min(max.into()), ..self }
    }

    /// Only the multiples of `step`. A step of zero counts as one.
    pub fn step(self, step: u128) -> Self {
        Self { step: step.max(1), ..self }
    }

    /// All but `value`.
    pub fn excluding(mut self, value: impl Into<BigInt>) -> Self {
        self.excluded.push(value.into());
        self
    }

    pub(super) fn base(&self) -> Base {
        self.base
    }

    pub(super) fn width(&self) -> usize {
        self.base.bits()
    }

    pub(super) fn low_zeros(&self) -> usize {
        (self.step.trailing_zeros() as usize).min(self.width())
    }

    pub(super) fn allows(&self, bits: u128) -> bool {
        self.upwards(bits, bits).next().is_some()
    }

    /// The allowed bit patterns in `from..=to`, ascending as unsigned numbers.
    pub(super) fn upwards(&self, from: u128, to: u128) -> impl Iterator<Item = u128> {
        self.runs(from, to).into_iter().flat_map(move |(low, high)| self.walk(low, high, 1))
    }

    /// The same, descending.
    pub(super) fn downwards(&self, from: u128, to: u128) -> impl Iterator<Item = u128> {
        self.runs(from, to).into_iter().rev().flat_map(move |(low, high)| self.walk(high, low, -1))
    }

    /// The least and greatest allowed patterns as unsigned numbers, and then in the type's own order.
    pub(super) fn ends(&self) -> Option<[(u128, u128); 2]> {
        let sign = low_word(&(two_to(self.width()) >> 1u8));
        let least = self.upwards(0, u128::MAX).next()?;
        let greatest = self.downwards(0, u128::MAX).next()?;
        if !matches!(self.base, Base::Signed(_) | Base::NonZeroSigned(_)) {
            return Some([(least, greatest); 2]);
        }
        let most_negative = self.upwards(sign, u128::MAX).next().unwrap_or(least);
        let most_positive = self.downwards(0, sign.saturating_sub(1)).next().unwrap_or(greatest);
        Some([(least, greatest), (most_negative, most_positive)])
    }

    /// The least and greatest allowed numbers, in 128 bits of two's complement.
    pub(super) fn extremes(&self) -> Option<(u128, u128)> {
        let [_, (least, greatest)] = self.ends()?;
        let is_signed = matches!(self.base, Base::Signed(_) | Base::NonZeroSigned(_));
        let spare = if is_signed { 128 - self.width() } else { 0 };
        let extended = |bits: u128| ((bits << spare) as i128 >> spare) as u128;
        Some((extended(least), extended(greatest)))
    }

    /// The numbers in range whose patterns lie in `from..=to`: those from zero up, then the negative.
    fn runs(&self, from: u128, to: u128) -> Vec<(BigInt, BigInt)> {
        let count = BigInt::from(two_to(self.width()));
        let within = |(first, last): &(u128, u128)| {
            let from = from.max(*first);
            let to = BigInt::from(to.min(*last)).min(&count - 1u8);
            [BigInt::ZERO, count.clone()]
                .map(|wrap| ((from - &wrap).max(self.min.clone()), (&to - &wrap).min(self.max.clone())))
        };
        self.patterns.iter().flat_map(within).collect()
    }

    fn walk(&self, start: BigInt, end: BigInt, direction: i8) -> impl Iterator<Item = u128> {
        let step = BigInt::from(self.step) * direction;
        let count = BigInt::from(two_to(self.width()));
        let first = &start + (&step - &start % &step) % &step;
        core::iter::successors(Some(first), move |number| Some(number + &step))
            .take_while(move |number| if direction > 0 { *number <= end } else { *number >= end })
            .filter(|number| !self.excluded.contains(number))
            .map(move |number| low_word(((number + &count) % &count).magnitude()))
            .filter(|bits| is_valid(self.base, *bits))
    }
}
