//! Code that asks which variant some bits are.

use super::methods::{Access, Block, Methods};
use super::names::{claim, claim_for_variant};
use super::source::Reach;
use crate::rep::emit::context::{any_of_variant, literal, variant};
use crate::rep::emit::packing::{Choice, Generator, Goal};
use crate::rep::lower::shape::{Adt, ShapeKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use rig_rep_core::model::layout::Place;
use rig_rep_core::model::light::{Gather, Set};

/// How an accessor finds the [`number`] of a packed form's variant.
pub enum Index {
    /// The runtime asks the type.
    Asked,
    /// This function gives it.
    Called(TokenStream),
}

impl Index {
    /// The expression for it, given a reference to the `__Fields`.
    pub fn of(&self, fields: &TokenStream) -> TokenStream {
        match self {
            Self::Asked => quote!(#fields.0.variant()),
            Self::Called(function) => quote!(#function(#fields)),
        }
    }

    /// Whether `self` is one variant.
    pub fn is(&self, adt: &Adt, arm: usize) -> TokenStream {
        let index = self.of(&quote!(self));
        let number = number(adt, arm);
        if adt.variants[arm].is_catch_all() { quote!(#index >= #number) } else { quote!(#index == #number) }
    }
}

/// Each block of getters, with its index. An enum without fields may have none.
pub type Indices = Vec<(Block, Option<Index>)>;

/// Adds `is_foo` for each variant `Foo`, if the item is an enum that has values.
pub fn tests(
    generator: &Generator<'_>,
    methods: &mut Methods<'_>,
    blocks: &[Block],
    taken: &mut Set<String>,
) -> Option<Indices> {
    let cx = generator.cx;
    let ShapeKind::Adt(adt) = &cx.tree.shape.kind else { return None };
    if !cx.item.is_enum || cx.tree.variant_arms().is_none() {
        return None;
    }

    let names = adt.variants.iter().map_to_vec(|variant| claim_for_variant("is", &variant.name, taken));
    let helper = claim("__variant".into(), Span::call_site(), taken);

    let mut indices = Vec::new();
    for &block in blocks {
        let reach = Reach { cx, is_const: block == Block::ConstGetters, is_free: false };
        let constness = reach.is_const.then(|| quote!(const));
        let index = index_for(generator, adt, methods, block, &helper);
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
        indices.push((block, index));
    }
    Some(indices)
}

/// The index for a block, unless reading the whole value is as quick. It may add a function called `helper`.
fn index_for(
    generator: &Generator<'_>,
    adt: &Adt,
    methods: &mut Methods<'_>,
    block: Block,
    helper: &Ident,
) -> Option<Index> {
    let cx = generator.cx;
    let reach = Reach { cx, is_const: block == Block::ConstGetters, is_free: false };
    if methods.are_out_of_line() {
        // A trait's method is not in scope, so an editor does not offer it.
        let body = variant_index(generator, adt, reach);
        let bound = methods.implement(&Access::default(), None, &quote!(__rt::u32), &body);
        return Some(Index::Called(quote!(<Self as #bound>::get)));
    }
    if generator.can_ask_variant() {
        return Some(Index::Asked);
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
    Some(Index::Called(quote!(Self::#helper)))
}

/// The body of a variant's test.
fn test(adt: &Adt, arm: usize, index: Option<&Index>, reach: Reach<'_>) -> TokenStream {
    match index {
        Some(index) => index.is(adt, arm),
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

/// The pattern for the numbers that mean one variant.
pub fn pattern(adt: &Adt, arm: usize) -> TokenStream {
    let number = number(adt, arm);
    if adt.variants[arm].is_catch_all() { quote!(#number..) } else { quote!(#number) }
}

/// The catch-all is what is left, so it has the number after the last.
pub fn number(adt: &Adt, arm: usize) -> proc_macro2::Literal {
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
