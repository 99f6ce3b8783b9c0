//! The paper's `rep`: a value as the bits of one integer, and back.

use super::base::is_valid;
use super::bits::{Bits, Padding, Slice, in_order_of, join, number_of, take, to_bits};
use super::shape::{Shape, Structure, Sum};
use super::{BigUint, OracleError, Result, Value, low_word};
use crate::Format;
use crate::model::prelude::*;
use crate::model::term::Base;

impl Shape {
    pub(super) fn write(&self, value: &Value, format: Format) -> Result<Bits> {
        let size = self.size.ok_or(OracleError::IllTyped)?;
        match (&self.structure, value) {
            (Structure::Base(_), Value::Bits(bits)) => to_bits(&(*bits).into(), size),
            (Structure::Fin(_), Value::Fin(number)) => to_bits(number, size),
            (Structure::Leaf(leaf), _) => leaf.write(value, format),
            (Structure::Product(factors), Value::Tuple(parts)) => {
                let parts = factors.iter().zip(parts).map(|(factor, part)| factor.write(part, format));
                Ok(join(parts.collect::<Result<_>>()?, size, format))
            }
            (Structure::Sum(sum), Value::Arm(arm, payload)) if *arm < sum.arms.len() => {
                let (tag, payload) = sum.split(*arm, payload, format)?;
                let parts = vec![to_bits(&tag, sum.tag_width)?, sum.parts(*arm).1.write(payload, format)?];
                Ok(join(parts, size, format))
            }
            (Structure::Endian(endian, inside), _) => {
                let inner = Format::of(*endian);
                Ok(in_order_of(&inside.write(value, inner)?, inner, format))
            }
            _ => Err(OracleError::IllTyped),
        }
    }

    /// Reads `bits`, which are as many as its size.
    pub(super) fn read(&self, mut bits: &Slice, format: Format, padding: Padding) -> Result<Value> {
        match &self.structure {
            Structure::Base(base) => {
                let spare = *base == Base::Bool && padding == Padding::Ignored;
                let raw = low_word(&number_of(bits)) & if spare { 1 } else { u128::MAX };
                padding.leaf(is_valid(*base, raw).then_some(Value::Bits(raw)))
            }
            Structure::Fin(count) => {
                padding.leaf(Some(number_of(bits)).filter(|n| n < count).map(Value::Fin))
            }
            Structure::Leaf(leaf) => leaf.read(bits, format),
            Structure::Product(factors) => {
                let read =
                    |factor: &Rc<Self>| factor.read(take(&mut bits, factor.size, format)?, format, padding);
                factors.iter().map(read).collect::<Result<_>>().map(Value::Tuple)
            }
            Structure::Sum(sum) => {
                let tag = take(&mut bits, Some(sum.tag_width), format)?;
                let arm = sum.arm_of(&number_of(tag)).ok_or(OracleError::Refused)?;
                let (raw, shape) = sum.parts(arm);
                let size = sum.arms[arm].size.and(shape.size);
                let payload = shape.read(take(&mut bits, size, format)?, format, padding)?;
                padding.accept(bits.not_any())?;
                Ok(match raw {
                    Some(raw) => {
                        Value::arm(arm, Value::pair(raw.read(tag, format, Padding::Checked)?, payload))
                    }
                    None => Value::arm(arm, payload),
                })
            }
            Structure::Endian(endian, inside) => {
                let inner = Format::of(*endian);
                inside.read(&in_order_of(bits, inner, format), inner, padding)
            }
        }
    }
}

impl Sum {
    /// The tag that a value of an arm is stored under, and what follows it.
    pub(super) fn split<'a>(
        &self,
        arm: usize,
        value: &'a Value,
        format: Format,
    ) -> Result<(BigUint, &'a Value)> {
        match (&self.tags[arm], self.parts(arm).0, value) {
            (Some(tag), ..) => Ok((tag.clone(), value)),
            (None, Some(raw), Value::Tuple(pair)) if pair.len() == 2 => {
                Ok((number_of(&raw.write(&pair[0], format)?), &pair[1]))
            }
            _ => Err(OracleError::IllTyped),
        }
    }
}
