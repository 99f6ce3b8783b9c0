//! Which values a single number may have.

use crate::shared::arith::{ones, sign_extend};
use crate::shared::flags::Flags;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScalarKind {
    Bool,
    Unsigned,
    Signed,
    Float,
    Char,
}

/// How many ranges a number may lack between its ends.
pub(super) const HOLES: usize = 4;

/// A set of numbers. They are kept as keys, which order signed and unsigned ones alike.
#[derive(Clone, Copy, Debug)]
pub struct Scalar {
    pub(crate) kind: ScalarKind,
    pub(crate) bits: usize,
    /// The least and the greatest key, both of them allowed.
    pub(crate) min: u128,
    pub(crate) max: u128,
    pub(crate) step: u128,
    /// Inclusive ranges of keys between those that are not allowed.
    pub(crate) holes: [Option<(u128, u128)>; HOLES],
}

impl Scalar {
    pub(crate) const fn new(kind: ScalarKind, bits: usize) -> Self {
        let mut scalar = Self { kind, bits, min: 0, max: ones(bits), step: 1, holes: [None; HOLES] };
        if scalar.is_signed() {
            let max = ones(bits.saturating_sub(1));
            scalar.min = scalar.key(!max);
            scalar.max = scalar.key(max);
        }
        scalar
    }

    /// The floats whose only NaN is the positive quiet one, given the bits of infinity.
    pub(crate) const fn with_one_nan(bits: usize, infinity: u128) -> Self {
        let nan = infinity | infinity >> 1;
        let sign = 1 << (bits - 1);
        let holes = [Some((infinity + 1, nan - 1)), Some((nan + 1, sign - 1)), None, None];
        Self { max: sign | infinity, holes, ..Self::new(ScalarKind::Float, bits) }
    }

    /// The bits of the least and the greatest float, by `total_cmp`.
    pub(crate) const fn float_ends(&self) -> (u128, u128) {
        match self.holes {
            [_, Some((past_nan, _)), ..] => (self.max, past_nan - 1),
            _ => (self.max, ones(self.bits - 1)),
        }
    }

    /// The first allowed key from this one on.
    #[cfg(feature = "arbitrary")]
    pub(crate) fn next_from(&self, mut key: u128) -> u128 {
        // The greatest key is allowed, so this ends.
        while let Some((_, last)) =
            self.holes.iter().flatten().find(|(first, last)| (*first..=*last).contains(&key))
        {
            key += ((last - key) / self.step + 1) * self.step;
        }
        key
    }

    /// The flag that says how its values are ordered.
    pub(crate) const fn order(&self) -> Flags {
        if matches!(self.kind, ScalarKind::Signed | ScalarKind::Float) {
            Flags::BY_NUMBER
        } else {
            Flags::ASCENDS
        }
    }

    #[inline(always)]
    pub(crate) const fn is_signed(&self) -> bool {
        matches!(self.kind, ScalarKind::Signed)
    }

    /// Whether it has a single value.
    pub(crate) const fn is_constant(&self) -> bool {
        self.min == self.max
    }

    /// A value, its sign extended, as a key. The same function takes a key back.
    #[inline(always)]
    pub(crate) const fn key(&self, value: u128) -> u128 {
        value ^ ((self.is_signed() as u128) << 127)
    }

    /// The value that a frame of `width` bits holds.
    pub(crate) const fn value(&self, raw: u128, width: usize) -> u128 {
        if self.is_signed() { sign_extend(raw, width) as u128 } else { raw }
    }

    pub(crate) const fn at_most(self, max: i128) -> Self {
        Self { max: self.key(max as u128), ..self }
    }

    pub(crate) const fn without(mut self, first: i128, last: i128) -> Self {
        let mut free = 0;
        while self.holes[free].is_some() {
            free += 1;
        }
        self.holes[free] = Some((self.key(first as u128), self.key(last as u128)));
        self.trimmed()
    }

    /// The allowed value that is nearest to zero, with its sign extended. Of two, it is the positive one.
    pub(crate) const fn nearest_to_zero(&self) -> u128 {
        let zero = self.key(0);
        if self.min >= zero || self.max <= zero {
            return self.key(if self.min >= zero { self.min } else { self.max });
        }
        let above = self.key(Self { min: zero, ..*self }.trimmed().min);
        let below = self.key(Self { max: zero, ..*self }.trimmed().max);
        if above <= below.wrapping_neg() { above } else { below }
    }

    /// Moves both ends in to allowed values, and forgets the holes that then rule nothing out.
    pub(super) const fn trimmed(mut self) -> Self {
        while self.min < self.max && !self.allows(self.key(self.min)) {
            self.min = self.min.saturating_add(self.step - self.remainder(self.key(self.min)));
        }
        while self.min < self.max && !self.allows(self.key(self.max)) {
            let over = self.remainder(self.key(self.max));
            self.max = self.max.saturating_sub(if over == 0 { self.step } else { over });
        }

        let mut index = 0;
        while index < HOLES {
            if matches!(self.holes[index], Some((first, last)) if last < self.min || first > self.max) {
                self.holes[index] = None;
            }
            index += 1;
        }
        self
    }

    /// How far a value is above a multiple of the step.
    #[inline(always)]
    const fn remainder(&self, value: u128) -> u128 {
        if self.step.is_power_of_two() {
            return value & (self.step - 1);
        }
        let negative = self.is_signed() && (value as i128) < 0;
        let rest = if negative { value.wrapping_neg() } else { value } % self.step;
        if negative && rest != 0 { self.step - rest } else { rest }
    }

    #[inline(always)]
    pub(crate) const fn allows(&self, value: u128) -> bool {
        let key = self.key(value);
        // Compared as values, so that the optimiser sees through the sign extension.
        let in_range = if self.is_signed() {
            (value as i128) >= self.key(self.min) as i128 && (value as i128) <= self.key(self.max) as i128
        } else {
            value >= self.min && value <= self.max
        };
        in_range && self.remainder(value) == 0 && !self.has_hole_in(key, key)
    }

    /// Whether a hole meets this inclusive range of keys.
    #[inline(always)]
    pub(crate) const fn has_hole_in(&self, low: u128, high: u128) -> bool {
        #[inline(always)]
        const fn meets(hole: Option<(u128, u128)>, low: u128, high: u128) -> bool {
            matches!(hole, Some((first, last)) if first <= high && low <= last)
        }
        let [first, second, third, fourth] = self.holes;
        meets(first, low, high)
            || meets(second, low, high)
            || meets(third, low, high)
            || meets(fourth, low, high)
    }

    /// The lowest and highest bit patterns that are allowed, as unsigned numbers.
    pub(crate) const fn raw_bounds(&self) -> (u128, u128) {
        if !self.is_signed() {
            return (self.min, self.max);
        }
        let mut low = self.key(self.min);
        let mut high = self.key(self.max);
        if (low as i128) < 0 && (high as i128) >= 0 {
            low = self.key(Self { min: self.key(0), ..*self }.trimmed().min);
            high = self.key(Self { max: self.key(u128::MAX), ..*self }.trimmed().max);
        }
        (low & ones(self.bits), high & ones(self.bits))
    }
}
