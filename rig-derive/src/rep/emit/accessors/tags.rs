//! Code that works on an enum's tags as numbers.

use crate::rep::emit::context::{Context, any_of_variant, literal};
use crate::rep::emit::packing::Generator;
use crate::rep::lower::shape::{Adt, ShapeKind, Variant};
use crate::syntax::number::Number;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use rig_rep_core::model::{Base, Num, TagTable};
use rig_rep_core::shared::arith::Op;

/// `Known`, which keeps a catch-all from holding another variant's code.
pub fn known(generator: &Generator<'_>) -> Option<TokenStream> {
    let cx = generator.cx;
    let ShapeKind::Adt(adt) = &cx.tree.shape.kind else { return None };
    let catch_all = adt.variants.iter().position(|variant| variant.is_catch_all())?;
    let ty = &cx.item.ty;
    let raw = adt.variants[catch_all].fields[0].shape.stored();
    let body = cx.numbers.scope(&|| {
        if cx.tree.takes_refused_words() { reads_as_known(cx, adt, catch_all) } else { is_a_tag(cx, &raw) }
    });
    let head = cx.implement(&quote!(__rt::Known<#raw> for #ty));
    Some(quote! {
        #[doc(hidden)]
        #head {
            #[inline]
            fn is_known(__code: __rt::u128) -> __rt::bool {
                #body
            }
        }
    })
}

/// Whether the whole word `__code` is a variant other than the catch-all.
fn reads_as_known(cx: &Context<'_>, adt: &Adt, catch_all: usize) -> TokenStream {
    let ty = &cx.item.ty;
    let pattern = any_of_variant(adt, catch_all);
    let at = quote!(__rt::Raw<#ty, __rt::Trusted>);
    let read =
        quote!(<#ty as __rt::Rep>::__read::<#at>(&__rt::Source::word(__code), &mut __rt::Fault::none()));
    quote!(!__rt::matches!(#read, __rt::None | __rt::Some(#pattern)))
}

/// Whether `__code`, which is a `raw`, is a tag of another variant.
fn is_a_tag(cx: &Context<'_>, raw: &TokenStream) -> TokenStream {
    let mut test = quote!(false);
    let Some(table) = &cx.design.tags else { return test };
    let bits = quote!(<#raw as __rt::Rep>::BITS);
    for tag in table.tags.iter().filter_map(|tag| tag.value.as_ref()) {
        let tag = cx.numbers.wide(tag);
        test.extend(quote!(|| __code == __rt::slice(#tag, 0, #bits)));
    }
    for (_, range) in &table.ranges {
        let first = cx.numbers.wide(&range.first);
        let last = cx.numbers.wide(&range.last);
        test.extend(quote!(|| __rt::is_among(__code, #first, #last, #bits)));
    }
    test
}

/// Whether the user wrote a sign anywhere in the tags or in their types.
fn is_signed(cx: &Context<'_>, variants: &[Variant]) -> bool {
    let has_negative_tag = cx.item.variants.iter().any(|variant| {
        let attributes = &variant.attributes;
        let tag = attributes.tag.as_ref().or(variant.discriminant.as_ref());
        let mut ranges = attributes.range.iter().chain(&attributes.also);
        tag.is_some_and(Number::is_negative) || ranges.any(|range| range.first.is_negative())
    });
    let has_signed_catch_all = variants.iter().any(|variant| {
        let Some(ShapeKind::Unknown(raw)) = variant.fields.first().map(|field| &field.shape.kind) else {
            return false;
        };
        matches!(raw.kind, ShapeKind::Base(Base::Signed(_)))
    });
    has_negative_tag || has_signed_catch_all
}

/// The width of a signed `#[repr]`, if the tags are its discriminants and only the compiler knows their
/// signs.
fn signed_repr(cx: &Context<'_>, variants: &[Variant]) -> Option<u128> {
    let item = cx.item;
    let are_discriminants = item.variants.iter().all(|variant| variant.attributes.tag_span().is_none())
        && !variants.iter().any(Variant::holds_tag);
    let has_unknown_sign = item.discriminants().any(|known| known.is_none());
    let repr = item.repr.as_ref().filter(|_| are_discriminants && has_unknown_sign)?;
    Some(repr.to_string().strip_prefix('i')?.parse().unwrap_or(64))
}

/// An enum's tags, as `Tagged` gives them.
pub struct Tags<'a> {
    cx: &'a Context<'a>,
    pub adt: &'a Adt,
    pub table: &'a TagTable,
    /// Whether they are discriminants whose signs only the compiler knows.
    pub is_sign_unknown: bool,
    pub is_signed: bool,
    /// The type of a tag.
    pub int: TokenStream,
}

impl<'a> Tags<'a> {
    pub fn new(cx: &'a Context<'a>) -> Option<Self> {
        let ShapeKind::Adt(adt) = &cx.tree.shape.kind else { return None };
        let table = cx.design.tags.as_ref()?;
        let repr = signed_repr(cx, &adt.variants);
        let is_signed = repr.is_some() || is_signed(cx, &adt.variants);
        let bits = repr.or(table.width.known()).or(cx.design.bits.known()).unwrap_or(128);
        let int =
            format_ident!("{}{}", if is_signed { 'i' } else { 'u' }, bits.clamp(8, 128).next_power_of_two());
        Some(Self { cx, adt, table, is_sign_unknown: repr.is_some(), is_signed, int: quote!(__rt::#int) })
    }

    /// The tag that has the bits `stored`, which are a `u128` if it is signed.
    pub fn extended(&self, stored: &TokenStream) -> TokenStream {
        let int = &self.int;
        if !self.is_signed {
            return quote!(#stored as #int);
        }
        let width = self.cx.numbers.size(&self.table.width);
        quote!(__rt::sign_extend(#stored, #width) as #int)
    }

    /// A tag, cut to the width of the table.
    pub fn truncated(&self, tag: &Num) -> Num {
        Num::apply(Op::Truncate, [tag.clone(), self.table.width.clone()])
    }

    /// The expression for a variant's own tag.
    pub fn constant(&self, tag: &Num) -> TokenStream {
        let int = &self.int;
        let numbers = &self.cx.numbers;
        if self.is_sign_unknown {
            // Without a negative one among them, the tags are stored with no sign bit.
            let tag = numbers.wide(tag);
            return quote!(#tag as #int);
        }
        let stored = self.truncated(tag);
        match stored.known() {
            Some(known) if !self.is_signed => literal(known).into_token_stream(),
            _ => self.extended(&numbers.wide(&stored)),
        }
    }

    /// The tag of a variant that holds one in its first field, which `__code` refers to.
    pub fn held(&self, variant: &Variant) -> TokenStream {
        let raw = if variant.is_catch_all() { quote!(&__rt::Unknown::get(*__code)) } else { quote!(__code) };
        if !self.cx.is_const() {
            return self.extended(&quote!(__rt::to_raw(#raw)));
        }
        let ty = variant.fields[0].shape.stored();
        let at = quote!(__rt::Raw<#ty, __rt::Trusted>);
        self.extended(&quote! {({
            let mut __sink = __rt::Sink::zero();
            <#ty as __rt::HasConstFns>::ConstFns::__const_write::<#at>(#raw, &mut __sink);
            __sink.word
        })})
    }

    /// The expression for the tag of the plain value that `value` refers to.
    pub fn of_value(&self, value: &TokenStream) -> TokenStream {
        let adt = self.adt;
        let mut cases = TokenStream::new();
        for (arm, (variant, tag)) in adt.variants.iter().zip(&self.table.tags).enumerate() {
            if let Some(tag) = &tag.value {
                let pattern = any_of_variant(adt, arm);
                let tag = self.constant(tag);
                cases.extend(quote!(#pattern => #tag,));
                continue;
            }
            let path = &adt.path;
            let name = &variant.name;
            let member = &variant.fields[0].member;
            let tag = self.held(variant);
            cases.extend(quote!(#path::#name { #member: __code, .. } => #tag,));
        }
        quote!(match #value { #cases })
    }
}

/// `Tagged`.
pub fn tagged(cx: &Context<'_>) -> Option<TokenStream> {
    let tags = Tags::new(cx)?;
    let ty = &cx.item.ty;
    let int = &tags.int;
    let body = cx.numbers.scope(&|| tags.of_value(&quote!(self)));
    let head = cx.implement(&quote!(__rt::Tagged for #ty));
    Some(quote! {
        #head {
            type Tag = #int;

            #[inline]
            fn tag(&self) -> #int {
                #body
            }
        }
    })
}
