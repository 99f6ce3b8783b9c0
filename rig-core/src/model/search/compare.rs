//! Comparing two forms: each pair once, with the least leeway that serves.

use super::doubts::Doubts;
use super::limits::{MAX_STEPS, STEPS_PER_PART};
use super::misfit::Misfit;
use super::tree::reverse;
use super::zero::vanish;
use super::{Form, Found, Leeway, Stop, settled};
use crate::model::derivation::arrange::chain;
use crate::model::derivation::{Derivation, Rule};
use crate::model::light::Map;
use crate::model::prelude::*;
use crate::model::term::{Base, Head, Term};

#[derive(Default)]
pub(super) struct Search {
    /// The answers so far, by the digests of the source and the target.
    known: Map<(u128, u128, Leeway), Found<Rc<Derivation>>>,
    pub(super) steps: usize,
    depth: usize,
    pub(super) doubts: Doubts,
}

impl Search {
    /// A search that has only what `steps` leave of the limit.
    pub(super) fn after(steps: usize) -> Self {
        Self { steps, ..Self::default() }
    }

    pub(super) fn spend(&mut self, steps: usize) -> Found<()> {
        self.steps += steps;
        if self.steps > MAX_STEPS || self.depth > 2 * Term::MAX_DEPTH { Err(Stop::Limit) } else { Ok(()) }
    }

    pub(super) fn find(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Found {
        let found = self.recall(source, target, leeway)?;
        // An answer is found once but written out at each use, which can double at every level.
        self.spend(4 * size(&found))?;
        Ok(Rc::unwrap_or_clone(found))
    }

    pub(super) fn fits(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Found<bool> {
        self.spend(1)?;
        Ok(source.may_fit(target, leeway) && settled(self.recall(source, target, leeway))?.is_ok())
    }

    pub(super) fn recall(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Found<Rc<Derivation>> {
        self.spend(STEPS_PER_PART)?;
        let key = (source.digest(), target.digest(), leeway);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        self.depth += 1;
        let found = self.least(source, target, leeway).map(Rc::new);
        self.depth -= 1;
        self.known.insert(key, found.clone());
        found
    }

    /// Takes no more leeway than it needs.
    fn least(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Found {
        let first = if source.signature == target.signature { Leeway::Isomorphic } else { Leeway::Pad };
        if first > leeway {
            return Err(Misfit::of(source).into());
        }
        match self.within(source, target, first) {
            Err(Stop::Misfit(_)) if leeway == Leeway::Widen => self.within(source, target, leeway),
            found => found,
        }
    }

    fn within(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Found {
        if let Some(found) = directly(source, target, leeway) {
            return found;
        }
        if let Some(found) = self.unwrapped(source, target, leeway) {
            return found;
        }
        if source.is_sum() && target.is_sum() {
            self.sums(source, target, leeway)
        } else {
            self.products(source, target, leeway)
        }
    }
}

/// The answer, where it takes no look at the parts.
fn directly(source: &Form, target: &Form, leeway: Leeway) -> Option<Found> {
    if source.is_same(target) {
        return Some(Ok(Derivation::Refl));
    }
    let is_atom = |form: &Form| form.children.is_empty() && !form.is_product();
    let into = |rule: fn(Term) -> Rule| Derivation::from(rule(target.term.clone()));
    Some(Ok(match (source.head(), target.head()) {
        _ if source.is_zero() && target.is_zero() => chain(vanish(source), reverse(vanish(target))),
        _ if source.is_zero() => vanish(source) >> into(Rule::Absurd),
        _ if target.is_zero() => return Some(Err(Misfit::of(source).into())),
        // No axiom can tell the element of an empty array, so `point` is the only way to one.
        (Head::One, Head::Array(len)) if len.is(0) => into(Rule::Point),
        (Head::One, _) if leeway >= Leeway::Pad && target.term.has_default() => into(Rule::Point),
        (Head::Base(Base::Bool), Head::Base(Base::Bit)) => Rule::Bit.into(),
        (Head::Base(narrow), Head::Base(wide)) if leeway == Leeway::Widen && narrow.widens_to(*wide) => {
            Rule::Widen(*wide).into()
        }
        _ if is_atom(source) && is_atom(target) => return Some(Err(Misfit::of(source).into())),
        _ => return None,
    }))
}

fn size(derivation: &Derivation) -> usize {
    match derivation {
        Derivation::At(_, inner) => size(inner),
        Derivation::Sym(inner) => 1 + size(inner),
        Derivation::Trans(parts) | Derivation::Cong(_, parts) => 1 + parts.iter().map(size).sum::<usize>(),
        Derivation::Refl | Derivation::Axiom(_) | Derivation::Rule(_) => 1,
    }
}
