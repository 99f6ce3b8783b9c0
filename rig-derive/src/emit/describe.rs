//! The layout as a constant, for errors, fingerprints and diagrams.

use super::{Emitter, format_tokens};
use crate::lower::shape::{Kind, Shape};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::Format;
use rig_rep_core::arith::Op;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Coding, Digit, Node, Padding, Place, Role, Span};
use std::fmt::Write;

/// The steps of a place that come after the innermost array that is a loop.
fn local(place: &Place) -> usize {
    place.0.iter().rposition(|step| *step == Place::EACH).map_or(0, |each| each + 1)
}

fn path(place: &Place) -> Literal {
    let mut bytes = Vec::new();
    for mut step in place.0[local(place)..].iter().copied() {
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

pub fn join(outer: &str, inner: &str) -> String {
    if outer.is_empty() || inner.is_empty() || inner.starts_with('[') {
        format!("{outer}{inner}")
    } else {
        format!("{outer}.{inner}")
    }
}

impl Emitter<'_> {
    /// The name of a place, from the type or the array element around it.
    pub(super) fn name(&self, place: &Place) -> String {
        let start = local(place);
        let outer: &Shape =
            match start.checked_sub(1).map(|each| &self.shape_at(&Place(place.0[..each].to_vec())).kind) {
                Some(Kind::Array(element, _)) => element,
                _ => self.shape,
            };
        let mut name = String::new();
        outer.at(&place.0[start..], &mut |part| {
            let _ = write!(name, ".{part}");
        });
        name.trim_start_matches('.').replace(".[", "[")
    }

    pub(super) fn layout(&self) -> TokenStream {
        self.numbered(|| {
            let (attributes, name) = (&self.item.attributes, syn::ext::IdentExt::unraw(&self.item.name).to_string());
            let has = |test: fn(&Node) -> bool| self.nodes.iter().any(|node| node.any(&mut |node| test(node)));
            let ignores = attributes.padding == Some(Padding::Ignore);
            let is_loose = ignores || has(|node| matches!(node, Node::Padding { ignored: true, .. } | Node::Fixed { role: Role::Ignored, .. }));
            let fields = [
                attributes.format().map(format_tokens).map(|format| quote!(stated: __rt::Some(#format))),
                has(|node| matches!(node, Node::Frame { endian: Some(_), .. })).then(|| quote!(has_pinned: true)),
                is_loose.then(|| quote!(canonical: false)),
                ignores.then(|| quote!(ignores_padding: true)),
                self.keeps_order().then(|| quote!(keeps_order: true)),
                has(is_bit_field).then(|| quote!(has_bit_fields: true)),
                self.design.derivation.as_ref().map(|derivation| quote!(derivation: #derivation)),
                (!self.design.inhabited.is(1)).then(|| self.wide(&self.design.inhabited)).map(|inhabited| quote!(inhabited: #inhabited != 0)),
                self.shape.is_validated().then(|| {
                    let ty = &self.item.ty;
                    let read = match self.design.staged {
                        // These nodes are the stage's, and not those that the type is stored in.
                        Some(_) => quote!(Self::read(&__rt::Word(__x), __rt::Frame::raw(Self::LAYOUT, true))),
                        None => quote!(__rt::guard::<#ty>(__x, __o)),
                    };
                    quote!(guard: __rt::Some(|__x, __o| #read.is_some()))
                }),
            ];
            let (fields, nodes, bits) = (fields.into_iter().flatten(), self.describe(self.nodes), self.size(&self.design.bits));
            let leaves = self.shape.leaves().into_iter().map(|leaf| leaf.layout());
            quote!(&__rt::Layout { nodes: #nodes, #(#fields,)* ..__rt::Layout::around(#name, #bits, &[#(#leaves),*]) })
        })
    }

    /// Whether it has a catch-all that takes the words which the other variants refuse.
    pub(super) fn takes_refused_words(&self) -> bool {
        matches!(self.nodes, [Node::Choice { arms, direct: false, .. }] if arms.iter().any(|arm| arm.catch_all))
    }

    /// Whether it has such a catch-all, and inherits its format.
    pub(super) fn keeps_order(&self) -> bool {
        self.item.attributes.format().is_none() && self.takes_refused_words()
    }

    /// Makes `__f` the frame that the type's parts lie in, if that is not the one it is given.
    pub(super) fn keep_order(&self) -> Option<TokenStream> {
        let ty = &self.item.ty;
        self.keeps_order().then(|| quote!(let __f = <#ty as __rt::Rep>::LAYOUT.ordered(__f);))
    }

    fn describe(&self, nodes: &[Node]) -> TokenStream {
        let nodes = nodes.iter().map(|node| self.describe_node(node));
        quote!(&[#(#nodes),*])
    }

    fn describe_span(&self, span: &Span) -> TokenStream {
        let span = self.span(span);
        quote!(__rt::#span)
    }

    /// The `name` and `path` fields.
    fn named(&self, place: Option<&Place>) -> TokenStream {
        let (name, path) =
            (place.map_or_else(String::new, |place| self.name(place)), path(place.unwrap_or(&Place::ROOT)));
        quote!(name: #name, path: #path)
    }

    fn describe_node(&self, node: &Node) -> TokenStream {
        match node {
            Node::Leaf { place, at, coding } => self.describe_leaf(place, &self.describe_span(at), *coding),
            Node::Flag { place, at, bit, inverted } => {
                let (named, at, bit) = (self.named(Some(place)), self.describe_span(at), *bit as usize);
                quote!(__rt::Node::Flag { #named, at: #at, bit: #bit, inverted: #inverted })
            }
            Node::Fixed { at, mask, value, role } => {
                let mask = self.wide(&Num::apply(Op::Truncate, [(*mask).into(), at.width.clone()]));
                let (at, value, role) =
                    (self.describe_span(at), self.wide(value), format_ident!("{}", format!("{role:?}")));
                quote!(__rt::fixed(#at, #mask, #value, __rt::Role::#role))
            }
            Node::Padding { at, ignored } => {
                let at = self.describe_span(at);
                quote!(__rt::padding(#at, #ignored))
            }
            Node::Live(live) => {
                let live = self.wide(live);
                quote!(__rt::Node::Live(#live != 0))
            }
            Node::Choice { place, arms, .. } => {
                let (named, outer, shape) = (self.named(Some(place)), self.name(place), self.shape_at(place));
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
                    self.size(stride),
                    self.size(len),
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
                let (width, nodes) = (self.size(width), self.describe(nodes));
                quote!(__rt::Node::Scatter { width: #width, pieces: &[#(#pieces),*], nodes: #nodes })
            }
            Node::Number { at, bias, digits, .. } => {
                let (at, bias, digits) = (
                    self.describe_span(at),
                    self.wide(bias),
                    digits.iter().map(|digit| self.describe_digit(digit)),
                );
                quote!(__rt::Node::Number { at: #at, bias: #bias, digits: &[#(#digits),*] })
            }
            Node::Powers { place, at, powers, nodes } => {
                let (named, at, radix, width, nodes) = (
                    self.named(place.as_ref()),
                    self.describe_span(at),
                    self.radix(powers),
                    self.size(&powers.width),
                    self.describe(nodes),
                );
                quote!(__rt::Node::Powers { #named, at: #at, radix: #radix, width: #width, nodes: #nodes })
            }
        }
    }

    fn describe_leaf(&self, place: &Place, at: &TokenStream, coding: Coding) -> TokenStream {
        let (shape, name, path) = (self.shape_at(place), self.name(place), path(place));
        let stored = Self::stored(shape);
        let of = match &shape.kind {
            Kind::Opaque(leaf) if leaf.codec.is_some() => leaf.layout(),
            _ if coding == Coding::Plain => return quote!(__rt::leaf::<#stored>(#name, #path, #at)),
            _ => quote!(__rt::nested::<#stored>()),
        };
        let coding = format_ident!("{}", format!("{coding:?}"));
        quote!(__rt::Node::Leaf { name: #name, path: #path, at: #at, of: #of, coding: __rt::Coding::#coding })
    }

    fn describe_digit(&self, Digit { width, low, radix, limit, carry, nodes }: &Digit) -> TokenStream {
        let ([low, carry], [radix, limit]) =
            ([low, carry].map(|span| self.describe_span(span)), [radix, limit].map(|num| self.wide(num)));
        let (width, nodes) = (self.size(width), self.describe(nodes));
        quote!(__rt::Digit { width: #width, low: #low, radix: #radix, limit: #limit, carry: #carry, nodes: #nodes })
    }
}
