//! The generics of the impls.

use crate::rep::lower::{Context, Lowered, is_inlined};
use crate::support::located;
use crate::syntax::item::Item;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

/// The generics that every impl starts with.
pub struct Header {
    /// Without angle brackets, lifetimes first, each with a comma after it.
    pub parameters: TokenStream,
    /// Without `where`, each with a comma after it.
    pub predicates: TokenStream,
    /// The same, without what inlined types add.
    pub own_parameters: TokenStream,
    pub own_predicates: TokenStream,
}

impl Header {
    pub(super) fn new(item: &Item, lowered: &Lowered) -> Self {
        let own_parameters = parameters_of(item);

        let mut generic_bounds = TokenStream::new();
        let mut inlined_bounds = TokenStream::new();
        for leaf in lowered.leaves() {
            let ty = &leaf.ty;
            let span = located(leaf.span);
            let bound = match &leaf.codec {
                Some(codec) => quote_spanned!(span=> #codec: __rt::Codec<#ty>),
                None if leaf.is_word => quote_spanned!(span=> #ty: __rt::Bits),
                None => quote_spanned!(span=> #ty: __rt::Rep),
            };
            if is_inlined(&bound) {
                inlined_bounds.extend(quote!(#bound,));
            } else if item.is_generic_in(&bound) {
                generic_bounds.extend(quote!(#bound,));
            }
        }

        let written = item.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let Context { parameters, predicates, bounds, .. } = &lowered.context;
        let own_predicates = quote!(#(#written,)* #generic_bounds #(#bounds,)*);
        Self {
            parameters: quote!(#own_parameters #(#parameters,)*),
            predicates: quote!(#own_predicates #(#predicates,)* #inlined_bounds),
            own_parameters,
            own_predicates,
        }
    }
}

/// The item's parameters as an impl declares them, each with a comma after it.
fn parameters_of(item: &Item) -> TokenStream {
    let bracketed = Vec::from_iter(item.generics.split_for_impl().0.into_token_stream());
    let [_, inside @ .., _] = &bracketed[..] else { return quote!() };
    let comma = (!item.generics.params.empty_or_trailing()).then(|| quote!(,));
    quote!(#(#inside)* #comma)
}
