//! An enum's tags. They become an enum of their own that derives `Rep`, so their rules are written once.

use super::lifetime::eternal;
use crate::support::report::Report;
use crate::syntax::item::{Item, Variant};
use crate::syntax::meta::find;
use crate::syntax::number::Number;
use crate::syntax::tags::TagRange;
use crate::syntax::types::{arguments, is_named, last_segment};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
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

/// The type of the first field of a variant that has a range of tags, which holds the tag.
pub fn ranged(variant: &Variant) -> Option<TokenStream> {
    let first = variant.fields.first().filter(|_| variant.attributes.range.is_some())?;
    Some(first.ty.to_token_stream())
}

/// The field that leaves a variant without values, if it has one. Such a variant keeps its tag from a
/// catch-all.
pub fn never(variant: &Variant) -> Option<&Member> {
    let field =
        variant.fields.iter().find(|field| is_named(&field.ty, "Infallible") && !field.attributes.opaque)?;
    Some(&field.member)
}

/// A constant for whether a tag is negative, unless it plainly is not. `ty` is its type, if it has one.
fn is_negative(tag: &Number, ty: Option<&TokenStream>) -> Option<TokenStream> {
    let has_minus = tag.is_negative();
    let bits = tag.widened(ty);
    (has_minus || tag.literal.is_none())
        .then(|| quote!(__w::is_negative(#bits, <__Tag as __rt::Rep>::BITS, #has_minus)))
}

/// The same for each of the least tags that a variant is given.
fn signs_of(item: &Item, variant: &Variant) -> Vec<TokenStream> {
    let attributes = &variant.attributes;
    let repr = item.repr.as_ref().map_or(quote!(__rt::isize), |repr| quote!(__rt::#repr));
    let mut signs = Vec::new();
    match (&attributes.tag, &variant.discriminant) {
        (Some(tag), _) => signs.push_some(is_negative(tag, None)),
        (None, Some(discriminant)) => signs.push_some(is_negative(discriminant, Some(&repr))),
        (None, None) => {}
    }
    for range in attributes.range.iter().chain(&attributes.also) {
        signs.push_some(is_negative(&range.first, None));
    }
    signs
}

/// The tags of an enum that is not `untagged`.
pub fn tags(item: &Item) -> Tags {
    let mut signs = Vec::new();
    let mut variants = Vec::new();
    for variant in &item.variants {
        let raw = catch_all(item, variant);
        signs.push_some(raw.as_ref().map(|raw| quote!(__w::is_signed::<#raw>())));
        signs.extend(signs_of(item, variant));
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
    let attributes = &variant.attributes;
    let tag = attributes.tag.as_ref().map(|Number { tokens, .. }| tokens.clone());
    let tag = tag.or(attributes.range.as_ref().map(spelled)).map(|tag| quote!(#[rep(tag = #tag)]));
    let others = attributes.also.iter().map(spelled);
    let also = (!attributes.also.is_empty()).then(|| quote!(#[rep(also(#(#others),*))]));

    let field = match (raw, ranged(variant).map(eternal)) {
        (Some(raw), _) => Some(quote!((__rt::Unknown<Self, #raw>))),
        (None, Some(ranged)) => Some(quote!((#ranged))),
        (None, None) => never(variant).map(|_| quote!((__rt::Infallible))),
    };
    let discriminant = variant.discriminant.as_ref().map(|Number { tokens, .. }| quote!(= #tokens));
    quote!(#tag #also #name #field #discriminant)
}

fn spelled(TagRange { first, last }: &TagRange) -> TokenStream {
    let first = &first.tokens;
    let last = &last.tokens;
    quote!(#first..=#last)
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
        if let Some(span) = variant.attributes.tag_span() {
            refuse(span, "`tag`");
        }
        if catch_all(item, variant).is_some() {
            refuse(variant.fields[0].span, "a catch-all");
        }
    }
}

/// Refuses a variant's `magic` where it may be meant in place of a tag, or after one.
pub fn refuse_doubtful_magic(item: &Item, report: &mut Report) {
    for variant in &item.variants {
        let has_tag = variant.attributes.tag_span().is_some() || variant.discriminant.is_some();
        let is_clear = has_tag || catch_all(item, variant).is_some() || item.attributes.tag_bits.is_some();
        if let Some(magic) = find(&variant.attributes.wire, "magic").filter(|_| !is_clear) {
            report.error(
                magic.span(),
                "this `magic` could take the place of the variant's tag, or come after it\n\
                 help: for the first, make the enum `untagged`; for the second, give the variant a `tag`",
            );
        }
    }
}
