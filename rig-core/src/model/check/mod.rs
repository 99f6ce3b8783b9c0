//! The checker: the only trusted part of the model.
//!
//! This file has the structural rules. `axioms` has the paper's table, `rules` the embeddings,
//! `partition` the rules for bit patterns, and `tags` those for chosen tags. `order` says which keep order.

mod axioms;
mod error;
mod messages;
mod order;
mod partition;
mod rules;
mod tags;

pub(crate) use axioms::MAX_UNROLL;
pub use error::CheckError;

use super::{Axiom, Derivation, Head, Mark, Num, Operator, Pattern, Rule, Term, prelude::*};
use crate::shared::arith::Message;

/// The most for a size, an offset or a length, so that no sum of them wraps.
const MAX_EXTENT: u128 = 1 << 48;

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

/// A partial isomorphism: a derivation that the checker accepted, subject to its conditions.
#[derive(Clone, Debug)]
pub struct Checked {
    proof: Proof,
    conditions: Vec<Condition>,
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

/// Something that the checker needs and cannot decide from the terms alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Condition {
    /// A number is not zero.
    Holds {
        /// The number.
        test: Num,
        /// The error otherwise, with a hole for each of `numbers`.
        message: String,
        /// What fills the holes.
        numbers: Vec<Num>,
        /// Where to report it.
        mark: Option<Mark>,
    },
    /// No word is accepted by both of these arms of a [`Rule::Join`], although their constants
    /// agree: the values of their fields must tell them apart.
    Disjoint {
        /// The two arms.
        arms: [usize; 2],
        /// The error otherwise, with a hole for the word.
        message: String,
        /// Where to report it.
        mark: Option<Mark>,
    },
}

impl Condition {
    /// Decides `test` now if it is known, and otherwise gives the condition to assert.
    ///
    /// # Errors
    ///
    /// The message, if the test is known to fail.
    pub fn decide(
        test: Num,
        mark: Option<Mark>,
        numbers: &[&Num],
        message: impl FnOnce() -> String,
    ) -> Result<Option<Self>, CheckError> {
        if test.known().is_some_and(|holds| holds != 0) {
            return Ok(None);
        }
        match numbers.iter().map(|number| number.known()).collect::<Option<Vec<_>>>() {
            Some(known) if test.is(0) => {
                Err(CheckError::new(Message::new(&message(), &known).as_str().into(), mark))
            }
            _ => {
                let numbers = numbers.iter().map(|&number| number.clone()).collect();
                Ok(Some(Self::Holds { test, message: message(), numbers, mark }))
            }
        }
    }
}

#[derive(Default)]
struct Checker {
    conditions: Vec<Condition>,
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
        for (index, (child, part)) in source.children().iter().zip(parts).enumerate() {
            proofs.push(self.derive(child, part, reversed).map_err(|error| error.inside(source, index))?);
        }
        let children = proofs.iter().map(|proof| proof.target.clone().labelled(proof.source.label().clone()));
        let target = source.with_children(children.collect());
        match source.head() {
            Head::Tagged(_) | Head::Ranged(_) => (0..proofs.len())
                .filter(|arm| source.holds_tag(*arm))
                .try_for_each(|arm| self.keeps_raw_tag(&proofs[arm]))?,
            Head::Endian(_) | Head::Array(_) => self.well_formed_head(&target)?,
            _ => {}
        }
        Ok((target, Step::Cong(operator, proofs)))
    }

    /// A catch-all's first factor is the tag itself, so only what follows it may be rewritten.
    fn keeps_raw_tag(&self, arm: &Proof) -> Result<(), CheckError> {
        match &arm.step {
            Step::Refl => Ok(()),
            Step::Cong(Operator::Mul, parts) if matches!(parts[0].step, Step::Refl) => Ok(()),
            _ => {
                Err(self
                    .fault("a catch-all keeps its tag as it is: rewrite that arm with `refl * ..`".into()))
            }
        }
    }

    fn within_limits(&self, term: &Term) -> Result<(), CheckError> {
        if term.is_too_large() { Err(self.too_large()) } else { Ok(()) }
    }

    fn in_range<'a>(&self, extents: impl IntoIterator<Item = &'a Num>) -> Result<(), CheckError> {
        match extents.into_iter().find(|extent| extent.known() > Some(MAX_EXTENT)) {
            Some(extent) => Err(self.fault(format!(
                "{extent} is too large for a size, an offset or a length: the most is {MAX_EXTENT}"
            ))),
            None => Ok(()),
        }
    }

    fn require(
        &mut self,
        test: Num,
        mark: Option<Mark>,
        numbers: &[&Num],
        message: impl FnOnce() -> String,
    ) -> Result<(), CheckError> {
        self.conditions.extend(Condition::decide(test, mark.or(self.mark), numbers, message)?);
        Ok(())
    }
}

impl Operator {
    /// The congruence that looks under `term`, if it has children to look at.
    pub fn of(term: &Term) -> Option<Self> {
        match term.head() {
            Head::Add => Some(Self::Add),
            Head::Mul => Some(Self::Mul),
            Head::Sum | Head::Tagged(_) | Head::Ranged(_) => Some(Self::Sum),
            Head::Prod => Some(Self::Prod),
            Head::Array(_) | Head::Endian(_) => Some(Self::Each),
            Head::Zero | Head::One | Head::Base(_) | Head::Opaque(_) | Head::Fin(_) => None,
        }
    }
}
