//! Errors for declarations that keep the law, but can mean two things.

use crate::generated::format_value;
use crate::rep::emit::context::Context;
use crate::rep::lower::shape::{Shape, ShapeKind};
use crate::support::located;
use crate::support::report::Report;
use crate::syntax::item::Variant;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use rig_rep_core::model::Opaque;
use rig_rep_core::model::layout::{Coding, Node};
use rig_rep_core::model::light::{PushAll, Set};
use rig_rep_core::{Endian, Format};

/// Reports those that the derive can see, and gives an assertion for each that only the compiler can.
pub fn doubts(cx: &Context<'_>, report: &mut Report) -> Vec<TokenStream> {
    tag_is_the_discriminant(cx, report);
    let mut assertions = formats_are_clear(cx);
    for (span, may_be_several) in cx.item.variants.iter().filter_map(Variant::may_mean_several_tags) {
        assertions.push(quote_spanned!(located(span)=> __rt::require_one_tag(#may_be_several);));
    }
    assertions
}

/// For the nested types in fields that have a format.
fn formats_are_clear(cx: &Context<'_>) -> Vec<TokenStream> {
    if cx.is_converted() {
        return Vec::new();
    }
    let mut assertions = Vec::new();
    let mut plain = None;
    let mut seen = Set::new();
    for (field, shape, _) in cx.own_fields() {
        let endian = field.attributes.endian;
        let format = endian.map(|endian| Format::of(endian.value)).or(cx.item.attributes.format());
        let Some(format) = format else { continue };
        let plain = plain.get_or_insert_with(|| plain_leaves(cx));
        let mut leaves = shape.leaves();
        leaves.retain(|leaf| plain.contains(&leaf.name) && !leaf.is_word);
        if let Some(endian) = endian.filter(|_| !leaves.is_empty() && is_only_leaves(shape)) {
            let is_big = endian.value == Endian::Big;
            let types = leaves.iter().map(|leaf| leaf.repr());
            let is_overruled = quote!(#(__rt::overrules_endian::<#types>(#is_big))&&*);
            assertions.push(quote_spanned! {located(endian.span)=>
                __rt::require_endian_heeded(#is_overruled);
            });
        }

        // Once for each type is enough, and an instruction set has thousands of fields.
        let inherits = field.attributes.inherits.is_some();
        leaves.retain(|leaf| format != Format::LITTLE && seen.insert((&leaf.name, format, inherits)));
        for leaf in leaves {
            let ty = leaf.repr();
            let format = format_value(format);
            assertions.push(quote_spanned! {located(field.span)=>
                __rt::require_clear_order::<#ty>(#format, #inherits);
            });
        }
    }
    assertions
}

/// The opaque leaves that are stored in their own layout, and not as a code.
fn plain_leaves<'a>(cx: &Context<'a>) -> Set<&'a Opaque> {
    let mut names = Set::new();
    let mut pending = Vec::from_iter(cx.tree.nodes);
    while let Some(node) = pending.pop() {
        if let Node::Leaf { place, coding: Coding::Plain, .. } = node {
            if let ShapeKind::Opaque(leaf) = &cx.tree.shape_at(place).kind {
                names.insert(&leaf.name);
            }
        }
        for nodes in node.lists() {
            pending.push_all(nodes);
        }
    }
    names
}

/// For the variant after a catch-all, where Rust's discriminants are meant to be the tags.
fn tag_is_the_discriminant(cx: &Context<'_>, report: &mut Report) {
    let ShapeKind::Adt(adt) = &cx.tree.shape.kind else { return };
    let Some(catch_all) = adt.variants.iter().position(|variant| variant.is_catch_all()) else { return };
    let (before, [next, ..]) = cx.item.variants.split_at(catch_all + 1) else { return };
    let is_written = |variant: &Variant| {
        variant.discriminant.is_some()
            || variant.attributes.tag_span().is_some()
            || variant.attributes.pattern.is_some()
    };
    let last_written = before.iter().rfind(|variant| is_written(variant));
    if last_written.is_some_and(|variant| variant.attributes.tag_span().is_none()) && !is_written(next) {
        report.error(
            next.name.span(),
            format!(
                "`{}` could have two tags: Rust counts on from the catch-all before it, but tags skip a \
                 catch-all\n\
                 help: for Rust's number, write that as its discriminant\n\
                 help: for the tag after the previous variant's, write that in `#[rep(tag = ..)]`, or move \
                 the catch-all to the end",
                next.name
            ),
        );
    }
}

/// Whether no number in it is laid out by this derive, which would follow a field's `endian`.
fn is_only_leaves(shape: &Shape) -> bool {
    let mut has_number = false;
    shape.walk(&mut |part| has_number |= matches!(part.kind, ShapeKind::Base(base) if base.bits() > 8));
    !has_number
}
