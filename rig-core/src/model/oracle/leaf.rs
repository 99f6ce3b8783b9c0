//! Opaque leaves: their integers, their codes and the facts that they publish.

use super::bits::{Bits, Slice, in_order_of, number_of, to_bits};
use super::order::Keys;
use super::{BigUint, Limited, OracleError, Result, Value, field, low_word, two_to, twos_in};
use crate::Format;
use crate::model::number::Fact;
use crate::model::prelude::*;
use crate::model::term::Base;

#[derive(Clone, Debug)]
pub(super) struct Leaf {
    pub(super) source: Rc<Source>,
    pub(super) stated_span: Option<(u128, u128)>,
}

#[derive(Debug)]
pub(super) enum Source {
    Derived(Box<dyn Derived>),
    Limited(Limited),
    /// A width, and the one integer.
    Fixed(usize, BigUint),
}

/// A type with a layout of its own, as the terms that hold it see it.
pub(super) trait Derived: core::fmt::Debug {
    fn size(&self) -> Option<usize>;
    fn stated_format(&self) -> Option<Format>;
    fn is_word(&self) -> bool;
    fn has_order(&self) -> bool;
    /// Those of the number that it is stored as, if it is one.
    fn keys(&self) -> Option<Keys>;
    fn holds(&self, value: &Value, format: Format) -> bool;
    fn write(&self, value: &Value, format: Format) -> Result<Bits>;
    fn read(&self, bits: &Slice, format: Format) -> Result<Value>;
    fn values(&self, limit: usize) -> Option<Vec<Value>>;
    fn sample(&self, random: &mut dyn FnMut() -> u128) -> Option<Value>;
    /// The opaque leaf that takes all of its bits.
    fn only_leaf(&self) -> Option<&Leaf>;
    /// The value that it stores as its lowest or its highest integer.
    fn extreme(&self, end: End, format: Format) -> Option<&Value>;
    /// The value that takes the score furthest towards this end.
    fn best(&self, end: End, score: Score) -> Option<Scored>;
}

#[derive(Clone, Copy)]
pub(super) enum End {
    Low,
    High,
}

/// The integer of the whole type with this value at one node, if that can be built.
pub(super) type Score<'a> = &'a dyn Fn(&Value) -> Option<BigUint>;
pub(super) type Scored = (BigUint, Value);

/// Which of a leaf's integers have codes.
#[derive(Debug)]
pub(super) struct Span {
    first: BigUint,
    pub(super) count: BigUint,
    low_zeros: usize,
}

impl From<Source> for Leaf {
    fn from(source: Source) -> Self {
        Self { source: Rc::new(source), stated_span: None }
    }
}

impl Leaf {
    pub(super) fn size(&self) -> Option<usize> {
        match &*self.source {
            Source::Derived(definition) => definition.size(),
            Source::Limited(limited) => limited.ends().map(|_| limited.width()),
            Source::Fixed(width, _) => Some(*width),
        }
    }

    fn width(&self) -> usize {
        self.size().unwrap_or(0)
    }

    pub(super) fn stated_format(&self) -> Option<Format> {
        if let Source::Derived(definition) = &*self.source { definition.stated_format() } else { None }
    }

    fn own_format(&self) -> Format {
        self.stated_format().unwrap_or(Format::LITTLE)
    }

    /// Its format inside another type, and the format that its bytes are then moved to.
    fn formats(&self, ambient: Format) -> (Format, Format) {
        match &*self.source {
            Source::Derived(definition) if definition.is_word() => (self.own_format(), self.own_format()),
            _ => (self.stated_format().unwrap_or(ambient), ambient),
        }
    }

    pub(super) fn holds(&self, value: &Value, ambient: Format) -> bool {
        match &*self.source {
            Source::Derived(definition) => definition.holds(value, self.formats(ambient).0),
            Source::Limited(limited) => matches!(value, Value::Bits(bits) if limited.allows(*bits)),
            Source::Fixed(..) => *value == Value::UNIT,
        }
    }

    pub(super) fn write(&self, value: &Value, ambient: Format) -> Result<Bits> {
        let (format, ambient) = self.formats(ambient);
        let bits = match &*self.source {
            Source::Derived(definition) => definition.write(value, format)?,
            Source::Limited(limited) => to_bits(&value.clone().into_bits()?.into(), limited.width())?,
            Source::Fixed(width, integer) => to_bits(integer, *width)?,
        };
        Ok(in_order_of(&bits, format, ambient))
    }

    pub(super) fn read(&self, bits: &Slice, ambient: Format) -> Result<Value> {
        let (format, ambient) = self.formats(ambient);
        let bits = in_order_of(bits, format, ambient);
        match &*self.source {
            Source::Derived(definition) => definition.read(&bits, format),
            Source::Limited(limited) => {
                let bits = low_word(&number_of(&bits));
                limited.allows(bits).then_some(Value::Bits(bits)).ok_or(OracleError::Refused)
            }
            Source::Fixed(_, integer) => {
                (number_of(&bits) == *integer).then_some(Value::UNIT).ok_or(OracleError::Refused)
            }
        }
    }

    /// The limited integer that this is, or is a newtype around.
    pub(super) fn limited(&self) -> Option<&Limited> {
        match &*self.source {
            Source::Limited(limited) => Some(limited),
            Source::Derived(definition) => {
                let inner = definition.only_leaf()?;
                let (format, ambient) = inner.formats(self.own_format());
                inner.limited().filter(|_| format.endian == ambient.endian)
            }
            Source::Fixed(..) => None,
        }
    }

    pub(super) fn low_zeros(&self) -> usize {
        self.limited().map_or(0, Limited::low_zeros)
    }

    pub(super) fn fact(&self, fact: Fact) -> Result<u128> {
        Ok(match fact {
            Fact::Bits => self.width() as u128,
            Fact::Inhabited => self.size().is_some().into(),
            Fact::LowZeros => self.low_zeros() as u128,
            Fact::Least | Fact::Greatest => {
                let (least, greatest) =
                    self.limited().and_then(Limited::extremes).ok_or(OracleError::IllTyped)?;
                if fact == Fact::Least { least } else { greatest }
            }
            Fact::HasOrder => match &*self.source {
                Source::Derived(definition) => definition.has_order().into(),
                Source::Limited(_) | Source::Fixed(..) => 1,
            },
            Fact::CodesShift | Fact::CodesOdd | Fact::KeysShift | Fact::KeysOdd => {
                let count = match self.keys() {
                    Some(keys) if matches!(fact, Fact::KeysShift | Fact::KeysOdd) => keys.count,
                    _ => self.span()?.count,
                };
                let is_odd = matches!(fact, Fact::CodesOdd | Fact::KeysOdd);
                if is_odd { low_word(&(&count >> twos_in(&count))) } else { twos_in(&count) as u128 }
            }
        })
    }

    /// Its keys, if it is a number. Those of another leaf are its codes.
    pub(super) fn keys(&self) -> Option<Keys> {
        match &*self.source {
            Source::Derived(definition) => definition.keys(),
            Source::Limited(limited) => Keys::of_limited(limited),
            Source::Fixed(..) => None,
        }
    }

    /// How far `to` is above `from`, wrapping at the leaf's width.
    pub(super) fn distance(&self, from: &BigUint, to: &BigUint) -> BigUint {
        let width = self.width();
        field(&(to + two_to(width) - field(from, 0, width)), 0, width)
    }

    pub(super) fn span(&self) -> Result<Span> {
        let Some(width) = self.size() else {
            return Ok(Span { first: BigUint::ZERO, count: BigUint::ZERO, low_zeros: 0 });
        };
        let low_zeros = self.low_zeros();
        let below_top = width.saturating_sub(128);
        let big = |(first, last): (u128, u128)| (BigUint::from(first), BigUint::from(last) << below_top);
        let views = self.limited().and_then(Limited::ends);
        let shorter =
            views.into_iter().flatten().map(big).min_by_key(|(first, last)| self.distance(first, last));
        let (first, last) = match self.stated_span.map(big).or(shorter) {
            Some(ends) => ends,
            None => (self.extreme(End::Low)?, self.extreme(End::High)?),
        };

        if below_top > 0 {
            let count = ((last >> below_top) + 1u8) << below_top;
            return Ok(Span { first: BigUint::ZERO, count, low_zeros });
        }
        let is_float = self.limited().is_some_and(|limited| matches!(limited.base(), Base::F32 | Base::F64));
        let count = if is_float {
            ((last >> (width - 16)) + 1u8) << (width - 16)
        } else {
            (self.distance(&first, &last) >> low_zeros) + 1u8
        };
        Ok(Span { first, count, low_zeros })
    }

    fn extreme(&self, end: End) -> Result<BigUint> {
        let value = match &*self.source {
            Source::Derived(definition) => definition.extreme(end, self.own_format()).cloned(),
            _ => Some(Value::UNIT),
        };
        let value = value.ok_or_else(|| OracleError::Unmet("no value of a leaf can be encoded".into()))?;
        Ok(number_of(&self.write(&value, self.own_format())?))
    }

    pub(super) fn code(&self, span: &Span, value: &Value) -> Result<BigUint> {
        let raw = number_of(&self.write(value, self.own_format())?);
        let code = self.distance(&span.first, &raw) >> span.low_zeros;
        if code < span.count {
            Ok(code)
        } else {
            Err(OracleError::Unmet(format!("the integer {raw:#x} is outside the span of its leaf")))
        }
    }

    pub(super) fn value_of(&self, span: &Span, code: &BigUint) -> Result<Value> {
        self.with_integer(&field(&(&span.first + (code << span.low_zeros)), 0, self.width()))
    }

    /// The value that has this integer in the leaf's own format.
    pub(super) fn with_integer(&self, raw: &BigUint) -> Result<Value> {
        self.read(&to_bits(raw, self.width())?, self.own_format())
    }
}
