//! Code that asks every `validate` and `Codec` in a value whether it accepts its part.
//!
//! It works on the value and not on its bits, since a catch-all would take the bits of a refused one.

use super::leaf::const_call;
use crate::rep::emit::context::{self, Context};
use crate::rep::lower::shape::{Adt, Shape, ShapeKind};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::model::layout::Place;
use rig_rep_core::model::light::{Gather, Map};

/// `Rep::__admits`, unless every value is accepted.
pub fn admits(cx: &Context<'_>) -> Option<TokenStream> {
    let of_parts = admission(cx, cx.tree.shape);
    let test = if cx.is_const() {
        of_parts.map(|_| quote!(Self::__const_is_valid(__v)))?
    } else {
        let of_target = cx.is_converted().then(|| quote!(__rt::Rep::__admits(&__rt::Embed::__embed(__v))));
        let once_unpacked = cx.tree.shape.is_validated().then(|| quote!(__rt::is_valid_unpacked(__v)));
        both(both(of_parts, of_target), once_unpacked)?
    };
    Some(quote! {
        #[inline]
        fn __admits(&self) -> __rt::bool {
            let __v = self;
            #test
        }
    })
}

/// The statement that panics if a `validate` refuses the part of the item that `value` refers to.
pub fn require_valid(cx: &Context<'_>, shape: &Shape, value: &TokenStream) -> Option<TokenStream> {
    let is_refused = is_refused(cx, shape, value)?;
    Some(quote! {
        if #is_refused {
            __rt::refuse_to_pack()
        }
    })
}

/// The test of that, unless nothing can refuse it. Where the item has no `validate`, it is a constant.
pub(super) fn is_refused(cx: &Context<'_>, shape: &Shape, value: &TokenStream) -> Option<TokenStream> {
    let test = admission(cx, shape)?;
    let test = if cx.is_item(shape) { quote!(Self::__const_is_valid(#value)) } else { applied(&test, value) };
    let ty = &cx.item.ty;
    Some(quote!(const { <#ty as __rt::Rep>::__FLAGS.has(__rt::Flags::VALIDATES) } && !#test))
}

/// The test of the value that `__v` refers to, unless every value is accepted.
pub(super) fn admission(cx: &Context<'_>, shape: &Shape) -> Option<TokenStream> {
    let value = cx.values().scrutinee(shape, &Place::ROOT);
    match &shape.kind {
        ShapeKind::Opaque(_) => admission_of(cx, shape, &quote!(__v)),
        ShapeKind::Tuple(parts) => {
            let mut test = None;
            for (index, part) in parts.iter().enumerate() {
                let index = syn::Index::from(index);
                test = both(test, admission_of(cx, part, &quote!(&__v.#index)));
            }
            test
        }
        ShapeKind::Array(element, _) => {
            let test = admission(cx, element)?;
            // A `const fn` cannot use an iterator.
            Some(quote! {({
                let mut __index = 0;
                while __index < __v.len() && { let __v = &__v[__index]; #test } {
                    __index += 1;
                }
                __index == __v.len()
            })})
        }
        ShapeKind::Option(some) => by_case(&value, vec![(quote!(__rt::Some(__v)), admission(cx, some))]),
        ShapeKind::Result(arms) => {
            let ok = (quote!(__rt::Ok(__v)), admission(cx, &arms[0]));
            let err = (quote!(__rt::Err(__v)), admission(cx, &arms[1]));
            by_case(&value, vec![ok, err])
        }
        ShapeKind::Adt(adt) => {
            let validate = match adt.path {
                Some(_) => cx.item.attributes.validate.as_ref().map(|validate| quote!((#validate))),
                None => adt.is_validated.then(|| cx.values().opened(shape, "admits")),
            };
            // As on unpacking, `validate` sees only values whose parts have been accepted.
            both(admission_of_fields(cx, adt, &value), validate.map(|validate| quote!(#validate(__v))))
        }
        ShapeKind::Unit
        | ShapeKind::Phantom
        | ShapeKind::Skipped
        | ShapeKind::Never
        | ShapeKind::Base(_)
        | ShapeKind::Unknown(_) => None,
    }
}

/// The same for the value that the expression `value` refers to.
fn admission_of(cx: &Context<'_>, shape: &Shape, value: &TokenStream) -> Option<TokenStream> {
    let ty = &shape.ty;
    match &shape.kind {
        ShapeKind::Opaque(leaf) => Some(match &leaf.codec {
            Some(codec) => quote!(__rt::Adapted::<#codec, #ty>::admits(#value)),
            None if cx.is_const() => const_call(shape, &quote!(__const_is_valid(#value))),
            None => quote!(<#ty as __rt::Rep>::__admits(#value)),
        }),
        _ => admission(cx, shape).map(|test| applied(&test, value)),
    }
}

/// A test of `__v`, as a test of `value`.
fn applied(test: &TokenStream, value: &TokenStream) -> TokenStream {
    quote! {({
        let __v = #value;
        #test
    })}
}

fn admission_of_fields(cx: &Context<'_>, adt: &Adt, value: &TokenStream) -> Option<TokenStream> {
    if adt.path.is_some() && cx.item.is_packed {
        // Fields that may be unaligned can be copied, though not borrowed.
        let mut test = None;
        for field in adt.fields() {
            let member = &field.member;
            test = both(test, admission_of(cx, &field.shape, &quote!(&{ __v.#member })));
        }
        return test;
    }

    // Variants with the same tests share a case, which keeps an instruction set quick to compile.
    let mut alike = Map::new();
    for (arm, variant) in adt.variants.iter().enumerate() {
        let mut tested_types = Vec::new();
        let mut bindings = Vec::new();
        let mut test = None;
        for field in &variant.fields {
            let var = format_ident!("__field{}", tested_types.len());
            let Some(of_field) = admission_of(cx, &field.shape, &quote!(#var)) else {
                bindings.push(quote!(_));
                continue;
            };
            tested_types.push(field.shape.key());
            bindings.push(quote!(#var));
            test = both(test, Some(of_field));
        }
        let (patterns, _) = alike.get_or_insert(tested_types, (Vec::new(), test));
        patterns.push(context::variant(adt, arm, &bindings));
    }
    by_case(
        value,
        alike.into_sorted().into_iter().map_to_vec(|(_, (patterns, test))| (quote!(#(#patterns)|*), test)),
    )
}

fn both(first: Option<TokenStream>, second: Option<TokenStream>) -> Option<TokenStream> {
    match (first, second) {
        (Some(first), Some(second)) => Some(quote!(#first && #second)),
        (first, second) => first.or(second),
    }
}

/// A `match` with the test for each pattern, unless none has one.
fn by_case(value: &TokenStream, cases: Vec<(TokenStream, Option<TokenStream>)>) -> Option<TokenStream> {
    let mut arms = TokenStream::new();
    for (pattern, test) in cases {
        arms.extend(test.map(|test| quote!(#pattern => #test,)));
    }
    if arms.is_empty() {
        return None;
    }
    Some(quote! {(
        match #value {
            #arms
            #[allow(unreachable_patterns)]
            _ => true
        }
    )})
}
