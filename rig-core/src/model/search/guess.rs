//! Where the search's answer puts a named field in one of several places, with nothing to go by.

use super::doubts::{Doubt, Doubts, Finished, Operands, is_marked};
use super::tree::{Id, Tree};
use super::{Form, Found, Leeway, Search, settled};
use crate::model::derivation::Derivation;
use crate::model::derivation::arrange::{chain, congruence};
use crate::model::light::sort;
use crate::model::prelude::*;
use crate::model::term::Label;

/// A field without a namesake, which fits in more places than it needs.
pub(crate) struct Guess {
    /// The labels that lead to it, from the outside in.
    pub(crate) labels: Vec<Label>,
    /// Where it was put.
    place: String,
    rival: String,
}

impl Guess {
    pub(crate) fn explain(&self) -> String {
        let Self { labels, place, rival } = self;
        let field = shown(&names_along(labels));
        format!(
            "`auto` would have to guess where field `{field}` goes: no name settles it, and it fits both \
             `{place}` and `{rival}`\n\
             help: give it the name that it has in the target"
        )
    }
}

/// The search's answer without its marks, and the guesses in it.
pub(super) fn judge(doubts: &Doubts, answer: Derivation, around: &Label) -> Found<(Derivation, Vec<Guess>)> {
    if !is_marked(&answer) {
        return Ok((answer, Vec::new()));
    }
    let mut judge = Judge::new(doubts, 0, vec![around.clone()]);
    Ok((judge.unmarked(answer)?, judge.guesses))
}

struct Judge<'a> {
    doubts: &'a Doubts,
    /// One of its own, so that the first has all of its limits to itself.
    search: Search,
    /// The labels around the step at hand.
    around: Vec<Label>,
    guesses: Vec<Guess>,
}

impl<'a> Judge<'a> {
    fn new(doubts: &'a Doubts, steps: usize, around: Vec<Label>) -> Self {
        Self { doubts, search: Search::after(steps), around, guesses: Vec::new() }
    }

    fn unmarked(&mut self, derivation: Derivation) -> Found {
        Ok(match derivation {
            Derivation::At(mark, inner) => {
                let note = &self.doubts.notes[mark.0 as usize];
                let depth = self.around.len();
                self.around.extend_from_slice(&note.labels);
                match note.doubt {
                    Some(Doubt::Pair(pairing, source, target)) => {
                        self.pair(&self.doubts.pairings[pairing], source, target)?
                    }
                    Some(Doubt::Rest(pairing)) => self.rest(&self.doubts.pairings[pairing])?,
                    None => {}
                }
                let inner = self.unmarked(*inner)?;
                self.around.truncate(depth);
                inner
            }
            Derivation::Trans(steps) => self.all(steps)?.into_iter().fold(Derivation::Refl, chain),
            Derivation::Cong(operator, parts) => congruence(operator, self.all(parts)?),
            step => step,
        })
    }

    fn all(&mut self, parts: Vec<Derivation>) -> Found<Vec<Derivation>> {
        parts.into_iter().map(|part| self.unmarked(part)).collect_ok()
    }

    fn pair(&mut self, pairing: &Finished, source: Id, target: Id) -> Found<()> {
        let guess = match pairing.operands {
            Operands::Factors => self.factor(pairing, source, target)?,
            Operands::Cases => self.case(pairing, source, target)?,
        };
        self.guesses.push_some(guess);
        Ok(())
    }

    /// A factor is a guess if it also fits in another field, which is left as padding.
    fn factor(&mut self, pairing: &Finished, source: Id, target: Id) -> Found<Option<Guess>> {
        let factor = pairing.source.form(source);
        let chosen = pairing.target.form(target);
        let field = path(&pairing.source, source);
        let place = path(&pairing.target, target);
        let is_named = self.around.iter().any(|label| label.field.is_some());
        // A place that cannot be padding leaves no choice.
        if !is_named || field == place || !holds_data(factor) || !chosen.term.has_default() {
            return Ok(None);
        }

        let namesake = factor.field().filter(|name| chosen.field() == Some(*name));
        for &id in &pairing.vacant {
            self.search.spend(1)?;
            let other = pairing.target.form(id);
            let rival = path(&pairing.target, id);
            // A name leaves a choice only if it occurs again, and no further in.
            let is_settled = namesake.is_some_and(|name| {
                other.field() != Some(name) || rival.len() > place.len().max(field.len())
            });
            if rival == place || is_settled {
                continue;
            }
            let fits = self.search.fits(&factor.without_field(), &other.without_field(), Leeway::Widen)?;
            if fits && self.can_spare(pairing, id)? {
                let labels = self.around.clone();
                return Ok(Some(Guess { labels, place: shown(&place), rival: shown(&rival) }));
            }
        }
        Ok(None)
    }

    /// Whether the factors that are in no pair can do without the part `id` of the target.
    fn can_spare(&mut self, pairing: &Finished, id: Id) -> Found<bool> {
        if pairing.unpaired.is_empty() {
            return Ok(true);
        }
        let mut others = pairing.free.clone();
        others.retain(|&other| !pairing.target.is_in(other, id));
        let rest = Form::product(pairing.source.forms(&pairing.unpaired));
        self.search.fits(&rest, &Form::product(pairing.target.forms(&others)), Leeway::Widen)
    }

    /// The search compares the factors in no pair without the names of the tuples and arrays around them.
    fn rest(&mut self, pairing: &Finished) -> Found<()> {
        let sides = [(&pairing.source, &pairing.unpaired), (&pairing.target, &pairing.free)];
        let lacks_name = |tree: &Tree, id| tree.form(id).field().is_none() && !path(tree, id).is_empty();
        if !sides.iter().any(|(tree, operands)| operands.iter().any(|&id| lacks_name(tree, id))) {
            return Ok(());
        }

        let source = named_product(&pairing.source, &pairing.unpaired);
        let target = named_product(&pairing.target, &pairing.free);
        let mut search = Search::after(self.search.steps);
        let found = settled(search.find(&source, &target, Leeway::Widen))?;
        let mut judge = Judge::new(&search.doubts, search.steps, self.around.clone());
        if let Ok(answer) = found {
            judge.unmarked(answer)?;
        }
        self.search.steps = judge.search.steps;
        self.guesses.extend(judge.guesses);
        Ok(())
    }

    /// A case is a guess if it also fits in one with other fields, which is left unused.
    fn case(&mut self, pairing: &Finished, source: Id, target: Id) -> Found<Option<Guess>> {
        let case = pairing.source.form(source);
        let chosen = pairing.target.form(target);
        let names = fields(case);
        let offered = fields(chosen);
        let is_settled = case.variant().is_some() && case.variant() == chosen.variant();
        let has = |names: &[Rc<str>], name| names.binary_search(name).is_ok();
        let unmatched = names.iter().find(|name| !has(&offered, name));
        let Some(field) = unmatched.filter(|_| !is_settled) else { return Ok(None) };
        for &id in &pairing.vacant {
            self.search.spend(1)?;
            let other = pairing.target.form(id);
            let rivals = fields(other);
            if rivals != offered
                && names.iter().all(|name| has(&rivals, name) || !has(&offered, name))
                && self.search.fits(&case.without_variant(), &other.without_variant(), Leeway::Widen)?
            {
                let mut labels = self.around.clone();
                labels.push(Label { field: Some(field.clone()), variant: None });
                return Ok(Some(Guess { labels, place: shown_case(chosen), rival: shown_case(other) }));
            }
        }
        Ok(None)
    }
}

fn holds_data(form: &Form) -> bool {
    form.signature > 1
}

/// The names of the fields that lead to the part `id`.
fn path(tree: &Tree, id: Id) -> Vec<Rc<str>> {
    names_along(&tree.labels(id))
}

fn names_along(labels: &[Label]) -> Vec<Rc<str>> {
    let mut names = labels.iter().filter_map(|label| label.field.clone()).collect_vec();
    // The arms of a sum repeat its name.
    names.dedup();
    names
}

/// The product of these operands, each under the name of the nearest field that it is in.
fn named_product(tree: &Tree, operands: &[Id]) -> Form {
    let named = |&id: &Id| {
        let mut form = tree.form(id).clone();
        form.label.field = path(tree, id).pop();
        form
    };
    Form::product(operands.iter().map_to_vec(named))
}

/// The names of the fields of a case that hold data, in order.
fn fields(case: &Form) -> Vec<Rc<str>> {
    let mut names = Vec::new();
    case.named_factors(&mut |factor| {
        names.push_some(factor.label.field.clone().filter(|_| holds_data(factor)))
    });
    sort(&mut names);
    names.dedup();
    names
}

fn shown(path: &[Rc<str>]) -> String {
    if path.is_empty() { "_".into() } else { path.join(".") }
}

fn shown_case(case: &Form) -> String {
    let variant = case.label.variant.as_deref().unwrap_or("_");
    let names = fields(case);
    if names.is_empty() { format!("{variant}(..)") } else { format!("{variant} {{ {} }}", names.join(", ")) }
}
