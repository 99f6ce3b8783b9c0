//! Runs a proof's embedding on a symbolic value.

use super::sym::Sym;
use super::{Builder, Built};
use crate::model::check::{Proof, Step};
use crate::model::derivation::{Axiom, Rule};
use crate::model::prelude::*;
use crate::model::term::{Head, Pattern};

impl Builder<'_> {
    pub(super) fn eval(self, proof: &Proof, value: &Sym) -> Built<Sym> {
        match &proof.step {
            Step::Refl
            | Step::Rule(Rule::Widen(_) | Rule::Bit | Rule::Retag(_) | Rule::Untag | Rule::Endian(_)) => {
                Ok(value.clone())
            }
            Step::Trans(steps) => steps.iter().try_fold(value.clone(), |value, step| self.eval(step, &value)),
            Step::Cong(_, parts) if matches!(proof.source.head(), Head::Endian(_)) => {
                self.eval(&parts[0], value)
            }
            Step::Cong(_, parts) => self.over(value, &|value| self.congruence(parts, value)),
            Step::Axiom { axiom, reversed, sides } => self.axiom(proof, axiom, *reversed, sides, value),
            Step::Rule(Rule::Absurd(_)) => Ok(Sym::Absurd),
            Step::Rule(Rule::Point(target)) => self.over(value, &|_| Ok(Sym::default_of(target))),
            Step::Rule(Rule::Place(width, placement)) => self.over(value, &|value| {
                Ok(Sym::Laid(self.word(value, &proof.source, width, placement, false)?.into(), None))
            }),
            Step::Rule(Rule::Join { width, arms, .. }) => {
                self.over(value, &|value| self.join(value, &proof.source, width, arms))
            }
            #[cfg(feature = "thin")]
            Step::Rule(Rule::Steal(_)) => {
                let fact = "a pointer has no bytes, since those could be copied and forged";
                Err(crate::model::check::CheckError::new(fact.into(), None))
            }
            Step::Rule(rule) => {
                let planned = rule.planned(&proof.source);
                self.over(value, &|value| self.strict().coded(rule, planned.as_ref(), proof, value))
            }
        }
    }

    /// Applies `step` to the value in each case.
    pub(super) fn over(self, value: &Sym, step: &dyn Fn(&Sym) -> Built<Sym>) -> Built<Sym> {
        match value {
            Sym::Absurd => Ok(Sym::Absurd),
            Sym::Case(place, arms) => {
                let arms = arms.iter().map(|arm| self.spend().and_then(|()| self.over(arm, step)));
                Ok(Sym::case(place, arms.collect_ok()?))
            }
            _ => step(value),
        }
    }

    fn congruence(self, proofs: &[Proof], value: &Sym) -> Built<Sym> {
        Ok(match value {
            Sym::Inj(arm, payload) => Sym::inj(*arm, self.eval(&proofs[*arm], payload)?),
            Sym::Each(place, element) => Sym::Each(place.clone(), self.eval(&proofs[0], element)?.into()),
            // An unrolled array has one proof for all of its parts.
            _ => {
                let mut parts = Vec::new();
                for (part, proof) in value.parts().iter().zip(proofs.iter().cycle()) {
                    parts.push(self.eval(proof, part)?);
                }
                Sym::tuple(parts)
            }
        })
    }

    fn axiom(
        self,
        proof: &Proof,
        axiom: &Axiom,
        reversed: bool,
        [before, after]: &[Pattern; 2],
        value: &Sym,
    ) -> Built<Sym> {
        match (axiom, reversed) {
            (Axiom::Absorb(_), _) => Ok(Sym::Absurd),
            (Axiom::Distr, false) => self.over(value, &|pair| {
                let [factor, sum] = pair.parts() else { return Ok(Sym::Absurd) };
                self.injections(sum, &|arm, payload| {
                    Ok(Sym::inj(arm, Sym::tuple(vec![factor.clone(), payload.clone()])))
                })
            }),
            (Axiom::Distr, true) => self.injections(value, &|arm, pair| {
                self.over(pair, &|pair| match pair.parts() {
                    [factor, payload] => Ok(Sym::tuple(vec![factor.clone(), Sym::inj(arm, payload.clone())])),
                    _ => Ok(Sym::Absurd),
                })
            }),
            (Axiom::BoolSum, false) => self.over(value, &|value| Ok(bool_as_sum(value))),
            (Axiom::BoolSum, true) => self.injections(value, &|arm, unit| {
                self.over(unit, &|_| Ok(Sym::Const { bits: (arm == 0).into(), padding: false }))
            }),
            (Axiom::Unroll, true) => Ok(value.clone()),
            (Axiom::Unroll, false) => {
                self.over(value, &|array| Ok(unrolled(array, proof.target.children().len())))
            }
            _ if before.operands(true).is_some() && after.operands(true).is_some() => {
                let mut routes = Vec::new();
                find_routes(after, &mut Vec::new(), &mut routes);
                self.reinject(before, value, &routes)
            }
            _ => self.reorder(vec![(before, value.clone())], Vec::new(), after),
        }
    }

    /// Applies `step` to the arm and payload in each case of a sum.
    fn injections(self, value: &Sym, step: &dyn Fn(usize, &Sym) -> Built<Sym>) -> Built<Sym> {
        self.over(value, &|value| match value {
            Sym::Inj(arm, payload) => step(*arm, payload),
            _ => Ok(Sym::Absurd),
        })
    }

    /// Follows a sum down to its variable, and injects that along the variable's route.
    fn reinject(self, pattern: &Pattern, value: &Sym, routes: &[Vec<usize>]) -> Built<Sym> {
        if let Pattern::Var(var) = pattern {
            return Ok(routes[*var].iter().rev().fold(value.clone(), |value, arm| Sym::inj(*arm, value)));
        }
        self.injections(value, &|arm, payload| self.reinject(&pattern.children()[arm], payload, routes))
    }

    /// Takes a product apart and builds `after` from it. A case that is in the way moves outside.
    fn reorder(self, mut pending: Vec<(&Pattern, Sym)>, mut bound: Vec<Sym>, after: &Pattern) -> Built<Sym> {
        while let Some((pattern, value)) = pending.pop() {
            match (pattern, &value) {
                (Pattern::Var(var), _) => {
                    bound.resize(bound.len().max(var + 1), Sym::Absurd);
                    bound[*var] = value;
                }
                (_, Sym::Tuple(parts)) => {
                    pending.push_all(pattern.children().iter().zip(parts.iter().cloned()))
                }
                _ => {
                    return self.over(&value, &|value| {
                        let mut pending = pending.clone();
                        pending.push_all(pattern.children().iter().zip(value.parts().iter().cloned()));
                        self.reorder(pending, bound.clone(), after)
                    });
                }
            }
        }
        Ok(product(after, &bound))
    }
}

/// A `bool` as `1 + 1`, with `true` first.
fn bool_as_sum(value: &Sym) -> Sym {
    let arm = |index| Sym::inj(index, Sym::tuple(Vec::new()));
    match value {
        Sym::Leaf(place) => Sym::Case(place.clone(), [arm(0), arm(1)].into()),
        Sym::Const { bits: 0, .. } => arm(1),
        _ => arm(0),
    }
}

/// An array as the tuple of its `len` elements.
fn unrolled(array: &Sym, len: usize) -> Sym {
    let Sym::Each(place, element) = array else { return array.clone() };
    Sym::tuple((0..len as u32).map_to_vec(|index| match place {
        Some(place) => element.at_index(place, index),
        None => Sym::clone(element),
    }))
}

fn product(pattern: &Pattern, bound: &[Sym]) -> Sym {
    match pattern {
        Pattern::Var(var) => bound[*var].clone(),
        _ => Sym::tuple(pattern.children().iter().map_to_vec(|child| product(child, bound))),
    }
}

/// The arms that lead to each variable of a sum.
fn find_routes(pattern: &Pattern, route: &mut Vec<usize>, routes: &mut Vec<Vec<usize>>) {
    if let Pattern::Var(var) = pattern {
        routes.resize(routes.len().max(var + 1), Vec::new());
        routes[*var].clone_from(route);
    }
    for (arm, child) in pattern.children().iter().enumerate() {
        route.push(arm);
        find_routes(child, route, routes);
        route.pop();
    }
}
