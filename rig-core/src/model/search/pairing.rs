//! Pairing the operands of two nests, and the derivation that a pairing stands for.

use super::misfit::Misfit;
use super::tree::{Id, Tree, numbered};
use super::{Form, Found, Leeway, STEPS_PER_PART, Search, settled};
use crate::model::derivation::arrange::{chain, congruence, product_of, regroup};
use crate::model::derivation::{Derivation, Operator};
use crate::model::light::Map;
use crate::model::prelude::*;
use crate::model::term::{Pattern, Term};

pub(super) struct Pairing {
    pub(super) source: Tree,
    pub(super) target: Tree,
    pub(super) pairs: Vec<Pair>,
}

pub(super) struct Pair {
    /// None for an operand of the target that comes from the unit: padding, or an unused case.
    pub(super) source: Option<Id>,
    pub(super) target: Id,
    pub(super) derivation: Derivation,
}

/// What to pair by.
pub(super) type Key<'a> = &'a dyn Fn(&Form) -> Option<u128>;

impl Pairing {
    pub(super) fn new(source: &Form, target: &Form) -> Box<Self> {
        Box::new(Self { source: Tree::new(source), target: Tree::new(target), pairs: Vec::new() })
    }

    /// The operands of the source and of the target that are in no pair.
    pub(super) fn unpaired(&self) -> [Vec<Id>; 2] {
        let mut is_source_paired = vec![false; self.source.len()];
        let mut is_target_paired = vec![false; self.target.len()];
        for pair in &self.pairs {
            if let Some(source) = pair.source {
                is_source_paired[source] = true;
            }
            is_target_paired[pair.target] = true;
        }

        let unpaired = |tree: &Tree, is_paired: &[bool]| {
            let mut operands = tree.operands();
            operands.retain(|&id| !is_paired[id]);
            operands
        };
        [unpaired(&self.source, &is_source_paired), unpaired(&self.target, &is_target_paired)]
    }

    /// Each side, with its unpaired operands.
    pub(super) fn sides(&mut self) -> [(&mut Tree, Vec<Id>); 2] {
        let [from, to] = self.unpaired();
        [(&mut self.source, from), (&mut self.target, to)]
    }

    /// The derivation, once every operand is in a pair: one regrouping, then one congruence.
    pub(super) fn finish(&mut self, unit: &Term) -> Derivation {
        let mut by_target = (0..self.target.len()).map_to_vec(|_| None);
        for pair in core::mem::take(&mut self.pairs) {
            let target = pair.target;
            by_target[target] = Some(pair);
        }

        let (from, variables) = numbered(&self.source);
        let mut filler = |id: Id| match by_target[id].as_ref().and_then(|pair| pair.source) {
            Some(source) => Pattern::Var(variables[source]),
            None => unit.clone().into(),
        };
        let to = self.target.pattern(Tree::ROOT, &mut filler);
        let regrouping = self.source.opening(Tree::ROOT) >> regroup(from, to);

        let mut operand = |id: Id| by_target[id].take().map_or(Derivation::Refl, |pair| pair.derivation);
        chain(regrouping, self.target.closing(Tree::ROOT, &mut operand))
    }

    /// The derivation for products, where `rest` leads from all unpaired factors to all unpaired.
    pub(super) fn finish_with(&mut self, rest: Derivation) -> Derivation {
        let [from, to] = self.unpaired();
        let gather = |tree: &Tree, paired: Vec<Id>, rest: Vec<Id>| {
            let (nest, variables) = numbered(tree);
            let mut factors = paired.into_iter().map_to_vec(|id| Pattern::Var(variables[id]));
            factors.push(product_of(rest.into_iter().map(|id| variables[id])));
            (nest, Pattern::Prod(factors))
        };
        let paired_sources = self.pairs.iter().filter_map(|pair| pair.source).collect_vec();
        let paired_targets = self.pairs.iter().map_to_vec(|pair| pair.target);
        let (source, before) = gather(&self.source, paired_sources, from);
        let (target, after) = gather(&self.target, paired_targets, to);

        let parts = core::mem::take(&mut self.pairs)
            .into_iter()
            .map(|pair| pair.derivation)
            .chain([rest])
            .collect_vec();
        self.source.opening(Tree::ROOT)
            >> regroup(source, before)
            >> congruence(Operator::Prod, parts)
            >> regroup(after, target)
            >> self.target.closing(Tree::ROOT, &mut |_| Derivation::Refl)
    }
}

impl Search {
    /// Pairs each unpaired operand of the source with the first of the same key that it fits, an
    /// isomorphic one if there is one, comparing them as `bare` leaves them. Gives the reason if
    /// two of one key are left over.
    pub(super) fn pair_by(
        &mut self,
        pairing: &mut Pairing,
        key: Key<'_>,
        bare: fn(&Form) -> Form,
        leeway: Leeway,
    ) -> Found<Option<Box<Misfit>>> {
        let [from, to] = pairing.unpaired();
        self.spend(4 * (from.len() + to.len()))?;
        let mut candidates: Map<u128, Vec<(Id, Form)>> = Map::new();
        for id in to {
            let form = pairing.target.form(id);
            if let Some(key) = key(form) {
                candidates.get_or_insert(key, Vec::new()).push((id, bare(form)));
            }
        }

        let mut refused = Vec::new();
        for id in from {
            let Some(key) = key(pairing.source.form(id)) else { continue };
            let Some(candidates) = candidates.get_mut(&key) else { continue };
            let source = bare(pairing.source.form(id));
            match self.first_fit(&source, candidates, leeway)? {
                Some(position) => {
                    let (target, form) = candidates.remove(position);
                    let derivation = self.find(&source, &form, leeway)?;
                    pairing.pairs.push(Pair { source: Some(id), target, derivation });
                }
                None => refused.push((id, key, source)),
            }
        }

        for (id, key, source) in refused {
            let Some((_, target)) = candidates.get(&key).and_then(|left| left.first()) else { continue };
            if let Err(misfit) = settled(self.recall(&source, target, leeway))? {
                return Ok(Some(pairing.source.locate(id, misfit.namesake(target))));
            }
        }
        Ok(None)
    }

    fn first_fit(&mut self, source: &Form, candidates: &[(Id, Form)], most: Leeway) -> Found<Option<usize>> {
        for leeway in [Leeway::Isomorphic, most] {
            for (position, (_, target)) in candidates.iter().enumerate() {
                if (candidates.len() > 1 || leeway == most) && self.fits(source, target, leeway)? {
                    return Ok(Some(position));
                }
            }
        }
        Ok(None)
    }

    /// Pairs the operands that `wanted` picks and that are the same: in names and structure first,
    /// then in structure, then up to isomorphism.
    pub(super) fn cancel(&mut self, pairing: &mut Pairing, wanted: fn(&Form) -> bool) -> Found<()> {
        let keys: [Key<'_>; 4] = [
            &|form| form.field().map(|_| form.without_variant().digest()),
            &|form| form.names.map(|names| names ^ form.shape),
            &|form| Some(form.shape),
            &|form| Some(form.signature),
        ];
        self.spend(STEPS_PER_PART)?;
        for key in keys {
            let key = |form: &Form| if wanted(form) { key(form) } else { None };
            self.pair_by(pairing, &key, Form::without_variant, Leeway::Isomorphic)?;
        }
        Ok(())
    }
}
