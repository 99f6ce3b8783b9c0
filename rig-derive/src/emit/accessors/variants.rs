//! Code that asks which variant some bits are.

use super::methods::{Access, Method, Methods, add_method, claim};
use super::source::open;
use crate::emit::codec::{Choice, Codec, Failure, Goal};
use crate::emit::context::{any_of_variant, literal, variant};
use crate::lower::shape::Kind;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::{Node, Place};
use std::collections::HashSet;
use syn::ext::IdentExt;

fn snake_case(name: &str) -> String {
    let (letters, mut snake): (Vec<char>, _) = (name.chars().collect(), String::new());
    for (index, letter) in letters.iter().enumerate() {
        let (before, after) = (index.checked_sub(1).map(|before| letters[before]), letters.get(index + 1));
        let starts_word = before.is_some_and(|before| {
            before != '_' && (!before.is_uppercase() || after.is_some_and(|after| after.is_lowercase()))
        });
        if letter.is_uppercase() && starts_word {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}

/// Adds `is_foo` for each variant `Foo`.
pub fn tests(codec: &Codec<'_>, methods: &mut Methods, taken: &mut HashSet<String>) {
    let cx = codec.cx;
    let has_choice = cx.tree.any(|node| matches!(node, Node::Choice { place, .. } if *place == Place::ROOT));
    let (Kind::Adt(adt), true) = (&cx.tree.shape.kind, cx.item.is_enum && has_choice) else { return };
    let name = |arm: usize, taken: &mut _| {
        claim(format!("is_{}", snake_case(&adt.variants[arm].name.unraw().to_string())), taken)
    };
    if cx.item.fields().next().is_none() && cx.lowered.context.parameters.is_empty() {
        for arm in 0..adt.variants.len() {
            let (name, variant) = (name(arm, taken), variant(adt, arm, std::iter::empty()));
            methods
                .getters
                .extend(quote!(#[inline] pub fn #name(&self) -> __rt::bool { self.0.is(#variant) }));
        }
        return;
    }
    // The catch-all is what is left, so it has the index after the last.
    let index =
        |arm: usize| literal(if adt.variants[arm].is_catch_all() { adt.variants.len() } else { arm } as u128);
    let body =
        cx.numbers.scope(|| match cx.tree.root_choice().filter(|_| cx.item.fields().next().is_some()) {
            Some((arms, direct)) => {
                let (open, at) = open(cx);
                let choice = Choice { shape: cx.tree.shape, place: &Place::ROOT, arms, direct };
                let selection =
                    codec.trusting(cx.values(), at, Goal::Field, Failure::impossible()).selection(choice);
                quote!(#open #selection __j)
            }
            None => {
                let (patterns, indices) = (
                    (0..adt.variants.len()).map(|arm| any_of_variant(adt, arm)),
                    (0..adt.variants.len()).map(index),
                );
                quote!(match self.0.value() { #(#patterns => #indices,)* })
            }
        });
    let (which, returns) = (claim("__variant".into(), taken), quote!(__rt::u32));
    add_method(
        cx,
        methods,
        Method { name: which.clone(), access: &Access::default(), value: None, returns, body },
    );
    for arm in 0..adt.variants.len() {
        let (name, index) = (name(arm, taken), index(arm));
        methods
            .getters
            .extend(quote!(#[inline] pub fn #name(&self) -> __rt::bool { self.#which() == #index }));
    }
}

/// `Known`, which keeps a catch-all from holding another variant's code.
pub fn known(codec: &Codec<'_>) -> Option<TokenStream> {
    let cx = codec.cx;
    let Kind::Adt(adt) = &cx.tree.shape.kind else { return None };
    let catch_all = adt.variants.iter().position(|variant| variant.is_catch_all())?;
    let (ty, raw) = (&cx.item.ty, adt.variants[catch_all].fields[0].shape.stored());
    let body = cx.numbers.scope(|| {
        if cx.tree.takes_refused_words() {
            let (pattern, at) = (any_of_variant(adt, catch_all), quote!(__rt::Raw<#ty, __rt::Trusted>));
            let read =
                quote!(<#ty as __rt::Rep>::__read::<#at>(&__rt::Source::word(__x), &mut __rt::Fault::none()));
            return quote!(!__rt::matches!(#read, __rt::None | __rt::Some(#pattern)));
        }
        let tags = cx.design.tags.iter().map(|tag| cx.numbers.wide(tag));
        quote!(false #(|| __x == __rt::slice(#tags, 0, <#raw as __rt::Rep>::BITS))*)
    });
    let head = cx.implement(&quote!(__rt::Known<#raw> for #ty));
    Some(quote!(#[doc(hidden)] #head { #[inline] fn is_known(__x: __rt::u128) -> __rt::bool { #body } }))
}
