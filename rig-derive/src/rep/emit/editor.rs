//! Code that only rust-analyzer sees. It ties the names in attributes to their fields, for going to
//! a definition and for renaming.

use crate::syntax::bit_pattern::Content;
use crate::syntax::item::{Item, Variant};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::Member;
use syn::ext::IdentExt;

/// Uses the field at `path`, which is in the user's own tokens.
fn mention(item: &Item, variant: &Variant, path: &[TokenTree]) -> Option<TokenStream> {
    let [TokenTree::Ident(first), rest @ ..] = path else { return None };
    let field = variant.fields.iter().find(|field| first.unraw() == field.name)?;
    let member = match &field.member {
        Member::Named(_) => quote!(#first),
        Member::Unnamed(index) => quote!(#index),
    };
    let name = &item.name;
    let variant_name = &variant.name;
    let constructor = if item.is_enum { quote!(#name::#variant_name) } else { quote!(#name) };
    Some(quote! {
        if let #constructor { #member: __field, .. } = __v {
            let _ = &__field #(.#rest)*;
        }
    })
}

pub fn mentions(item: &Item) -> Option<TokenStream> {
    let mut code = TokenStream::new();
    for variant in &item.variants {
        for part in variant.attributes.pattern.iter().flat_map(|pattern| &pattern.parts) {
            if let Content::Field { path, .. } = &part.content {
                code.extend(mention(item, variant, path));
            }
        }
        for name in &item.attributes.aligned {
            code.extend(mention(item, variant, &[name.clone().into()]));
        }
    }
    if code.is_empty() {
        return None;
    }

    let ty = &item.ty;
    let (generics, _, clause) = item.generics.split_for_impl();
    Some(quote! {
        #[cfg(rust_analyzer)]
        fn __mentions #generics(__v: &#ty) #clause {
            #code
        }
    })
}
