//! The constant bits of a pattern enum's variants, which prove most variants apart without a layout.

use crate::rep::emit::context::{Context, literal};
use crate::rep::lower::shape::ShapeKind;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::{Coding, Node, Role, Span};
use rig_rep_core::shared::arith::ones;
use rig_rep_core::shared::disjoint::is_wrapped;

/// `Rep::__TAGS`, if the variants' bits have places that no bit order changes.
pub fn tags(cx: &Context<'_>) -> Option<TokenStream> {
    let [Node::Choice { arms, .. }] = cx.tree.nodes else { return None };
    let bits = cx.design.bits.known().filter(|bits| *bits <= 128 && !cx.is_converted())? as usize;
    let mut tags = Vec::new();
    let mut says_anything = false;
    for arm in arms {
        let (mask, value) = constant_bits(&arm.nodes);
        let wrapped = wrapped_type(cx, &arm.nodes, bits);
        says_anything |= mask != 0 || wrapped.is_some();

        let mask = literal(mask);
        let value = literal(value);
        tags.push(match wrapped {
            Some((lowest, ty)) => quote!(__rt::Tags(#mask, #value, #lowest, __rt::nested_tags::<#ty>())),
            None => quote!(__rt::Tags(#mask, #value, 0, &[])),
        });
    }
    says_anything.then(|| quote!(const __TAGS: &'static [__rt::Tags] = &[#(#tags),*];))
}

/// The bits of the word that a variant fixes, and what they hold.
fn constant_bits(nodes: &[Node]) -> (u128, u128) {
    let mut fixed = 0;
    let mut set = 0;
    for node in nodes {
        let Node::Fixed { at, mask, value, role: Role::Tag | Role::Constant | Role::Padding } = node else {
            continue;
        };
        let (Some((lowest, width)), Some(value)) = (in_any_format(at), value.known()) else { continue };
        let mask = mask & ones(width);
        fixed |= mask << lowest;
        set |= (value & mask) << lowest;
    }
    (fixed, set)
}

/// The nested type that a variant of so many bits wraps, with its lowest bit.
fn wrapped_type<'a>(cx: &Context<'a>, nodes: &[Node], bits: usize) -> Option<(usize, &'a TokenStream)> {
    nodes.iter().rev().find_map(|node| {
        let Node::Leaf { place, at, coding: Coding::Plain } = node else { return None };
        let ShapeKind::Opaque(leaf) = &cx.tree.shape_at(place).kind else { return None };
        let (lowest, width) = in_any_format(at)?;
        (is_wrapped(width, bits) && leaf.codec.is_none()).then_some((lowest, &leaf.ty))
    })
}

/// The lowest bit and the width of a span that has some bits, if no format changes them.
fn in_any_format(span: &Span) -> Option<(usize, usize)> {
    let low = span.offset.known()?;
    let width = span.width.known()?;
    (span.absolute && width > 0 && low + width <= 128).then_some((low as usize, width as usize))
}
