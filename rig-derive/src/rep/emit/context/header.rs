//! The generics of the impls, and the scope that they are in.

use crate::rep::lower::{Context, Lowered};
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

/// A slice of calls, for a field of a constant. Written plainly it would be a constant of its own, which the
/// compiler evaluates even if nothing uses it.
pub fn deferred(items: &[TokenStream]) -> TokenStream {
    if items.is_empty() { quote!(&[]) } else { quote!(&{ let __items = [#(#items),*]; __items }) }
}

impl Header {
    pub(super) fn new(item: &Item, lowered: &Lowered) -> Self {
        let own = item.generics.split_for_impl().0.into_token_stream().into_iter().collect::<Vec<_>>();
        let mut parameters: TokenStream =
            own.get(1..own.len().saturating_sub(1)).unwrap_or(&[]).iter().cloned().collect();
        if !item.generics.params.empty_or_trailing() {
            parameters.extend(quote!(,));
        }
        let written = item.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let bounds = lowered.leaves().into_iter().map(|leaf| {
            let ty = &leaf.ty;
            let span = located(leaf.span);
            match &leaf.codec {
                Some(codec) => quote_spanned!(span=> #codec: __rt::Codec<#ty>),
                None if leaf.is_word => quote_spanned!(span=> #ty: __rt::Bits),
                None => quote_spanned!(span=> #ty: __rt::Rep),
            }
        });
        let (inlined, own): (Vec<_>, Vec<_>) = bounds.partition(crate::rep::lower::is_inlined);
        let own = own.iter().filter(|bound| item.is_generic_in(bound)).chain(&lowered.context.bounds);
        let own_predicates = quote!(#(#written,)* #(#own,)*);
        let Context { parameters: more, predicates: opened, .. } = &lowered.context;
        Self {
            parameters: quote!(#parameters #(#more,)*),
            predicates: quote!(#own_predicates #(#opened,)* #(#inlined,)*),
            own_parameters: parameters,
            own_predicates,
        }
    }
}
