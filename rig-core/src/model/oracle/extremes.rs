//! The values that a type stores as its lowest and its highest integer, found by encoding.
//!
//! A type with few values is tried whole. Otherwise every number is put at one end and every choice
//! of arms is tried, which is exact unless the layout reorders the bits of a number with unused
//! patterns. Where even those are too many, the factors of a product are improved one at a time.

use super::leaf::{End, Score, Scored, Source};
use super::order::Keys;
use super::shape::{Kind, Shape};
use super::{BigUint, Value, low_word};
use crate::model::{Base, prelude::*};
use crate::{Endian, Format, Order};

/// The most values that are tried at one node.
const LIMIT: usize = 1024;

pub(super) const FORMATS: [Format; 4] = [
    Format::LITTLE,
    Format::BIG,
    Format { endian: Endian::Little, order: Order::MsbFirst },
    Format { endian: Endian::Big, order: Order::LsbFirst },
];

impl End {
    fn best(self, found: impl IntoIterator<Item = Scored>) -> Option<Scored> {
        found.into_iter().reduce(|best, next| if self.prefers(&next.0, &best.0) { next } else { best })
    }

    pub(super) fn value_in(self, shape: &Shape, format: Format, score: Score) -> Option<Value> {
        let found = match shape.values(LIMIT, format) {
            Some(values) => self.best(values.into_iter().filter_map(|value| Some((score(&value)?, value)))),
            None => self.search(shape, score),
        };
        found.map(|(_, value)| value)
    }

    /// The first or the last value in the order of `derive(Ord)`.
    pub(super) fn in_order(self, shape: &Shape) -> Option<Value> {
        let number =
            |keys: Keys| keys.bits(&[BigUint::ZERO, &keys.count - 1u8][self as usize]).map(Value::Bits);
        match &shape.kind {
            Kind::Base(base) => number(Keys::of_base(*base)),
            Kind::Leaf(leaf) => match (leaf.keys(), &*leaf.source) {
                (Some(keys), _) => number(keys),
                (None, Source::Derived(definition)) => definition.extreme(self, Format::BIG).cloned(),
                (None, _) => Some(Value::UNIT),
            },
            Kind::Product(factors) => {
                factors.iter().map(|factor| self.in_order(factor)).collect::<Option<_>>().map(Value::Tuple)
            }
            Kind::Sum(sum) => {
                let mut live: Vec<usize> =
                    (0..sum.arms.len()).filter(|arm| sum.arms[*arm].size.is_some()).collect();
                live.sort_by_key(|arm| sum.tags[*arm].as_ref().map(|tag| low_word(tag) as i128));
                let arm = *[live.first(), live.last()][self as usize]?;
                Some(Value::arm(arm, self.in_order(&sum.arms[arm])?))
            }
            Kind::Fin(_) | Kind::Endian(..) => None,
        }
    }

    fn prefers(self, this: &BigUint, that: &BigUint) -> bool {
        match self {
            Self::Low => this < that,
            Self::High => this > that,
        }
    }

    fn inwards(self, leaf: &Shape) -> Box<dyn Iterator<Item = Value> + '_> {
        match self {
            Self::Low => leaf.upwards(),
            Self::High => leaf.downwards(),
        }
    }

    /// The values of a leaf that some layout stores at this end.
    fn corners(self, shape: &Shape) -> Vec<Value> {
        let mut corners: Vec<Value> = self.inwards(shape).take(1).collect();
        match &shape.kind {
            Kind::Base(Base::Bool) => corners = vec![true.into(), false.into()],
            Kind::Leaf(leaf) => {
                if let Source::Derived(definition) = &*leaf.source {
                    let formats = FORMATS.map(|format| definition.stated_format().unwrap_or(format));
                    corners.extend(
                        formats.iter().filter_map(|format| definition.extreme(self, *format)).cloned(),
                    );
                }
                if let Some([_, (first, last)]) = leaf.limited().and_then(|limited| limited.ends()) {
                    corners.extend(leaf.with_integer(&[first, last][self as usize].into()).ok());
                }
            }
            _ => {}
        }
        (0..corners.len())
            .filter(|&i| !corners[..i].contains(&corners[i]))
            .map(|i| corners[i].clone())
            .collect()
    }

    pub(super) fn search(self, shape: &Shape, score: Score) -> Option<Scored> {
        let corners = shape.combinations(LIMIT, &|leaf| Some(self.corners(leaf)));
        let scored = |value: Value| Some((score(&value)?, value));
        // A corner that cannot be built is in a catch-all, whose end lies further in.
        if let Some(all) = corners.and_then(|all| all.into_iter().map(scored).collect::<Option<Vec<_>>>()) {
            return self.best(all);
        }
        match &shape.kind {
            Kind::Endian(_, inside) => self.search(inside, score),
            Kind::Sum(sum) => self.best(sum.arms.iter().enumerate().filter_map(|(arm, shape)| {
                let (integer, payload) =
                    self.search(shape, &|payload| score(&Value::arm(arm, payload.clone())))?;
                Some((integer, Value::arm(arm, payload)))
            })),
            Kind::Product(factors) => self.improve(factors, score),
            _ => match shape.source() {
                Some(Source::Derived(definition)) => definition.best(self, score),
                _ => self.inwards(shape).take(LIMIT).find_map(scored),
            },
        }
    }

    fn improve(self, factors: &[Rc<Shape>], score: Score) -> Option<Scored> {
        // Any values that can be built will do for a start.
        let start = |factor: &Rc<Shape>| {
            let mut numbers = 0..;
            factor.sample_where(&mut || numbers.next().unwrap_or(0), Format::LITTLE, &|_| true)
        };
        let mut parts: Vec<Value> = factors.iter().map(start).collect::<Option<_>>()?;
        let mut best = None;
        let mut improved = true;
        while core::mem::take(&mut improved) {
            for (index, factor) in factors.iter().enumerate() {
                let with = |part: &Value| {
                    let mut parts = parts.clone();
                    parts[index] = part.clone();
                    score(&Value::Tuple(parts))
                };
                let Some((integer, part)) = self.search(factor, &with) else { continue };
                if best.as_ref().is_none_or(|best| self.prefers(&integer, best)) {
                    best = Some(integer);
                    parts[index] = part;
                    improved = true;
                }
            }
        }
        Some((best?, Value::Tuple(parts)))
    }
}
