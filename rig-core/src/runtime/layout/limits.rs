//! The rules of a `Limited`, and the values that they leave an integer type.

use super::scalar::{HOLES, Scalar};
use crate::shared::arith::Message;

/// The rules of a `Limited`, before they meet an integer type.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub(crate) range: Option<(i128, i128)>,
    pub(crate) step: u128,
    pub(crate) except: [Option<i128>; HOLES],
}

impl Limits {
    pub(crate) const NONE: Self = Self { range: None, step: 1, except: [None; HOLES] };

    pub(crate) const fn and(mut self, other: Self) -> Self {
        self.range = match (self.range, other.range) {
            (Some((min, max)), Some((other_min, other_max))) => {
                let min = if min > other_min { min } else { other_min };
                let max = if max < other_max { max } else { other_max };
                Some((min, max))
            }
            (range, None) | (None, range) => range,
        };

        self.step = match self.step.checked_div(gcd(self.step, other.step)) {
            Some(factor) => factor * other.step,
            None => 0,
        };

        let mut from = 0;
        let mut to = 0;
        while from < HOLES && other.except[from].is_some() {
            while to < HOLES && self.except[to].is_some() {
                to += 1;
            }
            assert!(
                to < HOLES,
                "a `Limited` can rule out at most four single values: use `Between` for a range"
            );
            self.except[to] = other.except[from];
            from += 1;
        }
        self
    }
}

const fn gcd(mut divisor: u128, mut remainder: u128) -> u128 {
    while remainder != 0 {
        let next = divisor % remainder;
        divisor = remainder;
        remainder = next;
    }
    divisor
}

impl Scalar {
    pub(crate) const fn limited(self, limits: Limits) -> Self {
        match self.try_limited(limits) {
            Ok(limited) => limited,
            Err(flaw) => panic!("{}", flaw.as_str()),
        }
    }

    /// What is wrong with these limits for this integer type, if anything is.
    pub(crate) const fn flaw_of(self, limits: Limits) -> Option<Message> {
        match self.try_limited(limits) {
            Ok(_) => None,
            Err(flaw) => Some(flaw),
        }
    }

    #[allow(clippy::result_large_err, reason = "it runs in constants")]
    const fn try_limited(mut self, limits: Limits) -> Result<Self, Message> {
        let whole = Self::new(self.kind, self.bits);
        macro_rules! key_of {
            ($value:expr) => {
                match whole.key_of($value) {
                    Ok(key) => key,
                    Err(flaw) => return Err(flaw),
                }
            };
        }
        if limits.step == 0 {
            return Err(Message::new("`Step<0>` allows nothing: a step starts at 1", &[]));
        }
        if let Some((min, max)) = limits.range {
            self.min = key_of!(min);
            self.max = key_of!(max);
            if min > max {
                let fact =
                    "the range from {i} to {i} is empty: write the least value first, or use `Infallible`";
                return Err(Message::new(fact, &[min as u128, max as u128]));
            }
        }
        self.step = limits.step;
        let mut index = 0;
        while index < HOLES {
            if let Some(value) = limits.except[index] {
                self.holes[index] = Some((key_of!(value), key_of!(value)));
            }
            index += 1;
        }
        let trimmed = self.trimmed();
        if trimmed.allows(trimmed.key(trimmed.min)) {
            Ok(trimmed)
        } else {
            Err(Message::new("these limits leave no value: loosen them, or use `Infallible`", &[]))
        }
    }

    /// The key of a number that the user wrote.
    #[allow(clippy::result_large_err, reason = "it runs in constants")]
    const fn key_of(&self, value: i128) -> Result<u128, Message> {
        let key = self.key(value as u128);
        if key < self.min || key > self.max || (value < 0 && !self.is_signed()) {
            let template =
                if self.is_signed() { "{i} does not fit in an `i{}`" } else { "{i} does not fit in a `u{}`" };
            let message = Message::new(template, &[value as u128, self.bits as u128]);
            return Err(message.and(": change the number, or widen the integer type"));
        }
        Ok(key)
    }
}
