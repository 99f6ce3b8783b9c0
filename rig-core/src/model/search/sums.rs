//! Pairing cases: by name, then in order, splitting them further for as long as that fails.

use super::doubts::Operands;
use super::form::field_names;
use super::matching::Allowed;
use super::misfit::Misfit;
use super::pairing::{Pair, Pairing};
use super::tree::{Id, Tree};
use super::zero::vanish;
use super::{Form, Found, Leeway, STEPS_PER_PART, Search};
use crate::model::derivation::{Derivation, Rule};
use crate::model::prelude::*;
use crate::model::term::{Head, Term};
use core::slice;

impl Search {
    pub(super) fn sums(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Found {
        let mut pairing = Pairing::new(source, target);
        for (tree, root) in pairing.sides() {
            if tree.form(root[0]).is_sum() {
                tree.unfold(root[0]);
            }
        }
        self.tidy(&mut pairing)?;

        let mut homeless = Tree::ROOT;
        // While neither side is taken apart, pairing them would ask the same question again.
        if source.is_sum() || target.is_sum() {
            if let Some(misfit) = self.pair_by(&mut pairing, &Form::variant, Form::without_variant, leeway)? {
                return Err(misfit.into());
            }
            match self.pair_cases(&mut pairing, leeway)? {
                Some(case) => homeless = case,
                None => return Ok(self.finish_cases(pairing)),
            }
        }

        self.within_bounds(&pairing, homeless, leeway)?;
        while self.split(&mut pairing)? {
            self.tidy(&mut pairing)?;
            match self.pair_cases(&mut pairing, leeway)? {
                Some(case) => homeless = case,
                None => return Ok(self.finish_cases(pairing)),
            }
        }
        Err(pairing.source.blame(homeless).into())
    }

    fn finish_cases(&mut self, pairing: Box<Pairing>) -> Derivation {
        self.doubts.marking(pairing, Operands::Cases, Box::new(|pairing| pairing.finish(&Term::zero())))
    }

    /// Opens the chains of `+` that have no name, and drops the cases that are `0`.
    fn tidy(&mut self, pairing: &mut Pairing) -> Found<()> {
        for (tree, cases) in pairing.sides() {
            tree.unfold_all(cases, &|form| *form.head() == Head::Add && form.label.variant.is_none());
        }
        for (tree, cases) in pairing.sides() {
            self.spend(STEPS_PER_PART * cases.len())?;
            for id in cases {
                if tree.form(id).is_zero() {
                    tree.open(id, vanish(tree.form(id)), Head::Zero, Vec::new());
                }
            }
        }
        Ok(())
    }

    /// Pairs all cases that are left, or else gives one that has no place. It then pairs just those
    /// that are isomorphic and could be split, so that they need not be.
    fn pair_cases(&mut self, pairing: &mut Pairing, leeway: Leeway) -> Found<Option<Id>> {
        // The names that splitting brings up may meet by chance, so they yield if they must.
        let settled = pairing.pairs.len();
        self.pair_by(pairing, &Form::variant, Form::without_variant, leeway)?;
        if pairing.pairs.len() > settled && self.in_order(pairing, leeway)?.is_none() {
            return Ok(None);
        }
        pairing.pairs.truncate(settled);
        let Some(homeless) = self.in_order(pairing, leeway)? else { return Ok(None) };
        self.cancel(pairing, |form| form.splits)?;
        if pairing.pairs.len() > settled { self.in_order(pairing, leeway) } else { Ok(Some(homeless)) }
    }

    /// Gives each case that is left the first of the target's that it can have. If it can, it keeps
    /// each field to the cases that have its name.
    fn in_order(&mut self, pairing: &mut Pairing, leeway: Leeway) -> Found<Option<Id>> {
        let [from, to] = pairing.unpaired();
        let bare = |tree: &Tree, ids: &[Id]| ids.iter().map_to_vec(|&id| tree.form(id).without_variant());
        let rows: Vec<_> = bare(&pairing.source, &from);
        let columns: Vec<_> = bare(&pairing.target, &to);

        let offered = field_names(&columns);
        let keeps_names = |row: &Form, column: &Form| {
            let wanted = field_names(slice::from_ref(row));
            let there = field_names(slice::from_ref(column));
            wanted.iter().all(|name| there.contains(name) || !offered.contains(name))
        };
        let anywhere = |_: &Form, _: &Form| true;
        let has_namesakes = field_names(&rows).iter().any(|name| offered.contains(name));
        let tries: &[Allowed<'_>] = if has_namesakes { &[&keeps_names, &anywhere] } else { &[&anywhere] };

        let mut homeless = None;
        for allowed in tries {
            let chosen = match self.assign(&rows, &columns, leeway, allowed)? {
                Ok(chosen) => chosen,
                Err(row) => {
                    homeless = Some(from[row]);
                    continue;
                }
            };
            let mut is_used = vec![false; to.len()];
            for (row, column) in chosen.into_iter().enumerate() {
                let derivation = self.find(&rows[row], &columns[column], leeway)?;
                pairing.pairs.push(Pair { source: Some(from[row]), target: to[column], derivation });
                is_used[column] = true;
            }
            for column in (0..to.len()).filter(|&column| !is_used[column]) {
                let derivation = Rule::Absurd(columns[column].term.clone()).into();
                pairing.pairs.push(Pair { source: None, target: to[column], derivation });
            }
            return Ok(None);
        }
        Ok(homeless)
    }

    /// Whether the case `id` is past splitting and fits in none of the target's that are left.
    pub(super) fn hopeless(
        &mut self,
        pairing: &Pairing,
        id: Id,
        leeway: Leeway,
    ) -> Found<Option<Box<Misfit>>> {
        let case = pairing.source.form(id).without_variant();
        let [_, to] = pairing.unpaired();
        // An unopened target would be the same question again.
        if case.splits || to == [Tree::ROOT] {
            return Ok(None);
        }
        for column in to {
            if self.fits(&case, &pairing.target.form(column).without_variant(), leeway)? {
                return Ok(None);
            }
        }
        Ok(Some(pairing.source.blame(id)))
    }
}
