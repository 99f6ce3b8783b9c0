//! What a type has because its target is an integer, or an array of them.

use super::checks::reset_is_accepted;
use super::context::Context;
use crate::rep::lower::Target;
use proc_macro2::TokenStream;
use quote::quote;

pub fn words(cx: &Context<'_>) -> TokenStream {
    let ty = &cx.item.ty;
    if let Some((Target::Words(_, word, len), _)) = &cx.lowered.target {
        let head = cx.implement(&quote!(__rt::Words for #ty));
        let written = &len.tokens;
        let widened = len.widened(None);
        // A const parameter must stand alone.
        let len = if syn::parse2::<syn::Ident>(written.clone()).is_ok() {
            quote!(#written)
        } else {
            quote!(#widened as __rt::usize)
        };
        return quote! {
            #head {
                type Words = [#word; #len];
            }
        };
    }
    let Some(word) = cx.word_type() else { return quote!() };
    let head = cx.implement(&quote!(__rt::Bits for #ty));
    let total = cx.item.attributes.total.map(|_| total(cx, word));
    let reset = reset(cx);
    quote! {
        #head {
            type Word = #word;
        }
        #total
        #reset
    }
}

fn total(cx: &Context<'_>, word: &TokenStream) -> TokenStream {
    let ty = &cx.item.ty;
    let total = cx.implement(&quote!(__rt::Total for #ty));
    let from_word = cx.implement(&quote!(__rt::From<#word> for #ty));
    let into_word = cx.implement(&quote!(__rt::From<#ty> for #word));
    quote! {
        #total {}

        #from_word {
            #[inline]
            fn from(__word: #word) -> Self {
                <Self as __rt::Total>::from_word(__word)
            }
        }

        #into_word {
            #[inline]
            fn from(__v: #ty) -> Self {
                __rt::Bits::to_bits(&__v)
            }
        }
    }
}

fn reset(cx: &Context<'_>) -> Option<TokenStream> {
    let reset = cx.design.reset.as_ref()?;
    let written = cx.item.attributes.reset.as_ref()?;
    let head = cx.implement_plainly(&cx.item.ty);
    let word = cx.numbers.scope(&|| cx.numbers.wide(reset));
    let accepted = reset_is_accepted(cx, &cx.item.ty).filter(|_| cx.item.concrete().is_none());
    let docs = format!("The word that it holds after a reset, `{}`.", written.text());
    Some(quote! {
        #head {
            #[doc = #docs]
            pub const RESET: __rt::Packed<Self> = {
                let () = <Self as __rt::Rep>::__CHECK;
                #accepted
                __rt::Packed::__from_fields(__Fields(__rt::Held::of_word(#word)))
            };
        }
    })
}
