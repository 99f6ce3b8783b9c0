//! Code that unpacks one leaf, from its own layout or from its code.

use super::{Checks, Unpacker, blame};
use crate::rep::emit::packing::failure::{Nested, Reason};
use crate::rep::emit::packing::leaf;
use crate::rep::lower::shape::ShapeKind;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::model::Base;
use rig_rep_core::model::layout::{Coding, Place, Span};

impl Unpacker<'_> {
    pub(super) fn leaf(&self, place: &Place, span: &Span, coding: Coding) -> TokenStream {
        let shape = self.tree().shape_at(place);
        let at = self.part(span);
        let is_checked = self.is_checked();
        let var = if self.wants(place) { self.values.var(place) } else { format_ident!("_") };
        match coding {
            Coding::Plain if self.is_joined_part(place, span) => self.moved(at).joined_part(place),
            Coding::Plain => self.moved(at).own_layout(place, leaf::Plain::new(shape, &span.width)),
            Coding::Rank => {
                let fail = self.fail_in(place, &blame(&at, Reason::Limit));
                quote!(let __rt::Some(#var) = __rt::char_of_rank(__s.u128::<#at>(), #is_checked) else #fail;)
            }
            Coding::Code | Coding::Key => {
                let get = if coding == Coding::Key { quote!(key) } else { quote!(code) };
                let stored = shape.stored();
                let fail = self.fail_in(place, &blame(&at, Reason::PastCodes));
                let width = shape.term().size();
                let places = std::slice::from_ref(place);
                let inner = self.in_digit(at.decoded(&stored), width.as_ref(), places, &|inner| {
                    inner.own_layout(place, None)
                });
                let vars = self.variables(places);
                quote! {
                    let #vars = {
                        let __rt::Some(__digit) = __s.#get::<#at, #stored>(#is_checked) else #fail;
                        #inner
                        #vars
                    };
                }
            }
        }
    }

    /// Reads the leaf that takes all of this unpacker's bits.
    pub(super) fn own_layout(&self, place: &Place, plain: Option<leaf::Plain<'_>>) -> TokenStream {
        let cx = self.generator.cx;
        let shape = self.tree().shape_at(place);
        let var = self.values.var(place);
        let fail = || self.fail_in(place, &quote!());
        let is_bool = matches!(shape.kind, ShapeKind::Base(Base::Bool));
        let read = match (plain, self.wants(place)) {
            (Some(_), false) => return quote!(),
            (None, false) => {
                let verify = leaf::verify(cx, shape, &self.at);
                let fail = fail();
                return quote!(let __rt::Some(_) = #verify else #fail;);
            }
            (Some(plain), true) => {
                let read = plain.read(&self.at);
                quote!(let #var = #read;)
            }
            // Without an `Option` around it, LLVM knows that it is defined, and may give it to other arms.
            (None, true) if self.checks == Checks::None && is_bool => {
                let at = &self.at;
                let ty = &shape.ty;
                if cx.is_const() {
                    quote!(let #var = __s.u8::<#at>() & 1 == 1;)
                } else {
                    quote!(let #var = <#ty as __rt::Rep>::__get::<#at>(__s);)
                }
            }
            (None, true) => {
                let read = leaf::read(cx, shape, &self.at);
                let fail = fail();
                let pattern =
                    if leaf::is_read_wide(cx, shape) { quote!(__rt::Wide(#var)) } else { quote!(#var) };
                quote!(let __rt::Some(#pattern) = #read else #fail;)
            }
        };
        let ty = &shape.ty;
        let convert = matches!(shape.kind, ShapeKind::Unknown(_))
            .then(|| quote!(let #var: #ty = __rt::Unknown::__assume(#var);));
        quote! {
            #read
            #convert
        }
    }

    /// The block that runs `blame` and leaves. The error's path goes on in the leaf's own names.
    fn fail_in(&self, place: &Place, blame: &TokenStream) -> TokenStream {
        let shape = self.tree().shape_at(place);
        let name = || self.tree().name(place);
        let names = || leaf::names(shape);
        self.failure.block(
            self.generator,
            Some(&name),
            Some(Nested { key: shape.key(), names: &names }),
            blame,
        )
    }
}
