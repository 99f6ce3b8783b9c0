//! Terms that the axioms do not open, compared child by child: arrays, byte orders and chosen tags.

use super::misfit::Misfit;
use super::{Form, Found, Leeway, Search, settled};
use crate::model::arrange::{congruence, regroup};
use crate::model::{Derivation, Head, Operator, Pattern, Rule, Tags, Term, prelude::*};

impl Search {
    /// The answer, if it is to be found under the heads of the two forms.
    pub(super) fn unwrapped(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Option<Found> {
        let embeds = leeway >= Leeway::Pad;
        Some(match (source.head(), target.head()) {
            (Head::Array(own), Head::Array(len)) if own == len && !len.is(0) => {
                self.each(source, target, leeway)
            }
            (Head::Endian(own), Head::Endian(endian)) if own == endian => self.each(source, target, leeway),
            (Head::Tagged(own), Head::Tagged(tags)) if own.tags == tags.tags => {
                let retag = if own.width == tags.width { Derivation::Refl } else { retag(tags) };
                if own.width != tags.width && own.catch_all().is_some() {
                    return None;
                }
                self.arm_by_arm(source, target, leeway).map(|arms| arms >> retag)
            }
            (Head::Tagged(own), Head::Add | Head::Sum)
                if own.are_indices()
                    && own.width == target.term.tag_width()
                    && own.tags.len() <= target.children.len() =>
            {
                self.untagged(source, target, leeway)
            }
            (Head::Tagged(_), Head::Tagged(_)) => return None,
            (_, Head::Tagged(tags)) if embeds && tags.are_indices() => {
                let plain = Form::joined(Head::Sum, target.children.clone());
                self.find(source, &plain, leeway).map(|found| found >> retag(tags))
            }
            (_, Head::Endian(endian)) if embeds => {
                let inside = self.find(source, &target.children[0], leeway);
                inside.map(|found| found >> Rule::Endian(*endian).into())
            }
            _ => return None,
        })
    }

    fn each(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Found {
        let inside = settled(self.find(&source.children[0], &target.children[0], leeway))?;
        Ok(congruence(Operator::Each, vec![inside.map_err(|misfit| misfit.within(&source.label))?]))
    }

    /// Each arm to the target's arm at its own position.
    fn arm_by_arm(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Found {
        let catch_all = source.term.catch_all();
        let mut parts = Vec::new();
        for (index, (arm, place)) in source.children.iter().zip(&target.children).enumerate() {
            let namesake = |other: &Form| other.label.variant == arm.label.variant;
            if arm.label.variant.is_some() && !namesake(place) && target.children.iter().any(namesake) {
                return Err(Misfit::of(source).into());
            }
            let found = match (&arm.children[..], &place.children[..]) {
                ([raw, rest], [tag, payload]) if catch_all == Some(index) && raw.shape == tag.shape => self
                    .find(rest, payload, leeway)
                    .map(|found| congruence(Operator::Mul, vec![Derivation::Refl, found])),
                _ if catch_all == Some(index) => Err(Misfit::of(source).into()),
                _ => self.find(&arm.without_variant(), &place.without_variant(), leeway),
            };
            parts.push(settled(found)?.map_err(|misfit| misfit.within(&arm.label).within(&source.label))?);
        }
        Ok(congruence(Operator::Sum, parts))
    }

    /// A sum whose chosen tags are the plain ones, to a plain sum of as many arms or more.
    fn untagged(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Found {
        let arms = match settled(self.arm_by_arm(source, target, leeway))? {
            Ok(arms) => arms,
            // It may still fit, tags and all, inside one arm.
            Err(misfit) => return Ok(settled(self.products(source, target, leeway))?.map_err(|_| misfit)?),
        };
        let used = source.children.len();
        let operand = |arm| if arm < used { Pattern::Var(arm) } else { Term::zero().into() };
        let operands = |count| (0..count).map(operand).collect();
        let wider = crate::model::arrange::pattern(target.head(), operands(target.children.len()));
        let fill = |(arm, form): (usize, &Form)| match arm < used {
            true => Derivation::Refl,
            false => Rule::Absurd(form.term.clone()).into(),
        };
        let operator = if *target.head() == Head::Add { Operator::Add } else { Operator::Sum };
        Ok(arms
            >> Rule::Untag.into()
            >> regroup(Pattern::Sum(operands(used)), wider)
            >> congruence(operator, target.children.iter().enumerate().map(fill).collect()))
    }
}

fn retag(tags: &Tags) -> Derivation {
    Rule::Retag(Some(tags.width.clone())).into()
}
