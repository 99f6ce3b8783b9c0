//! The promises of `total`, `reset` and the flags that writing clears.

use super::panic;
use crate::rep::emit::context::Context;
use crate::support::located;
use crate::syntax::attributes::Permission;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

pub fn words_hold(cx: &Context<'_>, ty: &TokenStream) -> Vec<TokenStream> {
    let attributes = &cx.item.attributes;
    let mut assertions = Vec::new();
    if let Some(span) = attributes.total {
        assertions.push(quote_spanned!(located(span)=> __rt::require_total::<#ty>();));
    }

    if let (Some(written), Some(reset)) = (&attributes.reset, &cx.design.reset) {
        let word = cx.numbers.scope_of(ty, &|| cx.numbers.wide(reset));
        let accepted = cx.item.concrete().and_then(|ty| reset_is_accepted(cx, &ty));
        let is_const = cx.is_const();
        assertions.push(quote_spanned! {located(written.span)=>
            __rt::require_reset::<#ty>(#word, #is_const);
            #accepted
        });
    }

    for (field, shape, _) in cx.own_fields() {
        let Some(span) = field.attributes.flag else { continue };
        let is_cleared_by_zero = field.attributes.permission == Permission::WriteZeroToClear;
        for leaf in shape.leaves() {
            let flag = leaf.repr();
            assertions
                .push(quote_spanned!(located(span)=> __rt::require_idle::<#flag>(#is_cleared_by_zero);));
        }
    }
    assertions
}

/// Asks `validate` about `reset`, which only a `const fn` can do. That depends on `__CHECK`, so cannot be
/// part of it.
pub fn reset_is_accepted(cx: &Context<'_>, ty: &TokenStream) -> Option<TokenStream> {
    let span = cx.item.attributes.reset.as_ref()?.span;
    let reset = cx.design.reset.as_ref()?;
    let word_type = cx.word_type().filter(|_| cx.is_const())?;
    let word = cx.numbers.scope_of(ty, &|| cx.numbers.wide(reset));
    let refused = panic(span, "`reset` is {x}, which a `validate` refuses", std::slice::from_ref(&word));
    Some(quote! {
        if <#ty>::from_bits(__rt::ConstFns::<#word_type>::wrap(#word)).is_err() {
            #refused
        }
    })
}
