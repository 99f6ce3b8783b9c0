//! From a seating to code. None of it is `unsafe`, and the package that is does not trust it.
//!
//! | name | what it is |
//! | --- | --- |
//! | `__t` | The runtime's support for this derive |
//! | `__Layout` | The private type that says where the arms lie, and packs and unpacks them |
//! | `__Word` | The public wrapper of the word, whose type may name private ones |
//! | `__ADDRESS_BITS` | What the type states of its addresses |
//! | `__Field3` | The wrapper that gives field number 3 a `compact` layout, if it needs one |

// Each uses only those before it.
mod context;

mod checks;
mod gate;
mod layout;
mod views;
mod wrappers;

mod methods;

use super::lower::Arm;
use super::pointer::Ownership;
use crate::generated::anonymous;
use crate::generated::gate::{define, gated};
use crate::support::report::Report;
use crate::syntax::item::Item;
use context::Context;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::thin::Seating;

pub fn emit(item: &Item, arms: &[Arm<'_>], seating: &Seating, report: &Report) -> TokenStream {
    let cx = &Context::new(item, arms, seating);
    let views = views::views(item, arms);
    let gate = gate::gate(cx);
    let wrappers = wrappers::wrappers(cx);
    let word = word(cx);
    let methods = methods::methods(cx);
    let checks = checks::checks(cx, report);
    // Last, since it holds the table that the rest have filled.
    let layout = layout::layout(cx);
    let items = quote! {
        use __rt::thin as __t;
        #gate
        #wrappers
        #word
        #methods
        #checks
        #layout
    };
    let items = anonymous(item, &items);
    quote! {
        #views
        #[allow(private_bounds, non_shorthand_field_patterns)]
        #items
    }
}

/// The word has a destructor only if a pointer has, and is `Copy` if they all are.
fn word(cx: &Context<'_>) -> TokenStream {
    let parameters = &cx.parameters;
    let clause = &cx.clause;
    let layout = &cx.layout;
    let word = &cx.word;
    let pointers = cx.pointers();

    let needs_drop = pointers.iter().any(|(_, pointer)| pointer.needs_drop());
    let holder = if needs_drop { quote!(Owner) } else { quote!(Word) };
    let is_copy = pointers.iter().all(|(_, pointer)| pointer.ownership == Ownership::Copied);
    let copy = is_copy.then(|| {
        quote! {
            impl #parameters __rt::Clone for #word #clause {
                fn clone(&self) -> Self { *self }
            }
            impl #parameters __rt::Copy for #word #clause {}
        }
    });
    quote! {
        #[repr(transparent)]
        pub struct __Word #parameters(__t::#holder<#layout>) #clause;
        #copy
    }
}

/// What is emitted beside errors, so that the type's users do not add more. `failing` is statements, of which
/// at least one does not compile.
pub fn fallback(item: &Item, arms: &[Arm<'_>], failing: &TokenStream) -> TokenStream {
    let ty = &item.ty;
    let (parameters, _, clause) = item.generics.split_for_impl();
    let views = views::views(item, arms);
    let gate = define(failing);
    let any = gated(&quote!(()));
    let items = quote! {
        #gate

        impl #parameters __rt::thin::Thinnable for #ty #clause {
            type Ref<'__view> = #any where Self: '__view;
            type Mut<'__view> = #any where Self: '__view;
            type __Word = #any;

            fn __pack(self) -> #any { loop {} }
            fn __unpack(_: #any) -> Self { loop {} }
            fn __get(_: &#any) -> #any { loop {} }
            fn __get_mut(_: &mut #any) -> #any { loop {} }
            fn __lend(_: &#any) -> __rt::thin::Lent<'_, Self> { loop {} }
            fn __copy_with(_: &#any, _: impl __rt::FnOnce(&Self) -> Self) -> #any { loop {} }
            fn __update<__R>(_: &mut #any, _: impl __rt::FnOnce(&mut Self) -> __R) -> __R { loop {} }
            fn __bits(_: &#any) -> __rt::u64 { loop {} }
        }
    };
    let items = anonymous(item, &items);
    quote!(#views #items)
}
