//! From attributes to one derivation, which the checker then judges.

mod conflicts;
mod factors;
mod fields;
mod filling;
mod guesses;
mod narrowing;
mod ordered;
mod patterns;
mod positions;
mod registers;
mod sequential;
mod tags;
mod two_readings;

use crate::rep::lower::shape::{Adt, ShapeKind};
use crate::rep::lower::{Lowered, Target, length_name};
use crate::support::report::Report;
use crate::syntax::item::Item;
use crate::syntax::number::Number;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use rig_rep_core::model::layout::{Layout, Padding};
use rig_rep_core::model::light::{Map, PushAll};
use rig_rep_core::model::{CheckError, Condition, Derivation, Num, Opaque, TagTable, Term, check};
use rig_rep_core::shared::arith::{MAX_BITS, Op};

/// Everything that is known about a type's layout.
pub struct Design {
    pub layout: Layout,
    pub bits: Num,
    /// `BITS`, which is not `bits` where the item is [converted](Self::conversion).
    pub stored_bits: Num,
    /// What `size` says.
    pub pinned_size: Option<(Num, Span)>,
    pub inhabited: Num,
    /// The tags of an enum, if its layout stores them as they are declared.
    pub tags: Option<TagTable>,
    pub reset: Option<Num>,
    pub conditions: Vec<Condition>,
    /// The constant expressions in the attributes, as `u128`s.
    pub constants: Map<Opaque, TokenStream>,
    /// What `via` came to, in its own syntax.
    pub derivation: Option<String>,
    /// An item is *converted* if its target is a Rust type with a layout of its own, and not a plain one.
    /// A value is then turned into a value of that type, which is what is stored. The two meet in scratch
    /// bytes: `layout` is the item's side of them, and this is the target's.
    pub conversion: Option<Layout>,
}

impl Design {
    /// The first number that the item's `numbering` gives to so many bits from `lowest` up.
    pub fn number_of(&self, item: &Item, lowest: u128, width: u128) -> Option<u128> {
        if item.attributes.counts_down.is_some() {
            self.bits.known()?.checked_sub(lowest + width)
        } else {
            Some(lowest)
        }
    }
}

struct Elaborator<'a> {
    item: &'a Item,
    adt: &'a Adt,
    lowered: &'a Lowered,
    report: &'a mut Report,
    conditions: Vec<Condition>,
    constants: Map<Opaque, TokenStream>,
    derivation: Option<String>,
    /// The width of the target, if it is a container.
    container: Option<(Num, Span)>,
    /// The tags of an enum, in the width that they start with.
    declared_tags: Option<TagTable>,
}

pub fn elaborate(item: &Item, lowered: &Lowered, report: &mut Report) -> Option<Design> {
    let ShapeKind::Adt(adt) = &lowered.shape.kind else { return None };
    ordered::check(item, adt, lowered, report);
    if report.is_clean() || item.attributes.ordered.is_none() {
        conflicts::check(item, adt, lowered, report);
    }
    registers::check(item, adt, lowered, report);
    if !report.is_clean() {
        return None;
    }

    let mut elaborator = Elaborator {
        item,
        adt,
        lowered,
        report,
        conditions: Vec::new(),
        constants: Map::new(),
        derivation: None,
        container: None,
        declared_tags: None,
    };
    elaborator.container = elaborator.container_width();
    elaborator.paired_lengths_agree();

    let (source, derivation) = match item.attributes.ordered {
        Some(span) => elaborator.ordered(span)?,
        None if conflicts::placing(item).is_some() => elaborator.placed()?,
        None => elaborator.sequential()?,
    };
    elaborator.finish(&source, &derivation)
}

impl Elaborator<'_> {
    /// A width or an offset. Those that are written alike are one number.
    fn num(&mut self, number: &Number) -> Num {
        self.num_in(u32::MAX, number, None)
    }

    /// A number that is known to equal only what is written alike in the same `scope`.
    fn num_in(&mut self, scope: u32, number: &Number, ty: Option<&TokenStream>) -> Num {
        if let Some(literal) = number.literal {
            return literal.into();
        }
        let name = Opaque { name: number.text().into(), scope };
        self.constants.insert(name.clone(), number.widened(ty));
        Num::constant(name)
    }

    fn container_width(&mut self) -> Option<(Num, Span)> {
        let (target, span) = self.lowered.target.as_ref()?;
        let width = match target {
            Target::Word(bits, _) => u128::from(*bits).into(),
            Target::Bytes(len) => self.num(len).times(&8.into()),
            Target::Words(bits, _, len) => self.num(len).times(&u128::from(*bits).into()),
            Target::Term(_) | Target::Type { .. } => return None,
        };
        Some((width, *span))
    }

    fn ok<T>(&mut self, result: Result<T, CheckError>, span: Span) -> Option<T> {
        result.map_err(|error| self.report.rejected(&error, span)).ok()
    }

    /// Fails now or leaves an assertion, according to what is known.
    fn require(&mut self, op: Op, numbers: [&Num; 2], span: Span, message: &dyn Fn() -> String) {
        self.require_that(Num::apply(op, numbers.map(Num::clone)), &numbers, span, message);
    }

    fn require_that(&mut self, test: Num, numbers: &[&Num], span: Span, message: &dyn Fn() -> String) {
        self.conditions.push_some(self.report.require(test, numbers, span, message));
    }

    fn paired_lengths_agree(&mut self) {
        let Some((_, span)) = self.lowered.target else { return };
        for (length, shared) in &self.lowered.context.paired_lengths {
            let numbers = [length, shared].map(|name| Num::constant(name.clone()));
            self.require(Op::Equal, numbers.each_ref(), span, &|| {
                let name = length_name(length);
                format!(
                    "arrays of length `{name}` are paired with the target's, \
                     but that is {{}} in one place and {{}} in another\n\
                     help: use one constant for both"
                )
            });
        }
    }

    /// Has the derivation checked, and lays the type out by it.
    fn finish(mut self, source: &Term, derivation: &Derivation) -> Option<Design> {
        let attributes = &self.item.attributes;
        let name = &self.item.name;
        let span = name.span();
        let checked = self.ok(check(source, derivation), span)?;
        if let Some(span) = attributes.ordered {
            self.ok(checked.keeps_order(), span)?;
        }

        let padding = attributes.padding.unwrap_or(Padding::Check);
        let mut layout = self.ok(Layout::of(&checked, padding), span)?;
        let reset = attributes.reset.as_ref().map(|reset| self.num_in(0, reset, None));
        if let (Some(reset), Some(_)) = (&reset, attributes.keeps_padding) {
            layout = layout.with_padding_of(reset, attributes.is_msb_first());
        }

        let bits = match &self.container {
            Some((width, _)) if !source.inhabited().is(0) => width.clone(),
            _ => layout.bits().clone(),
        };
        if bits.known().is_some_and(|bits| bits > MAX_BITS) {
            let message = format!("`{name}` takes {bits} bits, which is past the limit of {MAX_BITS}");
            self.report.error(span, message);
        }

        let mut conversion = None;
        let mut stored_bits = bits.clone();
        if let Some((Target::Type { shape, is_plain: false }, span)) = &self.lowered.target {
            let as_term = self.ok(check(&shape.term(), &Derivation::Refl), *span)?;
            conversion = Some(self.ok(Layout::of(&as_term, Padding::Check), *span)?);
            let ty = &shape.ty;
            stored_bits =
                self.num(&Number { tokens: quote!(<#ty as __rt::Rep>::BITS), literal: None, span: *span });
        }

        let pinned_size = attributes.size.as_ref().map(|size| (self.num(size), size.span));
        let are_stored = |tags: &TagTable| conversion.is_none() && self.stores(tags, &layout);
        let tags = self.declared_tags.clone().filter(|tags| self.adt.has_catch_all() || are_stored(tags));

        self.conditions.extend_from_slice(checked.conditions());
        let Self { conditions, constants, derivation, report, .. } = self;
        let inhabited = source.inhabited().clone();
        report.is_clean().then_some(Design {
            layout,
            bits,
            stored_bits,
            pinned_size,
            inhabited,
            tags,
            reset,
            conditions,
            constants,
            derivation,
            conversion,
        })
    }
}
