//! What only the compiler can decide, as constants that fail to evaluate and impls that conflict.

use super::context::Context;
use crate::support::located;
use crate::support::report::Report;
use crate::syntax::types::shown;
use crate::thin::lower::ArmField;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use rig_rep_core::model::Condition;
use rig_rep_core::model::light::Gather;

/// Fewer would refuse nearly every address, so they are taken for a count of the free bits.
const LEAST_ADDRESS_BITS: u128 = 20;

pub fn checks(cx: &Context<'_>, report: &Report) -> TokenStream {
    let Context { parameters, clause, layout, .. } = cx;
    let address_bits = address_bits(cx);
    let fields = cx.plain().into_iter().map_to_vec(|field| can_be_bits(cx, field));
    let conditions =
        cx.seating.checked().conditions().iter().map_to_vec(|condition| holds(cx, condition, report));
    let has_no_destructor = has_no_destructor(cx);

    // A type without parameters fails the build even if nothing uses it.
    let lifetimes = cx.item.generics.lifetimes().map(|_| quote!('static));
    let always = cx.item.concrete().map(|_| quote!(const _: () = __Layout::<#(#lifetimes),*>::CHECK;));
    quote! {
        #address_bits
        #has_no_destructor

        impl #parameters #layout #clause {
            const CHECK: () = {
                #(#fields)*
                #(#conditions)*
            };
        }
        #always
    }
}

/// `__ADDRESS_BITS`, an `Option` of what the type states.
fn address_bits(cx: &Context<'_>) -> TokenStream {
    let Some(stated) = &cx.item.attributes.address_bits else {
        return quote!(
            const __ADDRESS_BITS: __rt::Option<__rt::u128> = __rt::None;
        );
    };
    let bits = stated.widened(None);
    let message = format!(
        "`address_bits` is the width of an address, from {LEAST_ADDRESS_BITS} to 64: \
         most 64-bit systems use 48"
    );
    quote_spanned! {located(stated.span)=>
        const __ADDRESS_BITS: __rt::Option<__rt::u128> = match #bits {
            __bits @ #LEAST_ADDRESS_BITS..=64 => __rt::Some(__bits),
            _ => __rt::panic!(#message),
        };
    }
}

fn can_be_bits(cx: &Context<'_>, field: &ArmField<'_>) -> TokenStream {
    let stored = cx.stored(field);
    let ty = shown(&field.field.ty.to_token_stream());
    let has_destructor = format!(
        "`{ty}` has a destructor, which would run when it is turned into bits\n\
         help: put it in a `Box`, or store a plain number and make the `{ty}` from that"
    );
    let is_too_wide = format!("`{ty}` takes more than 128 bits: put it in a `Box`");
    quote_spanned! {located(field.type_span())=>
        let () = <#stored as __rt::Rep>::__CHECK;
        if __t::needs_drop::<#stored>() {
            __rt::panic!("{}", #has_destructor);
        }
        if <#stored as __rt::Rep>::BITS > 128 {
            __rt::panic!("{}", #is_too_wide);
        }
    }
}

fn holds(cx: &Context<'_>, condition: &Condition, report: &Report) -> Option<TokenStream> {
    let Condition::Holds { test, message, numbers, mark } = condition else { return None };
    let test = cx.entry(test);
    let numbers = numbers.iter().map(|number| cx.entry(number));
    Some(quote_spanned! {located(report.span(*mark, cx.item.name.span()))=>
        __rt::require(Self::NUMBERS, #test, #message, [#(#numbers),*]);
    })
}

/// The value is taken apart when it is packed, so a destructor of its own would run then, or never. The
/// compiler's error quotes the trait's name.
fn has_no_destructor(cx: &Context<'_>) -> TokenStream {
    let ty = &cx.item.ty;
    let (parameters, _, clause) = cx.item.generics.split_for_impl();
    quote_spanned! {located(cx.item.name.span())=>
        trait AThinTypeMustLeaveDropToWhatItPointsTo {
            const HOLDS: () = ();
        }
        #[allow(drop_bounds)]
        impl<__T: __t::Drop> AThinTypeMustLeaveDropToWhatItPointsTo for __T {}
        impl #parameters AThinTypeMustLeaveDropToWhatItPointsTo for #ty #clause {}
    }
}

/// A statement that is silently in error if those impls conflict. The compiler then does not also complain
/// that its function moves out of the value.
pub fn before_taking_apart(cx: &Context<'_>) -> TokenStream {
    let ty = &cx.item.ty;
    quote!(let () = <#ty as AThinTypeMustLeaveDropToWhatItPointsTo>::HOLDS;)
}
