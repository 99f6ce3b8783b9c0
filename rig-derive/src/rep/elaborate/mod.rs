//! From attributes to one derivation, which the checker then judges.

mod conflicts;
mod fields;
mod guesses;
mod ordered;
mod patterns;
mod positions;
mod registers;
mod tags;
mod two_readings;

use crate::rep::lower::shape::{Adt, Kind, Shape};
use crate::rep::lower::{Lowered, Target, length_name, spelled};
use crate::support::report::Report;
use crate::syntax::item::{Item, Variant};
use crate::syntax::number::Number;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use rig_rep_core::model::layout::{Layout, Padding};
use rig_rep_core::model::{
    CheckError, Codes, Condition, Definitions, Derivation, Fact, Num, Opaque, Prog, Rep, TagTable, Term,
    check,
};
use rig_rep_core::shared::arith::{MAX_BITS, Op};
use std::collections::HashMap;

/// The most nested types whose widths a message lists.
const MAX_LISTED: usize = 8;

/// How the help ends where `auto` finds no place for a part.
const ADVICE_OF_AUTO: &str = ", or choose the layout with `via`";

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
    pub constants: HashMap<Opaque, TokenStream>,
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
        if item.attributes.counts_down {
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
    constants: HashMap<Opaque, TokenStream>,
    derivation: Option<String>,
    /// The width of the target, if it is a container.
    container: Option<(Num, Span)>,
    /// The tags of an enum, in the width that they start with.
    declared_tags: Option<TagTable>,
}

pub fn elaborate(item: &Item, lowered: &Lowered, report: &mut Report) -> Option<Design> {
    let Kind::Adt(adt) = &lowered.shape.kind else { return None };
    ordered::check(item, adt, lowered, report);
    if report.is_clean() || item.attributes.ordered.is_none() {
        conflicts::check(item, adt, lowered, report);
    }
    registers::check(item, adt, lowered, report);
    if !report.is_clean() {
        return None;
    }
    let conditions = Vec::new();
    let constants = HashMap::new();
    let mut elaborator = Elaborator {
        item,
        adt,
        lowered,
        report,
        conditions,
        constants,
        derivation: None,
        container: None,
        declared_tags: None,
    };
    elaborator.container = match &lowered.target {
        Some((Target::Word(bits, _), span)) => Some((u128::from(*bits).into(), *span)),
        Some((Target::Bytes(len), span)) => Some((elaborator.num(len).times(&8.into()), *span)),
        Some((Target::Words(bits, _, len), span)) => {
            Some((elaborator.num(len).times(&u128::from(*bits).into()), *span))
        }
        _ => None,
    };
    elaborator.paired_lengths_agree();
    let (source, derivation) = match item.attributes.ordered {
        Some(span) => elaborator.ordered(span)?,
        None if conflicts::placing(item).is_some() => elaborator.placed()?,
        None => elaborator.sequential()?,
    };
    elaborator.finish(&source, &derivation)
}

/// Whether `auto` finds a way.
fn leads_to(source: &Term, target: &Term) -> bool {
    Prog::to(target.clone()).run_guessing(source, &Definitions::default()).is_ok()
}

/// Advice for a `via` that starts at `source`, and after which `auto` cannot reach the target.
fn way_to_the_target(source: &Term, target: &Term) -> &'static str {
    if leads_to(source, target) {
        "to keep the target, write just `via = auto`; to keep the steps, remove `target` and any `auto`"
    } else {
        "to keep the steps, remove `target` and any `auto`; the type does not fit this target as it is"
    }
}

impl Elaborator<'_> {
    /// A width or an offset. Those that are written alike are one number.
    fn num(&mut self, number: &Number) -> Num {
        self.num_in(u32::MAX, number, None)
    }

    /// A number that is known to equal only what is written alike in the same `scope`.
    fn num_in(&mut self, scope: u32, number: &Number, ty: Option<&TokenStream>) -> Num {
        number.literal.map(Num::from).unwrap_or_else(|| {
            let name = Opaque { name: number.text().into(), scope };
            self.constants.insert(name.clone(), number.widened(ty));
            Num::constant(name)
        })
    }

    fn has_catch_all(&self) -> bool {
        self.adt.variants.iter().any(|variant| variant.is_catch_all())
    }

    fn ok<T>(&mut self, result: Result<T, CheckError>, span: Span) -> Option<T> {
        result.map_err(|error| self.report.rejected(&error, span)).ok()
    }

    /// Fails now or leaves an assertion, according to what is known.
    fn require(&mut self, op: Op, numbers: [&Num; 2], span: Span, message: impl FnOnce() -> String) {
        self.require_that(Num::apply(op, numbers.map(Num::clone)), &numbers, span, message);
    }

    fn require_that(&mut self, test: Num, numbers: &[&Num], span: Span, message: impl FnOnce() -> String) {
        self.conditions.extend(self.report.require(test, numbers, span, message));
    }

    fn paired_lengths_agree(&mut self) {
        let Some((_, span)) = self.lowered.target else { return };
        for (own, shared) in &self.lowered.context.paired_lengths {
            let numbers = [own, shared].map(|name| Num::constant(name.clone()));
            self.require(Op::Equal, numbers.each_ref(), span, || {
                let name = length_name(own);
                format!("arrays of length `{name}` are paired with the target's, but that is {{}} in one place and {{}} in another\nhelp: use one constant for both")
            });
        }
    }

    /// Fields in order, then `via`, then whatever fills the container.
    fn sequential(&mut self) -> Option<(Term, Derivation)> {
        let source = self.tagged_source();
        let span = self.item.name.span();
        let prepared = self.prepare_fields();
        let before = match prepared {
            Derivation::Refl => source.clone(),
            _ => self.ok(check(&source, &prepared), span)?.target().clone(),
        };
        let wanted = self.lowered.target.as_ref().and_then(|(target, span)| Some((target.term()?, *span)));
        let (program, span) = match (&self.lowered.via, &wanted, &self.container) {
            (Some(via), ..) => via.clone(),
            (None, Some((term, span)), _) => (Prog::to(term.clone()), *span),
            (None, None, &Some((_, span))) => {
                self.target_has_one_reading(&before, span)?;
                (Prog::tight(), span)
            }
            (None, None, None) => return Some((source, prepared)),
        };
        let rep = self.run(&program, &before, span)?;
        if let Some((wanted, _)) = wanted.as_ref().filter(|(wanted, _)| wanted != rep.target()) {
            let found = rep.target();
            let help = if leads_to(found, wanted) {
                "add the missing steps, or end with `>> auto` to have them found"
            } else {
                way_to_the_target(&before, wanted)
            };
            let message =
                format!("the derivation ends at {found:#}, but the target is {wanted:#}\nhelp: {help}");
            self.report.error(span, message);
            return None;
        }
        if self.lowered.via.is_some() || wanted.is_some() {
            self.derivation = Some(spelled(&self.ok(rep.check(), span)?.normalised()));
        }
        let fill = self.fill(rep.target());
        Some((source, prepared >> rep.derivation().clone() >> fill))
    }

    fn run(&mut self, program: &Prog, term: &Term, span: Span) -> Option<Rep> {
        let resolved = &self.lowered.resolved;
        let (rep, guesses) = match program.run_guessing(term, &resolved.definitions) {
            Ok(found) => found,
            Err(error) => {
                self.refuse_program(&error, term, span);
                return None;
            }
        };
        self.nothing_is_guessed(&guesses, &rep, span)?;
        Some(rep)
    }

    /// Reports the error of a program that ran on `term`, with what the model cannot know of the item.
    fn refuse_program(&mut self, error: &CheckError, term: &Term, span: Span) {
        let resolved = &self.lowered.resolved;
        let plain = error.to_string();
        let mut message = plain.clone();
        // The item has taken that advice already.
        if let (Some(start), Some(_)) = (plain.strip_suffix(ADVICE_OF_AUTO), &self.lowered.via) {
            message = match &resolved.target {
                Some(wanted) => format!("{start}\nhelp: or {}", way_to_the_target(term, wanted)),
                None => start.into(),
            };
        }
        // The step may be in a `program!` that many types use.
        if resolved.has_calls {
            message += &format!("\nnote: the layout being derived is that of `{}`", self.item.name);
        }
        if message == plain {
            self.report.rejected(error, span);
        } else {
            self.report.error(self.report.span(error.mark(), span), message);
        }
    }

    /// Pads a term to the container's width. A struct without `via` must not need that.
    fn fill(&mut self, term: &Term) -> Derivation {
        let (Some((width, span)), Some(size)) = (self.container.clone(), term.size()) else {
            return Derivation::Refl;
        };
        if self.lowered.resolved.target.as_ref() == Some(term) {
            return Derivation::Refl;
        }
        let name = &self.item.name;
        if self.lowered.via.is_none() && self.item.attributes.ordered.is_none() && !self.item.is_enum {
            // A nested enum without a `target` takes 8 bits, which is the usual surprise.
            let nested = self.lowered.shape.leaves();
            let nested = &nested[..nested.len().min(MAX_LISTED)];
            let widths: Vec<Num> = nested.iter().map(|leaf| Num::fact(&leaf.name, Fact::Bits)).collect();
            let numbers: Vec<&Num> = [&size, &width].into_iter().chain(&widths).collect();
            let test = Num::apply(Op::Equal, [size.clone(), width.clone()]);
            self.require_that(test, &numbers, span, || {
                let listed: Vec<_> = nested.iter().map(|leaf| format!("`{}` takes {{}}", leaf.text)).collect();
                let note = if listed.is_empty() { String::new() } else { format!("\nnote: {}; an enum takes whole bytes unless it has a `target` such as `u2`", listed.join(", ")) };
                format!("the fields of `{name}` take {{}} bits, but the target has {{}}{note}\nhelp: change a field's width or the target, or mark spare bits with `pad_before`, `pad_after` or `at`")
            });
            return Derivation::Refl;
        }
        let other = self.other_way_to_fit();
        self.require(Op::AtMost, [&size, &width], span, || {
            format!(
                "`{name}` takes {{}} bits, but the target has only {{}}\nhelp: widen the target, or {other}"
            )
        });
        let spare = width.minus(&size);
        if spare.is(0) { Derivation::Refl } else { Derivation::pad_right(Term::fin(Codes::of_width(spare))) }
    }

    /// What may make a type fit its target, as a clause of advice.
    fn other_way_to_fit(&self) -> &'static str {
        let has_one_field = |variant: &&Variant| variant.fields.len() == 1;
        let variants = &self.item.variants;
        let single = self.item.variants.iter().filter(has_one_field).count();
        match single {
            _ if self.item.attributes.ordered.is_some() => "narrow a field",
            _ if self.has_catch_all() => "narrow the integer in the catch-all",
            2.. if single == variants.len() => {
                "try `via = compact`; if each variant's field is the whole word, add `untagged`"
            }
            1 if variants.len() > 1 && variants.last().is_some_and(|last| has_one_field(&last)) => {
                "try `via = compact`; if the last variant is for all other words, give it a field `Unknown<Self, ..>`"
            }
            _ => "try `via = compact`",
        }
    }

    fn finish(mut self, source: &Term, derivation: &Derivation) -> Option<Design> {
        let name = &self.item.name;
        let span = self.item.name.span();
        let checked = self.ok(check(source, derivation), span)?;
        if let Some(span) = self.item.attributes.ordered {
            self.ok(checked.keeps_order(), span)?;
        }
        let mut layout =
            self.ok(Layout::of(&checked, self.item.attributes.padding.unwrap_or(Padding::Check)), span)?;
        let reset = self.item.attributes.reset.as_ref().map(|reset| self.num_in(0, reset, None));
        if let (Some(reset), Some(_)) = (&reset, self.item.attributes.keeps_padding) {
            layout = layout.with_padding_of(reset, self.item.attributes.is_msb_first());
        }
        let bits = match &self.container {
            Some((width, _)) if !source.inhabited().is(0) => width.clone(),
            _ => layout.bits().clone(),
        };
        if bits.known().is_some_and(|bits| bits > MAX_BITS) {
            self.report
                .error(span, format!("`{name}` takes {bits} bits, which is past the limit of {MAX_BITS}"));
        }
        let conversion = match &self.lowered.target {
            Some((Target::Type { shape, is_plain: false }, span)) => Some(
                self.ok(
                    check(&shape.term(), &Derivation::Refl)
                        .and_then(|checked| Layout::of(&checked, Padding::Check)),
                    *span,
                )?,
            ),
            _ => None,
        };
        let stored_bits = match (&self.lowered.target, &conversion) {
            (Some((Target::Type { shape: Shape { ty, .. }, .. }, span)), Some(_)) => {
                self.num(&Number { tokens: quote!(<#ty as __rt::Rep>::BITS), literal: None, span: *span })
            }
            _ => bits.clone(),
        };
        let pinned_size = self.item.attributes.size.as_ref().map(|size| (self.num(size), size.span));
        let tags = self
            .declared_tags
            .take()
            .filter(|tags| self.has_catch_all() || (conversion.is_none() && self.stores(tags, &layout)));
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
