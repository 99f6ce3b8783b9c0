//! `bit_stream` on a type, and the spellings that would mean something else under it.

use super::lower::Lowered;
use super::stored::tightens;
use crate::support::report::Report;
use crate::syntax::item::{Field, Item};
use crate::syntax::meta::Entry;
use crate::syntax::span_of;
use crate::syntax::types::{bare, is_named, wrapped};
use proc_macro2::Span;
use quote::ToTokens;
use rig_rep_core::model::sigma::{Sigma, Unit};
use syn::Type;

fn entry(item: &Item) -> Option<&Entry> {
    item.attributes.wire.iter().find(|entry| entry.key == "bit_stream")
}

/// What the fields of an item are counted in.
pub fn unit(item: &Item) -> Unit {
    if entry(item).is_some() { Unit::Bit } else { Unit::Byte }
}

/// Refuses what the model cannot see in a bit stream.
pub fn refuse_unsuited(item: &Item, report: &mut Report) {
    let Some(span) = entry(item).and_then(|entry| report.ok(entry.word())) else { return };
    if cfg!(not(feature = "bit_stream")) {
        report.error(
            span,
            "`bit_stream` needs a feature of that name\n\
             help: add \"bit_stream\" to the features of rig-rep in Cargo.toml",
        );
    }
    for field in item.variants.iter().flat_map(|variant| &variant.fields) {
        refuse_loose(field, report);
    }
}

/// Where to report a fault that has no place of its own. In a bit stream, that is an `order` against its
/// bytes.
pub fn blamed(item: &Item) -> Span {
    entry(item).and(item.attributes.order).map_or(item.name.span(), |order| order.span)
}

/// Moves the mark of each field that states an `endian` to that word, since a bit stream refuses it.
pub fn mark_orders(item: &Item, term: &mut Sigma, lowered: &Lowered, report: &mut Report) {
    let variants = item.variants.iter().zip(&lowered.variants).filter(|_| entry(item).is_some());
    for ((variant, lowered), arm) in variants.zip(&mut term.arms) {
        for (slot, binder) in lowered.slots.iter().zip(&mut arm.binders) {
            let endian = slot.field.and_then(|field| variant.fields[field].attributes.endian);
            binder.mark = endian.map_or(binder.mark, |endian| Some(report.mark(endian.span)));
        }
    }
}

/// The elements of a `Vec` or of a boxed slice.
fn element(ty: &Type) -> Option<&Type> {
    match wrapped(ty, "Box").map(bare) {
        Some(Type::Slice(slice)) => Some(&slice.elem),
        _ => wrapped(ty, "Vec"),
    }
}

/// Refuses a type that takes whole bytes for its flags, which nobody would expect among bits.
fn refuse_loose(field: &Field, report: &mut Report) {
    let ty = wrapped(&field.ty, "Option").unwrap_or(&field.ty);
    let span = |ty: &Type| span_of(&ty.to_token_stream()).unwrap_or(field.span);
    if field.attributes.opaque && is_named(ty, "bool") {
        report.error(
            span(ty),
            "a `bool` takes one bit in a bit stream, even if it is `opaque`\n\
             help: remove `opaque`, and give it the rest of a byte with `pad_before = 7` or `pad_after = 7`",
        );
    }

    let is_loose = |element: &&Type| tightens(element) && !is_named(element, "bool");
    if let Some(element) = element(ty).filter(is_loose).filter(|_| field.attributes.with.is_none()) {
        report.error(
            span(element),
            "as an element, this would take a whole byte for each `bool` and for each tag in it\n\
             help: make it the field of a struct with `#[rep(bit_stream)]`, and use that as the element",
        );
    }
}
