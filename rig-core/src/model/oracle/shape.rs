//! Terms with every name and number resolved: their sizes, and which values they have.

use super::base::{all_ones, is_valid};
use super::leaf::{Leaf, Source};
use super::{BigInt, BigUint, Value, bits_for, two_to};
use crate::model::prelude::*;
use crate::model::term::Base;
use crate::{Endian, Format};

#[derive(Debug)]
pub(super) struct Shape {
    /// The paper's `size`, with none for ⊥.
    pub(super) size: Option<usize>,
    pub(super) structure: Structure,
}

#[derive(Debug)]
pub(super) enum Structure {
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
        match (&self.tags[arm], &self.arms[arm].structure) {
            (None, Structure::Product(pair)) if pair.len() == 2 => (Some(&pair[0]), &pair[1]),
            _ => (None, &self.arms[arm]),
        }
    }

    /// The arm that a stored tag selects.
    pub(super) fn arm_of(&self, tag: &BigUint) -> Option<usize> {
        if let Some(arm) = self.tags.iter().position(|written| written.as_ref() == Some(tag)) {
            return Some(arm);
        }
        if let Some((arm, _)) = self.ranges.iter().find(|(_, run)| run.has(tag, self.tag_width)) {
            return Some(*arm);
        }
        let has_ranges = |arm: usize| self.ranges.iter().any(|(owner, _)| *owner == arm);
        (0..self.tags.len()).find(|&arm| self.tags[arm].is_none() && !has_ranges(arm))
    }

    /// The arms that have values.
    pub(super) fn live_arms(&self) -> Vec<usize> {
        (0..self.arms.len()).filter(|&arm| self.arms[arm].size.is_some()).collect()
    }
}

impl Shape {
    pub(super) fn new(structure: Structure) -> Self {
        let size = match &structure {
            Structure::Base(base) => Some(base.bits()),
            Structure::Fin(count) => (*count != BigUint::ZERO).then(|| bits_for(count)),
            Structure::Leaf(leaf) => leaf.size(),
            Structure::Product(factors) => {
                factors.iter().try_fold(0usize, |total, factor| Some(total.saturating_add(factor.size?)))
            }
            Structure::Sum(sum) => {
                let payloads =
                    (0..sum.arms.len()).filter_map(|arm| sum.arms[arm].size.and(sum.parts(arm).1.size));
                payloads.max().map(|widest| sum.tag_width + widest)
            }
            Structure::Endian(_, inside) => inside.size,
        };
        Self { size, structure }
    }

    /// Whether `value` is one of its values. The format decides which tag a catch-all holds.
    pub(super) fn holds(&self, value: &Value, format: Format) -> bool {
        match (&self.structure, value) {
            (Structure::Base(base), Value::Bits(bits)) => is_valid(*base, *bits),
            (Structure::Fin(count), Value::Fin(number)) => number < count,
            (Structure::Leaf(leaf), _) => leaf.holds(value, format),
            (Structure::Product(factors), Value::Tuple(parts)) => {
                factors.len() == parts.len()
                    && factors.iter().zip(parts).all(|(factor, part)| factor.holds(part, format))
            }
            (Structure::Sum(sum), Value::Arm(arm, payload)) => {
                if !sum.arms.get(*arm).is_some_and(|shape| shape.holds(payload, format)) {
                    return false;
                }
                let selects_it = |(tag, _)| sum.arm_of(&tag) == Some(*arm);
                sum.tags[*arm].is_some() || sum.split(*arm, payload, format).is_ok_and(selects_it)
            }
            (Structure::Endian(endian, inside), _) => inside.holds(value, Format::of(*endian)),
            _ => false,
        }
    }

    /// The value that `1 ⊑ self` picks.
    pub(super) fn default_value(&self) -> Option<Value> {
        self.size?;
        match &self.structure {
            Structure::Base(Base::Bool | Base::Bit) => Some(true.into()),
            Structure::Base(Base::Char | Base::Char8) => Some('a'.into()),
            Structure::Base(base) => Some(Value::Bits(if is_valid(*base, 0) { 0 } else { 1 })),
            Structure::Fin(_) => Some(Value::fin(0u8)),
            Structure::Leaf(_) => None,
            Structure::Product(factors) => {
                factors.iter().map(|factor| factor.default_value()).collect::<Option<_>>().map(Value::Tuple)
            }
            Structure::Sum(sum) => {
                let arm = sum.arms.iter().position(|arm| arm.size.is_some())?;
                sum.tags[arm].as_ref()?;
                Some(Value::arm(arm, sum.arms[arm].default_value()?))
            }
            Structure::Endian(_, inside) => inside.default_value(),
        }
    }

    /// What defines it, if it is an opaque leaf.
    pub(super) fn source(&self) -> Option<&Source> {
        if let Structure::Leaf(leaf) = &self.structure { Some(&leaf.source) } else { None }
    }

    /// The opaque leaf that takes all of its bits.
    pub(super) fn only_leaf(&self) -> Option<&Leaf> {
        match &self.structure {
            Structure::Leaf(leaf) => Some(leaf),
            Structure::Product(factors) => {
                factors.iter().find(|factor| factor.size == self.size)?.only_leaf()
            }
            Structure::Sum(sum) if sum.tag_width == 0 => {
                sum.arms.iter().find(|arm| arm.size.is_some())?.only_leaf()
            }
            _ => None,
        }
    }

    /// Whether it is plain that every pattern of its bits is a value.
    pub(super) fn is_full(&self) -> bool {
        match &self.structure {
            Structure::Base(base) => is_valid(*base, 0) && is_valid(*base, all_ones(*base)),
            Structure::Fin(count) => *count == two_to(bits_for(count)),
            Structure::Product(factors) => factors.iter().all(|factor| factor.is_full()),
            Structure::Endian(_, inside) => inside.is_full(),
            Structure::Leaf(_) | Structure::Sum(_) => false,
        }
    }
}
