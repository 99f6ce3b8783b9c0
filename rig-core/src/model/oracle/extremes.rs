//! The values that a type stores as its lowest and its highest integer, found by encoding.
//!
//! A type with few values is tried whole. Otherwise every number is put at one end and every choice
//! of arms is tried, which is exact unless the layout reorders the bits of a number with unused
//! patterns. Where even those are too many, the factors of a product are improved one at a time.

use super::leaf::{End, Score, Scored, Source};
use super::order::Keys;
use super::shape::{Shape, Structure};
use super::{BigUint, Value, low_word};
use crate::model::prelude::*;
use crate::model::term::Base;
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
        let number = |keys: Keys| keys.bits(&self.pick(BigUint::ZERO, &keys.count - 1u8)).map(Value::Bits);
        match &shape.structure {
            Structure::Base(base) => number(Keys::of_base(*base)),
            Structure::Leaf(leaf) => match (leaf.keys(), &*leaf.source) {
                (Some(keys), _) => number(keys),
                (None, Source::Derived(definition)) => definition.extreme(self, Format::BIG).cloned(),
                (None, _) => Some(Value::UNIT),
            },
            Structure::Product(factors) => {
                factors.iter().map(|factor| self.in_order(factor)).collect::<Option<_>>().map(Value::Tuple)
            }
            Structure::Sum(sum) => {
                let mut live = sum.live_arms();
                live.sort_by_key(|arm| sum.tags[*arm].as_ref().map(|tag| low_word(tag) as i128));
                let arm = *self.pick(live.first(), live.last())?;
                Some(Value::arm(arm, self.in_order(&sum.arms[arm])?))
            }
            Structure::Fin(_) | Structure::Endian(..) => None,
        }
    }

    fn pick<T>(self, low: T, high: T) -> T {
        match self {
            Self::Low => low,
            Self::High => high,
        }
    }

    fn prefers(self, score: &BigUint, rival: &BigUint) -> bool {
        self.pick(score < rival, score > rival)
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
        match &shape.structure {
            Structure::Base(Base::Bool) => corners = vec![true.into(), false.into()],
            Structure::Leaf(leaf) => {
                if let Source::Derived(definition) = &*leaf.source {
                    for ambient in FORMATS {
                        let format = definition.stated_format().unwrap_or(ambient);
                        corners.extend(definition.extreme(self, format).cloned());
                    }
                }
                if let Some([_, (first, last)]) = leaf.limited().and_then(|limited| limited.ends()) {
                    corners.extend(leaf.with_integer(&self.pick(first, last).into()).ok());
                }
            }
            _ => {}
        }

        let mut distinct = Vec::new();
        for corner in corners {
            if !distinct.contains(&corner) {
                distinct.push(corner);
            }
        }
        distinct
    }

    pub(super) fn search(self, shape: &Shape, score: Score) -> Option<Scored> {
        let corners = shape.combinations(LIMIT, &|leaf| Some(self.corners(leaf)));
        let scored = |value: Value| Some((score(&value)?, value));
        // A corner that cannot be built is in a catch-all, whose end lies further in.
        if let Some(all) = corners.and_then(|all| all.into_iter().map(scored).collect::<Option<Vec<_>>>()) {
            return self.best(all);
        }
        match &shape.structure {
            Structure::Endian(_, inside) => self.search(inside, score),
            Structure::Sum(sum) => self.best(sum.arms.iter().enumerate().filter_map(|(arm, shape)| {
                let (integer, payload) =
                    self.search(shape, &|payload| score(&Value::arm(arm, payload.clone())))?;
                Some((integer, Value::arm(arm, payload)))
            })),
            Structure::Product(factors) => self.improve(factors, score),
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
