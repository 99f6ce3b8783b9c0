//! The gate, by which one mistake in an item gives one error.
//!
//! Assertions are the body of an array's length, and `__Gated<T>` is `T` by way of that array.
//! If one fails, every gated type is in error, and the compiler reports nothing about such types.

use proc_macro2::TokenStream;
use quote::quote;

/// Defines `__Gated`, which fails if any of the statements does not compile.
pub fn define(statements: &TokenStream) -> TokenStream {
    quote! {
        type __Gated<__T> = <[(); { #statements 0 }] as __rt::Gate<__T>>::This;
    }
}

/// The type by way of the gate.
pub fn gated(ty: &TokenStream) -> TokenStream {
    quote!(__Gated::<#ty>)
}

/// A type's text with each `__Gated::<T>` of generated code as `T`.
pub fn ungated(text: &str) -> String {
    let mut plain = String::new();
    // For each `<` that is open, whether it is a gate's.
    let mut open = Vec::new();
    let mut rest = text;
    while let Some(letter) = rest.chars().next() {
        if let Some(inside) = rest.strip_prefix("__Gated::<") {
            open.push(true);
            rest = inside;
            continue;
        }
        rest = &rest[letter.len_utf8()..];

        if letter == '<' {
            open.push(false);
        }
        let is_closing = letter == '>' && !plain.ends_with('-');
        let closes_gate = is_closing && open.pop() == Some(true);
        if !closes_gate {
            plain.push(letter);
        }
    }
    plain
}
