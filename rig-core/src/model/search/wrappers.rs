//! Terms that the axioms do not open, compared child by child: arrays, byte orders and chosen tags.

use super::misfit::Misfit;
use super::{Form, Found, Leeway, Search, settled};
use crate::model::derivation::arrange::{congruence, pattern, regroup};
use crate::model::derivation::{Derivation, Operator, Rule};
use crate::model::prelude::*;
use crate::model::term::{Head, Pattern, TagTable, Term};

impl Search {
    /// The answer, if it is to be found under the heads of the two forms.
    pub(super) fn unwrapped(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Option<Found> {
        let embeds = leeway >= Leeway::Pad;
        if let (Some(from), Some(to)) = (source.term.tags(), target.term.tags()) {
            let is_as_wide = from.width == to.width;
            let are_same_tags = from.tags == to.tags && from.ranges == to.ranges;
            if !are_same_tags || (!is_as_wide && from.are_held()) {
                return None;
            }
            let retag = if is_as_wide { Derivation::Refl } else { retag(target) };
            return Some(self.arm_by_arm(source, target, leeway).map(|arms| arms >> retag));
        }

        let has_indices = |sum: &Form| sum.term.tags().is_some_and(TagTable::are_indices);
        Some(match (source.head(), target.head()) {
            (Head::Array(from), Head::Array(to)) if from == to && !to.is(0) => {
                self.each(source, target, leeway)
            }
            (Head::Endian(from), Head::Endian(to)) if from == to => self.each(source, target, leeway),
            (Head::Tagged(tags), Head::Add | Head::Sum)
                if has_indices(source)
                    && tags.width == target.term.tag_width()
                    && tags.tags.len() <= target.children.len() =>
            {
                self.untagged(source, target, leeway)
            }
            _ if embeds && has_indices(target) => {
                let plain = Form::joined(Head::Sum, target.children.clone());
                self.find(source, &plain, leeway).map(|found| found >> retag(target))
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
        let inside = inside.map_err(|misfit| misfit.within(&source.label))?;
        Ok(congruence(Operator::Each, vec![self.doubts.within(inside, &source.label)]))
    }

    /// Each arm to the target's arm at its own position.
    fn arm_by_arm(&mut self, source: &Form, target: &Form, leeway: Leeway) -> Found {
        let mut parts = Vec::new();
        for (index, (arm, place)) in source.children.iter().zip(&target.children).enumerate() {
            let namesake = |other: &Form| other.label.variant == arm.label.variant;
            if arm.label.variant.is_some() && !namesake(place) && target.children.iter().any(namesake) {
                return Err(Misfit::of(source).into());
            }
            let found = match (&arm.children[..], &place.children[..]) {
                ([raw, rest], [tag, payload]) if source.term.holds_tag(index) && raw.shape == tag.shape => {
                    self.find(rest, payload, leeway)
                        .map(|found| congruence(Operator::Mul, vec![Derivation::Refl, found]))
                }
                _ if source.term.holds_tag(index) => Err(Misfit::of(source).into()),
                _ => self.find(&arm.without_variant(), &place.without_variant(), leeway),
            };
            let found = settled(found)?.map_err(|misfit| misfit.within(&arm.label).within(&source.label))?;
            parts.push(self.doubts.within(found, &arm.label));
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
        let operands = |count| (0..count).map_to_vec(operand);
        let wider = pattern(target.head(), operands(target.children.len()));
        let fill = |(arm, form): (usize, &Form)| {
            if arm < used { Derivation::Refl } else { Rule::Absurd(form.term.clone()).into() }
        };
        let operator = if *target.head() == Head::Add { Operator::Add } else { Operator::Sum };
        Ok(arms
            >> Rule::Untag.into()
            >> regroup(Pattern::Sum(operands(used)), wider)
            >> congruence(operator, target.children.iter().enumerate().map_to_vec(fill)))
    }
}

fn retag(target: &Form) -> Derivation {
    Rule::Retag(Some(target.term.tag_width())).into()
}
