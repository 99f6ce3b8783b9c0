//! The bits that an accessor reads.

use crate::emit::codec::stage_source;
use crate::emit::context::{Context, Position, has_unmarked_catch_all};
use proc_macro2::TokenStream;
use quote::quote;

/// The statements that every accessor starts with, if it may have to find the variant.
pub fn prelude(cx: &Context<'_>) -> TokenStream {
    // Where no tag marks a catch-all, only the whole value shows whether it is the variant.
    let whole = cx.tree.any(has_unmarked_catch_all).then(|| quote!(let __whole = self.0.value();));
    quote!(let __e = &mut __rt::Fault::none(); #whole)
}

/// The statements that make `__s` the bits that the nodes describe, and their position.
pub fn open(cx: &Context<'_>) -> (TokenStream, Position) {
    let (ty, prelude) = (&cx.item.ty, prelude(cx));
    let (source, at) = match cx.design.staged {
        Some(_) => stage_source(cx),
        None => (quote!(let __s = &self.0.source();), Position(quote!(<__S as __rt::Store>::At<#ty>))),
    };
    (quote!(#prelude #source), at)
}
