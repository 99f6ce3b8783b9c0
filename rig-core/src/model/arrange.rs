//! Short, shallow derivations for the rearrangements that programs and the search both need.

use super::Pattern::Var;
use super::{Axiom, Derivation, Head, Operator, Pattern, Term, prelude::*};
use core::ops::Range;

/// A congruence, or `refl` if no part does anything.
pub(super) fn congruence(operator: Operator, parts: Vec<Derivation>) -> Derivation {
    if parts.iter().all(|part| matches!(part, Derivation::Refl)) {
        Derivation::Refl
    } else {
        Derivation::Cong(operator, parts)
    }
}

/// A regrouping, or `refl` if nothing moves.
pub(super) fn regroup(from: Pattern, to: Pattern) -> Derivation {
    if from == to { Derivation::Refl } else { Derivation::regroup(from, to) }
}

/// The pattern of a sum, product or unit with this head.
pub(super) fn pattern(head: &Head, children: Vec<Pattern>) -> Pattern {
    match (head, <[Pattern; 2]>::try_from(children)) {
        (Head::Zero, _) => Term::zero().into(),
        (Head::One, _) => Term::one().into(),
        (Head::Add, Ok([left, right])) => left + right,
        (Head::Mul, Ok([left, right])) => left * right,
        (Head::Sum, children) => Pattern::Sum(children.map_or_else(|all| all, Vec::from)),
        (_, children) => Pattern::Prod(children.map_or_else(|all| all, Vec::from)),
    }
}

/// `Prod` of these variables, or the variable if there is just one.
pub(super) fn product_of(variables: impl IntoIterator<Item = usize>) -> Pattern {
    let mut variables: Vec<_> = variables.into_iter().map(Var).collect();
    if variables.len() == 1 { variables.remove(0) } else { Pattern::Prod(variables) }
}

/// `A × Sum(B, ..) ≅ Sum(A × B, ..)` for a `+` or a `Sum` like `sum`, which has at least one arm.
/// It goes through a balanced tree, since a chain of `+` would be as deep as the sum is wide.
pub(super) fn distribute(sum: &Term) -> Derivation {
    fn halve(arms: Range<usize>) -> (Pattern, Derivation) {
        if arms.len() <= 1 {
            return (Var(arms.start), Derivation::Refl);
        }
        let middle = arms.start + arms.len() / 2;
        let (left, first) = halve(arms.start..middle);
        let (right, second) = halve(middle..arms.end);
        (left + right, Derivation::from(Axiom::Distr) >> congruence(Operator::Add, vec![first, second]))
    }
    let arms = 0..sum.children().len();
    let flat = pattern(sum.head(), arms.clone().map(Var).collect());
    let (tree, steps) = halve(arms);
    congruence(Operator::Mul, vec![Derivation::Refl, regroup(flat.clone(), tree.clone())])
        >> steps
        >> regroup(tree, flat)
}

/// `first`, then `second`, as one flat chain.
pub(super) fn chain(first: Derivation, second: Derivation) -> Derivation {
    match second {
        Derivation::Trans(steps) => steps.into_iter().fold(first, |done, step| done >> step),
        second => first >> second,
    }
}
