//! What only the compiler can tell of the fields' types, asserted so that a mistake gives one error.
//!
//! The assertions go in the [gate](crate::generated::gate).
//! Generated code names opaque leaves through the gate. It also names a struct that way, or else
//! the types in an enum that are known by name, since a variant's path cannot go through it.

use super::Lowerer;
use crate::generated::gate::gated;
use crate::support::located;
use crate::syntax::span_of;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

impl Lowerer<'_> {
    fn assert(&mut self, statement: TokenStream) {
        if self.seen.insert(statement.to_string()) {
            self.context.assertions.extend(statement);
        }
    }

    /// Requires a type that was recognised by its name to be the one that the name suggests.
    pub(super) fn recognise(&mut self, written: &TokenStream, meant: &TokenStream) {
        self.assert(quote!(let _ = <#written as __rt::Same<#meant>>::cast;));
    }

    /// How code names a type that was recognised.
    pub(super) fn gate_known(&self, meant: TokenStream) -> TokenStream {
        if self.item.is_enum && self.item.is_closed(&meant) { gated(&meant) } else { meant }
    }

    /// The path that builds and matches the item.
    pub(super) fn item_path(&self) -> TokenStream {
        let name = &self.item.name;
        if self.item.is_enum || self.context.assertions.is_empty() {
            quote!(#name)
        } else {
            gated(&self.item.ty)
        }
    }

    pub(super) fn require_raw_tag(&mut self, raw: &TokenStream) {
        self.assert(quote!(let _ = <#raw as __rt::RawTag>::HOLDS;));
    }

    /// Requires the type of a field with `skip` to have a default, and gives it as code should name it.
    pub(super) fn gate_skipped(&mut self, ty: TokenStream) -> TokenStream {
        if !self.item.is_closed(&ty) {
            self.context.bounds.push(quote!(#ty: __rt::Skipped));
            return ty;
        }
        self.assert(quote!(let _ = <#ty as __rt::Skipped>::fresh;));
        gated(&ty)
    }

    /// Requires a leaf to have a layout, and gives the type and the codec as code should name them.
    /// A generic one is left to the bounds of each impl.
    pub(super) fn gate_leaf(
        &mut self,
        ty: TokenStream,
        codec: Option<TokenStream>,
        is_word: bool,
    ) -> (TokenStream, Option<TokenStream>) {
        if !self.item.is_closed(&quote!(#ty #codec)) {
            return (ty, codec);
        }
        // Limits that leave no value then show at the field, and not inside the library.
        let span = span_of(&ty).map_or_else(Span::call_site, located);
        self.assert(match (&codec, self.item.attributes.const_fn) {
            (Some(codec), _) => quote!(let _ = <#codec as __rt::CodecFor<#ty>>::HOLDS;),
            (None, Some(_)) => quote_spanned!(span=> __rt::require_sound(<#ty as __rt::HasConstFns>::FLAW);),
            (None, None) => quote_spanned!(span=> __rt::require_sound(<#ty as __rt::Field>::FLAW);),
        });
        if is_word {
            self.assert(quote!(let _ = <#ty as __rt::WordField>::HOLDS;));
        }
        match codec {
            Some(codec) => (ty, Some(gated(&codec))),
            None => (gated(&ty), None),
        }
    }
}
