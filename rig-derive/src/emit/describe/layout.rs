//! The layout as a constant, for fingerprints and diagrams.

use crate::emit::context::{Context, Numbers, Tree, join, literal};
use crate::lower::shape::Kind;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::Format;
use rig_rep_core::arith::{Op, ones};
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Coding, Digit, Node, Padding, Place, Role, Span};

struct Describer<'a> {
    tree: Tree<'a>,
    numbers: &'a Numbers<'a>,
}

fn format_tokens(format: Format) -> TokenStream {
    let (endian, order) = (
        format_ident!("{}", format!("{:?}", format.endian)),
        format_ident!("{}", format!("{:?}", format.order)),
    );
    quote!(__rt::Format { endian: __rt::Endian::#endian, order: __rt::Order::#order })
}

fn path(place: &Place) -> Literal {
    let mut bytes = Vec::new();
    for mut step in place.0[Tree::outer_steps(place)..].iter().copied() {
        while step >= 0x80 {
            bytes.push(step as u8 | 0x80);
            step >>= 7;
        }
        bytes.push(step as u8);
    }
    Literal::byte_string(&bytes)
}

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

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(__rt::None), |value| quote!(__rt::Some(#value)))
}

pub fn layout(cx: &Context<'_>) -> TokenStream {
    let (attributes, name) = (&cx.item.attributes, syn::ext::IdentExt::unraw(&cx.item.name).to_string());
    let (tree, numbers, ty) = (cx.tree, &cx.numbers, &cx.item.ty);
    let ignores = attributes.padding == Some(Padding::Ignore);
    let is_loose = |node: &Node| {
        matches!(node, Node::Padding { ignored: true, .. } | Node::Fixed { role: Role::Ignored, .. })
    };
    let is_validated = tree.shape.is_validated();
    numbers.scope(|| {
        let inhabited = (!cx.design.inhabited.is(1)).then(|| numbers.wide(&cx.design.inhabited));
        let fields = [
            attributes.format().map(format_tokens).map(|format| quote!(stated: __rt::Some(#format))),
            tree.any(|node| matches!(node, Node::Frame { endian: Some(_), .. })).then(|| quote!(has_pinned: true)),
            (ignores || tree.any(is_loose)).then(|| quote!(canonical: false)),
            ignores.then(|| quote!(ignores_padding: true)),
            cx.keeps_order().then(|| quote!(keeps_order: true)),
            tree.any(is_bit_field).then(|| quote!(has_bit_fields: true)),
            cx.design.derivation.as_ref().map(|derivation| quote!(derivation: #derivation)),
            inhabited.map(|inhabited| quote!(inhabited: #inhabited != 0)),
            is_validated.then(|| quote!(has_guard: true)),
            // The nodes of a stage are not those that the type is stored in.
            (is_validated && cx.design.staged.is_none()).then(|| quote!(guard: __rt::Some(|__x, __o| __rt::guard::<#ty>(__x, __o).is_some()))),
        ];
        let (fields, nodes) = (fields.into_iter().flatten(), Describer { tree, numbers }.describe(tree.nodes));
        let (bits, leaves) = (numbers.size(&cx.design.bits), tree.shape.leaves().into_iter().map(|leaf| leaf.layout()));
        quote!(&__rt::Layout { nodes: #nodes, #(#fields,)* ..__rt::Layout::around(#name, #bits, &[#(#leaves),*]) })
    })
}

impl Describer<'_> {
    fn describe(&self, nodes: &[Node]) -> TokenStream {
        let nodes = nodes.iter().map(|node| self.describe_node(node));
        quote!(&[#(#nodes),*])
    }

    fn describe_span(&self, span: &Span) -> TokenStream {
        let (offset, width) = (self.numbers.size(&span.offset), self.numbers.size(&span.width));
        if span.absolute { quote!(__rt::abs(#offset, #width)) } else { quote!(__rt::seq(#offset, #width)) }
    }

    /// The `name` and `path` fields.
    fn named(&self, place: Option<&Place>) -> TokenStream {
        let (name, path) = (
            place.map_or_else(String::new, |place| self.tree.name(place)),
            path(place.unwrap_or(&Place::ROOT)),
        );
        quote!(name: #name, path: #path)
    }

    fn describe_node(&self, node: &Node) -> TokenStream {
        match node {
            Node::Leaf { place, at, coding } => self.describe_leaf(place, at, *coding),
            Node::Flag { place, at, bit, inverted } => {
                let (named, at, bit) = (self.named(Some(place)), self.describe_span(at), *bit as usize);
                quote!(__rt::Node::Flag { #named, at: #at, bit: #bit, inverted: #inverted })
            }
            Node::Fixed { at, mask, value, role } => {
                // Each part of a description is checked as an expression, so the commonest have short forms.
                if let (Role::Tag, Some(0), Some(width @ ..=128), Some(value)) =
                    (role, at.offset.known(), at.width.known(), value.known())
                {
                    let (mask, value) = (literal(mask & ones(width as usize)), literal(value));
                    let (tag, width) =
                        (if at.absolute { quote!(low_tag) } else { quote!(first_tag) }, literal(width));
                    return quote!(__rt::#tag(#width, #mask, #value));
                }
                let mask = self.numbers.wide(&Num::apply(Op::Truncate, [(*mask).into(), at.width.clone()]));
                let (at, value, role) = (
                    self.describe_span(at),
                    self.numbers.wide(value),
                    format_ident!("{}", format!("{role:?}")),
                );
                quote!(__rt::fixed(#at, #mask, #value, __rt::Role::#role))
            }
            Node::Padding { at, ignored } => {
                let at = self.describe_span(at);
                quote!(__rt::padding(#at, #ignored))
            }
            Node::Live(live) => {
                let live = self.numbers.wide(live);
                quote!(__rt::Node::Live(#live != 0))
            }
            Node::Choice { place, arms, .. } => {
                let (named, outer, shape) =
                    (self.named(Some(place)), self.tree.name(place), self.tree.shape_at(place));
                let arms = arms.iter().enumerate().map(|(index, arm)| {
                    let (name, catch_all, nodes) =
                        (join(&outer, &shape.arm_name(index)), arm.catch_all, self.describe(&arm.nodes));
                    quote!(__rt::Arm { name: #name, catch_all: #catch_all, nodes: #nodes })
                });
                quote!(__rt::Node::Choice { #named, arms: &[#(#arms),*] })
            }
            Node::Array { place, at, stride, len, nodes } => {
                let (named, at, stride, len, nodes) = (
                    self.named(place.as_ref()),
                    self.describe_span(at),
                    self.numbers.size(stride),
                    self.numbers.size(len),
                    self.describe(nodes),
                );
                quote!(__rt::Node::Array { #named, at: #at, stride: #stride, len: #len, nodes: #nodes })
            }
            Node::Frame { at, endian, nodes } => {
                let (at, format, nodes) = (
                    self.describe_span(at),
                    option(endian.map(Format::of).map(format_tokens)),
                    self.describe(nodes),
                );
                quote!(__rt::Node::Frame { at: #at, format: #format, nodes: #nodes })
            }
            Node::Scatter { width, pieces, nodes } => {
                let pieces = pieces
                    .iter()
                    .map(|piece| (piece.from, self.describe_span(&piece.at)))
                    .map(|(from, at)| quote!(__rt::Piece { from: #from, at: #at }));
                let (width, nodes) = (self.numbers.size(width), self.describe(nodes));
                quote!(__rt::Node::Scatter { width: #width, pieces: &[#(#pieces),*], nodes: #nodes })
            }
            Node::Number { at, bias, digits, .. } => {
                let (at, bias, digits) = (
                    self.describe_span(at),
                    self.numbers.wide(bias),
                    digits.iter().map(|digit| self.describe_digit(digit)),
                );
                quote!(__rt::Node::Number { at: #at, bias: #bias, digits: &[#(#digits),*] })
            }
            Node::Powers { place, at, powers, nodes } => {
                let (named, at, radix, width, nodes) = (
                    self.named(place.as_ref()),
                    self.describe_span(at),
                    self.numbers.radix(powers),
                    self.numbers.size(&powers.width),
                    self.describe(nodes),
                );
                quote!(__rt::Node::Powers { #named, at: #at, radix: #radix, width: #width, nodes: #nodes })
            }
        }
    }

    fn describe_leaf(&self, place: &Place, at: &Span, coding: Coding) -> TokenStream {
        let (shape, name) = (self.tree.shape_at(place), self.tree.name(place));
        let stored = shape.stored();
        let of = match &shape.kind {
            Kind::Opaque(leaf) if leaf.codec.is_some() => leaf.layout(),
            _ if coding == Coding::Plain => {
                let ([offset, width], path) =
                    ([&at.offset, &at.width].map(|num| self.numbers.wide(num)), path(place));
                let leaf = if at.absolute { quote!(abs_leaf) } else { quote!(seq_leaf) };
                return quote!(__rt::#leaf::<#stored>(#name, #path, #offset, #width));
            }
            _ => quote!(__rt::nested::<#stored>()),
        };
        let (at, path) = (self.describe_span(at), path(place));
        let coding = format_ident!("{}", format!("{coding:?}"));
        quote!(__rt::Node::Leaf { name: #name, path: #path, at: #at, of: #of, coding: __rt::Coding::#coding })
    }

    fn describe_digit(&self, Digit { width, low, radix, limit, carry, nodes }: &Digit) -> TokenStream {
        let ([low, carry], [radix, limit]) = (
            [low, carry].map(|span| self.describe_span(span)),
            [radix, limit].map(|num| self.numbers.wide(num)),
        );
        let (width, nodes) = (self.numbers.size(width), self.describe(nodes));
        quote!(__rt::Digit { width: #width, low: #low, radix: #radix, limit: #limit, carry: #carry, nodes: #nodes })
    }
}
