//! The gate, by which one mistake in an item gives one error.
//!
//! Assertions are the body of an array's length, and `__Gated<T>` is `T` by way of that array.
//! If one fails, every gated type is in error, and the compiler reports nothing about such types.

use proc_macro2::TokenStream;
use quote::quote;

/// Defines `__Gated`, which fails if any of the statements does not compile.
pub fn define(statements: &TokenStream) -> TokenStream {
    quote!(type __Gated<__T> = <[(); { #statements 0 }] as __rt::Gate<__T>>::This;)
}

pub fn gated(ty: &TokenStream) -> TokenStream {
    quote!(__Gated::<#ty>)
}

/// A type's text with each `__Gated::<T>` of generated code as `T`.
pub fn ungated(text: &str) -> String {
    let mut plain = String::new();
    let mut open = Vec::new();
    let mut rest = text;
    while let Some(letter) = rest.chars().next() {
        let inner = rest.strip_prefix("__Gated::<");
        if inner.is_some() || letter == '<' {
            open.push(inner.is_some());
        }
        if inner.is_none() && !(letter == '>' && !plain.ends_with('-') && open.pop() == Some(true)) {
            plain.push(letter);
        }
        rest = inner.unwrap_or(&rest[letter.len_utf8()..]);
    }
    plain
}
