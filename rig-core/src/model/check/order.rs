//! Which derivations keep order.
//!
//! The values of a term are ordered as `derive(Ord)` orders them: a sum by its tags and then by its payload,
//! and a product or an array by its first part that differs.
//! Each step that is accepted here is strictly increasing.

use super::{CheckError, Checked, Proof, Step};
use crate::model::derivation::{Axiom, Rule};
use crate::model::prelude::*;
use crate::model::term::{Head, Term};

impl Checked {
    /// Checks that the target's bits, with the first field highest, compare as the values of the source do.
    ///
    /// # Errors
    ///
    /// The first step that may change the order of two values,
    /// or a part of the target whose bits are not in order.
    pub fn keeps_order(&self) -> Result<(), CheckError> {
        increases(self.proof())?;
        is_stored_in_order(self.target())
    }
}

fn increases(proof: &Proof) -> Result<(), CheckError> {
    let name = match &proof.step {
        Step::Refl => return Ok(()),
        Step::Trans(parts) | Step::Cong(_, parts) => return parts.iter().try_for_each(increases),
        Step::Rule(Rule::Ordered | Rule::Point(_) | Rule::Absurd(_) | Rule::Widen(_) | Rule::Bit) => {
            return Ok(());
        }
        Step::Rule(rule) => rule.name(),
        Step::Axiom { axiom, .. } => match axiom {
            Axiom::IdAdd | Axiom::AssocAdd | Axiom::Sum(_) | Axiom::Absorb(_) => return Ok(()),
            Axiom::IdMul | Axiom::AssocMul | Axiom::Prod(_) | Axiom::Unroll => return Ok(()),
            // A factor with one value decides nothing, wherever it stands.
            Axiom::CommMul if proof.source.children().contains(&Term::one()) => return Ok(()),
            _ => axiom.name(),
        },
    };
    Err(CheckError::new(format!("`{name}` may change the order of the values of {:#}", proof.source), None))
}

fn is_stored_in_order(term: &Term) -> Result<(), CheckError> {
    match term.head() {
        Head::Zero | Head::One | Head::Fin(_) => Ok(()),
        Head::Mul | Head::Prod | Head::Array(_) => term.children().iter().try_for_each(is_stored_in_order),
        _ => Err(CheckError::new(format!("the bits of {term:#} need not compare as its values do"), None)),
    }
}
