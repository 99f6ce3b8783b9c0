//! The library programs that keep the order of the parts.

use super::Rep;
use crate::model::check::CheckError;
use crate::model::derivation::arrange::{pattern, regroup};
use crate::model::derivation::{Axiom, Operator, Rule};
use crate::model::prelude::*;
use crate::model::term::{Base, Head, Pattern, Term};

/// A nest of sums or of products, taken apart.
pub(super) struct Nest {
    /// The nest, with a variable for each operand.
    pub(super) shape: Pattern,
    pub(super) operands: Vec<Operand>,
}

pub(super) struct Operand {
    pub(super) term: Term,
    /// How many levels down it is.
    pub(super) depth: usize,
}

impl Nest {
    /// Takes apart every sub-term that `opens`, from the root down.
    pub(super) fn new(term: &Term, opens: &dyn Fn(&Term) -> bool) -> Self {
        let mut operands = Vec::new();
        let shape = take_apart(term, 0, opens, &mut operands);
        Self { shape, operands }
    }

    pub(super) fn variables(&self) -> Vec<Pattern> {
        (0..self.operands.len()).map_to_vec(Pattern::Var)
    }
}

fn take_apart(term: &Term, depth: usize, opens: &dyn Fn(&Term) -> bool, found: &mut Vec<Operand>) -> Pattern {
    if opens(term) {
        let children = term.children().iter().map(|child| take_apart(child, depth + 1, opens, found));
        return pattern(term.head(), children.collect_vec());
    }
    found.push(Operand { term: term.clone(), depth });
    Pattern::Var(found.len() - 1)
}

pub(super) fn is_product(term: &Term) -> bool {
    matches!(term.head(), Head::Mul | Head::Prod)
}

pub(super) fn is_sum(term: &Term) -> bool {
    matches!(term.head(), Head::Add | Head::Sum)
}

/// Makes one `Sum`, or one `Prod`, of every nest in the target.
pub(super) fn flatten(rep: &mut Rep, operator: Operator) -> Result<(), CheckError> {
    let is_additive = operator == Operator::Sum;
    let nests = if is_additive { is_sum } else { is_product };
    if nests(rep.target()) {
        if rep.target().children().is_empty() {
            return rep.step(if is_additive { Axiom::Sum(Some(0)) } else { Axiom::Prod(Some(0)) });
        }
        let nest = Nest::new(rep.target(), &|term| nests(term) && !term.children().is_empty());
        if nest.operands.len() == 1 {
            rep.step(regroup(nest.shape, Pattern::Var(0)))?;
            return flatten(rep, operator);
        }
        let flat = pattern(if is_additive { &Head::Sum } else { &Head::Prod }, nest.variables());
        rep.step(regroup(nest.shape, flat))?;
    }
    rep.under(&mut |_, child| flatten(child, operator))
}

pub(super) fn tight(rep: &mut Rep) -> Result<(), CheckError> {
    rep.under(&mut |_, child| tight(child))?;
    match rep.target().head() {
        Head::Base(Base::Bool) => rep.step(Rule::Bit),
        Head::Add | Head::Sum | Head::Tagged(_) | Head::Ranged(_) => rep.step(Rule::Retag(None)),
        _ => Ok(()),
    }
}
