//! The constant bits of a pattern enum's variants, which prove most variants apart without a layout.

use crate::rep::emit::context::{Context, literal};
use crate::rep::lower::shape::Kind;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::{Coding, Node, Role, Span};
use rig_rep_core::shared::arith::ones;

/// `Rep::__TAGS`, if the variants' bits have places that no bit order changes.
pub fn tags(cx: &Context<'_>) -> Option<TokenStream> {
    let [Node::Choice { arms, .. }] = cx.tree.nodes else { return None };
    let bits = cx.design.bits.known().filter(|bits| *bits <= 128 && !cx.is_converted())? as usize;
    let mut tags = Vec::new();
    let mut says_anything = false;
    for arm in arms {
        let mut all = 0;
        let mut set = 0;
        let mut wrapped = None;
        for node in &arm.nodes {
            match node {
                Node::Fixed { at, mask, value, role: Role::Tag | Role::Constant | Role::Padding } => {
                    if let (Some((low, width)), Some(value)) = (place(at), value.known()) {
                        let mask = mask & ones(width);
                        all = all | mask << low;
                        set = set | (value & mask) << low;
                    }
                }
                Node::Leaf { place: own, at, coding: Coding::Plain } => {
                    // To open an operand would multiply the cases, and seldom tell them apart.
                    match (place(at), &cx.tree.shape_at(own).kind) {
                        (Some((low, width)), Kind::Opaque(leaf))
                            if 2 * width >= bits && leaf.codec.is_none() =>
                        {
                            wrapped = Some((low, &leaf.ty));
                        }
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        says_anything |= all != 0 || wrapped.is_some();
        let inner =
            wrapped.map_or_else(|| quote!(0, &[]), |(low, ty)| quote!(#low, __rt::nested_tags::<#ty>()));
        let all = literal(all);
        let set = literal(set);
        tags.push(quote!(__rt::Tags(#all, #set, #inner)));
    }
    says_anything.then(|| quote!(const __TAGS: &'static [__rt::Tags] = &[#(#tags),*];))
}

/// The lowest bit and the width of a span that has some bits.
fn place(span: &Span) -> Option<(usize, usize)> {
    let low = span.offset.known()?;
    let width = span.width.known()?;
    (span.absolute && width > 0 && low + width <= 128).then_some((low as usize, width as usize))
}
