//! The paper's `Rep`: a term, another term, and a derivation from the first to the second.
//!
//! It keeps the paper's name. The trait `Rep` is the runtime's, and the model never names that.

use crate::model::check::{CheckError, Checked, check, target_of};
use crate::model::derivation::arrange::chain;
use crate::model::derivation::{Derivation, Operator};
use crate::model::prelude::*;
use crate::model::term::{Head, Mark, Term};
use core::{mem, ops};

/// A way to represent a term: what a [`Prog`](super::Prog) gives. It is a claim until it is
/// [checked](Self::check).
#[derive(Clone, Debug)]
pub struct Rep {
    source: Term,
    target: Term,
    derivation: Derivation,
}

impl Rep {
    /// The term as itself.
    pub fn refl(term: Term) -> Self {
        Self { source: term.clone(), target: term, derivation: Derivation::Refl }
    }

    /// Where `derivation` leads from `source`.
    ///
    /// # Errors
    ///
    /// The first step that does not hold.
    pub fn new(source: Term, derivation: Derivation) -> Result<Self, CheckError> {
        Ok(Self { target: target_of(&source, &derivation)?, source, derivation })
    }

    /// The term that is represented.
    pub fn source(&self) -> &Term {
        &self.source
    }

    /// The term that represents it.
    pub fn target(&self) -> &Term {
        &self.target
    }

    /// The steps from the source to the target.
    pub fn derivation(&self) -> &Derivation {
        &self.derivation
    }

    /// Hands the derivation to the checker.
    ///
    /// # Errors
    ///
    /// Those of [`check()`].
    pub fn check(&self) -> Result<Checked, CheckError> {
        check(&self.source, &self.derivation)
    }

    /// Represents the `Sum` of the sources by the `Sum` of the targets.
    pub fn sum(arms: impl IntoIterator<Item = Self>) -> Self {
        Self::lifted(Head::Sum, arms.into_iter().collect_vec())
    }

    /// Represents the `Prod` of the sources by the `Prod` of the targets.
    pub fn prod(factors: impl IntoIterator<Item = Self>) -> Self {
        Self::lifted(Head::Prod, factors.into_iter().collect_vec())
    }

    fn lifted(head: Head, parts: Vec<Self>) -> Self {
        Self::congruence(&Term::new(head, parts.iter().map_to_vec(|part| part.source.clone())), parts)
    }

    /// `term` with each child represented by one of `parts`.
    pub(super) fn congruence(term: &Term, parts: Vec<Self>) -> Self {
        let changed = parts.iter().any(|part| !matches!(part.derivation, Derivation::Refl));
        let Some(operator) = Operator::of(term).filter(|_| changed) else { return Self::refl(term.clone()) };

        let mut children = Vec::new();
        let mut derivations = Vec::new();
        for Self { source, target, derivation } in parts {
            children.push(target.labelled(source.label().clone()));
            derivations.push(derivation);
        }
        let derivation = Derivation::Cong(operator, derivations);
        Self { source: term.clone(), target: term.with_children(children), derivation }
    }

    /// Applies `each` to the children of the target, sparing a catch-all's raw tag.
    pub(super) fn under(
        &mut self,
        each: &mut dyn FnMut(usize, &mut Self) -> Result<(), CheckError>,
    ) -> Result<(), CheckError> {
        let term = self.target.clone();
        if term.children().is_empty() {
            return Ok(());
        }
        let mut parts = Vec::new();
        for index in 0..term.children().len() {
            parts.push(Self::refl(term.payload(index).clone()));
            each(index, &mut parts[index])?;
        }
        self.close(&term, parts);
        Ok(())
    }

    /// Apart from `under`, so that the recursion through that has small frames.
    fn close(&mut self, term: &Term, mut payloads: Vec<Self>) {
        for index in (0..payloads.len()).filter(|arm| term.holds_tag(*arm)) {
            let arm = &term.children()[index];
            let payload = payloads[index].clone();
            if let [raw, _] = arm.children() {
                payloads[index] = Self::congruence(arm, vec![Self::refl(raw.clone()), payload]);
            }
        }
        self.append(Self::congruence(term, payloads));
    }

    /// Refuses what a caller's function gave for some other term than the one it was asked about.
    pub(super) fn of(self, term: &Term) -> Result<Self, CheckError> {
        if self.source == *term {
            return Ok(self);
        }
        let fact = format!("a program was given {term:#}, but its result starts from {:#}", self.source);
        Err(CheckError::new(fact, None))
    }

    /// Goes on with `next`, which starts from the target.
    pub(super) fn append(&mut self, next: Self) {
        self.claim(next.derivation, next.target);
    }

    /// Goes on with a derivation whose target is known already.
    pub(super) fn claim(&mut self, step: Derivation, target: Term) {
        self.derivation = chain(mem::replace(&mut self.derivation, Derivation::Refl), step);
        self.target = target;
    }

    /// Goes on with `step`.
    pub(super) fn step(&mut self, step: impl Into<Derivation>) -> Result<(), CheckError> {
        let step = step.into();
        let target = target_of(&self.target, &step)?;
        self.claim(step, target);
        Ok(())
    }

    /// Has the checker report its faults and conditions at `mark`.
    pub(super) fn at(mut self, mark: Option<Mark>) -> Self {
        if let Some(mark) = mark.filter(|_| !matches!(self.derivation, Derivation::Refl)) {
            self.derivation = self.derivation.at(mark);
        }
        self
    }
}

impl ops::Add for Rep {
    type Output = Self;

    fn add(self, right: Self) -> Self {
        Self::lifted(Head::Add, vec![self, right])
    }
}

impl ops::Mul for Rep {
    type Output = Self;

    fn mul(self, right: Self) -> Self {
        Self::lifted(Head::Mul, vec![self, right])
    }
}
