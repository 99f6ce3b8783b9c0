//! From a checked Σ term to code.
//!
//! In all that is emitted, `__i` is the input, `__o` the output and `__e` the fault. Of the binder 3, `__s3` is
//! the site, `__v3` the field, `__n3` the number, and `__a3` and `__z3` are where it starts and ends.

// Each uses only those before it.
mod context;

mod describe;
mod read;
mod write;

use super::lower::Lowered;
use super::stored::Conversion;
use super::tags::{Tags, never};
use crate::emit::anonymous;
use crate::lower::assertions;
use crate::report::Report;
use crate::syntax::item::Item;
use context::{Context, lifetime};
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::sigma::Checked;

/// The signatures of the hidden methods, after their names.
struct Signatures {
    reading: TokenStream,
    writing: TokenStream,
}

pub fn emit(item: &Item, lowered: &Lowered, checked: &Checked, report: &Report) -> TokenStream {
    let cx = &Context::new(item, lowered, checked, report);
    let (lifetime, wire) = (&cx.lifetime, &cx.wire);
    let (names, types): (Vec<_>, Vec<_>) = lowered.parameters.iter().map(|(name, ty)| (name, ty)).unzip();
    let (pattern, args) = (quote!((#(#names),*)), quote!((#(#types),*)));
    let signatures = Signatures {
        reading: quote!(__i: &mut &#lifetime [__rt::u8], #pattern: #args, __e: &mut __w::Fault),
        writing: quote!(<const __BIG: __rt::bool, const __REAL: __rt::bool>(&self, __o: &mut __w::Out<'_>, #pattern: #args, __e: &mut __w::Fault) -> __rt::Option<()>),
    };
    let Signatures { reading, writing } = &signatures;
    let (take, put, begins, tagged) = match &lowered.tags {
        Some(_) => (
            quote!(__w::Tag::<Self, __BIG>::take::<__CHECK>(__i, #pattern, __e)),
            quote!(__w::Tag::<Self, __BIG>::put::<__REAL>(self, __o, #pattern, __e)),
            quote!(__w::Tag::<Self, __BIG>::begins::<__WHY>(__b, __e)),
            tagged(cx, &signatures),
        ),
        None => (read::untagged(cx), write::body(cx), read::begins(cx), quote!()),
    };
    let helpers =
        lowered.arms.iter().flat_map(|arm| &arm.slots).filter_map(|slot| match &slot.stored.conversion {
            Conversion::Tight { definition, .. } => Some(definition),
            _ => None,
        });
    let (head, gate, constants, forced) =
        (cx.implement(wire), cx.gate(), describe::constants(cx), describe::forced(cx));
    let inline = inline();
    let code = quote! {
        #gate
        type __Flagged<__T> = __Gated<__T>;
        #(#helpers)*
        #[automatically_derived]
        #head {
            type Args = #args;
            #constants
            __w::by_hidden_methods!(#lifetime);
            #inline fn __take<const __BIG: __rt::bool, const __CHECK: __rt::bool>(#reading) -> __rt::Option<Self> { #take }
            #inline fn __put #writing { #put }
            #[inline(always)] fn __begins<const __BIG: __rt::bool, const __WHY: __rt::bool>(__b: &[__rt::u8], __e: &mut __w::Fault) -> __w::Start { #begins }
        }
        #tagged #forced
    };
    wrap(item, &code)
}

fn inline() -> TokenStream {
    quote!(#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))])
}

fn wrap(item: &Item, code: &TokenStream) -> TokenStream {
    let allowed = quote!(#[allow(private_bounds, unreachable_pub, unreachable_code, unused, non_camel_case_types, non_snake_case)]);
    anonymous(item, &quote!(use __rt::wire as __w; #allowed const _: () = { #code };), &quote!())
}

fn tagged(cx: &Context<'_>, Signatures { reading, writing }: &Signatures) -> TokenStream {
    let Some(Tags { definition, is_signed, is_spelled }) = &cx.lowered.tags else {
        return quote!();
    };
    let (lifetime, wire, inline) = (&cx.lifetime, &cx.wire, inline());
    let tags = cx.arms().map(|arm| {
        let name = &arm.variant.name;
        match arm.variant.fields.first().filter(|_| arm.lowered.raw.is_some()).map(|first| &first.member) {
            Some(member) => {
                quote!(Self::#name { #member: __u, .. } => __Tag::#name(__rt::Unknown::__assume(__u.get())))
            }
            None => match never(arm.variant) {
                Some(member) => quote!(Self::#name { #member: __u, .. } => __Tag::#name(__u)),
                None => quote!(Self::#name { .. } => __Tag::#name),
            },
        }
    });
    let known = cx.lowered.arms.iter().find_map(|arm| arm.raw.as_ref()).map(|raw| {
        let (ty, (generics, _, clause)) = (&cx.item.ty, cx.item.generics.split_for_impl());
        quote!(impl #generics __rt::Known<#raw> for #ty #clause {
            #[inline] fn is_known(__u: __rt::u128) -> __rt::bool { <__Tag as __rt::Known<#raw>>::is_known(__u) }
        })
    });
    let (head, take, put) =
        (cx.implement(&quote!(__w::Tagged<#lifetime>)), read::tagged(cx), write::body(cx));
    quote! {
        #definition #known
        #head {
            type Tag = __Tag;
            const BODY: __w::Extent = <Self as #wire>::__PLAN.untagged_extent();
            const IS_SIGNED: __rt::bool = #is_signed;
            const IS_SPELLED: __rt::bool = #is_spelled;
            #[inline(always)] fn tag(&self) -> __Tag { match *self { #(#tags,)* } }
            #inline fn take_body<const __BIG: __rt::bool, const __CHECK: __rt::bool>(__t: __Tag, #reading) -> __rt::Option<Self> { #take }
            #inline fn put_body #writing { #put }
        }
    }
}

/// What is emitted beside errors, so that the type's users do not add more. Its constants are in error too,
/// which keeps the types around it from being judged by them.
pub fn fallback(item: &Item, errors: &TokenStream) -> TokenStream {
    let (lifetime, generics) = lifetime(item);
    let (ty, clause) = (&item.ty, &item.generics.where_clause);
    let (gate, any) = (assertions::define(errors), assertions::gated(&quote!(())));
    let (own, _, _) = item.generics.split_for_impl();
    let code = quote! {
        #gate
        impl<#generics> __w::Wire<#lifetime> for #ty #clause {
            type Args = #any;
            const WIRE_NAME: &'static __rt::str = "";
            const EXTENT: __w::Extent = <#any as __w::Wire>::EXTENT;
            fn decode_wire(_: &mut __w::Input<#lifetime>, _: #any) -> __rt::Result<Self, __w::WireError> { loop {} }
            fn encode_wire(&self, _: &mut __w::Output<'_>, _: #any) -> __rt::Result<(), __w::WireError> { loop {} }
        }
        impl<#generics> __w::Tagged<#lifetime> for #ty #clause {
            type Tag = #any;
            const BODY: __w::Extent = <#any as __w::Wire>::EXTENT;
            const IS_SIGNED: __rt::bool = false;
            const IS_SPELLED: __rt::bool = false;
            fn tag(&self) -> #any { loop {} }
            fn take_body<const __BIG: __rt::bool, const __CHECK: __rt::bool>(_: #any, _: &mut &#lifetime [__rt::u8], _: #any, _: &mut __w::Fault) -> __rt::Option<Self> { loop {} }
            fn put_body<const __BIG: __rt::bool, const __REAL: __rt::bool>(&self, _: &mut __w::Out<'_>, _: #any, _: &mut __w::Fault) -> __rt::Option<()> { loop {} }
        }
        impl #own __rt::Known<#any> for #ty #clause { fn is_known(_: __rt::u128) -> __rt::bool { false } }
    };
    wrap(item, &code)
}
