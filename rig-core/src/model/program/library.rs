//! The library programs that keep the order of the parts.

use super::Rep;
use crate::model::arrange::{pattern, regroup};
use crate::model::{Axiom, Base, CheckError, Head, Operator, Pattern, Rule, Term, prelude::*};

/// A nest of sums or of products, taken apart.
pub(super) struct Nest {
    /// The nest, with a variable for each operand.
    pub(super) shape: Pattern,
    /// Each operand, with how many levels down it is.
    pub(super) operands: Vec<(Term, usize)>,
}

impl Nest {
    /// Takes apart every sub-term that `opens`, from the root down.
    pub(super) fn new(term: &Term, opens: &dyn Fn(&Term) -> bool) -> Self {
        fn walk(
            term: &Term,
            depth: usize,
            opens: &dyn Fn(&Term) -> bool,
            found: &mut Vec<(Term, usize)>,
        ) -> Pattern {
            if opens(term) {
                let children = term.children().iter().map(|child| walk(child, depth + 1, opens, found));
                return pattern(term.head(), children.collect());
            }
            found.push((term.clone(), depth));
            Pattern::Var(found.len() - 1)
        }
        let mut operands = Vec::new();
        Self { shape: walk(term, 0, opens, &mut operands), operands }
    }

    pub(super) fn variables(&self) -> Vec<Pattern> {
        (0..self.operands.len()).map(Pattern::Var).collect()
    }
}

pub(super) fn is_product(term: &Term) -> bool {
    matches!(term.head(), Head::Mul | Head::Prod)
}

pub(super) fn is_sum(term: &Term) -> bool {
    matches!(term.head(), Head::Add | Head::Sum)
}

/// Makes one `Sum`, or one `Prod`, of every nest in the target.
pub(super) fn flatten(rep: &mut Rep, operator: Operator) -> Result<(), CheckError> {
    let (nests, head, unit): (fn(&Term) -> bool, _, _) = match operator {
        Operator::Sum => (is_sum, Head::Sum, Axiom::Sum(Some(0))),
        _ => (is_product, Head::Prod, Axiom::Prod(Some(0))),
    };
    if nests(rep.target()) {
        if rep.target().children().is_empty() {
            return rep.step(unit);
        }
        let nest = Nest::new(rep.target(), &|term| nests(term) && !term.children().is_empty());
        if nest.operands.len() == 1 {
            rep.step(regroup(nest.shape, Pattern::Var(0)))?;
            return flatten(rep, operator);
        }
        let flat = pattern(&head, nest.variables());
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
