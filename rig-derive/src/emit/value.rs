//! Taking Rust values apart into variables, and building them from variables.
//!
//! Nodes stand for leaves, sums and arrays. Products between those have no node, and are opened or
//! built on the way.

use super::fields::around;
use super::{Emitter, Failure, Focus, Mode};
use crate::lower::shape::{Adt, Kind, Shape, factor};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::layout::{Node, Place};
use std::fmt::Write;

impl<'a> Emitter<'a> {
    /// The leaf, sum or array at a place.
    pub(super) fn shape_at(&self, place: &Place) -> &'a Shape {
        self.shape.at(&place.0, &mut |_| {})
    }

    /// The variable for a place. Within a field in focus it is named from that field, so that code
    /// for the same bits reads the same in every variant.
    pub(super) fn var(&self, place: &Place) -> Ident {
        let field = match self.focus {
            Focus::Only(fields) => around(fields, place),
            _ => None,
        };
        let (mut name, skip) =
            field.map_or((String::from("__v"), 0), |field| ("__t".into(), field.place.0.len()));
        for step in &place.0[skip..] {
            let _ = if *step == Place::EACH { write!(name, "_e") } else { write!(name, "_{step}") };
        }
        Ident::new(&name, proc_macro2::Span::call_site())
    }

    pub(super) fn fail(&self) -> TokenStream {
        match self.failure {
            Failure::ReturnNone => quote!(return __rt::None),
            Failure::LeaveProbe(height) => {
                let label = super::select::label(height);
                quote!(break #label false)
            }
            Failure::Impossible => quote!(return __rt::trusted(__rt::None)),
        }
    }

    /// How many elements of the array at `place` have places of their own.
    fn unrolled(&self, place: &Place, shape: &Shape) -> u32 {
        let Kind::Array(_, length) = &shape.kind else { return 0 };
        let mut is_element = |node: &Node| {
            node.place().is_some_and(|own| {
                own.is_in(place) && own.0.get(place.0.len()).is_some_and(|step| *step != Place::EACH)
            })
        };
        if self.nodes.iter().any(|node| node.any(&mut is_element)) {
            length.num.known().unwrap_or(0) as u32
        } else {
            0
        }
    }

    /// Given a reference to the value at `place` in its variable, binds those of its parts.
    pub(super) fn bind(&self, shape: &Shape, place: &Place) -> TokenStream {
        let var = self.var(place);
        match &shape.kind {
            Kind::Tuple(parts) => {
                let places: Vec<_> =
                    (0..parts.len()).map(|index| factor(place, index, parts.len())).collect();
                let (vars, inner) = (
                    places.iter().map(|place| self.var(place)),
                    parts.iter().zip(&places).map(|(part, place)| self.bind(part, place)),
                );
                quote!(let (#(#vars,)*) = #var; #(#inner)*)
            }
            Kind::Adt(adt) if !adt.is_enum && adt.path.is_some() && self.item.is_packed => {
                // Fields that may be unaligned can be copied, though not borrowed.
                let fields: Vec<_> = adt.variants[0].places(place).collect();
                let copies = fields
                    .iter()
                    .map(|(field, place)| (&field.member, self.var(place)))
                    .map(|(member, own)| quote!(let #own = &{ #var.#member };));
                let inner = fields.iter().map(|(field, place)| self.bind(&field.shape, place));
                quote!(#(#copies)* #(#inner)*)
            }
            Kind::Adt(adt) if !adt.is_enum => {
                let ((pattern, inner), value) =
                    (self.arm_pattern(shape, place, 0), self.scrutinee(shape, place));
                quote!(let #pattern = #value; #inner)
            }
            Kind::Array(element, _) => (0..self.unrolled(place, shape))
                .map(|index| {
                    let (own, inner, index) = (
                        self.var(&place.child(index)),
                        self.bind(element, &place.child(index)),
                        index as usize,
                    );
                    quote!(let #own = &#var[#index]; #inner)
                })
                .collect(),
            _ => quote!(),
        }
    }

    /// Calls one of `Open`'s functions, or its twin.
    pub(super) fn opened(&self, shape: &Shape, function: &str) -> TokenStream {
        let ty = &shape.ty;
        let name = format_ident!("{}{function}", if self.mode == Mode::Const { "__const_" } else { "" });
        if self.mode == Mode::Const {
            quote!(<#ty>::#name)
        } else {
            let asker = &self.item.ty;
            quote!(<#ty as __rt::Open<'_, _, _, #asker>>::#name)
        }
    }

    /// What to match on, for the sum or struct at `place`.
    pub(super) fn scrutinee(&self, shape: &Shape, place: &Place) -> TokenStream {
        let var = self.var(place);
        match &shape.kind {
            Kind::Adt(adt) if adt.path.is_none() => {
                let split = self.opened(shape, "split");
                quote!(#split(#var))
            }
            // Where the name is shadowed, this keeps further errors from following the first.
            Kind::Option(_) | Kind::Result(_) | Kind::Base(_) => {
                let ty = &shape.ty;
                quote!({ let __x: &#ty = #var; __x })
            }
            _ => quote!(#var),
        }
    }

    /// A variant with these patterns for its fields, or with these values unless it is opened.
    pub(super) fn variant(adt: &Adt, arm: usize, fields: impl Iterator<Item = TokenStream>) -> TokenStream {
        let variant = &adt.variants[arm];
        let (name, members) = (&variant.name, variant.fields.iter().map(|field| &field.member));
        match (&adt.path, adt.is_enum) {
            (Some(path), true) => quote!(#path::#name { #(#members: #fields),* }),
            (Some(path), false) => quote!(#path { #(#members: #fields),* }),
            (None, _) => adt.parts_pattern(arm, quote!((#(#fields,)*))),
        }
    }

    /// The pattern for an arm, and the statements that bind the parts of its payload.
    pub(super) fn arm_pattern(&self, shape: &Shape, place: &Place, arm: usize) -> (TokenStream, TokenStream) {
        let payload = place.child(arm as u32);
        let var = self.var(&payload);
        match &shape.kind {
            Kind::Adt(adt) => {
                let fields: Vec<_> = adt.variants[arm].places(&adt.payload(place, arm)).collect();
                let vars = fields.iter().map(|(_, place)| self.var(place)).map(|var| quote!(#var));
                (
                    Self::variant(adt, arm, vars),
                    fields.iter().map(|(field, place)| self.bind(&field.shape, place)).collect(),
                )
            }
            Kind::Option(_) if arm == 0 => (quote!(__rt::None), quote!()),
            Kind::Option(some) => (quote!(__rt::Some(#var)), self.bind(some, &payload)),
            Kind::Result(arms) => (
                [quote!(__rt::Ok(#var)), quote!(__rt::Err(#var))][arm].clone(),
                self.bind(&arms[arm], &payload),
            ),
            _ => (if arm == 0 { quote!(true) } else { quote!(false) }, quote!()),
        }
    }

    /// The value at `place`, from the variables of its parts.
    pub(super) fn build(&self, shape: &Shape, place: &Place, defined: &[Place]) -> TokenStream {
        if let Focus::Replace(fields) = self.focus
            && let Some(field) = around(fields, place)
                .filter(|field| field.place == *place && std::ptr::eq(field.shape, shape))
        {
            return field.converted(&quote!(__rt::trusted(__new.take())));
        }
        match &shape.kind {
            Kind::Unit => quote!(()),
            Kind::Phantom => quote!(__rt::PhantomData),
            Kind::Tuple(parts) => {
                let parts = parts
                    .iter()
                    .enumerate()
                    .map(|(index, part)| self.build(part, &factor(place, index, parts.len()), defined));
                quote!((#(#parts,)*))
            }
            Kind::Adt(adt) if !adt.is_enum => self.build_arm(shape, place, 0, defined),
            Kind::Array(element, length) if !defined.contains(place) => {
                let elements = (0..length.num.known().unwrap_or(0) as u32)
                    .map(|index| self.build(element, &place.child(index), defined));
                quote!([#(#elements),*])
            }
            _ => {
                let var = self.var(place);
                quote!(#var)
            }
        }
    }

    pub(super) fn build_arm(
        &self,
        shape: &Shape,
        place: &Place,
        arm: usize,
        defined: &[Place],
    ) -> TokenStream {
        let payload = |shape| self.build(shape, &place.child(arm as u32), defined);
        let (wrap, payload) = match &shape.kind {
            Kind::Adt(adt) => return self.build_variant(shape, adt, place, arm, defined),
            Kind::Option(some) if arm == 1 => (quote!(Some), payload(some)),
            Kind::Result(arms) => (if arm == 0 { quote!(Ok) } else { quote!(Err) }, payload(&arms[arm])),
            _ => return self.arm_pattern(shape, place, arm).0,
        };
        quote!(__rt::#wrap(#payload))
    }

    fn build_variant(
        &self,
        shape: &Shape,
        adt: &Adt,
        place: &Place,
        arm: usize,
        defined: &[Place],
    ) -> TokenStream {
        let fields = adt.variants[arm]
            .places(&adt.payload(place, arm))
            .map(|(field, place)| self.build(&field.shape, &place, defined));
        if adt.path.is_some() {
            return Self::variant(adt, arm, fields);
        }
        let value = adt.parts_value(arm, quote!((#(#fields,)*)));
        let (join, admits, fail) = (self.opened(shape, "join"), self.opened(shape, "admits"), self.fail());
        if adt.is_validated {
            quote!({ let __x = #join(#value); if __f.is_validated() && !#admits(&__x) { #fail } __x })
        } else {
            quote!(#join(#value))
        }
    }
}
