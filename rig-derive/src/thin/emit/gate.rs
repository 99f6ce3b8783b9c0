//! What only the compiler can tell of the fields' types, asserted in the [gate](crate::generated::gate)
//! so that a mistake gives one error.

use super::context::{Context, wrapper};
use crate::generated::gate::define;
use crate::support::located;
use crate::syntax::is_punct;
use crate::syntax::item::Item;
use crate::syntax::types::{macro_path, plain_path, shown, wrapped};
use crate::syntax::verbatim::refilled;
use crate::thin::lower::{ArmField, TAKES_TWO_WORDS};
use crate::thin::pointer::Pointer;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use rig_rep_core::model::light::Set;
use syn::Type;

pub fn gate(cx: &Context<'_>) -> TokenStream {
    let mut statements = TokenStream::new();
    let mut seen = Set::new();
    let mut assert = |statement: Option<TokenStream>, subject: String| {
        if seen.insert(subject) {
            statements.extend(statement);
        }
    };
    for (field, pointer) in cx.pointers() {
        let form = form(&field.field.ty, field.type_span());
        assert(Some(quote!(__t::require_pointer::<#form>();)), format!("form {form}"));
        assert(is_one_word(cx.item, field, pointer), format!("to {}", pointer.pointee.to_token_stream()));
    }
    for field in cx.plain() {
        if wrapper(field).is_none() {
            assert(has_layout(cx.item, field), field.field.ty.to_token_stream().to_string());
        }
    }
    define(&statements)
}

/// A pointer's type with `()` as its pointee, which may be generic. With one span, an error covers the name.
fn form(ty: &Type, span: Span) -> TokenStream {
    let Some(path) = plain_path(ty).map(macro_path) else { return quote!(&()) };
    let inner = wrapped(ty, "Option").map_or_else(|| quote_spanned!(span=> ()), |some| form(some, span));
    quote_spanned!(span=> #path<#inner>)
}

fn is_one_word(item: &Item, field: &ArmField<'_>, pointer: &Pointer<'_>) -> Option<TokenStream> {
    let pointee = outside_impls(item, pointer.pointee)?;
    let message = format!("`{}` {TAKES_TWO_WORDS}", shown(&field.field.ty.to_token_stream()));
    // To name the pointee in the expression would check its bounds, which may ask about this very type.
    Some(quote_spanned! {located(field.type_span())=>
        {
            #[allow(dead_code)]
            struct __Pointee(#pointee);
            __t::require_one_word::<__Pointee>(#message);
        }
    })
}

fn has_layout(item: &Item, field: &ArmField<'_>) -> Option<TokenStream> {
    let ty = outside_impls(item, &field.field.ty)?;
    Some(quote_spanned!(located(field.type_span())=> __rt::require_sound(<#ty as __t::Plain>::FLAW);))
}

/// The type with `'static` for the item's lifetimes, unless it needs another parameter.
fn outside_impls(item: &Item, ty: &Type) -> Option<TokenStream> {
    let ty = ty.to_token_stream();
    (!item.is_generic_in(&ty)).then(|| with_static(item, ty))
}

fn with_static(item: &Item, tokens: TokenStream) -> TokenStream {
    let is_declared =
        |name: &Ident| item.generics.lifetimes().any(|declared| declared.lifetime.ident == *name);
    let mut replaced = Vec::new();
    for token in tokens {
        replaced.push(match token {
            TokenTree::Ident(name) if is_punct(replaced.last(), '\'') && is_declared(&name) => {
                Ident::new("static", name.span()).into()
            }
            TokenTree::Group(group) => refilled(&group, with_static(item, group.stream())),
            token => token,
        });
    }
    quote!(#(#replaced)*)
}
