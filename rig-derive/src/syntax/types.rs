//! Looking into the syntax of a type.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericArgument, Path, PathArguments, PathSegment, Type};

/// The type without parentheses, visible or not.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

pub fn plain_path(ty: &Type) -> Option<&Path> {
    match bare(ty) {
        Type::Path(path) if path.qself.is_none() => Some(&path.path),
        _ => None,
    }
}

/// The type and const arguments of a name.
pub fn arguments(segment: &PathSegment) -> Vec<TokenStream> {
    let PathArguments::AngleBracketed(list) = &segment.arguments else { return Vec::new() };
    list.args
        .iter()
        .filter(|argument| !matches!(argument, GenericArgument::Lifetime(_)))
        .map(ToTokens::to_token_stream)
        .collect()
}

/// The path of the macro that is published beside a type.
pub fn macro_path(path: &Path) -> TokenStream {
    let (root, names) = (path.leading_colon, path.segments.iter().map(|segment| &segment.ident));
    quote!(#root #(#names)::*)
}
