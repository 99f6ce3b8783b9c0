//! Taking Rust values apart into variables, and building them from variables.
//!
//! Nodes stand for leaves, sums and arrays. Products between those have no node, and are opened or
//! built on the way.

use super::fields::{Occurrence, around};
use super::nodes::has_place;
use super::tree::Tree;
use crate::rep::lower::shape::{Adt, Shape, ShapeKind, factor};
use crate::support::gather::GatherTokens;
use crate::syntax::item::Item;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::layout::{Node, Place};
use rig_rep_core::model::light::Gather;
use std::fmt::Write;

#[derive(Clone, Copy)]
pub struct Values<'a> {
    pub item: &'a Item,
    pub tree: Tree<'a>,
    /// The one field that the code is for, if there is one.
    pub only: Option<&'a [Occurrence<'a>]>,
}

/// What building a value leaves to the unpacker that it is for.
pub trait Builder {
    /// The expression for a part that is not made from what was read.
    fn substitute(&self, shape: &Shape, place: &Place) -> Option<TokenStream>;

    /// The statement that gives up unless `admits`, the test of an inlined type, holds.
    fn validation(&self, admits: &TokenStream) -> TokenStream;
}

/// A variant with these patterns for its fields, or with these values unless it is opened.
pub fn variant(adt: &Adt, arm: usize, fields: &[TokenStream]) -> TokenStream {
    let variant = &adt.variants[arm];
    let name = &variant.name;
    let members = variant.fields.iter().map(|field| &field.member);
    match (&adt.path, adt.is_enum) {
        (Some(path), true) => quote!(#path::#name { #(#members: #fields),* }),
        (Some(path), false) => quote!(#path { #(#members: #fields),* }),
        (None, _) => adt.parts_pattern(arm, quote!((#(#fields,)*))),
    }
}

/// The pattern for a variant, whatever its fields hold.
pub fn any_of_variant(adt: &Adt, arm: usize) -> TokenStream {
    let name = &adt.variants[arm].name;
    match (&adt.path, adt.is_enum) {
        (Some(path), true) => quote!(#path::#name { .. }),
        _ => variant(adt, arm, &vec![quote!(_); adt.variants[arm].fields.len()]),
    }
}

impl Values<'_> {
    /// Whether the value at `place` is needed.
    pub fn wants(&self, place: &Place) -> bool {
        self.only.is_none_or(|fields| around(fields, place).is_some())
    }

    /// Whether a node has anything to do with what is needed.
    pub fn matters(&self, node: &Node) -> bool {
        self.only.is_none() || has_place(node, &|place| self.wants(place))
    }

    /// The variable for a place. Within a field in focus it is named from that field, so that code
    /// for the same bits reads the same in every variant.
    pub fn var(&self, place: &Place) -> Ident {
        let (mut name, steps) = match self.only.and_then(|fields| around(fields, place)) {
            Some(field) => (String::from("__focus"), &place.0[field.place.0.len()..]),
            None => (String::from("__v"), &place.0[..]),
        };
        for step in steps {
            let _ = if *step == Place::EACH { write!(name, "_e") } else { write!(name, "_{step}") };
        }
        Ident::new(&name, proc_macro2::Span::call_site())
    }

    /// How many elements of the array at `place` have places of their own.
    fn unrolled(&self, place: &Place, shape: &Shape) -> u32 {
        let ShapeKind::Array(_, length) = &shape.kind else { return 0 };
        let is_in_element = |inner: &Place| {
            inner.is_in(place) && inner.0.get(place.0.len()).is_some_and(|step| *step != Place::EACH)
        };
        let is_unrolled = self.tree.any(|node| node.place().is_some_and(is_in_element));
        if is_unrolled { length.num.known().unwrap_or(0) as u32 } else { 0 }
    }

    /// Given a reference to the value at `place` in its variable, binds those of its parts.
    pub fn bind(&self, shape: &Shape, place: &Place) -> TokenStream {
        let var = self.var(place);
        let mut code = TokenStream::new();
        match &shape.kind {
            ShapeKind::Tuple(parts) => {
                let places = (0..parts.len()).map_to_vec(|index| factor(place, index, parts.len()));
                let vars = places.iter().map(|place| self.var(place));
                code.extend(quote!(let (#(#vars,)*) = #var;));
                for (part, place) in parts.iter().zip(&places) {
                    code.extend(self.bind(part, place));
                }
            }
            ShapeKind::Adt(adt) if !adt.is_enum && adt.path.is_some() && self.item.is_packed => {
                // Fields that may be unaligned can be copied, though not borrowed.
                for (field, place) in adt.variants[0].places(place) {
                    let copy = self.var(&place);
                    let member = &field.member;
                    code.extend(quote!(let #copy = &{ #var.#member };));
                }
                for (field, place) in adt.variants[0].places(place) {
                    code.extend(self.bind(&field.shape, &place));
                }
            }
            ShapeKind::Adt(adt) if !adt.is_enum => {
                let (pattern, parts) = self.arm_pattern(shape, place, 0);
                let value = self.scrutinee(shape, place);
                code.extend(quote!(let #pattern = #value;));
                code.extend(parts);
            }
            ShapeKind::Array(element, _) => {
                for index in 0..self.unrolled(place, shape) {
                    let place = place.child(index);
                    let element_var = self.var(&place);
                    let index = index as usize;
                    code.extend(quote!(let #element_var = &#var[#index];));
                    code.extend(self.bind(element, &place));
                }
            }
            _ => {}
        }
        code
    }

    /// Calls one of `Open`'s functions, or else the `const fn` like it.
    pub fn opened(&self, shape: &Shape, function: &str) -> TokenStream {
        let ty = &shape.ty;
        if self.item.attributes.const_fn.is_some() {
            let name = format_ident!("__const_{function}");
            return quote!(<#ty>::#name);
        }
        let name = format_ident!("{function}");
        let asker = &self.item.ty;
        quote!(<#ty as __rt::Open<'_, _, _, #asker>>::#name)
    }

    /// What to match on, for the sum or struct at `place`.
    pub fn scrutinee(&self, shape: &Shape, place: &Place) -> TokenStream {
        let var = self.var(place);
        match &shape.kind {
            ShapeKind::Adt(adt) if adt.path.is_none() => {
                let split = self.opened(shape, "split");
                quote!(#split(#var))
            }
            // Where the name is shadowed, this keeps further errors from following the first.
            ShapeKind::Option(_) | ShapeKind::Result(_) | ShapeKind::Base(_) => {
                let ty = &shape.ty;
                quote! {{
                    let __part: &#ty = #var;
                    __part
                }}
            }
            _ => quote!(#var),
        }
    }

    /// The pattern for an arm, and the statements that bind the parts of its payload.
    pub fn arm_pattern(&self, shape: &Shape, place: &Place, arm: usize) -> (TokenStream, TokenStream) {
        let payload = place.child(arm as u32);
        let var = self.var(&payload);
        match &shape.kind {
            ShapeKind::Adt(adt) => {
                let fields = adt.variants[arm].places(&adt.payload(place, arm)).collect_vec();
                let vars = fields.iter().map(|(_, place)| self.var(place)).map(|var| quote!(#var));
                let parts = fields.iter().map(|(field, place)| self.bind(&field.shape, place));
                (variant(adt, arm, &vars.collect_vec()), parts.collect_tokens())
            }
            ShapeKind::Option(_) if arm == 0 => (quote!(__rt::None), quote!()),
            ShapeKind::Option(some) => (quote!(__rt::Some(#var)), self.bind(some, &payload)),
            ShapeKind::Result(arms) if arm == 0 => (quote!(__rt::Ok(#var)), self.bind(&arms[0], &payload)),
            ShapeKind::Result(arms) => (quote!(__rt::Err(#var)), self.bind(&arms[1], &payload)),
            _ if arm == 0 => (quote!(true), quote!()),
            _ => (quote!(false), quote!()),
        }
    }

    /// The value at `place`, from the variables of its parts.
    pub fn build(&self, shape: &Shape, place: &Place, defined: &[Place], by: &dyn Builder) -> TokenStream {
        if let Some(value) = by.substitute(shape, place) {
            return value;
        }
        match &shape.kind {
            ShapeKind::Unit => quote!(()),
            ShapeKind::Phantom => quote!(__rt::PhantomData),
            ShapeKind::Skipped => {
                let ty = &shape.ty;
                quote!(<#ty as __rt::Skipped>::fresh())
            }
            ShapeKind::Tuple(parts) => {
                let parts = parts
                    .iter()
                    .enumerate()
                    .map(|(index, part)| self.build(part, &factor(place, index, parts.len()), defined, by));
                quote!((#(#parts,)*))
            }
            ShapeKind::Adt(adt) if !adt.is_enum => self.build_arm(shape, place, 0, defined, by),
            ShapeKind::Array(element, length) if !defined.contains(place) => {
                let elements = (0..length.num.known().unwrap_or(0) as u32)
                    .map(|index| self.build(element, &place.child(index), defined, by));
                quote!([#(#elements),*])
            }
            _ => {
                let var = self.var(place);
                quote!(#var)
            }
        }
    }

    /// The same for one arm of a sum.
    pub fn build_arm(
        &self,
        shape: &Shape,
        place: &Place,
        arm: usize,
        defined: &[Place],
        by: &dyn Builder,
    ) -> TokenStream {
        let payload = |shape| self.build(shape, &place.child(arm as u32), defined, by);
        let (constructor, payload) = match &shape.kind {
            ShapeKind::Adt(adt) => return self.build_variant(shape, adt, place, arm, defined, by),
            ShapeKind::Option(some) if arm == 1 => (quote!(Some), payload(some)),
            ShapeKind::Result(arms) if arm == 0 => (quote!(Ok), payload(&arms[0])),
            ShapeKind::Result(arms) => (quote!(Err), payload(&arms[1])),
            // Without a payload, the pattern is the value.
            _ => return self.arm_pattern(shape, place, arm).0,
        };
        quote!(__rt::#constructor(#payload))
    }

    fn build_variant(
        &self,
        shape: &Shape,
        adt: &Adt,
        place: &Place,
        arm: usize,
        defined: &[Place],
        by: &dyn Builder,
    ) -> TokenStream {
        let fields = adt.variants[arm]
            .places(&adt.payload(place, arm))
            .map(|(field, place)| self.build(&field.shape, &place, defined, by));
        if adt.path.is_some() {
            return variant(adt, arm, &fields.collect_vec());
        }
        let value = adt.parts_value(arm, quote!((#(#fields,)*)));
        let join = self.opened(shape, "join");
        if adt.is_validated {
            let admits = self.opened(shape, "admits");
            let validation = by.validation(&quote!(#admits(&__part)));
            quote! {{
                let __part = #join(#value);
                #validation
                __part
            }}
        } else {
            quote!(#join(#value))
        }
    }
}
