//! Looking into the syntax of a type.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use rig_rep_core::model::light::Gather;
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

/// The last name of the type's path, with its arguments.
pub fn last_segment(ty: &Type) -> Option<&PathSegment> {
    plain_path(ty)?.segments.last()
}

/// The type and const arguments of a name.
pub fn arguments(segment: &PathSegment) -> Vec<TokenStream> {
    let PathArguments::AngleBracketed(list) = &segment.arguments else { return Vec::new() };
    list.args
        .iter()
        .filter(|argument| !matches!(argument, GenericArgument::Lifetime(_)))
        .map_to_vec(ToTokens::to_token_stream)
}

/// The path of the macro that is published beside a type.
pub fn macro_path(path: &Path) -> TokenStream {
    let root = path.leading_colon;
    let names = path.segments.iter().map(|segment| &segment.ident);
    quote!(#root #(#names)::*)
}

/// The one type in `Name<T>`, if that is the last name of the type's path.
pub fn wrapped<'a>(ty: &'a Type, name: &str) -> Option<&'a Type> {
    let last = last_segment(ty).filter(|last| last.ident == name)?;
    let PathArguments::AngleBracketed(list) = &last.arguments else { return None };
    let mut types = list.args.iter().filter(|argument| !matches!(argument, GenericArgument::Lifetime(_)));
    match (types.next(), types.next()) {
        (Some(GenericArgument::Type(inner)), None) => Some(inner),
        _ => None,
    }
}

/// Whether the last name of the type's path is this one, without arguments.
pub fn is_named(ty: &Type, name: &str) -> bool {
    last_segment(ty).is_some_and(|last| last.ident == name && last.arguments.is_none())
}

/// Whether it is written as one of the types that hold any number of elements.
pub fn is_sequence(ty: &Type) -> bool {
    if let Type::Reference(reference) = bare(ty) {
        return is_unsized(&reference.elem);
    }
    is_unsized(ty)
        || is_list(ty)
        || is_named(ty, "String")
        || wrapped(ty, "Vec").is_some()
        || wrapped(ty, "Box").or(wrapped(ty, "Cow")).is_some_and(is_unsized)
}

/// Whether it is written as an integer that is as wide as a pointer.
pub fn has_machine_width(ty: &Type) -> bool {
    ["usize", "isize", "NonZeroUsize", "NonZeroIsize"].iter().any(|name| is_named(ty, name))
}

/// Whether it is written as a slice or as `str`.
pub fn is_unsized(ty: &Type) -> bool {
    matches!(bare(ty), Type::Slice(_)) || is_named(ty, "str")
}

/// Whether it is written as `List<'a, T>`. Without the lifetime it is the user's own type.
pub fn is_list(ty: &Type) -> bool {
    let Some(last) = last_segment(ty) else { return false };
    let PathArguments::AngleBracketed(list) = &last.arguments else { return false };
    last.ident == "List"
        && matches!(list.args.first(), Some(GenericArgument::Lifetime(_)))
        && list.args.len() > 1
}

/// A type as a message shows it.
pub fn shown(tokens: &TokenStream) -> String {
    let mut text = tokens.to_string();
    for spaced in [" <", "< ", " >", "& ", " ::", ":: ", "* ", " ,"] {
        text = text.replace(spaced, spaced.trim());
    }
    text
}
