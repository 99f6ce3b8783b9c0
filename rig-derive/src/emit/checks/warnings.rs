//! Warnings for layouts that keep the law, but are probably not what their author meant.

use crate::emit::context::Context;
use crate::lower::is_inlined;
use crate::lower::shape::{Kind, Shape};
use crate::syntax::item::Variant;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use rig_rep_core::Endian;
use rig_rep_core::model::Opaque;
use rig_rep_core::model::layout::{Coding, Node};
use std::collections::HashSet;

struct Warning {
    /// Which constant of the runtime's `Warning` has the text.
    name: &'static str,
    span: Span,
    /// The constant expression that says whether to warn.
    is_due: TokenStream,
}

/// The items that work out which warnings are due, and those that give them.
pub fn warnings(cx: &Context<'_>) -> (TokenStream, TokenStream) {
    let mut all = format_warnings(cx);
    all.extend(cx.item.variants.iter().filter_map(several_tags));
    all.extend(skipped_discriminant(cx));
    // What is due must be known outside any impl, and so without the item's parameters.
    let ty = cx.item.concrete();
    let is_nameable = |due: &TokenStream| cx.item.is_closed(due) && !is_inlined(due);
    all.retain(|warning| ty.is_some() || is_nameable(&warning.is_due));
    if all.is_empty() {
        return (quote!(), quote!());
    }
    let (ty, head) = match ty {
        Some(ty) => {
            let own = &cx.item.ty;
            (ty, cx.implement(&quote!(__Due<#own>)))
        }
        None => (quote!(()), quote!(impl __Due<()>)),
    };
    let due = all.iter().map(|warning| &warning.is_due);
    let given = all.iter().enumerate().map(|(index, Warning { name, span, .. })| {
        // The compiler is silent about what is deprecated, unless the span is wholly the user's.
        let (name, warning) =
            (Ident::new(name, *span), quote!(__rt::Warning::<{ <__Due<#ty>>::ALL[#index] }>));
        quote_spanned!(*span=> let () = <#warning>::#name;)
    });
    (
        quote!(#head { const ALL: &'static [__rt::bool] = &[#(#due),*]; }),
        quote!(struct __Due<__T>(__T); #(#given)*),
    )
}

/// For the nested types that do not follow the format which a field is in.
fn format_warnings(cx: &Context<'_>) -> Vec<Warning> {
    let (Kind::Adt(adt), None) = (&cx.tree.shape.kind, &cx.design.staged) else { return Vec::new() };
    let (mut warnings, mut plain, mut seen) = (Vec::new(), None, HashSet::new());
    for (field, lowered) in cx.item.fields().zip(adt.fields()) {
        let endian = field.attributes.endian;
        let is_big = endian.map(|endian| endian.value == Endian::Big);
        let is_msb_first = is_big.unwrap_or(cx.item.attributes.is_msb_first());
        if endian.is_none() && !is_msb_first {
            continue;
        }
        let (plain, mut leaves) = (plain.get_or_insert_with(|| plain_leaves(cx)), lowered.shape.leaves());
        leaves.retain(|leaf| plain.contains(&leaf.name) && !leaf.is_word);
        if let Some(endian) = endian.filter(|_| !leaves.is_empty() && is_only_leaves(&lowered.shape)) {
            let types = leaves.iter().map(|leaf| leaf.repr());
            let is_due = quote!(#(__rt::overrules_endian::<#types>(#is_big))&&*);
            warnings.push(Warning { name: "ENDIAN_IS_IGNORED", span: endian.span, is_due });
        }
        // Once for each type is enough, and an instruction set has thousands of fields.
        leaves.retain(|leaf| is_msb_first && seen.insert(&leaf.name));
        if !leaves.is_empty() {
            let types = leaves.iter().map(|leaf| leaf.repr());
            let is_due = quote!(#(__rt::resists_order::<#types>())||*);
            warnings.push(Warning { name: "ORDER_IS_NOT_INHERITED", span: field.span, is_due });
        }
    }
    warnings
}

/// The opaque leaves that are stored in their own layout, and not as a code.
fn plain_leaves<'a>(cx: &Context<'a>) -> HashSet<&'a Opaque> {
    let (mut names, mut pending) = (HashSet::new(), Vec::from_iter(cx.tree.nodes));
    while let Some(node) = pending.pop() {
        if let Node::Leaf { place, coding: Coding::Plain, .. } = node {
            if let Kind::Opaque(leaf) = &cx.tree.shape_at(place).kind {
                names.insert(&leaf.name);
            }
        }
        pending.extend(node.lists().into_iter().flatten());
    }
    names
}

/// For the variant after a catch-all, where Rust's discriminants are meant to be the tags.
fn skipped_discriminant(cx: &Context<'_>) -> Option<Warning> {
    let Kind::Adt(adt) = &cx.tree.shape.kind else { return None };
    let (before, [next, ..]) =
        cx.item.variants.split_at(adt.variants.iter().position(|variant| variant.is_catch_all())? + 1)
    else {
        return None;
    };
    let is_written = |variant: &Variant| {
        variant.discriminant.is_some()
            || variant.attributes.tag_span().is_some()
            || variant.attributes.pattern.is_some()
    };
    let counts_on = before.iter().rfind(|variant| is_written(variant))?.attributes.tag_span().is_none();
    (counts_on && !is_written(next)).then(|| Warning {
        name: "TAG_IS_NOT_THE_DISCRIMINANT",
        span: next.name.span(),
        is_due: quote!(true),
    })
}

/// Whether no number in it is laid out by this derive, which would follow a field's `endian`.
fn is_only_leaves(shape: &Shape) -> bool {
    let mut has_number = false;
    shape.walk(&mut |part| has_number |= matches!(part.kind, Kind::Base(base) if base.bits() > 8));
    !has_number
}

fn several_tags(variant: &Variant) -> Option<Warning> {
    let (span, is_due) = variant.may_mean_several_tags()?;
    Some(Warning { name: "TAG_IS_ONE_NUMBER", span, is_due })
}
