//! The pieces of generated code that several derives emit.

pub mod gate;
pub mod workings;

use crate::syntax::item::Item;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::Format;

/// Keeps the helpers out of the user's scope, and the user's names out of ours.
pub fn anonymous(item: &Item, code: &TokenStream) -> TokenStream {
    let krate = &item.krate;
    let allowed = &item.allowed;
    quote! {
        #[allow(clippy::all, clippy::pedantic, long_running_const_eval, unexpected_cfgs, deprecated)]
        #(#[allow(#allowed)])*
        const _: () = {
            use #krate::__private as __rt;
            #code
        };
    }
}

/// The attributes that inline a function, but not in a debug build, where that would only make stack frames
/// and the build large.
pub fn inline() -> TokenStream {
    quote! {
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
    }
}

/// The expression for a format.
pub fn format_value(format: Format) -> TokenStream {
    let endian = format_ident!("{}", format!("{:?}", format.endian));
    let order = format_ident!("{}", format!("{:?}", format.order));
    quote!(__rt::Format { endian: __rt::Endian::#endian, order: __rt::Order::#order })
}

/// Marks each field of a struct that has `skip`, so that no expression names it as a member.
#[cfg(feature = "wire")]
pub fn skipped(item: &Item) -> Option<TokenStream> {
    let ty = &item.ty;
    let (generics, _, clause) = item.generics.split_for_impl();
    let mut marks = TokenStream::new();
    for field in item.fields() {
        if !item.is_enum && field.attributes.skip.is_some() {
            let name = crate::syntax::name_hash(&field.member);
            marks.extend(quote! {
                impl #generics __rt::wire::Skips<#name> for #ty #clause {}
            });
        }
    }
    (!marks.is_empty()).then(|| quote!(__rt::if_wire! { #marks }))
}
