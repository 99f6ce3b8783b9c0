//! Accessors for a field that is one plain leaf of the outermost frame, which most are. The runtime has
//! methods for those, so that little is left to compile.

use crate::rep::emit::context::fields::{Named, Occurrence};
use crate::rep::emit::context::{Context, literal};
use crate::rep::emit::packing::Generator;
use crate::rep::lower::shape::{Shape, ShapeKind};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::layout::{Coding, Node, Place, Span};

/// The spans that a field has, each with the variants that have it there.
pub struct Sites<'a>(Vec<(&'a Span, Vec<usize>)>);

/// The span of a field, if it is a plain leaf among these nodes.
pub fn span_among<'a>(nodes: &'a [Node], field: &Place, shape: &Shape) -> Option<&'a Span> {
    let is_plain = match &shape.kind {
        ShapeKind::Opaque(leaf) => leaf.codec.is_none() && !leaf.is_word,
        kind => matches!(kind, ShapeKind::Base(_)),
    };
    nodes.iter().find_map(|node| match node {
        Node::Leaf { place, at, coding: Coding::Plain } if place == field && is_plain => Some(at),
        _ => None,
    })
}

/// The runtime's method for a leaf of type `ty` in a span. `prefix` makes it the setter.
pub fn method_at(cx: &Context<'_>, prefix: &str, ty: &TokenStream, at: &Span) -> TokenStream {
    let offset = cx.numbers.numeral(&at.offset);
    let width = cx.numbers.numeral(&at.width);
    let method = format_ident!("{prefix}{}", if at.absolute { "abs" } else { "seq" });
    quote!(#method::<#ty, #offset, #width>)
}

impl<'a> Sites<'a> {
    pub fn new(generator: &Generator<'a>, field: &Named<'a>, is_total: bool) -> Option<Self> {
        let cx = generator.cx;
        let mut sites = Vec::<(_, Vec<_>)>::new();
        if cx.is_converted() {
            return None;
        }
        if let [only @ Occurrence { arm: None, .. }] = &field.occurrences[..] {
            return Some(Self(vec![(span_among(cx.tree.nodes, &only.place, only.shape)?, Vec::new())]));
        }
        let (arms, _) = cx.tree.root_choice()?;
        for occurrence in &field.occurrences {
            let [(sum, arm)] = &occurrence.arms[..] else { return None };
            if *sum != Place::ROOT || occurrence.needs_cast || arms[*arm].catch_all {
                return None;
            }
            let span = span_among(&arms[*arm].nodes, &occurrence.place, occurrence.shape)?;
            match sites.iter_mut().find(|(other, _)| *other == span) {
                Some((_, members)) => members.push(*arm),
                None => sites.push((span, vec![*arm])),
            }
        }
        (generator.can_ask_variant() || (is_total && sites.len() == 1)).then_some(Self(sites))
    }

    pub fn getter(&self, cx: &Context<'_>, ty: &TokenStream, is_total: bool) -> TokenStream {
        if is_total {
            self.by_variant(cx, ty, "", None, &|method| quote!(#method()))
        } else {
            self.by_variant(cx, ty, "", Some(quote!(__rt::None)), &|method| quote!(__rt::Some(#method())))
        }
    }

    pub fn setter(&self, cx: &Context<'_>, ty: &TokenStream, is_total: bool, value: &Ident) -> TokenStream {
        if is_total {
            return self.by_variant(cx, ty, "set_", None, &|method| quote!(#method(&#value)));
        }
        self.by_variant(cx, ty, "set_", Some(quote!(false)), &|method| {
            quote! {{
                #method(&#value);
                true
            }}
        })
    }

    /// Calls the runtime's method for the span of the value's variant. The result is `absent` without one.
    fn by_variant(
        &self,
        cx: &Context<'_>,
        ty: &TokenStream,
        prefix: &str,
        absent: Option<TokenStream>,
        call: &dyn Fn(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let call = |(at, _): &(&Span, _)| {
            let method = method_at(cx, prefix, ty, at);
            call(quote!(self.0.#method))
        };
        let (sites, otherwise) = match (absent, &self.0[..]) {
            (None, [only]) => return call(only),
            (None, [sites @ .., last]) => (sites, Some(call(last))),
            (absent, sites) => (sites, absent),
        };
        let cases = sites.iter().map(|site| {
            let members = site.1.iter().map(|arm| literal(*arm as u128));
            let call = call(site);
            quote!(#(#members)|* => #call,)
        });
        quote! {
            match self.0.variant() {
                #(#cases)*
                _ => #otherwise
            }
        }
    }
}
