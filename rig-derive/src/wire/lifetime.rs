//! The lifetime of the input, and other lifetimes in its place.

use crate::syntax::is_punct;
use crate::syntax::item::Item;
use crate::syntax::verbatim::refilled;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use rig_rep_core::model::light::Gather;
use syn::Lifetime;

/// That of the input: the item's own, or else a fresh one.
pub fn of_input(item: &Item) -> Lifetime {
    match item.generics.lifetimes().next() {
        Some(declared) => declared.lifetime.clone(),
        None => Lifetime::new("'__w", Span::call_site()),
    }
}

/// The tokens with each lifetime as `'static`, for a place outside any impl.
pub fn eternal(tokens: TokenStream) -> TokenStream {
    renamed(tokens, &|_| true, "static")
}

/// The tokens with another name for each lifetime that `is_meant`.
pub fn renamed(tokens: TokenStream, is_meant: &dyn Fn(&Ident) -> bool, other: &str) -> TokenStream {
    let tokens = tokens.into_iter().collect_vec();
    let replaced = tokens.iter().enumerate().map(|(index, token)| match token {
        TokenTree::Ident(name) if is_punct(tokens[..index].last(), '\'') && is_meant(name) => {
            Ident::new(other, name.span()).into()
        }
        TokenTree::Group(group) => refilled(group, renamed(group.stream(), is_meant, other)),
        _ => token.clone(),
    });
    replaced.collect()
}
