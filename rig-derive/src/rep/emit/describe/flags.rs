//! The facts about a layout that need none of its nodes.

use crate::rep::emit::context::{Context, is_loose, ruled};
use crate::rep::lower::shape::ShapeKind;
use crate::syntax::text_of;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::Opaque;
use rig_rep_core::model::layout::{Coding, Node};
use rig_rep_core::model::light::Set;
use rig_rep_core::shared::flags::Flags;

/// Whether a node is known not to be whole bytes, or is a code, which seldom is.
fn is_bit_field(node: &Node) -> bool {
    match node {
        Node::Leaf { at, coding: Coding::Plain, .. } | Node::Fixed { at, .. } => {
            [&at.offset, &at.width].iter().any(|bits| bits.known().is_some_and(|bits| bits % 8 != 0))
        }
        _ => matches!(
            node,
            Node::Leaf { .. } | Node::Scatter { .. } | Node::Number { .. } | Node::Powers { .. }
        ),
    }
}

/// Whether the item follows its parent's format without saying so.
fn leaves_order_open(cx: &Context<'_>) -> bool {
    let attributes = &cx.item.attributes;
    attributes.format().is_none() && attributes.word.is_none() && attributes.inherits.is_none()
}

/// Whether it is a tag that fills its container, which no order changes. Most nested types are.
fn is_bare_tag(cx: &Context<'_>) -> bool {
    !cx.tree.any(|node| match node {
        Node::Choice { .. } => false,
        Node::Fixed { at, .. } => at.width != cx.design.bits,
        _ => true,
    })
}

/// The types of the fields that pass their parent's format on without saying so.
fn undecided_leaves<'a>(cx: &Context<'a>) -> Set<&'a Opaque> {
    let fields = cx.own_fields().into_iter().filter(|(field, ..)| {
        leaves_order_open(cx) && field.attributes.inherits.is_none() && field.attributes.endian.is_none()
    });
    let mut names = Set::new();
    for (_, shape, _) in fields {
        for leaf in shape.leaves() {
            names.insert(&leaf.name);
        }
    }
    names
}

/// The value of `Rep::__FLAGS`.
pub fn flags(cx: &Context<'_>) -> TokenStream {
    let Flags(known) = known_flags(cx);
    let nested = nested_flags(cx);
    let inhabited = &cx.design.inhabited;
    cx.numbers.scope(&|| {
        let empty = inhabited.known().is_none().then(|| {
            let inhabited = cx.numbers.wide(inhabited);
            quote!(.and(__rt::Flags::EMPTY, #inhabited == 0))
        });
        quote!(__rt::Flags(#known) #nested #empty)
    })
}

/// Those that the macro can work out.
fn known_flags(cx: &Context<'_>) -> Flags {
    let attributes = &cx.item.attributes;
    let tree = cx.tree;
    let ignores = cx.ignores_padding();
    let mut skips = false;
    tree.shape.walk(&mut |part| skips |= matches!(part.kind, ShapeKind::Skipped));

    let mut flags = Flags::stating(attributes.format());
    for rule in ruled(tree.shape) {
        flags = flags.and(rule.flag, true);
    }
    flags
        .and(Flags::PINNED, tree.any(|node| matches!(node, Node::Frame { endian: Some(_), .. })))
        .and(Flags::LOSSY, ignores || tree.any(is_loose))
        .and(Flags::IGNORES_PADDING, ignores)
        .and(Flags::KEEPS_PADDING, cx.keeps_padding())
        .and(Flags::ONLY_ORDER, attributes.format().is_some() && attributes.endian.is_none())
        .and(Flags::ASCENDS, attributes.ordered.is_some())
        .and(Flags::WORD, attributes.word.is_some())
        .and(Flags::COUNTS_DOWN, attributes.counts_down.is_some())
        .and(Flags::HAS_WORD, cx.word_type().is_some())
        .and(Flags::SIGNED_WORD, cx.word_type().is_some_and(|word| text_of(word).starts_with("__rt::i")))
        .and(Flags::CLEARS, cx.has_flags())
        .and(Flags::HOLDS_CLEARS, cx.inlines_flags())
        .and(Flags::KEEPS_ORDER, cx.keeps_order())
        .and(Flags::BIT_FIELDS, tree.any(is_bit_field))
        .and(Flags::GUARD, tree.shape.is_validated())
        .and(Flags::VALIDATES, tree.shape.is_validated())
        .and(Flags::SKIPS, skips)
        .and(Flags::NEWTYPE, cx.item.is_newtype())
        .and(Flags::HAS_RESET, cx.reset_of_fields().is_some())
        .and(Flags::UNDECIDED, cx.word_type().is_some() && leaves_order_open(cx) && !is_bare_tag(cx))
        .and(Flags::EMPTY, cx.design.inhabited.is(0))
}

/// The method calls that add those of the nested types.
fn nested_flags(cx: &Context<'_>) -> TokenStream {
    let tree = cx.tree;
    let undecided = undecided_leaves(cx);
    let leaves = tree.shape.leaves().into_iter().map(|leaf| {
        let ty = &leaf.ty;
        let is_undecided = undecided.contains(&leaf.name);
        match &leaf.codec {
            Some(codec) => {
                let repr = leaf.repr();
                let decided = (!is_undecided).then(|| quote!(.decided()));
                quote!(.around(__rt::Adapted::<#codec, #ty>::FLAGS #decided, <#repr as __rt::Rep>::BITS))
            }
            None if leaf.is_word => quote!(.with_word::<#ty>()),
            None if is_undecided => quote!(.with::<#ty>()),
            None => quote!(.with_inheriting::<#ty>()),
        }
    });
    let deeper = (leaves.len() > 0).then(|| quote!(.deeper()));
    let resets = cx.reset_of_nested_types().map(|_| {
        let types = tree.shape.leaves().into_iter().map(|leaf| leaf.repr());
        let keep = quote!(#(<#types as __rt::Rep>::__FLAGS.has(__rt::Flags::KEEPS_PADDING))||*);
        quote!(.and(__rt::Flags::RESETS_INSIDE, #keep))
    });
    quote!(#(#leaves)* #deeper #resets)
}
