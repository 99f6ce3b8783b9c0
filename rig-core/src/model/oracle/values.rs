//! Listing the values of a term, and picking one.

use super::base::{bounds, is_valid};
use super::leaf::Source;
use super::shape::{Shape, Structure};
use super::{BigUint, Value, bits_for, field, low_word, two_to};
use crate::Format;
use crate::model::prelude::*;

/// How often a sample is drawn before a term is taken to have no value that can be built.
const DRAWS: usize = 200;

type Random<'a> = &'a mut dyn FnMut() -> u128;

impl Shape {
    pub(super) fn values(&self, limit: usize, format: Format) -> Option<Vec<Value>> {
        let mut values = self.combinations(limit, &|leaf| match (&leaf.structure, leaf.source()) {
            (_, Some(Source::Derived(definition))) => definition.values(limit),
            (Structure::Base(base), _) if bounds(*base).1 - bounds(*base).0 > limit as u128 * 2 => None,
            (Structure::Fin(count), _) if *count > limit.into() => None,
            _ => Some(leaf.upwards().take(limit.saturating_add(1)).collect()),
        })?;
        values.retain(|value| self.holds(value, format));
        Some(values)
    }

    /// Every way to choose the arms of sums and one of `choices` at each leaf, up to `limit`.
    pub(super) fn combinations(
        &self,
        limit: usize,
        choices: &dyn Fn(&Self) -> Option<Vec<Value>>,
    ) -> Option<Vec<Value>> {
        let mut all = Vec::new();
        match &self.structure {
            _ if self.size.is_none() => {}
            Structure::Endian(_, inside) => all = inside.combinations(limit, choices)?,
            Structure::Sum(sum) => {
                for (arm, shape) in sum.arms.iter().enumerate() {
                    let payloads = shape.combinations(limit.checked_sub(all.len())?, choices)?;
                    all.extend(payloads.into_iter().map(|payload| Value::arm(arm, payload)));
                }
            }
            Structure::Product(factors) => {
                all = tuples(factors, limit, choices)?;
            }
            Structure::Base(_) | Structure::Fin(_) | Structure::Leaf(_) => all = choices(self)?,
        }
        (all.len() <= limit).then_some(all)
    }

    /// The values of a leaf that is one number, from the lowest bits up.
    pub(super) fn upwards(&self) -> Box<dyn Iterator<Item = Value> + '_> {
        match &self.structure {
            Structure::Base(base) => {
                let (lowest, highest) = bounds(*base);
                Box::new((lowest..=highest).filter(|bits| is_valid(*base, *bits)).map(Value::Bits))
            }
            Structure::Fin(count) => {
                Box::new((0u128..).map(BigUint::from).take_while(move |n| n < count).map(Value::Fin))
            }
            Structure::Leaf(leaf) => match &*leaf.source {
                Source::Limited(limited) => Box::new(limited.upwards(0, u128::MAX).map(Value::Bits)),
                Source::Fixed(..) => Box::new([Value::UNIT].into_iter()),
                Source::Derived(_) => Box::new(core::iter::empty()),
            },
            _ => Box::new(core::iter::empty()),
        }
    }

    /// The same values, from the highest bits down.
    pub(super) fn downwards(&self) -> Box<dyn Iterator<Item = Value> + '_> {
        match &self.structure {
            Structure::Base(base) => {
                let (lowest, highest) = bounds(*base);
                Box::new((lowest..=highest).rev().filter(|bits| is_valid(*base, *bits)).map(Value::Bits))
            }
            Structure::Fin(count) => {
                let distances = (1u128..).map(BigUint::from).take_while(move |distance| distance <= count);
                Box::new(distances.map(move |distance| Value::Fin(count - distance)))
            }
            _ => match self.source() {
                Some(Source::Limited(limited)) => Box::new(limited.downwards(0, u128::MAX).map(Value::Bits)),
                _ => self.upwards(),
            },
        }
    }

    pub(super) fn sample_where(
        &self,
        random: Random,
        format: Format,
        keep: &dyn Fn(&Value) -> bool,
    ) -> Option<Value> {
        self.size?;
        (0..DRAWS).find_map(|_| self.draw(random).filter(|value| self.holds(value, format) && keep(value)))
    }

    /// A value, but that a catch-all may hold a tag that is taken.
    pub(super) fn draw(&self, random: Random) -> Option<Value> {
        match &self.structure {
            Structure::Base(base) => {
                let (lowest, highest) = bounds(*base);
                let bits = lowest + low_word(&below(&(BigUint::from(highest - lowest) + 1u8), random));
                (bits..=highest).find(|bits| is_valid(*base, *bits)).map(Value::Bits)
            }
            Structure::Fin(count) => self.size.map(|_| Value::Fin(below(count, random))),
            Structure::Leaf(leaf) => match &*leaf.source {
                Source::Derived(definition) => definition.sample(random),
                Source::Fixed(..) => Some(Value::UNIT),
                Source::Limited(limited) => {
                    let (first, last) = limited.ends()?[(random() % 2) as usize];
                    let offset = below(&(leaf.distance(&first.into(), &last.into()) + 1u8), random);
                    let near = low_word(&field(&(offset + first), 0, limited.width()));
                    Some(Value::Bits(limited.upwards(near, u128::MAX).next().unwrap_or(last)))
                }
            },
            Structure::Product(factors) => {
                factors.iter().map(|factor| factor.draw(random)).collect::<Option<_>>().map(Value::Tuple)
            }
            Structure::Sum(sum) => {
                let arms = sum.live_arms();
                let arm = arms[random().checked_rem(arms.len() as u128)? as usize];
                Some(Value::arm(arm, sum.arms[arm].draw(random)?))
            }
            Structure::Endian(_, inside) => inside.draw(random),
        }
    }
}

/// Every way to take one combination of each factor, with the first changing fastest.
fn tuples(
    factors: &[Rc<Shape>],
    limit: usize,
    choices: &dyn Fn(&Shape) -> Option<Vec<Value>>,
) -> Option<Vec<Value>> {
    let mut lists = Vec::new();
    let mut count = 1;
    for factor in factors {
        let list = factor.combinations(limit / count.max(1), choices)?;
        count *= list.len();
        lists.push(list);
    }

    let mut tuples = Vec::new();
    for mut digits in 0..count {
        let mut parts = Vec::new();
        for list in &lists {
            parts.push(list[digits % list.len()].clone());
            digits /= list.len();
        }
        tuples.push(Value::Tuple(parts));
    }
    Some(tuples)
}

/// A number below `count`, which is not zero. Half of them are at an end or in the middle.
fn below(count: &BigUint, random: Random) -> BigUint {
    match random() % 8 {
        0 => BigUint::ZERO,
        1 => count - 1u8,
        2 => count / 2u8,
        3 => (count - 1u8) / 2u8,
        _ => (0..=bits_for(count) / 64).fold(BigUint::ZERO, |high, _| high * two_to(128) + random()) % count,
    }
}
