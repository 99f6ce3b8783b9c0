//! Code that asks which variant some bits are.

use super::methods::{Access, Block, Methods};
use super::names::claim;
use super::source::Reach;
use crate::rep::emit::context::{any_of_variant, literal, variant};
use crate::rep::emit::packing::{Choice, Generator, Goal};
use crate::rep::lower::shape::{Adt, ShapeKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use rig_rep_core::model::layout::{Node, Place};
use rig_rep_core::model::light::{Gather, Set};
use syn::ext::IdentExt;

fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect_vec();
    let mut snake = String::new();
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
    taken: &mut Set<String>,
) {
    let cx = generator.cx;
    let ShapeKind::Adt(adt) = &cx.tree.shape.kind else { return };
    let has_choice = cx.tree.any(|node| matches!(node, Node::Choice { place, .. } if *place == Place::ROOT));
    if !cx.item.is_enum || !has_choice {
        return;
    }

    let mut names = Vec::new();
    for variant in &adt.variants {
        let name = format!("is_{}", snake_case(&variant.name.unraw().to_string()));
        names.push(claim(name, variant.name.span(), taken));
    }
    let helper = claim("__variant".into(), Span::call_site(), taken);

    for &block in blocks {
        let reach = Reach { cx, is_const: block == Block::ConstGetters, is_free: false };
        let constness = reach.is_const.then(|| quote!(const));
        let index = index_of_self(generator, adt, methods, block, &helper);
        for (arm, name) in names.iter().enumerate() {
            let test = test(adt, arm, index.as_ref(), reach);
            let method = quote! {
                #[inline]
                pub #constness fn #name(&self) -> __rt::bool {
                    #test
                }
            };
            methods.push(block, method);
        }
    }
}

/// The expression for the number of `self`'s variant, unless reading the whole value is as quick. It may add
/// a function called `helper`.
fn index_of_self(
    generator: &Generator<'_>,
    adt: &Adt,
    methods: &mut Methods<'_>,
    block: Block,
    helper: &Ident,
) -> Option<TokenStream> {
    let cx = generator.cx;
    let reach = Reach { cx, is_const: block == Block::ConstGetters, is_free: false };
    if !cx.lowered.context.parameters.is_empty() {
        // A trait's method is not in scope, so an editor does not offer it.
        let body = variant_index(generator, adt, reach);
        let bound = methods.implement(&Access::default(), None, &quote!(__rt::u32), &body);
        return Some(quote!(<Self as #bound>::get(self)));
    }
    if generator.can_ask_variant() {
        return Some(quote!(self.0.variant()));
    }
    if !cx.has_fields() {
        return None;
    }

    // It takes no `self`, for the same reason.
    let constness = reach.is_const.then(|| quote!(const));
    let body = variant_index(generator, adt, Reach { is_free: true, ..reach });
    let function = quote! {
        #[inline]
        #constness fn #helper(__packed: &Self) -> __rt::u32 {
            let __held = &__packed.0;
            #body
        }
    };
    methods.push(block, function);
    Some(quote!(Self::#helper(self)))
}

/// Whether `self` is one variant.
fn test(adt: &Adt, arm: usize, index: Option<&TokenStream>, reach: Reach<'_>) -> TokenStream {
    let number = number(adt, arm);
    match index {
        Some(index) if adt.variants[arm].is_catch_all() => quote!(#index >= #number),
        Some(index) => quote!(#index == #number),
        None if reach.is_const => {
            let value = reach.value();
            let pattern = any_of_variant(adt, arm);
            quote!(__rt::matches!(#value, #pattern))
        }
        None => {
            let variant = variant(adt, arm, &[]);
            quote!(self.0.is(#variant))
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
    cx.numbers.scope(&|| match cx.tree.root_choice().filter(|_| cx.has_fields()) {
        Some((arms, direct)) => {
            let (open, at) = reach.open();
            let choice = Choice { shape: cx.tree.shape, place: &Place::ROOT, arms, direct };
            let selection = generator.trusting(cx.values(), at, Goal::Field).selection(choice);
            quote! {
                #open
                #selection
                __arm
            }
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
