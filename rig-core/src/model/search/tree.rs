//! One side of a comparison, opened as far as need be, and how to derive the opening.

use super::Form;
use super::form::copies;
use super::misfit::Misfit;
use crate::model::derivation::arrange::{chain, congruence, pattern};
use crate::model::derivation::{Axiom, Derivation, Operator};
use crate::model::prelude::*;
use crate::model::term::{Head, Label, Pattern};
use core::ops::Range;

/// The index of a part of a [`Tree`].
pub(super) type Id = usize;

/// A nest of sums, or of products, whose operands are the parts that are not opened.
pub(super) struct Tree(Vec<Subterm>);

struct Subterm {
    form: Form,
    parent: Option<Id>,
    opened: Option<Opened>,
}

struct Opened {
    /// An isomorphism from the part to `head` over the children.
    step: Derivation,
    head: Head,
    children: Range<Id>,
}

impl Tree {
    pub(super) const ROOT: Id = 0;

    pub(super) fn new(form: &Form) -> Self {
        Self(vec![Subterm { form: form.clone(), parent: None, opened: None }])
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn form(&self, id: Id) -> &Form {
        &self.0[id].form
    }

    pub(super) fn forms(&self, ids: &[Id]) -> Vec<Form> {
        ids.iter().map_to_vec(|&id| self.form(id).clone())
    }

    pub(super) fn open(&mut self, id: Id, step: Derivation, head: Head, children: Vec<Form>) -> Range<Id> {
        let ids = self.len()..self.len() + children.len();
        self.0.push_all(children.into_iter().map(|form| Subterm { form, parent: Some(id), opened: None }));
        self.0[id].opened = Some(Opened { step, head, children: ids.clone() });
        ids
    }

    /// Opens a sum or a product, or unrolls an array.
    pub(super) fn unfold(&mut self, id: Id) -> Range<Id> {
        let form = self.form(id).clone();
        match copies(&form.term) {
            Some(len) => self.open(id, Axiom::Unroll.into(), Head::Prod, vec![form.children[0].clone(); len]),
            None if form.is_sum() => self.open(id, Derivation::Refl, form.head().clone(), form.arms()),
            None => self.open(id, Derivation::Refl, form.head().clone(), form.children.clone()),
        }
    }

    /// Unfolds each of `ids` that `wanted` picks, and so on inside those.
    pub(super) fn unfold_all(&mut self, mut ids: Vec<Id>, wanted: &dyn Fn(&Form) -> bool) {
        while let Some(id) = ids.pop() {
            if wanted(self.form(id)) {
                ids.push_all(self.unfold(id));
            }
        }
    }

    /// The operands, left to right.
    pub(super) fn operands(&self) -> Vec<Id> {
        let mut found = Vec::new();
        let mut pending = vec![Self::ROOT];
        while let Some(id) = pending.pop() {
            match &self.0[id].opened {
                Some(opened) => pending.push_all(opened.children.clone().rev()),
                None => found.push(id),
            }
        }
        found
    }

    /// The nest below `id`, with `operand` for each operand from left to right.
    pub(super) fn pattern(&self, id: Id, operand: &mut dyn FnMut(Id) -> Pattern) -> Pattern {
        let Some(Opened { head, children, .. }) = &self.0[id].opened else { return operand(id) };
        pattern(head, children.clone().map_to_vec(|child| self.pattern(child, operand)))
    }

    /// From the part `id` to its nest.
    pub(super) fn opening(&self, id: Id) -> Derivation {
        let Some(opened) = &self.0[id].opened else { return Derivation::Refl };
        opened.step.clone() >> opened.under(&mut |child| self.opening(child))
    }

    /// To the part `id` from its nest, once `operand` has led to each operand.
    pub(super) fn closing(&self, id: Id, operand: &mut dyn FnMut(Id) -> Derivation) -> Derivation {
        let Some(opened) = &self.0[id].opened else { return operand(id) };
        chain(opened.under(&mut |child| self.closing(child, operand)), reverse(opened.step.clone()))
    }

    /// The part `id`, and each that it is in, from the inside out.
    fn outwards(&self, id: Id) -> impl Iterator<Item = Id> {
        core::iter::successors(Some(id), |&id| self.0[id].parent)
    }

    pub(super) fn is_in(&self, id: Id, outer: Id) -> bool {
        self.outwards(id).any(|id| id == outer)
    }

    /// The labels that lead to the part `id`, from the outside in.
    pub(super) fn labels(&self, id: Id) -> Vec<Label> {
        let mut labels = self.outwards(id).map_to_vec(|id| self.form(id).label.clone());
        labels.reverse();
        labels
    }

    /// These operands, and then each named part that has no others.
    pub(super) fn covered_by(&self, operands: &[Id]) -> Vec<Id> {
        let mut is_covered = vec![false; self.len()];
        for &id in operands {
            is_covered[id] = true;
        }

        // Children come after their parents.
        let mut covered = operands.to_vec();
        for (id, part) in self.0.iter().enumerate().rev() {
            let Some(opened) = &part.opened else { continue };
            is_covered[id] = opened.children.clone().all(|child| is_covered[child]);
            if is_covered[id] && part.form.field().is_some() {
                covered.push(id);
            }
        }
        covered
    }

    /// Notes that the fault is in the part `id`.
    pub(super) fn locate(&self, id: Id, misfit: Box<Misfit>) -> Box<Misfit> {
        self.outwards(id).fold(misfit, |misfit, id| misfit.within(&self.form(id).label))
    }

    /// Says that the part `id` has no place.
    pub(super) fn blame(&self, id: Id) -> Box<Misfit> {
        self.locate(id, Misfit::of(self.form(id)))
    }
}

impl Opened {
    fn under(&self, each: &mut dyn FnMut(Id) -> Derivation) -> Derivation {
        let operator = match self.head {
            Head::Add => Operator::Add,
            Head::Mul => Operator::Mul,
            Head::Sum => Operator::Sum,
            _ => Operator::Prod,
        };
        congruence(operator, self.children.clone().map_to_vec(each))
    }
}

pub(super) fn reverse(isomorphism: Derivation) -> Derivation {
    match isomorphism {
        Derivation::Refl => Derivation::Refl,
        step => step.sym(),
    }
}

/// The nest with its operands numbered from the left, and the number of each part.
pub(super) fn numbered(tree: &Tree) -> (Pattern, Vec<usize>) {
    let mut variables = vec![0; tree.len()];
    let mut count = 0;
    let nest = tree.pattern(Tree::ROOT, &mut |id| {
        variables[id] = count;
        count += 1;
        Pattern::Var(variables[id])
    });
    (nest, variables)
}
