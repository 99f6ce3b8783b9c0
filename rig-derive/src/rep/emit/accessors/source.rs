//! The bits that an accessor reads and writes.

use crate::rep::emit::context::{Context, Position, has_unmarked_catch_all};
use crate::rep::emit::packing::{scratch_source, trusted_read};
use proc_macro2::TokenStream;
use quote::quote;

/// How a body reaches the bits.
#[derive(Clone, Copy)]
pub struct Reach<'a> {
    pub cx: &'a Context<'a>,
    /// Whether it is a `const fn`, and so for a `Packed` alone.
    pub is_const: bool,
    /// Whether its `Held` is the variable `__held`, and not in `self`.
    pub is_free: bool,
}

impl Reach<'_> {
    pub fn held(self) -> TokenStream {
        if self.is_free { quote!(__held) } else { quote!(self.0) }
    }

    /// Where the value lies in its store.
    pub fn in_place(self) -> Position {
        let ty = &self.cx.item.ty;
        Position(if self.is_const {
            quote!(__rt::InPlace<#ty>)
        } else {
            quote!(<__S as __rt::Store>::At<#ty>)
        })
    }

    /// The expression for the whole value.
    pub fn value(self) -> TokenStream {
        let held = self.held();
        if self.is_const {
            trusted_read(self.cx, &self.in_place(), &quote!(&#held.const_source()))
        } else {
            quote!(#held.value())
        }
    }

    /// The statements that every accessor starts with, if it may have to find the variant.
    pub fn prelude(self) -> TokenStream {
        // Where no tag marks a catch-all, only the whole value shows whether it is the variant.
        let whole = self.cx.tree.any(has_unmarked_catch_all).then(|| self.value()).into_iter();
        quote! {
            let __e = &mut __rt::Fault::none();
            #(let __whole = #whole;)*
        }
    }

    /// The statement that makes `__s` the bits that the nodes describe, and their position.
    pub fn source(self) -> (TokenStream, Position) {
        let held = self.held();
        match self.cx.design.conversion {
            Some(_) => scratch_source(self.cx, &self.value()),
            None if self.is_const => (quote!(let __s = &#held.const_source();), self.in_place()),
            None => (quote!(let __s = &#held.source();), self.in_place()),
        }
    }

    /// The same after the [`prelude`](Self::prelude).
    pub fn open(self) -> (TokenStream, Position) {
        let prelude = self.prelude();
        let (source, at) = self.source();
        let open = quote! {
            #prelude
            #source
        };
        (open, at)
    }

    /// The statement that runs `write` with the bits as `__s`, at [`in_place`](Self::in_place).
    pub fn edit(self, write: &TokenStream) -> TokenStream {
        let held = self.held();
        let at = self.in_place();
        if self.is_const {
            quote! {{
                let __s = &mut #held.const_sink();
                { #write }
                __s.finish::<#at>();
            }}
        } else {
            quote!(#held.edit(#[inline(always)] |__s| { #write });)
        }
    }

    /// The statement that stores the whole value `__v`.
    pub fn replace(self) -> TokenStream {
        let held = self.held();
        let ty = &self.cx.item.ty;
        let at = self.in_place();
        if self.is_const {
            self.edit(&quote! {
                __s.vacate::<#at, #ty>();
                <#ty>::__const_write::<__rt::Replacing<#at, #ty>>(&__v, __s);
            })
        } else {
            quote!(#held.replace(&__v);)
        }
    }
}
