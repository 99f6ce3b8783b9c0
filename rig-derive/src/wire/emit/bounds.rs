//! What emitted code asks of the fields' types: in bounds if they are generic, and else in the gate.

use super::context::{Context, VariantContext};
use crate::generated::gate::define;
use crate::support::gather::GatherTokens;
use crate::support::located;
use crate::wire::lifetime::{eternal, renamed};
use crate::wire::stored::{Conversion, Stored};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use rig_rep_core::model::light::Set;
use rig_rep_core::model::sigma::{Shape, Use};

impl<'a> Context<'a> {
    /// `impl<..> #name for the item where ..`.
    pub fn implement(&'a self, name: &TokenStream) -> TokenStream {
        let generics = &self.generics;
        let ty = &self.item.ty;
        let bounds = self.bounds();
        quote!(impl<#generics> #name for #ty where #bounds)
    }

    /// What follows that `where`.
    pub fn bounds(&'a self) -> TokenStream {
        let written = self.item.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let mut bounds = Vec::new();
        for (variant, index) in self.binders() {
            bounds.extend(variant.bounds(index));
        }
        quote!(#(#written,)* #(#bounds,)*)
    }

    /// Defines `__Gated`, through which a field's wrong type gives one error.
    pub fn gate(&'a self) -> TokenStream {
        let mut seen = Set::new();
        let mut assertions = TokenStream::new();
        for (variant, index) in self.binders() {
            let Some(assertion) = variant.assertion(index).map(eternal) else { continue };
            if seen.insert(assertion.to_string()) {
                assertions.extend(assertion);
            }
        }
        define(&assertions)
    }
}

impl VariantContext<'_> {
    /// Whether some expression wants this of a binder.
    fn is_used(self, index: usize, wanted: Use) -> bool {
        let mut is_used = false;
        for binder in &self.term.binders {
            binder.visit_uses(&mut |used, _, how| is_used |= used == index && how == wanted);
        }
        is_used
    }

    /// Whether the stored type must be a number. A generic one is compared as that, unless it has other
    /// bounds too.
    pub fn is_number(self, index: usize) -> bool {
        let stored = self.stored(index);
        let may_be_value = self.is_used(index, Use::Either) && !self.binder(index).is_optional;
        let is_wanted =
            self.is_used(index, Use::Number) || may_be_value && self.cx.item.is_generic_in(&stored.ty);
        self.binder(index).is_index()
            || is_wanted && matches!(stored.conversion, Conversion::None | Conversion::Boxed)
    }

    /// The traits that the stored type needs beside `Wire`, each with a function that asks for it.
    fn needs(self, index: usize) -> Vec<(TokenStream, TokenStream)> {
        let shape = self.shape(index);
        let lifetime = &self.cx.lifetime;
        let mut needs = Vec::new();
        if shape.has_ending() {
            needs.push((quote!(__w::Sequence<#lifetime>), quote!(is_sequence)));
        }
        if matches!(shape.content(), Shape::Tagged(_)) {
            needs.push((quote!(__w::Tagged<#lifetime>), quote!(is_tagged)));
        }
        if self.is_number(index) {
            needs.push((quote!(__w::Index), quote!(is_number)));
        }
        needs
    }

    /// What the impls must ask of a binder's type, if that is generic.
    fn bounds(self, index: usize) -> Vec<TokenStream> {
        let Stored { ty, span, conversion, .. } = self.stored(index);
        let lifetime = &self.cx.lifetime;
        // A bound on a type in the cycle could be proved only from itself.
        if !self.cx.item.is_generic_in(ty) || self.binder(index).recursive.is_some() {
            return Vec::new();
        }
        let args = self.binder(index).args.is_empty().then(|| quote!(, Args = ()));
        // An `Implied` has its bound already, and a second would hide what the first says.
        let needs =
            if matches!(conversion, Conversion::Implied { .. }) { Vec::new() } else { self.needs(index) };
        let needs = needs.iter().map(|(name, _)| name);
        let traits = quote_spanned!(located(*span)=> __w::Wire<#lifetime #args> #(+ #needs)*);
        let is_wire = quote_spanned!(located(*span)=> #ty: #traits);
        match conversion {
            Conversion::Codec { codec, ty } => {
                // What is stored borrows from the input in reading, and from the value in writing.
                let converts = quote!(#codec: __w::Convert<#lifetime, #ty, Stored: #traits>);
                let converts = renamed(converts, &|name| *name == lifetime.ident, "__any");
                let mut bounds = vec![quote!(for<'__any> #converts)];
                if self.is_used(index, Use::Number) {
                    bounds.push(quote!(#ty: __w::Index));
                }
                if self.stored(index).word.is_some() {
                    bounds.push(quote!(#ty: __rt::Rep));
                }
                bounds
            }
            // Only its length is generic.
            Conversion::Array { .. } => Vec::new(),
            Conversion::Tight { ty, .. } => vec![is_wire, quote!(#ty: __rt::Clone)],
            _ => vec![is_wire],
        }
    }

    /// What the gate asks of a binder's type, unless that is generic.
    fn assertion(self, index: usize) -> Option<TokenStream> {
        let Stored { ty, conversion, .. } = self.stored(index);
        if self.cx.item.is_generic_in(ty) {
            return None;
        }
        let needs = self.needs(index).into_iter().map(|(_, function)| quote!(let _ = __w::#function::<#ty>;));
        Some(match conversion {
            Conversion::Codec { codec, ty } => quote! {
                let _ = __w::converts::<#codec, #ty>;
                #(#needs)*
            },
            Conversion::Tight { flagged: Some(inner), .. } => {
                quote!(let _ = <#inner as __w::IsFlagged>::HOLDS;)
            }
            Conversion::Array { element, .. } if needs.len() == 0 => {
                quote!(let _ = <#element as __w::IsField>::HOLDS;)
            }
            Conversion::Implied { .. } => quote!(let _ = <#ty as __w::IsField>::HOLDS;),
            _ if needs.len() > 0 && !self.binder(index).is_sequence => needs.collect_tokens(),
            _ => quote!(let _ = <#ty as __w::IsField>::HOLDS;),
        })
    }
}
