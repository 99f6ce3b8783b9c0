//! `ordered`: what may stand beside it, and its derivation.

use super::{Elaborator, conflicts};
use crate::rep::lower::shape::{Adt, RANK_BITS};
use crate::rep::lower::{Lowered, Target};
use crate::support::report::Report;
use crate::syntax::item::Item;
use proc_macro2::Span;
use rig_rep_core::model::layout::Padding;
use rig_rep_core::model::light::PushAll;
use rig_rep_core::model::{Derivation, Head, Operator, Prog, Term};
use rig_rep_core::{Endian, Order};

pub fn check(item: &Item, adt: &Adt, lowered: &Lowered, report: &mut Report) {
    let Some(span) = item.attributes.ordered else { return };
    nothing_else_places_bits(item, lowered, report);
    format_is_big_endian(item, span, report);
    variants_go_by_discriminant(item, adt, report);
    for leaf in lowered.shape.leaves().into_iter().filter(|leaf| leaf.codec.is_some()) {
        report.error(
            leaf.span,
            format!(
                "a `Codec` stores `{}`, and need not keep its order\n\
                 help: give the field a type that is `ordered`, and convert when you build the value",
                leaf.text
            ),
        );
    }
}

fn nothing_else_places_bits(item: &Item, lowered: &Lowered, report: &mut Report) {
    let mut found = Vec::from_iter(conflicts::placing(item));
    found.push_some(lowered.via.as_ref().map(|(_, span)| (*span, "via")));
    found.push_some(item.attributes.aligned.first().map(|field| (field.span(), "aligned")));
    found.push_some(item.attributes.tag_bits.as_ref().map(|bits| (bits.span, "tag_bits")));
    for attributes in item.fields().map(|field| &field.attributes) {
        found.push_some(attributes.endian.map(|endian| (endian.span, "endian")));
        found.push_some(attributes.pad_before.as_ref().map(|bits| (bits.span, "pad_before")));
        found.push_some(attributes.pad_after.as_ref().map(|bits| (bits.span, "pad_after")));
    }
    for (span, name) in found {
        report.error(span, format!("`ordered` says where every bit goes, so `{name}` cannot: remove one"));
    }
    if let Some((Target::Term(_) | Target::Type { .. }, span)) = &lowered.target {
        report.error(
            *span,
            "the target of an `ordered` type is only a container: use an integer or `[u8; N]`, \
             or remove `target`",
        );
    }
}

fn format_is_big_endian(item: &Item, ordered: Span, report: &mut Report) {
    let attributes = &item.attributes;
    let little = attributes.endian.filter(|endian| endian.value == Endian::Little).map(|endian| endian.span);
    let lowest = attributes.order.filter(|order| order.value == Order::LsbFirst).map(|order| order.span);
    for span in little.into_iter().chain(lowest) {
        report.error(
            span,
            "an `ordered` type is big-endian with its first field highest, so that its bytes compare: \
             remove this",
        );
    }
    if attributes.padding == Some(Padding::Ignore) {
        report.error(
            attributes.keeps_padding.unwrap_or(ordered),
            "under `ordered` equal values must have equal bytes, so padding must be zero: remove `padding`",
        );
    }
}

fn variants_go_by_discriminant(item: &Item, adt: &Adt, report: &mut Report) {
    for (variant, lowered) in item.variants.iter().zip(&adt.variants) {
        if lowered.is_catch_all() {
            report.error(
                variant.name.span(),
                "an `ordered` enum stores no tags, so a catch-all has none to hold\n\
                 help: give this variant a plain integer",
            );
        } else if let Some(span) = variant.attributes.tag_span() {
            report.error(
                span,
                "an `ordered` enum stores no tags, and its variants go as `derive(Ord)` has them\n\
                 help: remove this, and order the variants by moving them or with \
                 discriminants such as `= 3`",
            );
        }
    }
}

impl Elaborator<'_> {
    /// The values counted in their order, then whatever fills the container.
    pub(super) fn ordered(&mut self, span: Span) -> Option<(Term, Derivation)> {
        let source = self.ranked_source();
        let (numbered, numbering) = self.blaming_fields(&source, span)?;
        let rep = self.run(&Prog::ordered(), &numbered, span)?;
        let fill = self.fill(&rep);
        Some((source, numbering >> rep.derivation().clone() >> fill))
    }

    /// The item's term, with its discriminants as tags if any are written.
    fn ranked_source(&mut self) -> Term {
        let plain = self.lowered.shape.term();
        if !self.item.has_chosen_tags() {
            return plain;
        }
        let mut table = self.tags();
        let bias = self.item.discriminant_bias().into();
        table.width = RANK_BITS.into();
        table.fixed = true;
        for value in table.tags.iter_mut().filter_map(|tag| tag.value.as_mut()) {
            *value = value.plus(&bias);
        }
        Term::with_tags(table, plain.children().to_vec())
    }

    /// Numbers each field by itself, so that a type without an order is reported at its field.
    fn blaming_fields(&mut self, source: &Term, span: Span) -> Option<(Term, Derivation)> {
        let mut arms = Vec::new();
        for (variant, lowered) in self.item.variants.iter().zip(&self.adt.variants) {
            let mut steps = Vec::new();
            for (field, term) in variant.fields.iter().zip(lowered.field_terms()) {
                let rep = self.run(&Prog::ordered(), &term, field.span)?;
                steps.push(rep.derivation().clone().at(self.report.mark(field.span)));
            }
            arms.push(super::fields::product(steps));
        }
        let steps = match source.head() {
            _ if !self.item.is_enum => arms.remove(0),
            Head::Zero => Derivation::Refl,
            _ => Derivation::Cong(Operator::Sum, arms),
        };
        let target = self.ok(rig_rep_core::model::check(source, &steps), span)?.target().clone();
        Some((target, steps))
    }
}
