//! `tag()` on the packed forms, which gives what `Tagged` gives for the plain value and reads no payload.

use super::methods::{Access, Block, Method, Methods};
use super::names::claim;
use super::payloads::Payload;
use super::source::Reach;
use super::tags::Tags;
use super::variants::{Index, Indices, pattern};
use crate::rep::emit::context::Word;
use crate::rep::emit::packing::Generator;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::{Arm, Coding, Node, Place, Role, Span};
use rig_rep_core::model::light::Set;
use rig_rep_core::shared::arith::ones;

/// Adds it, if the enum has tags.
pub fn getter(
    generator: &Generator<'_>,
    indices: &Indices,
    methods: &mut Methods<'_>,
    taken: &mut Set<String>,
) {
    let cx = generator.cx;
    let Some(tags) = Tags::new(cx) else { return };
    let Some(arms) = cx.tree.variant_arms() else { return };
    let name = claim("tag".into(), proc_macro2::Span::call_site(), taken);
    let access = &Access { visibility: quote!(pub), ..Access::default() };
    for (block, index) in indices {
        let is_const = *block == Block::ConstGetters;
        let reach = Reach { cx, is_const, is_free: false };
        let body = cx.numbers.scope(&|| body(generator, &tags, arms, reach, index.as_ref()));
        methods.add(Method {
            name: name.clone(),
            docs: quote!(),
            access,
            block: *block,
            is_const,
            value: None,
            returns: tags.int.clone(),
            body,
        });
    }
}

/// Most tags are just their bits. The variant's `index` tells the others, such as those with `also`.
fn body(
    generator: &Generator<'_>,
    tags: &Tags<'_>,
    arms: &[Arm],
    reach: Reach<'_>,
    index: Option<&Index>,
) -> TokenStream {
    let cx = generator.cx;
    let is_direct = matches!(cx.tree.root_choice(), Some((_, true))) && !cx.is_converted();
    let mut span = None;
    let mut others = Vec::new();
    for (arm, stored) in arms.iter().enumerate().filter(|(_, arm)| arm.is_live()) {
        match verbatim_span(tags, arm, stored).filter(|_| is_direct) {
            Some(at) if *span.get_or_insert(at) == at => {}
            _ => others.push(arm),
        }
    }

    let bits = span.map(|span| {
        let (source, at) = reach.source();
        let bits = Word::of(&span.width).get(&at.part(span, &cx.numbers));
        let tag = tags.extended(&if tags.is_signed { quote!(#bits as __rt::u128) } else { bits });
        quote! {
            #source
            #tag
        }
    });
    let of_variant = |arm: usize| match &tags.table.tags[arm].value {
        Some(tag) => tags.constant(tag),
        None => {
            let raw = Payload { generator, adt: tags.adt, arm, fields: &[0] }.read(reach);
            let tag = tags.held(&tags.adt.variants[arm]);
            quote! {
                let __code = &#raw;
                #tag
            }
        }
    };

    // Without any bits to read, the last variant takes the default case.
    let otherwise = bits.or_else(|| others.pop().map(of_variant)).unwrap_or_default();
    if others.is_empty() {
        return otherwise;
    }
    let Some(index) = index else {
        // There is no payload to read.
        let value = reach.value();
        return tags.of_value(&quote!(&#value));
    };

    let index = index.of(&quote!(self));
    let patterns = others.iter().map(|&arm| pattern(tags.adt, arm));
    let cases = others.iter().map(|&arm| of_variant(arm));
    quote! {
        match #index {
            #(#patterns => { #cases })*
            _ => { #otherwise }
        }
    }
}

/// The bits of an arm that are always its tag, once [extended](Tags::extended).
fn verbatim_span<'a>(tags: &Tags<'_>, arm: usize, stored: &'a Arm) -> Option<&'a Span> {
    let has_table_width = |at: &Span| at.width == tags.table.width && !tags.is_sign_unknown;
    let Some(tag) = &tags.table.tags[arm].value else {
        let holder = Place::ROOT.child(arm as u32).child(0);
        return stored.nodes.iter().find_map(|node| match node {
            Node::Leaf { place, at, coding: Coding::Plain } if *place == holder && has_table_width(at) => {
                Some(at)
            }
            _ => None,
        });
    };

    let Node::Fixed { at, mask, value, role: Role::Tag } = stored.nodes.iter().find(|node| node.selects())?
    else {
        return None;
    };
    let is_whole = *mask == ones(at.width.known().unwrap_or(128) as usize);
    let is_the_tag = *value == tags.truncated(tag);
    (is_whole && is_the_tag && (has_table_width(at) || !tags.is_signed)).then_some(at)
}
