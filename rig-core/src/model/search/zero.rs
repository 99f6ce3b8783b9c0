//! Deriving that a term has no value.

use super::Form;
use super::tree::{Tree, numbered};
use crate::model::derivation::arrange::{congruence, pattern, product_of, regroup};
use crate::model::derivation::{Axiom, Derivation, Operator};
use crate::model::prelude::*;
use crate::model::term::Pattern::{self, Var};
use crate::model::term::Term;

/// `form ≅ 0`, for a form whose signature is zero.
pub(super) fn vanish(form: &Form) -> Derivation {
    let zero = || Pattern::from(Term::zero());
    if let Some(operator) = Operator::of(&form.term).filter(|_| form.is_sum()) {
        let zeros = pattern(form.head(), vec![zero(); form.children.len()]);
        return congruence(operator, form.children.iter().map_to_vec(vanish)) >> regroup(zeros, zero());
    }

    // A product vanishes with its first factor that does.
    let Some(at) = form.children.iter().position(Form::is_zero) else { return Derivation::Refl };
    let mut tree = Tree::new(form);
    let others = (0..tree.unfold(Tree::ROOT).len()).filter(|&index| index != at);
    let factors = tree.forms(&tree.operands());
    let rest = Form::product(others.clone().map_to_vec(|index| factors[index].clone()));
    tree.opening(Tree::ROOT)
        >> regroup(numbered(&tree).0, Var(at) * product_of(others))
        >> congruence(Operator::Mul, vec![vanish(&factors[at]), Derivation::Refl])
        >> Axiom::Absorb(Some(rest.term.clone())).into()
}
