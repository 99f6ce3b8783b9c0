//! The embeddings, and what makes a term well formed.

use super::{CheckError, Checker};
use crate::model::num::Planned;
use crate::model::{Base, Codes, Fact, Head, Num, Opaque, Rule, Tag, TagTable, Term, prelude::*};
use crate::shared::arith::{Op, Plan, log2_ceil};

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
            (Rule::Untag, Head::Tagged(tags)) => match Term::sum(source.children().iter().cloned()) {
                plain
                    if source.tags().is_some_and(TagTable::are_indices)
                        && tags.width == plain.tag_width() =>
                {
                    plain
                }
                _ => return Err(self.wrong_source(source, rule)),
            },
            (Rule::Endian(endian), _) => {
                Term::new(Head::Endian(*endian), vec![source.clone()]).labelled(source.label().clone())
            }
            (Rule::Code | Rule::Rank | Rule::Ordered, Head::Zero) => Term::fin(Codes::exactly(0)),
            (Rule::Code | Rule::Rank | Rule::Ordered, Head::One) => Term::fin(Codes::exactly(1)),
            (Rule::Code | Rule::Ordered, Head::Base(base)) => Term::fin(base.codes()),
            (Rule::Rank, Head::Base(base)) => Term::fin(base.values()),
            (Rule::Code | Rule::Rank, Head::Opaque(leaf)) => Term::fin(Codes {
                odd: Num::fact(leaf, Fact::CodesOdd),
                shift: Num::fact(leaf, Fact::CodesShift),
            }),
            (Rule::Ordered, Head::Opaque(leaf)) => self.keys(leaf)?,
            (Rule::AddCodes | Rule::ShiftCodes | Rule::MulCodes | Rule::Ordered, _) => {
                match rule.planned(source) {
                    Some(planned) => Term::fin(planned.total()),
                    None => return Err(self.wrong_source(source, rule)),
                }
            }
            (Rule::Place(width, placement), Head::Prod) => {
                self.placement(source, width, placement, None)?;
                Term::fin(Codes::of_width(width.clone()))
            }
            (Rule::Join { width, arms, catch_all }, Head::Sum) if arms.len() == source.children().len() => {
                self.join(source, width, arms, *catch_all)?;
                Term::fin(Codes::of_width(width.clone()))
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
        self.require(Num::fact(leaf, Fact::HasOrder), None, &[], || {
            format!(
                "the layout of `{leaf}` does not keep the order of its values\nhelp: add `#[rep(ordered)]` to that type, or `#[rep(inline)]` to this field\nnote: a tuple, an array or an `Option` must be written out in the field, and a `Codec` has no order, nor has a `Lenient`"
            )
        })?;
        Ok(Term::fin(Codes { odd: Num::fact(leaf, Fact::KeysOdd), shift: Num::fact(leaf, Fact::KeysShift) }))
    }

    pub(super) fn well_formed(&mut self, term: &Term) -> Result<(), CheckError> {
        term.children().iter().try_for_each(|child| self.well_formed(child))?;
        self.well_formed_head(term)
    }

    pub(super) fn well_formed_head(&mut self, term: &Term) -> Result<(), CheckError> {
        if let Some(tags) = term.tags() {
            return self.tags(term, tags);
        }
        match term.head() {
            Head::Endian(_) => self.whole_bytes(term),
            Head::Base(base) if !(1..=128).contains(&base.bits()) => {
                Err(self.fault(format!("`{base}` is no integer type: widths go from 1 to 128")))
            }
            Head::Fin(codes) if codes.odd.known().is_some_and(|odd| odd != 0 && odd % 2 == 0) => Err(self
                .fault(format!(
                    "`{term}` must start with an odd number: move its factors of two to the exponent"
                ))),
            Head::Fin(codes) => self.in_range([&codes.shift]),
            Head::Array(len) => self.in_range([len, term.width()]),
            _ => Ok(()),
        }
    }

    fn whole_bytes(&mut self, term: &Term) -> Result<(), CheckError> {
        let width = term.width();
        self.require(Num::apply(Op::WholeBytes, [width.clone()]), None, &[width], || {
            format!(
                "{} has its own `endian` but is {{}} bits wide: only whole bytes have a byte order",
                term.field_name(0)
            )
        })
    }
}

fn retagged(sum: &Term, width: Option<&Num>) -> Term {
    let arms = sum.children();
    let mut tags = match sum.tags() {
        Some(tags) if tags.fixed || tags.are_held() => tags.clone(),
        Some(tags) => TagTable { width: tags.fewest_bits(), ..tags.clone() },
        None => TagTable {
            width: (log2_ceil(arms.len() as u128) as u128).into(),
            fixed: false,
            tags: (0..arms.len() as u128).map(|arm| Tag { value: Some(arm.into()), mark: None }).collect(),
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
                (Plan::Ascending, (0..source.children().len() as u128).map(Num::from).collect())
            }
            (Self::Ordered, Head::Tagged(table)) => {
                (Plan::Ascending, table.tags.iter().map(|tag| tag.value.clone()).collect::<Option<_>>()?)
            }
            _ => return None,
        };
        let parts = source.children().iter().map(|child| match child.head() {
            Head::Fin(codes) => Some(codes),
            _ => None,
        });
        Some(Planned::new(plan, &parts.collect::<Option<Vec<_>>>()?, &more))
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
