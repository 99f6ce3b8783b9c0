//! Marking the pairs that may be guesses.
//!
//! The search tries many pairings that it then drops, and no refusal may steer it, since bytes depend on
//! its choices. So it only marks the pairs in doubt, and `guess` judges those that are left in its answer.

use super::pairing::Pairing;
use super::tree::{Id, Tree};
use crate::model::derivation::Derivation;
use crate::model::prelude::*;
use crate::model::term::{Label, Mark};

/// What the marks in the search's derivations stand for.
#[derive(Default)]
pub(super) struct Doubts {
    pub(super) notes: Vec<Note>,
    pub(super) pairings: Vec<Finished>,
}

/// A step that is in doubt, or has one inside it.
pub(super) struct Note {
    pub(super) labels: Vec<Label>,
    pub(super) doubt: Option<Doubt>,
}

/// What is in doubt. The number is the index of its pairing.
#[derive(Clone, Copy)]
pub(super) enum Doubt {
    /// An operand of the source, in one of the target's.
    Pair(usize, Id, Id),
    /// The factors that are in no pair.
    Rest(usize),
}

/// What the operands of a pairing are.
#[derive(Clone, Copy)]
pub(super) enum Operands {
    Factors,
    Cases,
}

pub(super) struct Finished {
    pub(super) operands: Operands,
    pub(super) source: Tree,
    pub(super) target: Tree,
    /// The operands of the target that no pair fills.
    pub(super) free: Vec<Id>,
    /// Those, and the fields that have no others.
    pub(super) vacant: Vec<Id>,
    /// The factors of the source that are in no pair, and share them case by case.
    pub(super) unpaired: Vec<Id>,
}

impl Doubts {
    /// The derivation that `finish` makes of a pairing, with marks on the pairs in doubt. The box has
    /// this compiled once for all of its callers.
    pub(super) fn marking(
        &mut self,
        mut pairing: Box<Pairing>,
        operands: Operands,
        finish: Box<dyn FnOnce(&mut Pairing) -> Derivation>,
    ) -> Derivation {
        let [unpaired, mut free] = pairing.unpaired();
        free.push_all(pairing.pairs.iter().filter(|pair| pair.source.is_none()).map(|pair| pair.target));
        let is_in_doubt = !free.is_empty() && pairing.target.form(Tree::ROOT).names.is_some();
        for pair in &mut pairing.pairs {
            let Some(source) = pair.source else { continue };
            let doubt = is_in_doubt.then_some(Doubt::Pair(self.pairings.len(), source, pair.target));
            self.note(&mut pair.derivation, doubt, &|| pairing.source.labels(source));
        }
        let mut derivation = finish(&mut pairing);
        if is_in_doubt {
            if !unpaired.is_empty() {
                self.note(&mut derivation, Some(Doubt::Rest(self.pairings.len())), &Vec::new);
            }
            let Pairing { source, target, .. } = *pairing;
            let mut vacant = target.covered_by(&free);
            // One element of an array stands for all.
            vacant.dedup_by_key(|id| (target.labels(*id), target.form(*id).digest()));
            self.pairings.push(Finished { operands, source, target, free, vacant, unpaired });
        }
        derivation
    }

    /// Notes that any doubts in `derivation` are inside `label`.
    pub(super) fn within(&mut self, mut derivation: Derivation, label: &Label) -> Derivation {
        self.note(&mut derivation, None, &|| vec![label.clone()]);
        derivation
    }

    fn note(&mut self, derivation: &mut Derivation, doubt: Option<Doubt>, labels: &dyn Fn() -> Vec<Label>) {
        if doubt.is_some() || (!self.notes.is_empty() && is_marked(derivation)) {
            let mark = Mark(self.notes.len() as u32);
            *derivation = core::mem::replace(derivation, Derivation::Refl).at(mark);
            self.notes.push(Note { labels: labels(), doubt });
        }
    }
}

pub(super) fn is_marked(derivation: &Derivation) -> bool {
    match derivation {
        Derivation::At(..) => true,
        Derivation::Trans(parts) | Derivation::Cong(_, parts) => parts.iter().any(is_marked),
        _ => false,
    }
}
