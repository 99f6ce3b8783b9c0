//! Code that asks every `validate` and `Codec` in a value whether it accepts its part.
//!
//! It works on the value and not on its bits, since a catch-all would take the bits of a refused one.

use super::leaf::const_call;
use crate::rep::emit::context::{self, Context};
use crate::rep::lower::shape::{Adt, Kind, Shape};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::model::layout::Place;
use std::collections::BTreeMap;

/// `Rep::__admits`, unless every value is accepted.
pub fn admits(cx: &Context<'_>) -> Option<TokenStream> {
    let parts = admission(cx, cx.tree.shape);
    let test = if cx.is_const() {
        parts.map(|_| quote!(Self::__const_is_valid(__v)))
    } else {
        let embedded =
            cx.design.conversion.as_ref().map(|_| quote!(__rt::Rep::__admits(&__rt::Embed::__embed(__v))));
        let unpacked = cx.tree.shape.is_validated().then(|| quote!(__rt::is_valid_unpacked(__v)));
        all(parts.into_iter().chain(embedded).chain(unpacked))
    }?;
    Some(quote!(#[inline] fn __admits(&self) -> __rt::bool { let __v = self; #test }))
}

/// The statement that panics if a `validate` refuses the part of the item that `value` refers to.
pub fn require_valid(cx: &Context<'_>, shape: &Shape, value: &TokenStream) -> Option<TokenStream> {
    let is_refused = is_refused(cx, shape, value)?;
    Some(quote!(if #is_refused { __rt::refuse_to_pack() }))
}

/// The test of that, unless nothing can refuse it. Where the item has no `validate`, it is a constant.
pub(super) fn is_refused(cx: &Context<'_>, shape: &Shape, value: &TokenStream) -> Option<TokenStream> {
    let test = admission(cx, shape)?;
    let test = match std::ptr::eq(shape, cx.tree.shape) {
        true => quote!(Self::__const_is_valid(#value)),
        false => quote!(({ let __v = #value; #test })),
    };
    let ty = &cx.item.ty;
    Some(quote!(const { <#ty as __rt::Rep>::__FLAGS.has(__rt::Flags::VALIDATES) } && !#test))
}

/// The test of the value that `__v` refers to, unless every value is accepted.
pub(super) fn admission(cx: &Context<'_>, shape: &Shape) -> Option<TokenStream> {
    let value = cx.values().scrutinee(shape, &Place::ROOT);
    match &shape.kind {
        Kind::Opaque(_) => admission_of(cx, shape, &quote!(__v)),
        Kind::Tuple(parts) => all(parts.iter().enumerate().filter_map(|(index, part)| {
            let index = syn::Index::from(index);
            admission_of(cx, part, &quote!(&__v.#index))
        })),
        Kind::Array(element, _) => {
            let test = admission(cx, element)?;
            // A `const fn` cannot use an iterator.
            Some(quote!(({
                let mut __index = 0;
                while __index < __v.len() && { let __v = &__v[__index]; #test } { __index += 1; }
                __index == __v.len()
            })))
        }
        Kind::Option(some) => by_case(&value, [(quote!(__rt::Some(__v)), admission(cx, some))]),
        Kind::Result(arms) => by_case(
            &value,
            [quote!(__rt::Ok(__v)), quote!(__rt::Err(__v))]
                .into_iter()
                .zip(arms.iter().map(|arm| admission(cx, arm))),
        ),
        Kind::Adt(adt) => {
            let own = match (&adt.path, &cx.item.attributes.validate) {
                (Some(_), validate) => validate.as_ref().map(|validate| quote!((#validate)(__v))),
                (None, _) => adt
                    .is_validated
                    .then(|| cx.values().opened(shape, "admits"))
                    .map(|admits| quote!(#admits(__v))),
            };
            // As on unpacking, `validate` sees only values whose parts have been accepted.
            all(admission_of_fields(cx, adt, &value).into_iter().chain(own))
        }
        Kind::Unit | Kind::Phantom | Kind::Skipped | Kind::Never | Kind::Base(_) | Kind::Unknown(_) => None,
    }
}

fn admission_of(cx: &Context<'_>, shape: &Shape, value: &TokenStream) -> Option<TokenStream> {
    let ty = &shape.ty;
    match &shape.kind {
        Kind::Opaque(leaf) => Some(match &leaf.codec {
            Some(codec) => quote!(__rt::Adapted::<#codec, #ty>::admits(#value)),
            None if cx.is_const() => const_call(shape, &quote!(__const_is_valid(#value))),
            None => quote!(<#ty as __rt::Rep>::__admits(#value)),
        }),
        _ => admission(cx, shape).map(|test| quote!(({ let __v = #value; #test }))),
    }
}

fn admission_of_fields(cx: &Context<'_>, adt: &Adt, value: &TokenStream) -> Option<TokenStream> {
    if adt.path.is_some() && cx.item.is_packed {
        // Fields that may be unaligned can be copied, though not borrowed.
        let copy = |member| quote!(&{ __v.#member });
        return all(adt.fields().filter_map(|field| admission_of(cx, &field.shape, &copy(&field.member))));
    }
    // Variants with the same tests share a case, which keeps an instruction set quick to compile.
    let mut alike = BTreeMap::new();
    for (arm, variant) in adt.variants.iter().enumerate() {
        let mut types = Vec::new();
        let mut tests = Vec::new();
        let mut bind = |shape: &Shape| {
            let var = format_ident!("__field{}", tests.len());
            let Some(test) = admission_of(cx, shape, &quote!(#var)) else { return quote!(_) };
            types.push(shape.key());
            tests.push(test);
            quote!(#var)
        };
        let pattern = context::variant(adt, arm, variant.fields.iter().map(|field| bind(&field.shape)));
        let test = all(tests.into_iter());
        alike.entry(types).or_insert((Vec::new(), test)).0.push(pattern);
    }
    by_case(value, alike.into_values().map(|(patterns, test)| (quote!(#(#patterns)|*), test)))
}

fn all(tests: impl Iterator<Item = TokenStream>) -> Option<TokenStream> {
    tests.reduce(|earlier, test| quote!(#earlier && #test))
}

fn by_case(
    value: &TokenStream,
    cases: impl IntoIterator<Item = (TokenStream, Option<TokenStream>)>,
) -> Option<TokenStream> {
    let (patterns, tests): (Vec<_>, Vec<_>) =
        cases.into_iter().filter_map(|(pattern, test)| Some((pattern, test?))).unzip();
    (!tests.is_empty())
        .then(|| quote!((match #value { #(#patterns => #tests,)* #[allow(unreachable_patterns)] _ => true })))
}
