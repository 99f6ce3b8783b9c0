//! The embeddings: which terms each applies to, and what it gives.

use super::join::Join;
use super::{CheckError, Checker};
use crate::model::derivation::Rule;
use crate::model::number::{Codes, Fact, Num, Opaque, Planned};
use crate::model::prelude::*;
use crate::model::term::{Base, Head, Tag, TagTable, Term};
use crate::shared::arith::{Plan, log2_ceil};

impl Checker {
    pub(super) fn rule(&mut self, source: &Term, rule: &Rule) -> Result<Term, CheckError> {
        let target = match (rule, source.head()) {
            (Rule::Absurd(target), Head::Zero) => target.clone(),
            (Rule::Point(target), Head::One) if target.is_too_large() || target.has_default() => {
                target.clone()
            }
            (Rule::Point(target), Head::One) => return Err(self.no_default(target)),
            (Rule::Widen(wider), Head::Base(base)) if base.widens_to(*wider) => (*wider).into(),
            (Rule::Bit, Head::Base(Base::Bool)) => Base::Bit.into(),
            (Rule::Retag(width), Head::Add | Head::Sum | Head::Tagged(_) | Head::Ranged(_)) => {
                retagged(source, width.as_ref())
            }
            (Rule::Untag, Head::Tagged(_)) => {
                untagged(source).ok_or_else(|| self.wrong_source(source, rule))?
            }
            (Rule::Endian(endian), _) => {
                Term::new(Head::Endian(*endian), vec![source.clone()]).labelled(source.label().clone())
            }
            (Rule::Code | Rule::Rank | Rule::Ordered, Head::Zero) => Term::fin(Codes::exactly(0)),
            (Rule::Code | Rule::Rank | Rule::Ordered, Head::One) => Term::fin(Codes::exactly(1)),
            (Rule::Code | Rule::Ordered, Head::Base(base)) => Term::fin(base.codes()),
            (Rule::Rank, Head::Base(base)) => Term::fin(base.values()),
            (Rule::Code | Rule::Rank, Head::Opaque(leaf)) => {
                published_fin(leaf, Fact::CodesOdd, Fact::CodesShift)
            }
            (Rule::Ordered, Head::Opaque(leaf)) => self.keys(leaf)?,
            (Rule::AddCodes | Rule::ShiftCodes | Rule::MulCodes | Rule::Ordered, _) => {
                let planned = rule.planned(source).ok_or_else(|| self.wrong_source(source, rule))?;
                Term::fin(planned.total())
            }
            (Rule::Place(width, placement), Head::Prod) => {
                self.placement(source, width, placement, None)?;
                Term::fin(Codes::of_width(width.clone()))
            }
            (Rule::Join { width, arms, catch_all }, Head::Sum) if arms.len() == source.children().len() => {
                self.join(&Join { sum: source, width, arms, catch_all: *catch_all })?;
                Term::fin(Codes::of_width(width.clone()))
            }
            #[cfg(feature = "thin")]
            (Rule::Steal(stealing), Head::Sum) => {
                let planned = stealing.planned(source).ok_or_else(|| self.wrong_source(source, rule))?;
                self.steal(source, stealing, &planned)?
            }
            _ => return Err(self.wrong_source(source, rule)),
        };

        self.within_limits(&target)?;
        match rule {
            Rule::Absurd(_) | Rule::Point(_) => self.well_formed(&target)?,
            _ => self.well_formed_head(&target)?,
        }
        Ok(target)
    }

    fn keys(&mut self, leaf: &Opaque) -> Result<Term, CheckError> {
        self.require(Num::fact(leaf, Fact::HasOrder), None, &[], &|| {
            format!(
                "the layout of `{leaf}` does not keep the order of its values\n\
                 help: add `#[rep(ordered)]` to that type, or `#[rep(inline)]` to this field\n\
                 note: a tuple, an array or an `Option` must be written out in the field, and a `Codec` \
                 has no order, nor has a `Lenient`"
            )
        })?;
        Ok(published_fin(leaf, Fact::KeysOdd, Fact::KeysShift))
    }
}

/// The `Fin` whose count a leaf publishes as these two facts.
fn published_fin(leaf: &Opaque, odd: Fact, shift: Fact) -> Term {
    Term::fin(Codes { odd: Num::fact(leaf, odd), shift: Num::fact(leaf, shift) })
}

/// The plain `Sum` that stores the same tags, if there is one.
fn untagged(sum: &Term) -> Option<Term> {
    let tags = sum.tags()?;
    let plain = Term::sum(sum.children().iter().cloned());
    (tags.are_indices() && tags.width == plain.tag_width()).then_some(plain)
}

fn retagged(sum: &Term, width: Option<&Num>) -> Term {
    let arms = sum.children();
    let mut tags = match sum.tags() {
        Some(tags) if tags.fixed || tags.are_held() => tags.clone(),
        Some(tags) => TagTable { width: tags.fewest_bits(), ..tags.clone() },
        None => TagTable {
            width: (log2_ceil(arms.len() as u128) as u128).into(),
            fixed: false,
            tags: (0..arms.len() as u128).map_to_vec(|arm| Tag { value: Some(arm.into()), mark: None }),
            ranges: Vec::new(),
        },
    };
    if let Some(width) = width {
        tags.width = width.clone();
        tags.fixed = true;
    }
    Term::with_tags(tags, arms.to_vec())
}

impl Rule {
    /// How a rule on codes numbers `source`, if that is a sum, product or array of `Fin`s.
    pub(crate) fn planned(&self, source: &Term) -> Option<Planned> {
        let (plan, more) = match (self, source.head()) {
            (Self::AddCodes, Head::Add | Head::Sum) => (Plan::Sum, Vec::new()),
            (Self::ShiftCodes, Head::Mul | Head::Prod) => (Plan::Product, Vec::new()),
            (Self::MulCodes, Head::Mul | Head::Prod) => (Plan::Radix, Vec::new()),
            (Self::ShiftCodes | Self::Ordered, Head::Array(len)) => (Plan::Array, vec![len.clone()]),
            (Self::MulCodes, Head::Array(len)) => (Plan::Powers, vec![len.clone()]),
            (Self::Ordered, Head::Mul | Head::Prod) => (Plan::Lexicographic, Vec::new()),
            (Self::Ordered, Head::Add | Head::Sum) => {
                (Plan::Ascending, (0..source.children().len() as u128).map_to_vec(Num::from))
            }
            (Self::Ordered, Head::Tagged(table)) => {
                (Plan::Ascending, table.tags.iter().map(|tag| tag.value.clone()).collect_some()?)
            }
            _ => return None,
        };

        let mut parts = Vec::new();
        for child in source.children() {
            let Head::Fin(codes) = child.head() else { return None };
            parts.push(codes);
        }
        Some(Planned::new(plan, &parts, &more))
    }
}

impl Term {
    /// Whether `1 ⊑ self` holds: there is a value that the model can name.
    pub fn has_default(&self) -> bool {
        match self.head() {
            Head::Zero | Head::Opaque(_) => false,
            Head::Fin(codes) => codes.odd.known().is_some_and(|odd| odd != 0),
            Head::Array(len) if len.is(0) => true,
            Head::Add | Head::Sum | Head::Tagged(_) | Head::Ranged(_) => self.default_arm().is_some(),
            _ => self.children().iter().all(Self::has_default),
        }
    }

    /// The arm that a sum's default value is in: the first inhabited one.
    pub fn default_arm(&self) -> Option<usize> {
        let arm = self.children().iter().position(|arm| !arm.inhabited().is(0))?;
        (!self.holds_tag(arm) && self.children()[arm].has_default()).then_some(arm)
    }
}
