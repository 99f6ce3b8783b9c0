//! Small expressions that many generators emit.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// A number that takes its type from where it is used.
pub fn literal(value: u128) -> Literal {
    Literal::u128_unsuffixed(value)
}

/// A slice of calls, for a field of a constant. Written plainly it would be a constant of its own, which the
/// compiler evaluates even if nothing uses it.
pub fn deferred(items: &[TokenStream]) -> TokenStream {
    if items.is_empty() {
        return quote!(&[]);
    }
    quote! {
        &{
            let __items = [#(#items),*];
            __items
        }
    }
}
