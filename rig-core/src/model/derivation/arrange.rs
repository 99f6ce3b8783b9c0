//! Short, shallow derivations for the rearrangements that programs and the search both need.

use super::{Axiom, Derivation, Operator};
use crate::model::prelude::*;
use crate::model::term::Pattern::{self, Var};
use crate::model::term::{Head, Term};
use core::ops::Range;

/// A congruence, or `refl` if no part does anything.
pub(crate) fn congruence(operator: Operator, parts: Vec<Derivation>) -> Derivation {
    if parts.iter().all(|part| matches!(part, Derivation::Refl)) {
        Derivation::Refl
    } else {
        Derivation::Cong(operator, parts)
    }
}

/// A regrouping, or `refl` if nothing moves.
pub(crate) fn regroup(from: Pattern, to: Pattern) -> Derivation {
    if from == to { Derivation::Refl } else { Derivation::regroup(from, to) }
}

/// The pattern of a sum, product or unit with this head.
pub(crate) fn pattern(head: &Head, mut children: Vec<Pattern>) -> Pattern {
    match head {
        Head::Zero => Term::zero().into(),
        Head::One => Term::one().into(),
        Head::Add if children.len() == 2 => children.remove(0) + children.remove(0),
        Head::Mul if children.len() == 2 => children.remove(0) * children.remove(0),
        Head::Sum => Pattern::Sum(children),
        _ => Pattern::Prod(children),
    }
}

/// `Prod` of these variables, or the variable if there is just one.
pub(crate) fn product_of(variables: impl IntoIterator<Item = usize>) -> Pattern {
    let mut variables = variables.into_iter().map_to_vec(Var);
    if variables.len() == 1 { variables.remove(0) } else { Pattern::Prod(variables) }
}

/// `A × Sum(B, ..) ≅ Sum(A × B, ..)` for a `+` or a `Sum` like `sum`, which has at least one arm.
/// It goes through a balanced tree, since a chain of `+` would be as deep as the sum is wide.
pub(crate) fn distribute(sum: &Term) -> Derivation {
    let arms = 0..sum.children().len();
    let flat = pattern(sum.head(), arms.clone().map_to_vec(Var));
    let (tree, steps) = distribute_by_halves(arms);
    congruence(Operator::Mul, vec![Derivation::Refl, regroup(flat.clone(), tree.clone())])
        >> steps
        >> regroup(tree, flat)
}

/// A balanced tree of `+` over these arms, and the steps that take a factor to its leaves.
fn distribute_by_halves(arms: Range<usize>) -> (Pattern, Derivation) {
    if arms.len() <= 1 {
        return (Var(arms.start), Derivation::Refl);
    }
    let middle = arms.start + arms.len() / 2;
    let (left, left_steps) = distribute_by_halves(arms.start..middle);
    let (right, right_steps) = distribute_by_halves(middle..arms.end);
    let steps = Derivation::from(Axiom::Distr) >> congruence(Operator::Add, vec![left_steps, right_steps]);
    (left + right, steps)
}

/// `first`, then `second`, as one flat chain.
pub(crate) fn chain(first: Derivation, second: Derivation) -> Derivation {
    match second {
        Derivation::Trans(steps) => steps.into_iter().fold(first, |done, step| done >> step),
        second => first >> second,
    }
}
