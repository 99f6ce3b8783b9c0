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
    let implement = |name: TokenStream| quote!(impl #generics __rt::#name for #ty #clause);
    let [rep, pack, bits, embed, has_const_fns, known] =
        [quote!(Rep), quote!(Pack), quote!(Bits), quote!(Embed), quote!(HasConstFns), quote!(Known<#any>)]
            .map(implement);
    let const_fns = item.attributes.const_fn.map(|_| {
        quote!(impl #generics #ty #clause {
            #[doc(hidden)] pub const fn pack_into(&self, _: #any) -> #any { loop {} }
            #[doc(hidden)] pub const fn unpack(_: #any) -> #any { loop {} }
            #[doc(hidden)] pub const fn unpack_prefix(_: #any) -> #any { loop {} }
            #[doc(hidden)] pub const fn pack(&self) -> #any { loop {} }
            #[doc(hidden)] pub const fn to_bytes(&self) -> #any { loop {} }
            #[doc(hidden)] pub const fn to_bits(&self) -> #any { loop {} }
            #[doc(hidden)] pub const fn from_bits(_: #any) -> #any { loop {} }
        })
    });
    let rep_items = rep_items(&any, &any);
    let [total, words, tagged] = [quote!(Total), quote!(Words), quote!(Tagged)].map(implement);
    let reset = item
        .attributes
        .reset
        .as_ref()
        .map(|_| quote!(impl #generics #ty #clause { #[doc(hidden)] pub const RESET: #any = loop {}; }));
    // An impl for a type that is in error would overlap the one for every type.
    let is_integer = |target: &&TokenStream| {
        matches!(Base::named(&target.to_string()), Some(Base::Unsigned(_) | Base::Signed(_)))
    };
    let from = item.attributes.total.and(item.attributes.target.as_ref()).filter(is_integer).map(|word| {
 quote! {
            impl #generics __rt::From<__rt::#word> for #ty #clause { fn from(_: __rt::#word) -> Self { loop {} } }
            impl #generics __rt::From<#ty> for __rt::#word #clause { fn from(_: #ty) -> Self { loop {} } }
 }
});
    let code = quote! {
        #gate
        #rep { #rep_items }
        #pack { type Bytes = #any; }
        #bits { type Word = #any; }
        #embed {
            type Target = #any;
            fn __embed(&self) -> #any { loop {} }
            fn __project<__M: __rt::Mode>(_: &#any, _: &mut __rt::Fault) -> __rt::Option<Self> { loop {} }
        }
        #has_const_fns { type ConstFns = #any; }
        #known { fn is_known(_: __rt::u128) -> __rt::bool { false } }
        #total {}
        #words { type Words = #any; }
        #tagged { type Tag = #any; fn tag(&self) -> #any { loop {} } }
        #const_fns #reset #from
    };
    anonymous(item, &code)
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
        impl __rt::Rep for #name { #rep_items }
        impl __rt::Pack for #name { type Bytes = [#byte; 1]; }
        impl __rt::Bits for #name { type Word = #byte; }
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
        fn __read<__P: __rt::Position>(_: &__rt::Source<'_>, _: &mut __rt::Fault) -> __rt::Option<Self> { __rt::None }
    }
}
