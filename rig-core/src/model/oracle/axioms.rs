//! The isomorphisms on values, written out apart from the checker's table.

use super::{OracleError::IllTyped, Result, Value};
use crate::model::derivation::Axiom;
use crate::model::prelude::*;
use crate::model::term::{Head, Pattern};
use std::collections::BTreeMap;

/// Carries a value from the left of an axiom to the right, or back.
pub(super) fn apply(axiom: &Axiom, reversed: bool, value: Value) -> Result<Value> {
    let left = |value: Value| Value::arm(0, value);
    let right = |value: Value| Value::arm(1, value);
    Ok(match (axiom, reversed) {
        (Axiom::IdAdd, false) => value.into_arm()?.1,
        (Axiom::IdAdd, true) => right(value),
        (Axiom::AssocAdd, false) => match value.into_arm()? {
            (0, inner) => match inner.into_arm()? {
                (0, a) => left(a),
                (_, b) => right(left(b)),
            },
            (_, c) => right(right(c)),
        },
        (Axiom::AssocAdd, true) => match value.into_arm()? {
            (0, a) => left(left(a)),
            (_, inner) => match inner.into_arm()? {
                (0, b) => left(right(b)),
                (_, c) => right(c),
            },
        },
        (Axiom::CommAdd, _) => match value.into_arm()? {
            (0, a) => right(a),
            (_, b) => left(b),
        },
        (Axiom::IdMul, false) => {
            let [_, a] = value.into_pair()?;
            a
        }
        (Axiom::IdMul, true) => Value::pair(Value::UNIT, value),
        (Axiom::AssocMul, false) => {
            let [inner, c] = value.into_pair()?;
            let [a, b] = inner.into_pair()?;
            Value::pair(a, Value::pair(b, c))
        }
        (Axiom::AssocMul, true) => {
            let [a, inner] = value.into_pair()?;
            let [b, c] = inner.into_pair()?;
            Value::pair(Value::pair(a, b), c)
        }
        (Axiom::CommMul, _) => {
            let [a, b] = value.into_pair()?;
            Value::pair(b, a)
        }
        (Axiom::Distr, false) => {
            let [a, sum] = value.into_pair()?;
            let (arm, b) = sum.into_arm()?;
            Value::arm(arm, Value::pair(a, b))
        }
        (Axiom::Distr, true) => {
            let (arm, product) = value.into_arm()?;
            let [a, b] = product.into_pair()?;
            Value::pair(a, Value::arm(arm, b))
        }
        (Axiom::Sum(Some(arms)), false) => {
            let (arm, payload) = value.into_arm()?;
            let innermost = if arm == 0 { payload } else { right(payload) };
            (arm + 1..*arms).fold(innermost, |inner, _| left(inner))
        }
        (Axiom::Sum(Some(arms)), true) => flat_sum(value, *arms)?,
        (Axiom::Prod(_), false) => value.into_tuple()?.into_iter().reduce(Value::pair).unwrap_or(Value::UNIT),
        (Axiom::Prod(Some(factors)), true) => Value::Tuple(flat_product(value, *factors)?),
        (Axiom::BoolSum, false) => Value::arm(if value.into_bits()? == 1 { 0 } else { 1 }, ()),
        (Axiom::BoolSum, true) => (value.into_arm()?.0 == 0).into(),
        (Axiom::Unroll, _) => value,
        (Axiom::Regroup(sides), _) => {
            regroup(&sides[usize::from(reversed)], &sides[usize::from(!reversed)], value).ok_or(IllTyped)?
        }
        (Axiom::Absorb(_) | Axiom::Sum(None) | Axiom::Prod(None), _) => return Err(IllTyped),
    })
}

fn flat_sum(mut value: Value, arms: usize) -> Result<Value> {
    for last in (1..arms).rev() {
        match value.into_arm()? {
            (0, earlier) => value = earlier,
            (_, payload) => return Ok(Value::arm(last, payload)),
        }
    }
    Ok(Value::arm(0, value))
}

fn flat_product(mut value: Value, factors: usize) -> Result<Vec<Value>> {
    let mut parts = Vec::new();
    for _ in 1..factors {
        let [earlier, last] = value.into_pair()?;
        parts.push(last);
        value = earlier;
    }
    parts.extend((factors > 0).then_some(value));
    parts.reverse();
    Ok(parts)
}

fn regroup(from: &Pattern, to: &Pattern, value: Value) -> Option<Value> {
    let mut bound = BTreeMap::new();
    take_apart(from, value, &mut bound)?;
    put_together(to, &mut bound)
}

/// Binds every variable of a product, or the one variable that a value of a sum lies under.
fn take_apart(pattern: &Pattern, value: Value, bound: &mut BTreeMap<usize, Value>) -> Option<()> {
    match (pattern, value) {
        (Pattern::Var(name), value) => bound.insert(*name, value).is_none().then_some(()),
        (_, Value::Arm(arm, payload)) => take_apart(pattern.children().get(arm)?, *payload, bound),
        (_, Value::Tuple(parts)) => {
            pattern.children().iter().zip(parts).try_for_each(|(child, part)| take_apart(child, part, bound))
        }
        _ => None,
    }
}

fn put_together(pattern: &Pattern, bound: &mut BTreeMap<usize, Value>) -> Option<Value> {
    if let Pattern::Var(name) = pattern {
        return bound.remove(name);
    }
    let parts = pattern.children().iter().map(|child| put_together(child, bound));
    match pattern {
        Pattern::Exact(unit) if *unit.head() == Head::Zero => None,
        Pattern::Add(_) | Pattern::Sum(_) => {
            parts.enumerate().find_map(|(arm, payload)| Some(Value::arm(arm, payload?)))
        }
        _ => parts.collect::<Option<_>>().map(Value::Tuple),
    }
}
