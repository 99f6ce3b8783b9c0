//! An enum's tags. They become an enum of their own that derives `Rep`, so their rules are written once.

use crate::report::{Report, fail};
use crate::syntax::item::{Item, Variant};
use crate::syntax::number::Number;
use crate::syntax::types::{arguments, is_named, plain_path};
use crate::syntax::{text_of, ungrouped};
use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::quote;
use rig_rep_core::Endian;
use rig_rep_core::model::Base;
use syn::{Lit, Member};

pub struct Tags {
    /// The definition of `__Tag`.
    pub definition: TokenStream,
    pub is_signed: bool,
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

/// A tag as a number, and its width if it is a string of bytes.
fn tag(item: &Item, tokens: TokenStream) -> syn::Result<(Number, Option<usize>)> {
    let bytes = match &ungrouped(tokens.clone())[..] {
        [TokenTree::Literal(literal)] => match Lit::new(literal.clone()) {
            Lit::ByteStr(bytes) => bytes,
            Lit::Str(text) => {
                return fail(
                    text.span(),
                    format!("a tag is a number or a string of bytes: write `b{literal}`"),
                );
            }
            _ => return Ok((Number::parse(tokens)?, None)),
        },
        _ => return Ok((Number::parse(tokens)?, None)),
    };
    let (span, mut bytes) = (bytes.span(), bytes.value());
    match item.attributes.endian {
        _ if !(1..=16).contains(&bytes.len()) => return fail(span, "a tag has from 1 to 16 bytes"),
        None => {
            return fail(
                span,
                "these bytes are a different number in each byte order\nhelp: state `endian` on the enum",
            );
        }
        Some(endian) if endian.value == Endian::Little => bytes.reverse(),
        Some(_) => {}
    }
    let mut literal =
        Literal::u128_unsuffixed(bytes.iter().fold(0, |number, byte| number << 8 | u128::from(*byte)));
    literal.set_span(span);
    Ok((Number::new(TokenTree::from(literal).into()), Some(8 * bytes.len())))
}

/// The tags of an enum that is not `untagged`.
pub fn tags(item: &Item, report: &mut Report) -> Tags {
    let stated = item.attributes.tag_bits.as_ref();
    let (mut spelled, mut is_signed, mut variants) = (None, false, Vec::new());
    let is_negative = |number: &Number| text_of(&number.tokens).starts_with('-');
    for variant in &item.variants {
        let given = variant
            .attributes
            .wire
            .first()
            .and_then(|entry| report.ok(entry.value("3").and_then(|value| tag(item, value))));
        if let Some((number, Some(bits))) = &given {
            let width = stated
                .and_then(|stated| stated.literal)
                .map_or(*spelled.get_or_insert(*bits), |width| width as usize);
            spelled = Some(width);
            if width != *bits {
                report.error(number.span, format!("this tag takes {bits} bits, but the enum's tags take {width}\nhelp: give every tag the same number of bytes"));
            }
        }
        let raw = catch_all(item, variant);
        let raw_base = raw.as_ref().and_then(|raw| Base::named(&text_of(raw)));
        is_signed |= given.iter().map(|(number, _)| number).chain(&variant.discriminant).any(is_negative)
            || matches!(raw_base, Some(Base::Signed(_)));
        let attribute = given.map(|(Number { tokens, .. }, _)| quote!(#[rep(tag = #tokens)]));
        let (name, raw) = (&variant.name, raw.map(|raw| quote!((__rt::Unknown<Self, #raw>))));
        let raw = raw.or(never(variant).map(|_| quote!((__rt::Infallible))));
        let discriminant = variant.discriminant.as_ref().map(|Number { tokens, .. }| quote!(= #tokens));
        variants.push(quote!(#attribute #name #raw #discriminant));
    }
    let bits = stated.map(|stated| stated.tokens.clone()).or(spelled.map(|bits| quote!(#bits))).into_iter();
    let (krate, repr) = (&item.krate, item.repr.iter());
    let definition = quote! {
        #[derive(#krate::Rep)]
        #[rep(crate = #krate, branches = keep, opaque #(, tag_bits = #bits)*)]
        #(#[repr(#repr)])*
        #[doc(hidden)]
        pub enum __Tag { #(#variants),* }
    };
    Tags { definition, is_signed, is_spelled: spelled.is_some() }
}

/// Refuses what only an enum with tags can have.
pub fn refuse(item: &Item, report: &mut Report) {
    let reason = if item.is_enum { "the enum is `untagged`" } else { "a struct has no variants" };
    let mut refuse =
        |span: Span, what: &str| report.error(span, format!("{what} needs tags, but {reason}: remove it"));
    item.attributes.tag_bits.iter().for_each(|bits| refuse(bits.span, "`tag_bits`"));
    for variant in &item.variants {
        variant.attributes.wire.iter().for_each(|tag| refuse(tag.span(), "`tag`"));
        if catch_all(item, variant).is_some() {
            refuse(variant.fields[0].span, "a catch-all");
        }
    }
}
