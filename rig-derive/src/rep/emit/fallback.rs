//! What is emitted beside errors, so that the type's users do not add more.
//!
//! The errors sit in the gate, and every constant and type here is worked out through it. The
//! compiler then accepts any accessor, size or target that the rest of the crate expects.

use crate::generated::{anonymous, gate};
use crate::resolve::ask::Answers;
use crate::syntax::item::Item;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::Base;

/// `failing` is statements, of which at least one does not compile.
pub fn fallback(item: &Item, failing: &TokenStream) -> TokenStream {
    let ty = &item.ty;
    let (generics, _, clause) = item.generics.split_for_impl();
    let gate = gate::define(failing);
    let any = gate::gated(&quote!(()));
    let rep_items = rep_items(&any, &any);
    let inherent_items = inherent_items(item, &any);
    let conversions = word_conversions(item);
    let code = quote! {
        #gate

        impl #generics __rt::Rep for #ty #clause {
            #rep_items
        }
        impl #generics __rt::Pack for #ty #clause {
            type Bytes = #any;
        }
        impl #generics __rt::Bits for #ty #clause {
            type Word = #any;
        }
        impl #generics __rt::Embed for #ty #clause {
            type Target = #any;
            fn __embed(&self) -> #any { loop {} }
            fn __project<__M: __rt::Mode>(_: &#any, _: &mut __rt::Fault) -> __rt::Option<Self> { loop {} }
        }
        impl #generics __rt::HasConstFns for #ty #clause {
            type ConstFns = #any;
        }
        impl #generics __rt::Known<#any> for #ty #clause {
            fn is_known(_: __rt::u128) -> __rt::bool { false }
        }
        impl #generics __rt::Total for #ty #clause {}
        impl #generics __rt::Words for #ty #clause {
            type Words = #any;
        }
        impl #generics __rt::Tagged for #ty #clause {
            type Tag = #any;
            fn tag(&self) -> #any { loop {} }
        }

        #inherent_items
        #conversions
    };
    anonymous(item, &code)
}

/// What `const_fn` and `reset` promise. `any` is the type that fits every use.
fn inherent_items(item: &Item, any: &TokenStream) -> TokenStream {
    let ty = &item.ty;
    let (generics, _, clause) = item.generics.split_for_impl();
    let mut items = TokenStream::new();
    if item.attributes.const_fn.is_some() {
        items.extend(quote! {
            impl #generics #ty #clause {
                #[doc(hidden)] pub const fn pack_into(&self, _: #any) -> #any { loop {} }
                #[doc(hidden)] pub const fn unpack(_: #any) -> #any { loop {} }
                #[doc(hidden)] pub const fn unpack_prefix(_: #any) -> #any { loop {} }
                #[doc(hidden)] pub const fn pack(&self) -> #any { loop {} }
                #[doc(hidden)] pub const fn to_bytes(&self) -> #any { loop {} }
                #[doc(hidden)] pub const fn to_bits(&self) -> #any { loop {} }
                #[doc(hidden)] pub const fn from_bits(_: #any) -> #any { loop {} }
            }
        });
    }
    if item.attributes.reset.is_some() {
        items.extend(quote! {
            impl #generics #ty #clause {
                #[doc(hidden)] pub const RESET: #any = loop {};
            }
        });
    }
    items
}

/// The conversions that `total` promises.
fn word_conversions(item: &Item) -> Option<TokenStream> {
    let word = item.attributes.total.and(item.attributes.target.as_ref())?;
    // An impl for a type that is in error would overlap the one for every type.
    let (Base::Unsigned(_) | Base::Signed(_)) = Base::named(&word.to_string())? else { return None };

    let ty = &item.ty;
    let (generics, _, clause) = item.generics.split_for_impl();
    Some(quote! {
        impl #generics __rt::From<__rt::#word> for #ty #clause {
            fn from(_: __rt::#word) -> Self { loop {} }
        }
        impl #generics __rt::From<#ty> for __rt::#word #clause {
            fn from(_: #ty) -> Self { loop {} }
        }
    })
}

/// For an item that waits for answers, and would get no impls if a name were not found. Where all
/// are found, a dummy of its name takes these instead.
pub fn stand_in(item: &Item, answers: &Answers) -> Option<TokenStream> {
    let name = item.generics.params.is_empty().then_some(&item.name)?;
    let dummy = answers.if_found(&item.krate, &quote!(#[allow(dead_code)] enum #name {}))?;
    let found = answers.if_found(&item.krate, &quote!(()))?;
    let gate = gate::define(&quote!(let () = #found;));
    let byte = gate::gated(&quote!(__rt::u8));
    let rep_items = rep_items(&byte, &gate::gated(&quote!(__rt::NoFields<__B>)));
    let code = quote! {
        #dummy
        #gate
        impl __rt::Rep for #name {
            #rep_items
        }
        impl __rt::Pack for #name {
            type Bytes = [#byte; 1];
        }
        impl __rt::Bits for #name {
            type Word = #byte;
        }
    };
    Some(anonymous(item, &code))
}

/// An impl of `Rep` that does nothing, with the constants of `like`.
fn rep_items(like: &TokenStream, fields: &TokenStream) -> TokenStream {
    quote! {
        const BITS: __rt::usize = <#like as __rt::Rep>::BITS;
        const LAYOUT: &'static __rt::Layout = <#like as __rt::Rep>::LAYOUT;
        type __Fields<__B: __rt::Copy> = #fields;
        type __FieldsMut<__B> = #fields;
        fn __write<__P: __rt::Position>(&self, _: &mut __rt::Sink<'_>) {}
        fn __read<__P: __rt::Position>(_: &__rt::Source<'_>, _: &mut __rt::Fault) -> __rt::Option<Self> {
            __rt::None
        }
    }
}
