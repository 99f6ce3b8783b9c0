//! What the checker says when a derivation is wrong. Nothing here decides whether it is.

use super::{CheckError, Checker, target_of};
use crate::model::derivation::{Axiom, Derivation, Operator, Rule};
use crate::model::prelude::*;
use crate::model::term::{Base, Head, Pattern, Term};

impl Checker {
    pub(super) fn fault(&self, fact: &str) -> CheckError {
        CheckError::new(fact.into(), self.mark)
    }

    fn mismatch(&self, step: &str, wanted: &str, found: &Term, mut help: Option<String>) -> CheckError {
        if help.is_none() && found.tags().is_some() {
            help = Some("this sum has chosen tags, which no step may change".into());
        }
        self.fault(&format!("`{step}` needs {wanted}")).about(found, help)
    }

    pub(super) fn wrong_form(&self, found: &Term, axiom: &Axiom, reversed: bool, form: &str) -> CheckError {
        let name = if reversed { format!("sym({})", axiom.name()) } else { axiom.name().into() };
        self.mismatch(&name, &format!("a term of the form {form}"), found, fix(found, axiom, reversed))
    }

    pub(super) fn wrong_source(&self, found: &Term, rule: &Rule) -> CheckError {
        let wanted = match rule {
            Rule::Absurd(_) => "the term 0".into(),
            Rule::Point(_) => "the term 1".into(),
            Rule::Widen(wider) => format!("an integer type whose values all fit in {wider}"),
            Rule::Bit => "the term bool".into(),
            Rule::Retag(_) => "a sum".into(),
            Rule::Untag => "a sum whose chosen tags are 0, 1, 2 and so on, in the usual width".into(),
            Rule::Code | Rule::Rank | Rule::Endian(_) => "0, 1 or a leaf".into(),
            Rule::AddCodes => "a sum of `Fin`s".into(),
            Rule::ShiftCodes | Rule::MulCodes => "a product or array of `Fin`s".into(),
            Rule::Ordered => "0, 1, a leaf, or a sum, product or array of `Fin`s".into(),
            Rule::Place(..) => "a term of the form Prod(..)".into(),
            Rule::Join { arms, .. } => format!("a `Sum` of {} arms", arms.len()),
            #[cfg(feature = "thin")]
            Rule::Steal(_) => "a `Sum` of arms `P * Fin`, where `P` is 1, a pointer or 1 + a pointer".into(),
        };
        let help = matches!(rule, Rule::Point(_))
            .then(|| "to add padding beside a term, use `pad_left` or `pad_right`".into());
        self.mismatch(rule.name(), &wanted, found, help)
    }

    pub(super) fn no_congruence(&self, found: &Term, operator: Operator, parts: usize) -> CheckError {
        let vars = || (0..parts).map_to_vec(Pattern::Var);
        let (step, form) = match operator {
            Operator::Add => ("d + e", "A + B".into()),
            Operator::Mul => ("d * e", "A * B".into()),
            Operator::Sum => ("Sum(..)", Pattern::Sum(vars()).to_string()),
            Operator::Prod => ("Prod(..)", Pattern::Prod(vars()).to_string()),
            Operator::Each => ("each(..)", "[A; n]".into()),
        };
        let help = match (operator, found.head()) {
            (Operator::Add, Head::Sum) => Some("put `sum` before it, or write `Sum(..)`".into()),
            (Operator::Mul, Head::Prod) => Some("put `prod` before it, or write `Prod(..)`".into()),
            _ if Operator::of(found) == Some(operator) => {
                Some(format!("give {} steps, with `refl` for a part that stays", found.children().len()))
            }
            _ => None,
        };
        self.mismatch(step, &format!("a term of the form {form}"), found, help)
    }

    pub(super) fn one_way(&self, rule: &Rule) -> CheckError {
        let name = rule.name();
        let fact = format!("`sym` reverses isomorphisms, but `{name}` is an embedding and has no inverse");
        self.fault(&fact).help("derive from the smaller term to the larger")
    }

    pub(super) fn no_default(&self, target: &Term) -> CheckError {
        let cause = if target.inhabited().is(0) {
            "has no values"
        } else {
            "has an opaque leaf, whose values are not known here"
        };
        let fact = format!("padding needs a default value, but {target:#} {cause}");
        self.fault(&fact).help("pad with an integer type")
    }

    pub(super) fn no_regrouping(&self, [left, right]: &[Pattern; 2]) -> CheckError {
        self.fault(&format!("`regroup` cannot turn {left:#} into {right:#}"))
            .help("name each variable once on each side, and use only sums or only products")
    }

    pub(super) fn too_large(&self) -> CheckError {
        let limits = format!("{} nodes or {} levels", Term::MAX_NODES, Term::MAX_DEPTH);
        self.fault(&format!("the term has grown past the limit of {limits}")).limit()
    }
}

/// A single step that would make the axiom apply, for the axioms that are easy to misplace.
fn fix(found: &Term, axiom: &Axiom, reversed: bool) -> Option<String> {
    let child = |index: usize| found.children().get(index).map(Term::head);
    let before = |step: &str| Some(format!("put `{step}` before it"));
    let additive = matches!(axiom, Axiom::IdAdd | Axiom::AssocAdd | Axiom::CommAdd);
    match (axiom, found.head()) {
        (Axiom::Sum(_) | Axiom::Prod(_) | Axiom::BoolSum | Axiom::Unroll | Axiom::Regroup(_), _) => None,
        (_, Head::Sum) if additive || (reversed && *axiom == Axiom::Distr) => before("sum"),
        (_, Head::Prod) if !additive => before("prod"),
        _ if reversed => None,
        (Axiom::Distr, Head::Mul) if child(0) == Some(&Head::Add) => {
            Some("the sum is on the left: put `comm_mul` before it".into())
        }
        (Axiom::Distr, Head::Mul) if child(1) == Some(&Head::Base(Base::Bool)) => before("refl * bool_sum"),
        (Axiom::Distr, Head::Mul) if child(1) == Some(&Head::Sum) => before("refl * sum"),
        (Axiom::IdAdd, Head::Add) if child(1) == Some(&Head::Zero) => before("comm_add"),
        (Axiom::IdMul, Head::Mul) if child(1) == Some(&Head::One) => before("comm_mul"),
        (Axiom::Absorb(_), Head::Mul) if child(1) == Some(&Head::Zero) => before("comm_mul"),
        (Axiom::AssocAdd | Axiom::AssocMul | Axiom::Distr, _)
            if target_of(found, &Derivation::from(axiom.clone()).sym()).is_ok() =>
        {
            Some(format!("it applies the other way: write `sym({})`", axiom.name()))
        }
        _ => None,
    }
}
