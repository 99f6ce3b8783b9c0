//! Code that asks which variant some bits are.

use super::methods::{Access, Block, Methods, claim};
use super::source::Reach;
use crate::rep::emit::context::{any_of_variant, literal, variant};
use crate::rep::emit::packing::{Choice, Generator, Goal};
use crate::rep::lower::shape::{Adt, Kind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use rig_rep_core::model::layout::{Node, Place};
use std::collections::HashSet;
use syn::ext::IdentExt;

fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake: _ = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| letters[before]);
        let after = letters.get(index + 1);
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
pub fn tests(
    generator: &Generator<'_>,
    methods: &mut Methods<'_>,
    blocks: &[Block],
    taken: &mut HashSet<String>,
) {
    let cx = generator.cx;
    let has_choice = cx.tree.any(|node| matches!(node, Node::Choice { place, .. } if *place == Place::ROOT));
    let (Kind::Adt(adt), true) = (&cx.tree.shape.kind, cx.item.is_enum && has_choice) else { return };
    let name =
        |name: &Ident| claim(format!("is_{}", snake_case(&name.unraw().to_string())), name.span(), taken);
    let names: Vec<Ident> = adt.variants.iter().map(|variant| &variant.name).map(name).collect();
    let which = claim("__variant".into(), Span::call_site(), taken);
    let has_fields = cx.has_fields();
    for &block in blocks {
        let reach = Reach { cx, is_const: block == Block::ConstGetters, is_free: false };
        let constness = reach.is_const.then(|| quote!(const));
        let is_inlined = !cx.lowered.context.parameters.is_empty();
        let index = if is_inlined {
            // A trait's method is not in scope, so an editor does not offer it.
            let bound = methods.implement(
                &Access::default(),
                None,
                &quote!(__rt::u32),
                &variant_index(generator, adt, reach),
            );
            Some(quote!(<Self as #bound>::get(self)))
        } else if generator.can_ask_variant() {
            Some(quote!(self.0.variant()))
        } else if has_fields {
            // It takes no `self`, for the same reason.
            let body = variant_index(generator, adt, Reach { is_free: true, ..reach });
            methods.push(
                block,
                quote!(#[inline] #constness fn #which(__packed: &Self) -> __rt::u32 { let __held = &__packed.0; #body }),
            );
            Some(quote!(Self::#which(self)))
        } else {
            None
        };
        for (arm, name) in names.iter().enumerate() {
            let test = match &index {
                Some(index) => {
                    let own = number(adt, arm);
                    if adt.variants[arm].is_catch_all() {
                        quote!(#index >= #own)
                    } else {
                        quote!(#index == #own)
                    }
                }
                None if reach.is_const => {
                    let value = reach.value();
                    let pattern = any_of_variant(adt, arm);
                    quote!(__rt::matches!(#value, #pattern))
                }
                None => {
                    let variant = variant(adt, arm, std::iter::empty());
                    quote!(self.0.is(#variant))
                }
            };
            methods.push(block, quote!(#[inline] pub #constness fn #name(&self) -> __rt::bool { #test }));
        }
    }
}

/// The catch-all is what is left, so it has the number after the last.
fn number(adt: &Adt, arm: usize) -> proc_macro2::Literal {
    literal(if adt.variants[arm].is_catch_all() { adt.variants.len() } else { arm } as u128)
}

/// The body that gives that number for the variant in the bits.
fn variant_index(generator: &Generator<'_>, adt: &Adt, reach: Reach<'_>) -> TokenStream {
    let cx = generator.cx;
    cx.numbers.scope(|| match cx.tree.root_choice().filter(|_| cx.has_fields()) {
        Some((arms, direct)) => {
            let (open, at) = reach.open();
            let choice = Choice { shape: cx.tree.shape, place: &Place::ROOT, arms, direct };
            let selection = generator.trusting(cx.values(), at, Goal::Field).selection(choice);
            quote!(#open #selection __arm)
        }
        None => {
            let arms = 0..adt.variants.len();
            let value = reach.value();
            let patterns = arms.clone().map(|arm| any_of_variant(adt, arm));
            let numbers = arms.map(|arm| number(adt, arm));
            quote!(match #value { #(#patterns => #numbers,)* })
        }
    })
}
