//! What work counts as, in steps. A step takes about the same time whatever the size of the term,
//! so that the limit on steps also bounds the wait for a program that never ends.

use crate::model::check::MAX_UNROLL;
use crate::model::derivation::{Axiom, Rule};
use crate::model::prelude::*;
use crate::model::term::{Base, Bindings, Head, Pattern, Term};

/// Asking the checker about one axiom or rule.
const CHECK: usize = 24;

/// Whether `axiom` may fit a term with this head. Maps try an axiom on every sub-term, and having
/// the checker word a refusal each time would be most of their cost.
pub(super) fn may_fit(axiom: &Axiom, reversed: bool, head: &Head) -> bool {
    match (axiom, reversed) {
        (Axiom::AssocAdd | Axiom::CommAdd, _)
        | (Axiom::IdAdd, false)
        | (Axiom::Distr | Axiom::BoolSum | Axiom::Sum(None), true) => matches!(head, Head::Add),
        (Axiom::AssocMul | Axiom::CommMul, _)
        | (Axiom::IdMul | Axiom::Absorb(_) | Axiom::Distr, false)
        | (Axiom::Prod(None), true) => matches!(head, Head::Mul),
        (Axiom::Sum(_), false) => matches!(head, Head::Sum),
        (Axiom::Prod(_), false) | (Axiom::Unroll, true) => matches!(head, Head::Prod),
        (Axiom::BoolSum, false) => matches!(head, Head::Base(Base::Bool)),
        (Axiom::Unroll, false) => matches!(head, Head::Array(_)),
        _ => true,
    }
}

pub(super) fn axiom(axiom: &Axiom, reversed: bool, term: &Term) -> usize {
    let work = match (axiom, term.head()) {
        (Axiom::Regroup(sides), _) => 8 * (size(&sides[0]) + size(&sides[1])),
        (Axiom::Sum(Some(arity)) | Axiom::Prod(Some(arity)), _) => 8 * Term::MAX_DEPTH.min(*arity),
        (Axiom::Unroll, Head::Array(len)) => len.known().map_or(0, |len| len.min(MAX_UNROLL) as usize),
        (Axiom::Absorb(Some(factor)), _) => factor.nodes() / 2,
        // These compare sub-terms.
        (Axiom::Unroll | Axiom::Distr, _) if reversed => term.nodes() / 2,
        _ => 0,
    };
    CHECK + work
}

pub(super) fn rule(rule: &Rule, term: &Term) -> usize {
    let work = match rule {
        Rule::Absurd(target) | Rule::Point(target) => 4 * target.nodes().min(Term::MAX_NODES),
        _ => 8 * term.children().len(),
    };
    CHECK + work
}

/// A library program, which visits every sub-term.
pub(super) fn function(term: &Term) -> usize {
    CHECK * term.nodes()
}

/// Binding `pattern` to `term`. A variable that is bound already means comparing two terms.
pub(super) fn clause(pattern: &Pattern, term: &Term, outer: &Bindings) -> usize {
    outer.len() + 2 * binding(pattern, term, outer, &mut Vec::new())
}

/// `seen` holds the variables that earlier parts of the pattern bind.
fn binding(pattern: &Pattern, term: &Term, outer: &Bindings, seen: &mut Vec<usize>) -> usize {
    let mut steps = 1;
    match pattern {
        Pattern::Var(index) if seen.contains(index) || matches!(outer.get(*index), Some(Some(_))) => {
            steps += term.nodes() / 2;
        }
        Pattern::Var(index) => seen.push(*index),
        Pattern::Exact(exact) => steps += exact.nodes().min(term.nodes()) / 2,
        _ => {
            for (pattern, term) in pattern.children().iter().zip(term.children()) {
                steps += binding(pattern, term, outer, seen);
            }
        }
    }
    steps
}

/// The constructors in a pattern.
pub(super) fn size(pattern: &Pattern) -> usize {
    1 + pattern.children().iter().map(size).sum::<usize>()
}

/// `a == b`, adding the sub-terms that it looked at to `steps`.
pub(super) fn equal(a: &Term, b: &Term, steps: &mut usize) -> bool {
    *steps += 1;
    let left = a.children();
    let right = b.children();
    a.nodes() == b.nodes()
        && a.head() == b.head()
        && left.len() == right.len()
        && (core::ptr::eq(left, right) || left.iter().zip(right).all(|(a, b)| equal(a, b, steps)))
}
