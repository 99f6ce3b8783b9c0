//! The checker: the only trusted part of the model.
//!
//! This file has the structural rules. `axioms` has the paper's table, `rules` the embeddings, and `form`
//! what makes a term well formed. `placement` has the rules for one bit pattern, `join` those for several,
//! and `tags` those for chosen tags. `order` says which steps keep order, and `steal` has the rule for
//! pointers.

mod axioms;
mod condition;
mod error;
mod form;
mod join;
mod messages;
mod order;
mod placement;
mod proof;
mod rules;
#[cfg(feature = "thin")]
mod steal;
mod tags;

pub(crate) use axioms::MAX_UNROLL;
pub use condition::Condition;
pub use error::CheckError;
pub use proof::{Checked, Proof, Step};

use crate::model::derivation::{Axiom, Derivation, Operator};
use crate::model::number::Num;
use crate::model::prelude::*;
use crate::model::term::{Head, Mark, Term};

/// Checks `derivation`, starting from `source`.
///
/// # Errors
///
/// The first step that does not hold, with the sub-term it was applied to.
pub fn check(source: &Term, derivation: &Derivation) -> Result<Checked, CheckError> {
    let mut checker = Checker::default();
    checker.within_limits(source)?;
    checker.well_formed(source)?;
    let proof = checker.derive(source, derivation, false)?;
    Ok(Checked { proof, conditions: checker.conditions })
}

/// The term that `derivation` leads to. For programs, which have their whole result checked later.
pub(crate) fn target_of(source: &Term, derivation: &Derivation) -> Result<Term, CheckError> {
    Ok(Checker::default().derive(source, derivation, false)?.target)
}

/// `axiom` with the argument that it takes on `source`, so that programs emit reversible steps.
pub(crate) fn completed(source: &Term, axiom: &Axiom, reversed: bool) -> Axiom {
    Checker::default().complete(source, axiom, reversed).unwrap_or_else(|_| axiom.clone())
}

#[derive(Default)]
struct Checker {
    conditions: Vec<Condition>,
    /// The innermost mark around the step at hand.
    mark: Option<Mark>,
}

impl Checker {
    fn derive(
        &mut self,
        source: &Term,
        derivation: &Derivation,
        reversed: bool,
    ) -> Result<Proof, CheckError> {
        let (target, step) = match derivation {
            Derivation::Refl => (source.clone(), Step::Refl),
            Derivation::Sym(inner) => return self.derive(source, inner, !reversed),
            Derivation::At(mark, inner) => {
                let outer = self.mark.replace(*mark);
                let proof = self.derive(source, inner, reversed);
                self.mark = outer;
                return proof;
            }
            Derivation::Axiom(axiom) => self.axiom(source, axiom, reversed)?,
            Derivation::Rule(rule) if reversed => return Err(self.one_way(rule)),
            Derivation::Rule(rule) => (self.rule(source, rule)?, Step::Rule(rule.clone())),
            Derivation::Trans(steps) => self.transitivity(source, steps, reversed)?,
            Derivation::Cong(operator, parts) => self.congruence(source, *operator, parts, reversed)?,
        };
        self.within_limits(&target)?;
        Ok(Proof { source: source.clone(), target, step })
    }

    fn transitivity(
        &mut self,
        source: &Term,
        steps: &[Derivation],
        reversed: bool,
    ) -> Result<(Term, Step), CheckError> {
        let mut term = source.clone();
        let mut proofs = Vec::new();
        for done in 0..steps.len() {
            let step = &steps[if reversed { steps.len() - 1 - done } else { done }];
            let proof = self.derive(&term, step, reversed).map_err(|error| error.after(done))?;
            term = proof.target.clone();
            proofs.push(proof);
        }
        Ok((term, Step::Trans(proofs)))
    }

    fn congruence(
        &mut self,
        source: &Term,
        operator: Operator,
        parts: &[Derivation],
        reversed: bool,
    ) -> Result<(Term, Step), CheckError> {
        if Operator::of(source) != Some(operator) || parts.len() != source.children().len() {
            return Err(self.no_congruence(source, operator, parts.len()));
        }

        let mut proofs = Vec::new();
        let mut children = Vec::new();
        for (index, (child, part)) in source.children().iter().zip(parts).enumerate() {
            let proof = self.derive(child, part, reversed).map_err(|error| error.inside(source, index))?;
            children.push(proof.target.clone().labelled(child.label().clone()));
            proofs.push(proof);
        }
        let target = source.with_children(children);

        for (arm, proof) in proofs.iter().enumerate() {
            if source.holds_tag(arm) {
                self.keeps_raw_tag(proof)?;
            }
        }
        if matches!(source.head(), Head::Endian(_) | Head::Array(_)) {
            self.well_formed_head(&target)?;
        }
        Ok((target, Step::Cong(operator, proofs)))
    }

    /// A catch-all's first factor is the tag itself, so only what follows it may be rewritten.
    fn keeps_raw_tag(&self, arm: &Proof) -> Result<(), CheckError> {
        match &arm.step {
            Step::Refl => Ok(()),
            Step::Cong(Operator::Mul, parts) if matches!(parts[0].step, Step::Refl) => Ok(()),
            _ => Err(self.fault("a catch-all keeps its tag as it is: rewrite that arm with `refl * ..`")),
        }
    }

    /// Fails if `test` is known to be zero, and keeps it as a condition if it is not known.
    fn require(
        &mut self,
        test: Num,
        mark: Option<Mark>,
        numbers: &[&Num],
        message: &dyn Fn() -> String,
    ) -> Result<(), CheckError> {
        self.conditions.push_some(Condition::decide(test, mark.or(self.mark), numbers, message)?);
        Ok(())
    }
}
