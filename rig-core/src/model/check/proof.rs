//! What the checker gives for a derivation that holds.

use super::Condition;
use crate::model::derivation::{Axiom, Operator, Rule};
use crate::model::prelude::*;
use crate::model::term::{Pattern, Term};

/// A partial isomorphism: a derivation that the checker accepted, subject to its conditions.
#[derive(Clone, Debug)]
pub struct Checked {
    pub(super) proof: Proof,
    pub(super) conditions: Vec<Condition>,
}

impl Checked {
    /// The term that is embedded.
    pub fn source(&self) -> &Term {
        &self.proof.source
    }

    /// The term that it is embedded in.
    pub fn target(&self) -> &Term {
        &self.proof.target
    }

    /// The steps, each with its two terms.
    pub fn proof(&self) -> &Proof {
        &self.proof
    }

    /// What must hold of opaque leaves and constants. The derive asserts these at compile time.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }
}

/// A step with its two terms. Symmetry is pushed down to the axioms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proof {
    /// The term before.
    pub source: Term,
    /// The term after.
    pub target: Term,
    /// What is done.
    pub step: Step,
}

/// What a [`Proof`] does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Step {
    /// Nothing.
    Refl,
    /// An axiom, with its argument filled in.
    Axiom {
        /// Which one.
        axiom: Axiom,
        /// Whether it is used right to left.
        reversed: bool,
        /// The forms of the term before and after.
        sides: Rc<[Pattern; 2]>,
    },
    /// An embedding.
    Rule(Rule),
    /// Each after the one before.
    Trans(Vec<Proof>),
    /// One for each child.
    Cong(Operator, Vec<Proof>),
}
