//! An enum's tags. They become an enum of their own that derives `Rep`, so their rules are written once.

use crate::support::report::Report;
use crate::syntax::item::{Item, Variant};
use crate::syntax::number::Number;
use crate::syntax::types::{arguments, is_named, plain_path};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Member;

pub struct Tags {
    /// The definition of `__Tag`.
    pub definition: TokenStream,
    /// A constant: whether some tag is negative, or a catch-all's can be.
    pub is_signed: TokenStream,
    pub is_spelled: bool,
}

/// The integer in a variant's `Unknown<Self, _>`, if it is the catch-all.
pub fn catch_all(item: &Item, variant: &Variant) -> Option<TokenStream> {
    let first = variant.fields.first().filter(|first| item.is_enum && !first.attributes.opaque)?;
    let last = plain_path(&first.ty)?.segments.last().filter(|last| last.ident == "Unknown")?;
    arguments(last).into_iter().nth(1)
}

/// The field that leaves a variant without values, if it has one. Such a variant keeps its tag from a catch-all.
pub fn never(variant: &Variant) -> Option<&Member> {
    variant
        .fields
        .iter()
        .find(|field| is_named(&field.ty, "Infallible") && !field.attributes.opaque)
        .map(|field| &field.member)
}

/// A constant for whether the tag that a variant is given is negative, unless it plainly is not.
fn is_negative(item: &Item, variant: &Variant) -> Option<TokenStream> {
    let repr = item.repr.as_ref().map_or(quote!(__rt::isize), |repr| quote!(__rt::#repr));
    let (tag, ty) = match &variant.attributes.tag {
        Some(tag) => (tag, None),
        None => (variant.discriminant.as_ref()?, Some(&repr)),
    };
    let has_minus = tag.is_negative();
    let bits = tag.widened(ty);
    (has_minus || tag.literal.is_none())
        .then(|| quote!(__w::is_negative(#bits, <__Tag as __rt::Rep>::BITS, #has_minus)))
}

/// The tags of an enum that is not `untagged`.
pub fn tags(item: &Item) -> Tags {
    let stated = item.attributes.tag_bits.as_ref();
    let mut signs = Vec::new();
    let mut variants = Vec::new();
    for variant in &item.variants {
        let given = variant.attributes.tag.as_ref();
        let raw = catch_all(item, variant);
        signs.extend(raw.as_ref().map(|raw| quote!(__w::is_signed::<#raw>())));
        signs.extend(is_negative(item, variant));
        let attribute = given.map(|Number { tokens, .. }| quote!(#[rep(tag = #tokens)]));
        let name = &variant.name;
        let raw = raw.map(|raw| quote!((__rt::Unknown<Self, #raw>)));
        let raw = raw.or(never(variant).map(|_| quote!((__rt::Infallible))));
        let discriminant = variant.discriminant.as_ref().map(|Number { tokens, .. }| quote!(= #tokens));
        variants.push(quote!(#attribute #name #raw #discriminant));
    }
    let bits = stated
        .map(|stated| stated.tokens.clone())
        .or(item.spelled_bits.map(|bits| quote!(#bits)))
        .into_iter();
    let krate = &item.krate;
    let repr = item.repr.iter();
    let definition = quote! {
        #[derive(#krate::Rep)]
        #[rep(crate = #krate, branches = keep, opaque #(, tag_bits = #bits)*)]
        #(#[repr(#repr)])*
        #[doc(hidden)]
        pub enum __Tag { #(#variants),* }
    };
    Tags { definition, is_signed: quote!(false #(|| #signs)*), is_spelled: item.spelled_bits.is_some() }
}

/// Refuses what only an enum with tags can have.
pub fn refuse(item: &Item, report: &mut Report) {
    let reason = if item.is_enum { "the enum is `untagged`" } else { "a struct has no variants" };
    let mut refuse =
        |span: Span, what: &str| report.error(span, format!("{what} needs tags, but {reason}: remove it"));
    item.attributes.tag_bits.iter().for_each(|bits| refuse(bits.span, "`tag_bits`"));
    for variant in &item.variants {
        variant.attributes.tag.iter().for_each(|tag| refuse(tag.span, "`tag`"));
        if catch_all(item, variant).is_some() {
            refuse(variant.fields[0].span, "a catch-all");
        }
    }
}
