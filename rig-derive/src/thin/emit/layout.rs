//! `__Layout`: the arms' pointers, their seats, the memory of the word and the table of numbers.

use super::context::Context;
use crate::generated::gate::gated;
use crate::generated::workings::{fact_of_rep, worked_out};
use crate::support::located;
use crate::syntax::types::wrapped;
use crate::thin::design::{IS_SPLIT, WORD_BITS};
use crate::thin::lower::{Arm, ArmField};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use rig_rep_core::model::light::{Gather, PushAll};
use rig_rep_core::model::{Fact, Opaque};
use rig_rep_core::shared::arith::steal::Pointing;

pub fn layout(cx: &Context<'_>) -> TokenStream {
    let Context { parameters, clause, layout, .. } = cx;
    let ty = &cx.item.ty;
    let arms = gated(&tree(cx.arms));
    let is_wide = is_wide(cx);
    let seats = cx.seating.seats().iter().map_to_vec(|seat| {
        let bits = seat.bits.iter().map_to_vec(|number| cx.number(number));
        quote!(__t::seat([#(#bits),*]))
    });
    let spare = cx.number(cx.seating.spare());
    let numbers = numbers(cx);
    quote! {
        struct __Layout #parameters(__rt::PhantomData<fn() -> #ty>) #clause;

        impl #parameters __t::Layout for #layout #clause {
            type Arms = #arms;
            type Store = <__t::Width<{ #is_wide }> as __t::Chooses>::Store;

            const SEATS: &'static [__t::Seat] = {
                let () = Self::CHECK;
                &[#(#seats),*]
            };
            const VACANT: __rt::Option<__rt::u64> = match #spare {
                0 => __rt::None,
                __spare => __rt::Some(__spare as __rt::u64),
            };
        }

        impl #parameters #layout #clause {
            const NUMBERS: &'static [__rt::u128] = #numbers;
        }
    }
}

/// The type of an arm's pointer.
pub fn pointer_type(arm: &Arm<'_>) -> TokenStream {
    arm.pointer().map_or(quote!(()), |(field, _)| field.field.ty.to_token_stream())
}

/// The arms' pointers, as a balanced tree of pairs.
fn tree(arms: &[Arm<'_>]) -> TokenStream {
    if let [arm] = arms {
        let pointer = pointer_type(arm);
        return quote!((#pointer,));
    }
    let (left, right) = arms.split_at(arms.len() / 2);
    let left = tree(left);
    let right = tree(right);
    quote!((#left, #right))
}

/// The path to an arm, in a [`tree`] of so many.
pub fn path(arm: usize, arms: usize) -> TokenStream {
    let half = arms / 2;
    if arms == 1 {
        quote!(__t::Here)
    } else if arm < half {
        let rest = path(arm, half);
        quote!(__t::Left<#rest>)
    } else {
        let rest = path(arm - half, arms - half);
        quote!(__t::Right<#rest>)
    }
}

/// A constant for whether the word takes 64 bits. It can name no parameter, so a generic field makes it true.
fn is_wide(cx: &Context<'_>) -> TokenStream {
    let mut arms = Vec::new();
    for arm in cx.arms {
        let mut fields = arm.plain();
        fields.retain(|field| wrapped(&field.field.ty, "PhantomData").is_none());
        if !fields.iter().all(|field| cx.is_closed(field)) {
            return quote!(true);
        }
        let stored = fields.iter().map(|field| cx.stored(field));
        let pointing = match arm.pointer() {
            None => Pointing::Never,
            Some((_, pointer)) if pointer.is_optional => Pointing::Optionally,
            Some(_) => Pointing::Always,
        };
        let pointing = pointing as u128;
        arms.push(quote!((#pointing, 0 #(+ __t::code_bits::<#stored>())*)));
    }
    quote!(__t::needs_wide(__ADDRESS_BITS, &[#(#arms),*]))
}

fn numbers(cx: &Context<'_>) -> TokenStream {
    let mut fields = Vec::new();
    for arm in cx.arms {
        fields.push_all(&arm.fields);
    }
    let fact = |leaf: &Opaque, fact| Some(fact_of(cx, fields.get(leaf.scope as usize)?, fact));
    worked_out(&cx.numbers.borrow(), &|name| constant(cx, name), &fact)
}

fn fact_of(cx: &Context<'_>, field: &ArmField<'_>, fact: Fact) -> TokenStream {
    let ty = gated(&field.field.ty.to_token_stream());
    match (&field.pointer, fact) {
        (None, _) => fact_of_rep(&cx.stored(field), fact, field.type_span()),
        (Some(_), Fact::LowZeros) => quote_spanned!(located(field.type_span())=> __t::low_zeros::<#ty>()),
        (Some(_), _) => quote!(__t::address_bits(__ADDRESS_BITS)),
    }
}

fn constant(cx: &Context<'_>, name: &Opaque) -> TokenStream {
    let store = quote!(<<Self as __t::Layout>::Store as __t::Store>);
    match &*name.name {
        WORD_BITS => quote!(#store::BITS as __rt::u128),
        IS_SPLIT => quote!(#store::IS_SPLIT as __rt::u128),
        _ => wants_spare(cx),
    }
}

/// A spare word marks a failed `update`, so a type wants one only if storing a value can fail.
fn wants_spare(cx: &Context<'_>) -> TokenStream {
    let mut reasons = Vec::new();
    for (field, _) in cx.pointers() {
        let ty = gated(&field.field.ty.to_token_stream());
        reasons.push(
            quote_spanned!(located(field.type_span())=> __t::may_refuse_pointer::<#ty>(__ADDRESS_BITS)),
        );
    }
    for field in cx.plain() {
        let stored = cx.stored(field);
        reasons.push(quote!(__t::may_refuse_field::<#stored>()));
    }
    quote!(__rt::Op::Max.of(&[#(#reasons as __rt::u128),*]))
}
