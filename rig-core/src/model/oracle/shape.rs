//! Terms with every name and number resolved: their sizes, and which values they have.

use super::base::{all_ones, is_valid};
use super::{
    BigInt, BigUint, Value, bits_for,
    leaf::{Leaf, Source},
    two_to,
};
use crate::model::{Base, prelude::*};
use crate::{Endian, Format};

#[derive(Debug)]
pub(super) struct Shape {
    /// The paper's `size`, with none for ⊥.
    pub(super) size: Option<usize>,
    pub(super) kind: Kind,
}

#[derive(Debug)]
pub(super) enum Kind {
    Base(Base),
    Fin(BigUint),
    Leaf(Leaf),
    /// Also `1` and arrays.
    Product(Vec<Rc<Shape>>),
    /// Also `0`.
    Sum(Sum),
    Endian(Endian, Rc<Shape>),
}

#[derive(Debug)]
pub(super) struct Sum {
    pub(super) tag_width: usize,
    /// As stored, with none for the catch-all.
    pub(super) tags: Vec<Option<BigUint>>,
    pub(super) arms: Vec<Rc<Shape>>,
    /// The further tags of arms.
    pub(super) ranges: Vec<(usize, Run)>,
}

/// Consecutive tags, as numbers with a sign if the first has one.
#[derive(Debug)]
pub(super) struct Run(pub(super) core::ops::RangeInclusive<i128>);

impl Run {
    pub(super) fn has(&self, tag: &BigUint, width: usize) -> bool {
        let stored = BigInt::from(tag.clone());
        let range = BigInt::from(*self.0.start())..=BigInt::from(*self.0.end());
        range.contains(&stored) || range.contains(&(stored - BigInt::from(two_to(width))))
    }
}

impl Sum {
    /// The arm's raw tag if it is the catch-all, and what follows the tag.
    pub(super) fn parts(&self, arm: usize) -> (Option<&Shape>, &Shape) {
        match (&self.tags[arm], &self.arms[arm].kind) {
            (None, Kind::Product(pair)) if pair.len() == 2 => (Some(&pair[0]), &pair[1]),
            _ => (None, &self.arms[arm]),
        }
    }

    /// The arm that a stored tag selects.
    pub(super) fn arm_of(&self, tag: &BigUint) -> Option<usize> {
        let own = self.tags.iter().position(|own| own.as_ref() == Some(tag));
        let ranged = self.ranges.iter().find(|(_, run)| run.has(tag, self.tag_width)).map(|(arm, _)| *arm);
        let is_catch_all =
            |arm: &usize| self.tags[*arm].is_none() && self.ranges.iter().all(|(own, _)| own != arm);
        own.or(ranged).or_else(|| (0..self.tags.len()).find(is_catch_all))
    }
}

impl Shape {
    pub(super) fn new(kind: Kind) -> Self {
        let size = match &kind {
            Kind::Base(base) => Some(base.bits()),
            Kind::Fin(count) => (*count != BigUint::ZERO).then(|| bits_for(count)),
            Kind::Leaf(leaf) => leaf.size(),
            Kind::Product(factors) => {
                factors.iter().try_fold(0usize, |total, factor| Some(total.saturating_add(factor.size?)))
            }
            Kind::Sum(sum) => {
                let payloads =
                    (0..sum.arms.len()).filter_map(|arm| sum.arms[arm].size.and(sum.parts(arm).1.size));
                payloads.max().map(|widest| sum.tag_width + widest)
            }
            Kind::Endian(_, inside) => inside.size,
        };
        Self { size, kind }
    }

    /// Whether `value` is one of its values. The format decides which tag a catch-all holds.
    pub(super) fn holds(&self, value: &Value, format: Format) -> bool {
        match (&self.kind, value) {
            (Kind::Base(base), Value::Bits(bits)) => is_valid(*base, *bits),
            (Kind::Fin(count), Value::Fin(number)) => number < count,
            (Kind::Leaf(leaf), _) => leaf.holds(value, format),
            (Kind::Product(factors), Value::Tuple(parts)) => {
                factors.len() == parts.len()
                    && factors.iter().zip(parts).all(|(factor, part)| factor.holds(part, format))
            }
            (Kind::Sum(sum), Value::Arm(arm, payload)) => {
                sum.arms.get(*arm).is_some_and(|shape| shape.holds(payload, format))
                    && (sum.tags[*arm].is_some()
                        || sum
                            .split(*arm, payload, format)
                            .is_ok_and(|(tag, _)| sum.arm_of(&tag) == Some(*arm)))
            }
            (Kind::Endian(endian, inside), _) => inside.holds(value, Format::of(*endian)),
            _ => false,
        }
    }

    /// The value that `1 ⊑ self` picks.
    pub(super) fn default_value(&self) -> Option<Value> {
        self.size?;
        match &self.kind {
            Kind::Base(Base::Bool | Base::Bit) => Some(true.into()),
            Kind::Base(Base::Char | Base::Char8) => Some('a'.into()),
            Kind::Base(base) => Some(Value::Bits(if is_valid(*base, 0) { 0 } else { 1 })),
            Kind::Fin(_) => Some(Value::fin(0u8)),
            Kind::Leaf(_) => None,
            Kind::Product(factors) => {
                factors.iter().map(|factor| factor.default_value()).collect::<Option<_>>().map(Value::Tuple)
            }
            Kind::Sum(sum) => {
                let arm = sum.arms.iter().position(|arm| arm.size.is_some())?;
                sum.tags[arm].as_ref()?;
                Some(Value::arm(arm, sum.arms[arm].default_value()?))
            }
            Kind::Endian(_, inside) => inside.default_value(),
        }
    }

    /// What defines it, if it is an opaque leaf.
    pub(super) fn source(&self) -> Option<&Source> {
        if let Kind::Leaf(leaf) = &self.kind { Some(&leaf.source) } else { None }
    }

    /// The opaque leaf that takes all of its bits.
    pub(super) fn only_leaf(&self) -> Option<&Leaf> {
        match &self.kind {
            Kind::Leaf(leaf) => Some(leaf),
            Kind::Product(factors) => factors.iter().find(|factor| factor.size == self.size)?.only_leaf(),
            Kind::Sum(sum) if sum.tag_width == 0 => {
                sum.arms.iter().find(|arm| arm.size.is_some())?.only_leaf()
            }
            _ => None,
        }
    }

    /// Whether it is plain that every pattern of its bits is a value.
    pub(super) fn is_full(&self) -> bool {
        match &self.kind {
            Kind::Base(base) => is_valid(*base, 0) && is_valid(*base, all_ones(*base)),
            Kind::Fin(count) => *count == two_to(bits_for(count)),
            Kind::Product(factors) => factors.iter().all(|factor| factor.is_full()),
            Kind::Endian(_, inside) => inside.is_full(),
            Kind::Leaf(_) | Kind::Sum(_) => false,
        }
    }
}
