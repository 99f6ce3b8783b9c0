//! An enum's tags. They become an enum of their own that derives `Rep`, so their rules are written once.

use crate::support::report::Report;
use crate::syntax::item::{Item, Variant};
use crate::syntax::number::Number;
use crate::syntax::types::{arguments, is_named, last_segment};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use rig_rep_core::model::light::PushAll;
use syn::Member;

pub struct Tags {
    /// The definition of `__Tag`.
    pub definition: TokenStream,
    /// A constant: whether some tag is negative, or a catch-all's can be.
    pub is_signed: TokenStream,
    /// Whether some tag is a string of bytes.
    pub is_spelled: bool,
}

/// The integer in a variant's `Unknown<Self, _>`, if it is the catch-all.
pub fn catch_all(item: &Item, variant: &Variant) -> Option<TokenStream> {
    let first = variant.fields.first().filter(|first| item.is_enum && !first.attributes.opaque)?;
    let last = last_segment(&first.ty).filter(|last| last.ident == "Unknown")?;
    arguments(last).into_iter().nth(1)
}

/// The field that leaves a variant without values, if it has one. Such a variant keeps its tag from a
/// catch-all.
pub fn never(variant: &Variant) -> Option<&Member> {
    let field =
        variant.fields.iter().find(|field| is_named(&field.ty, "Infallible") && !field.attributes.opaque)?;
    Some(&field.member)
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
    let mut signs = Vec::new();
    let mut variants = Vec::new();
    for variant in &item.variants {
        let raw = catch_all(item, variant);
        signs.push_some(raw.as_ref().map(|raw| quote!(__w::is_signed::<#raw>())));
        signs.push_some(is_negative(item, variant));
        variants.push(tag_variant(variant, raw));
    }

    let stated = item.attributes.tag_bits.as_ref().map(|bits| bits.tokens.clone());
    let spelled = item.spelled_bits.map(|bits| quote!(#bits));
    let tag_bits = stated.or(spelled).map(|bits| quote!(, tag_bits = #bits));
    let repr = item.repr.as_ref().map(|repr| quote!(#[repr(#repr)]));
    let krate = &item.krate;
    let definition = quote! {
        #[derive(#krate::Rep)]
        #[rep(crate = #krate, branches = keep, opaque #tag_bits)]
        #repr
        #[doc(hidden)]
        pub enum __Tag {
            #(#variants),*
        }
    };
    Tags { definition, is_signed: quote!(false #(|| #signs)*), is_spelled: item.spelled_bits.is_some() }
}

/// The variant of `__Tag` for one of the item's. `raw` is its integer, if it is the catch-all.
fn tag_variant(variant: &Variant, raw: Option<TokenStream>) -> TokenStream {
    let name = &variant.name;
    let attribute =
        variant.attributes.tag.as_ref().map(|Number { tokens, .. }| quote!(#[rep(tag = #tokens)]));
    let field = match raw {
        Some(raw) => Some(quote!((__rt::Unknown<Self, #raw>))),
        None => never(variant).map(|_| quote!((__rt::Infallible))),
    };
    let discriminant = variant.discriminant.as_ref().map(|Number { tokens, .. }| quote!(= #tokens));
    quote!(#attribute #name #field #discriminant)
}

/// Refuses what only an enum with tags can have.
pub fn refuse(item: &Item, report: &mut Report) {
    let reason = if item.is_enum { "the enum is `untagged`" } else { "a struct has no variants" };
    let mut refuse =
        |span: Span, what: &str| report.error(span, format!("{what} needs tags, but {reason}: remove it"));
    if let Some(bits) = &item.attributes.tag_bits {
        refuse(bits.span, "`tag_bits`");
    }
    for variant in &item.variants {
        if let Some(tag) = &variant.attributes.tag {
            refuse(tag.span, "`tag`");
        }
        if catch_all(item, variant).is_some() {
            refuse(variant.fields[0].span, "a catch-all");
        }
    }
}
