//! Pairing factors: by name, then by type, then by what fits.

use super::doubts::Operands;
use super::form::{copies, field_names};
use super::misfit::Misfit;
use super::pairing::{Pair, Pairing};
use super::tree::Tree;
use super::{Form, Found, Leeway, STEPS_PER_PART, Search, Stop, settled};
use crate::model::prelude::*;
use crate::model::term::{Head, Term};

impl Search {
    pub(super) fn products(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Found {
        let mut pairing = Pairing::new(source, target);
        let misfit = loop {
            self.pair_fields(&mut pairing, leeway)?;
            let named = pairing.pairs.len();
            // While neither side is taken apart, pairing them would ask the same question again.
            let misfit = if named > 0 || is_taken_apart(&pairing) {
                self.cancel(&mut pairing, |_| true)?;
                match self.pair_factors(&mut pairing, leeway)? {
                    Some(misfit) => misfit,
                    None => {
                        let finish = |pairing: &mut Pairing| pairing.finish(&Term::one());
                        return Ok(self.doubts.marking(pairing, Operands::Factors, Box::new(finish)));
                    }
                }
            } else {
                pairing.source.blame(Tree::ROOT)
            };
            if !self.unroll(&mut pairing)? {
                break misfit;
            }
            // The elements take their turn in the order of declaration.
            pairing.pairs.truncate(named);
        };
        self.multiply_out(pairing, misfit, leeway)
    }

    /// Opens all nested products, pairing the fields of one name from the outside in.
    fn pair_fields(&mut self, pairing: &mut Pairing, leeway: Leeway) -> Found<()> {
        loop {
            for (tree, factors) in pairing.sides() {
                tree.unfold_all(factors, &|form| form.is_product() && form.label.field.is_none());
                self.spend(STEPS_PER_PART * tree.len())?;
            }
            if let Some(misfit) = self.pair_by(pairing, &Form::field, Form::without_field, leeway)? {
                return Err(misfit.into());
            }
            if !open_fields(pairing) {
                return Ok(());
            }
        }
    }

    /// Gives each factor that is left one of the target's, and pads the others, or says why not.
    fn pair_factors(&mut self, pairing: &mut Pairing, leeway: Leeway) -> Found<Option<Box<Misfit>>> {
        let [from, to] = pairing.unpaired();
        let mut rows = pairing.source.forms(&from);
        let columns = pairing.target.forms(&to);
        rows.resize(from.len().max(to.len()), Form::new(&Term::one()));
        let chosen = match self.assign(&rows, &columns, leeway, &|_, _| true)? {
            Ok(chosen) => chosen,
            Err(row) => return self.why_not(pairing, row, leeway).map(Some),
        };
        for (row, column) in chosen.into_iter().enumerate() {
            let derivation = self.find(&rows[row], &columns[column], leeway)?;
            pairing.pairs.push(Pair { source: from.get(row).copied(), target: to[column], derivation });
        }
        Ok(None)
    }

    /// The fault, when the unpaired factor at `row`, or else the padding, has no place.
    fn why_not(&mut self, pairing: &Pairing, row: usize, leeway: Leeway) -> Found<Box<Misfit>> {
        let [from, to] = pairing.unpaired();
        let Pairing { source, target, .. } = pairing;
        if let (&[factor], &[place]) = (&from[..], &to[..]) {
            let found = self.recall(source.form(factor), target.form(place), leeway);
            if let Err(misfit) = settled(found)? {
                return Ok(source.locate(factor, misfit));
            }
        }

        let unfilled = to.iter().rfind(|&&id| !target.form(id).term.has_default());
        Ok(match (from.get(row), unfilled) {
            (Some(&id), _) => source.blame(id),
            (None, Some(&id)) => Misfit::unfilled(target.form(id)),
            (None, None) => source.blame(Tree::ROOT),
        })
    }

    /// Unrolls the arrays that are left, if there are any.
    fn unroll(&mut self, pairing: &mut Pairing) -> Found<bool> {
        let mut any = false;
        // An empty array of the target stays, since `unroll` has no way back to it.
        for ((tree, factors), shortest) in pairing.sides().into_iter().zip([0, 1]) {
            for id in factors {
                if copies(&tree.form(id).term).is_some_and(|len| len >= shortest) {
                    self.spend(STEPS_PER_PART * tree.unfold(id).len())?;
                    any = true;
                }
            }
            if tree.len() > Term::MAX_NODES {
                return Err(Stop::Limit);
            }
        }
        Ok(any)
    }

    /// Compares the factors that are left case by case.
    fn multiply_out(&mut self, pairing: Box<Pairing>, misfit: Box<Misfit>, leeway: Leeway) -> Found {
        let [from, to] = pairing.unpaired();
        let compared = from.len() == 1 && to.len() == 1 && is_taken_apart(&pairing);
        let source = Form::product(pairing.source.forms(&from));
        let target = Form::product(pairing.target.forms(&to));
        if compared || !(source.splits || target.splits) {
            return Err(misfit.into());
        }

        let whole = pairing.pairs.is_empty();
        let found = if whole {
            self.sums(pairing.source.form(Tree::ROOT), pairing.target.form(Tree::ROOT), leeway)
        } else {
            self.sums(&source, &target, leeway)
        };
        match settled(found)? {
            Ok(derivation) if whole => Ok(derivation),
            Ok(rest) => Ok(self.doubts.marking(
                pairing,
                Operands::Factors,
                Box::new(|pairing| pairing.finish_with(rest)),
            )),
            Err(finer) if finer.is_named() || !misfit.is_named() => Err(finer.into()),
            Err(_) => Err(misfit.into()),
        }
    }
}

/// Whether the operands of either side are anything but its root.
fn is_taken_apart(pairing: &Pairing) -> bool {
    let is_apart = |tree: &Tree| {
        let is_one = *tree.form(Tree::ROOT).head() == Head::One;
        tree.len() > 1 || (!is_one && tree.operands().is_empty())
    };
    is_apart(&pairing.source) || is_apart(&pairing.target)
}

/// Opens unpaired fields that are products, if there are any. One whose name is still to come up
/// on the other side waits for as long as there are others to open.
fn open_fields(pairing: &mut Pairing) -> bool {
    let mut sides = pairing.sides();
    if !sides.iter().any(|(tree, factors)| factors.iter().any(|&id| tree.form(id).is_product())) {
        return false;
    }

    let names = sides.iter().map_to_vec(|(tree, factors)| field_names(&tree.forms(factors)));
    for may_wait in [true, false] {
        let mut has_opened = false;
        for ((tree, factors), awaited) in sides.iter_mut().zip(names.iter().rev()) {
            for &id in factors.iter() {
                let form = tree.form(id);
                let waits = may_wait && form.field().is_some_and(|name| awaited.contains(&name));
                if form.is_product() && !waits {
                    tree.unfold(id);
                    has_opened = true;
                }
            }
        }
        if has_opened {
            return true;
        }
    }
    false
}
