//! A field with parts, or with a codec, is stored as a struct that derives `Rep`, which has those rules.

use super::context::{Context, wrapper};
use crate::thin::lower::ArmField;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

pub fn wrappers(cx: &Context<'_>) -> TokenStream {
    let mut definitions = TokenStream::new();
    for field in cx.plain() {
        definitions.extend(definition(cx, field));
    }
    definitions
}

fn definition(cx: &Context<'_>, field: &ArmField<'_>) -> Option<TokenStream> {
    let name = wrapper(field)?;
    let ty = &field.field.ty;
    let attributes = &field.field.attributes;
    let inline = attributes.inline.map(|span| quote_spanned!(span=> #[rep(inline)]));
    let with = attributes.with.as_ref().map(|codec| quote!(#[rep(with = #codec)]));

    let item = &cx.item.ty;
    let (parameters, _, clause) = cx.item.generics.split_for_impl();
    let fields = if cx.is_closed(field) {
        quote!((#inline #with #ty, ()))
    } else {
        quote!(#parameters(#inline #with #ty, __rt::PhantomData<fn() -> #item>) #clause)
    };
    let krate = &cx.item.krate;
    Some(quote! {
        #[derive(#krate::Rep)]
        #[rep(crate = #krate, via = compact, opaque)]
        struct #name #fields;
    })
}

/// A field's value as the type that it is stored as.
pub fn wrapped(cx: &Context<'_>, field: &ArmField<'_>, value: TokenStream) -> TokenStream {
    match wrapper(field) {
        Some(wrapper) if cx.is_closed(field) => quote!(#wrapper(#value, ())),
        Some(wrapper) => quote!(#wrapper(#value, __rt::PhantomData)),
        None => value,
    }
}

/// The field's value in the type that it is stored as.
pub fn unwrapped(field: &ArmField<'_>, stored: TokenStream) -> TokenStream {
    if wrapper(field).is_some() { quote!(#stored.0) } else { stored }
}
