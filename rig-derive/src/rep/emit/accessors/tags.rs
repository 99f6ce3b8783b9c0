//! Code that works on an enum's tags as numbers.

use crate::rep::emit::context::{Context, any_of_variant, literal};
use crate::rep::emit::packing::Generator;
use crate::rep::lower::shape::{Kind, Variant};
use crate::syntax::number::Number;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::model::{Base, Num, TagTable};
use rig_rep_core::shared::arith::Op;

/// `Known`, which keeps a catch-all from holding another variant's code.
pub fn known(generator: &Generator<'_>) -> Option<TokenStream> {
    let cx = generator.cx;
    let Kind::Adt(adt) = &cx.tree.shape.kind else { return None };
    let catch_all = adt.variants.iter().position(|variant| variant.is_catch_all())?;
    let ty = &cx.item.ty;
    let raw = adt.variants[catch_all].fields[0].shape.stored();
    let body = cx.numbers.scope(|| {
        if cx.tree.takes_refused_words() {
            let pattern = any_of_variant(adt, catch_all);
            let at = quote!(__rt::Raw<#ty, __rt::Trusted>);
            let read =
                quote!(<#ty as __rt::Rep>::__read::<#at>(&__rt::Source::word(__code), &mut __rt::Fault::none()));
            return quote!(!__rt::matches!(#read, __rt::None | __rt::Some(#pattern)));
        }
        let tags = cx.design.tags.iter();
        let bits = quote!(<#raw as __rt::Rep>::BITS);
        let own = tags
            .clone()
            .flat_map(|tags| &tags.tags)
            .filter_map(|tag| tag.value.as_ref())
            .map(|tag| cx.numbers.wide(tag));
        let ranges = tags.flat_map(|tags| &tags.ranges).map(|(_, range)| {
            let first = cx.numbers.wide(&range.first);
            let last = cx.numbers.wide(&range.last);
            quote!(__rt::is_among(__code, #first, #last, #bits))
        });
        quote!(false #(|| __code == __rt::slice(#own, 0, #bits))* #(|| #ranges)*)
    });
    let head = cx.implement(&quote!(__rt::Known<#raw> for #ty));
    Some(quote!(#[doc(hidden)] #head { #[inline] fn is_known(__code: __rt::u128) -> __rt::bool { #body } }))
}

/// Whether the user wrote a sign anywhere in the tags or in their types.
fn is_signed(cx: &Context<'_>, variants: &[Variant]) -> bool {
    let mut written = cx.item.variants.iter().flat_map(|variant| {
        let ranges =
            variant.attributes.range.iter().chain(&variant.attributes.also).map(|range| &range.first);
        variant.attributes.tag.as_ref().or(variant.discriminant.as_ref()).into_iter().chain(ranges)
    });
    let is_raw_signed = |variant: &Variant| matches!(variant.fields.first().map(|raw| &raw.shape.kind), Some(Kind::Unknown(raw)) if matches!(raw.kind, Kind::Base(Base::Signed(_))));
    written.any(Number::is_negative) || variants.iter().any(is_raw_signed)
}

/// The width of a signed `#[repr]`, if the tags are its discriminants and only the compiler knows their signs.
fn signed_repr(cx: &Context<'_>, variants: &[Variant]) -> Option<u128> {
    let item = cx.item;
    let are_discriminants = item.variants.iter().all(|variant| variant.attributes.tag_span().is_none())
        && !variants.iter().any(Variant::holds_tag);
    let repr =
        item.repr.as_ref().filter(|_| are_discriminants && item.discriminants().any(|own| own.is_none()))?;
    Some(repr.to_string().strip_prefix('i')?.parse().unwrap_or(64))
}

/// `Tagged`.
pub fn tagged(cx: &Context<'_>) -> Option<TokenStream> {
    let (Kind::Adt(adt), Some(TagTable { width, tags, .. })) = (&cx.tree.shape.kind, &cx.design.tags) else {
        return None;
    };
    let repr = signed_repr(cx, &adt.variants);
    let is_signed = repr.is_some() || is_signed(cx, &adt.variants);
    let bits = repr.or(width.known()).or(cx.design.bits.known()).unwrap_or(128);
    let int =
        format_ident!("{}{}", if is_signed { 'i' } else { 'u' }, bits.clamp(8, 128).next_power_of_two());
    let body = cx.numbers.scope(|| {
        let extended = |stored: TokenStream| match is_signed {
            true => {
                let width = cx.numbers.size(width);
                quote!(__rt::sign_extend(#stored, #width) as __rt::#int)
            }
            false => quote!(#stored as __rt::#int),
        };
        let cases = adt.variants.iter().zip(tags).enumerate().map(|(arm, (variant, tag))| {
            let Some(tag) = &tag.value else {
                let path = &adt.path;
                let name = &variant.name;
                let member = &variant.fields[0].member;
                let raw = if variant.is_catch_all() {
                    quote!(&__rt::Unknown::get(*__code))
                } else {
                    quote!(__code)
                };
                let tag = extended(quote!(__rt::to_raw(#raw)));
                return quote!(#path::#name { #member: __code, .. } => #tag,);
            };
            let pattern = any_of_variant(adt, arm);
            let stored = Num::apply(Op::Truncate, [tag.clone(), width.clone()]);
            match stored.known().filter(|_| !is_signed).map(literal) {
                // Without a negative one among them, the tags are stored with no sign bit.
                _ if repr.is_some() => {
                    let tag = cx.numbers.wide(tag);
                    quote!(#pattern => #tag as __rt::#int,)
                }
                Some(tag) => quote!(#pattern => #tag,),
                None => {
                    let tag = extended(cx.numbers.wide(&stored));
                    quote!(#pattern => #tag,)
                }
            }
        });
        quote!(match self { #(#cases)* })
    });
    let ty = &cx.item.ty;
    let head = cx.implement(&quote!(__rt::Tagged for #ty));
    Some(quote!(#head { type Tag = __rt::#int; #[inline] fn tag(&self) -> __rt::#int { #body } }))
}
