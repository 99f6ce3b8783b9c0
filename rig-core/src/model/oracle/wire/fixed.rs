//! What has a fixed size: leaves, padding, magic and tags, and the runs that they pack into.

use super::{Refusal, Result, arithmetic, require};
use crate::Format;
use crate::model::oracle::bits::{Bits, Padding, Slice, bytes_of, in_order_of, join, number_of, to_bits};
use crate::model::oracle::shape::Shape;
use crate::model::oracle::{BigInt, BigUint, Environment, OracleError, Value};
use crate::model::prelude::*;
use crate::model::sigma::Sigma;
use crate::model::term::{Base, Head, Term};
use core::ops::RangeInclusive;

/// A type of fixed size.
#[derive(Clone, Debug)]
pub struct Fixed {
    /// Padding and magic have none.
    shape: Option<Rc<Shape>>,
    magic: Option<Rc<[u8]>>,
    pub(super) width: usize,
    pub(super) is_signed: bool,
    padding: Padding,
}

impl Fixed {
    /// The type that is stored as `term` is.
    ///
    /// # Errors
    ///
    /// If `env` lacks a name, or the term has no values.
    pub fn new(term: &Term, env: &Environment) -> core::result::Result<Self, OracleError> {
        let shape = env.shape(term)?;
        let width = shape.size.ok_or(OracleError::IllTyped)?;
        let is_signed = matches!(term.head(), Head::Base(Base::Signed(_) | Base::NonZeroSigned(_)));
        Ok(Self { shape: Some(shape), magic: None, width, is_signed, padding: Padding::Checked })
    }

    /// So many zeros, which a reader checks unless they are ignored.
    pub fn padding(width: usize, is_ignored: bool) -> Self {
        let padding = if is_ignored { Padding::Ignored } else { Padding::Checked };
        Self { shape: None, magic: None, width, is_signed: false, padding }
    }

    /// These bytes, in this order whatever the format.
    pub fn magic(bytes: &[u8]) -> Self {
        Self { magic: Some(bytes.into()), ..Self::padding(8 * bytes.len(), false) }
    }

    /// The bits of what has no shape, in a run of this format.
    fn constant_bits(&self, ambient: Format) -> Bits {
        self.magic.as_ref().map_or_else(|| Bits::repeat(false, self.width), |magic| run_bits(magic, ambient))
    }

    /// Its bits in a run of the format `ambient`, where its field has the format `of_field`.
    pub(super) fn write(&self, value: &Value, of_field: Format, ambient: Format) -> Result<Bits> {
        let Some(shape) = &self.shape else { return Ok(self.constant_bits(ambient)) };
        require(shape.holds(value, of_field), Refusal::IllTyped)?;
        shape
            .write(value, of_field)
            .map(|bits| in_order_of(&bits, of_field, ambient))
            .or(Err(Refusal::IllTyped))
    }

    pub(super) fn read(&self, bits: &Slice, of_field: Format, ambient: Format) -> Result<Value> {
        let value = match &self.shape {
            Some(shape) => shape.read(&in_order_of(bits, of_field, ambient), of_field, self.padding),
            None => self.padding.accept(*bits == self.constant_bits(ambient)).map(|()| Value::UNIT),
        };
        value.map_err(|error| if error == OracleError::Refused { Refusal::Wrong } else { Refusal::IllTyped })
    }

    /// The bytes of a value that is a run by itself.
    pub(super) fn bytes(&self, value: &Value, format: Format) -> Result<Vec<u8>> {
        Ok(run_bytes(vec![self.write(value, format, format)?], format))
    }

    /// The format in which its bits are its number. The `order` around it plays no part.
    pub(super) fn counting_format(&self, of_field: Format) -> Format {
        let stated = self.shape.as_ref().and_then(|shape| shape.only_leaf()?.stated_format());
        stated.unwrap_or(Format::of(of_field.endian))
    }

    pub(super) fn number(&self, value: &Value, of_field: Format) -> Option<BigInt> {
        let format = self.counting_format(of_field);
        let bits = self.write(value, format, format).ok()?;
        Some(arithmetic::number(number_of(&bits), self.width, self.is_signed))
    }

    pub(super) fn with_number(&self, number: &BigInt, of_field: Format) -> Option<Value> {
        let bits = arithmetic::bits(number, self.width, self.is_signed)?;
        let format = self.counting_format(of_field);
        self.read(&to_bits(&bits, self.width).ok()?, format, format).ok()
    }

    pub(super) fn sample(&self, format: Format, random: &mut dyn FnMut() -> u128) -> Option<Value> {
        self.shape.as_ref().map_or(Some(Value::UNIT), |shape| shape.sample_where(random, format, &|_| true))
    }
}

/// The tags of a choice.
#[derive(Clone, Debug)]
pub struct Tags {
    /// Their bits.
    pub width: usize,
    /// Whether they are in two's complement.
    pub is_signed: bool,
    /// Whether they are strings of bytes, as numbers in the byte order of the choice.
    pub is_spelled: bool,
    /// Each arm's tag, or none for an arm that keeps the one that was read.
    pub values: Vec<Option<i128>>,
    /// More tags, each with its arm: those of `also`, or those that it keeps. The catch-all has none.
    pub ranges: Vec<(RangeInclusive<i128>, usize)>,
}

impl Tags {
    pub(super) fn number(&self, bits: BigUint) -> BigInt {
        arithmetic::number(bits, self.width, self.is_signed)
    }

    pub(super) fn bits(&self, tag: &BigInt) -> Option<BigUint> {
        arithmetic::bits(tag, self.width, self.is_signed)
    }

    /// Their format, in a term whose fields have `format`. Bytes count as big-endian if it states no order.
    pub(super) fn format(&self, term: &Sigma, format: Format) -> Format {
        if self.is_spelled && term.format.is_none() { Format::BIG } else { format }
    }

    /// The number that spells the same bytes in the other format.
    pub(super) fn respelled(&self, tag: BigInt, one: Format, other: Format) -> Option<BigInt> {
        if !self.is_spelled {
            return Some(tag);
        }
        let bits = to_bits(&self.bits(&tag)?, self.width).map(|bits| in_order_of(&bits, one, other));
        Some(self.number(number_of(&bits.ok()?)))
    }

    /// The arm that a tag selects, with the raw value if that keeps it.
    pub(super) fn select(&self, tag: &BigInt) -> Option<(usize, Option<Value>)> {
        let raw = Value::Bits(self.bits(tag)?.try_into().ok()?);
        let number = i128::try_from(tag).ok();
        let by_value = self.values.iter().position(|written| written.is_some() && *written == number);
        let by_range = self.ranges.iter().find(|(range, _)| number.is_some_and(|tag| range.contains(&tag)));
        let catch_all =
            (0..self.values.len()).find(|arm| self.values[*arm].is_none() && self.range_of(*arm).is_none());
        let arm = by_value.or(by_range.map(|(_, arm)| *arm)).or(catch_all)?;
        Some((arm, self.values[arm].is_none().then_some(raw)))
    }

    /// The first of an arm's ranges.
    pub(super) fn range_of(&self, arm: usize) -> Option<&RangeInclusive<i128>> {
        self.ranges.iter().find(|(_, owner)| *owner == arm).map(|(range, _)| range)
    }
}

/// The bytes of fields that pack together.
pub(super) fn run_bytes(fields: Vec<Bits>, format: Format) -> Vec<u8> {
    let mut bytes = bytes_of(&join(fields, 0, format));
    if format.is_big_endian() {
        bytes.reverse();
    }
    bytes
}

/// The integer that those bytes store.
pub(super) fn run_bits(bytes: &[u8], format: Format) -> Bits {
    let mut bytes = bytes.to_vec();
    if format.is_big_endian() {
        bytes.reverse();
    }
    Bits::from_vec(bytes)
}
