//! From a checked Σ term to code.
//!
//! In all that is emitted, `__M` is the mode of the `__cursor`, and `__BIG` the byte order around the type. Unless
//! `__REAL`, the bytes for `__out` are only counted.

// Each uses only those before it.
mod context;

mod expr;

mod describe;
mod read;
mod write;

use super::lower::Lowered;
use super::stored::Conversion;
use super::tags::{Tags, never};
use crate::generated::{anonymous, gate, skipped};
use crate::support::report::Report;
use crate::syntax::item::Item;
use context::{Context, lifetime};
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::sigma::Checked;
use syn::Lifetime;

/// The signatures of the hidden methods.
struct Signatures {
    /// The parameters of a reader.
    reading: TokenStream,
    /// All that follows the name of a writer.
    writing: TokenStream,
}

impl Signatures {
    fn new(lifetime: &Lifetime, pattern: &TokenStream, args: &TokenStream) -> Self {
        Self {
            reading: quote!(__cursor: &mut __w::Cursor<#lifetime, __M>, #pattern: #args),
            writing: quote! {
                <const __BIG: __rt::bool, const __REAL: __rt::bool>(
                    &self,
                    __out: &mut __w::Out<'_>,
                    #pattern: #args,
                    __fault: &mut __w::Fault,
                ) -> __rt::Option<()>
            },
        }
    }
}

pub fn emit(item: &Item, lowered: &Lowered, checked: &Checked, report: &Report) -> TokenStream {
    let cx = &Context::new(item, lowered, checked, report);
    let lifetime = &cx.lifetime;
    let (names, types): (Vec<_>, Vec<_>) = lowered.parameters.iter().map(|(name, ty)| (name, ty)).unzip();
    let pattern = quote!((#(#names),*));
    let args = quote!((#(#types),*));
    let signatures = Signatures::new(lifetime, &pattern, &args);
    let Signatures { reading, writing } = &signatures;
    let (take, put, begins) = match &lowered.tags {
        Some(_) => (
            quote!(__w::Tag::<Self, __BIG>::take(__cursor, #pattern)),
            quote!(__w::Tag::<Self, __BIG>::put::<__REAL>(self, __out, #pattern, __fault)),
            quote!(__w::Tag::<Self, __BIG>::begins(__cursor)),
        ),
        None => (read::untagged(cx), write::body(cx), read::begins(cx)),
    };
    let helpers =
        lowered.arms.iter().flat_map(|arm| &arm.slots).filter_map(|slot| match &slot.stored.conversion {
            Conversion::Tight { definition, .. } => Some(definition),
            _ => None,
        });
    let gate = cx.gate();
    let descriptors = describe::descriptors(cx);
    let head = cx.implement(&cx.wire);
    let constants = describe::constants(cx);
    let inline = inline();
    let tagged = tagged(cx, &signatures);
    let skipped = skipped(item);
    let forced = describe::forced(cx);
    let code = quote! {
        use __w::{ByNumber as _, CastOfNumber as _, Otherwise as _, OwnMethod as _};
        #gate
        type __Flagged<__T> = __Gated<__T>;
        #(#helpers)*
        #descriptors

        #[automatically_derived]
        #head {
            type Args = #args;
            #constants
            __w::by_hidden_methods!(#lifetime);

            #inline
            fn __take<const __BIG: __rt::bool, __M: __w::Mode>(#reading) -> __rt::Option<Self> { #take }

            #inline
            fn __put #writing { #put }

            #[inline(always)]
            fn __begins<const __BIG: __rt::bool, __M: __w::Mode>(__cursor: &mut __w::Cursor<#lifetime, __M>) -> __w::Start {
                #begins
            }
        }

        #tagged
        #skipped
        #forced
    };
    wrap(item, &code)
}

fn inline() -> TokenStream {
    quote!(#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))])
}

fn wrap(item: &Item, code: &TokenStream) -> TokenStream {
    let allowed = quote!(#[allow(private_bounds, unreachable_pub, unreachable_code, unused, non_camel_case_types, non_snake_case)]);
    anonymous(item, &quote!(use __rt::wire as __w; #allowed const _: () = { #code };))
}

fn tagged(cx: &Context<'_>, Signatures { reading, writing }: &Signatures) -> TokenStream {
    let Some(Tags { definition, is_signed, is_spelled }) = &cx.lowered.tags else {
        return quote!();
    };
    let lifetime = &cx.lifetime;
    let wire = &cx.wire;
    let inline = inline();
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
        let ty = &cx.item.ty;
let (generics, _, clause) = cx.item.generics.split_for_impl();
        quote!(impl #generics __rt::Known<#raw> for #ty #clause {
            #[inline] fn is_known(__u: __rt::u128) -> __rt::bool { <__Tag as __rt::Known<#raw>>::is_known(__u) }
        })
    });
    let head = cx.implement(&quote!(__w::Tagged<#lifetime>));
    let take = read::tagged(cx);
    let put = write::body(cx);
    quote! {
        #definition #known
        #head {
            type Tag = __Tag;
            const BODY: __w::Extent = <Self as #wire>::__PLAN.untagged_extent();
            const IS_SIGNED: __rt::bool = #is_signed;
            const IS_SPELLED: __rt::bool = #is_spelled;
            #[inline(always)] fn tag(&self) -> __Tag { match *self { #(#tags,)* } }
            #inline fn take_body<const __BIG: __rt::bool, __M: __w::Mode>(__tag: __Tag, #reading) -> __rt::Option<Self> {
                #take
            }
            #inline fn put_body #writing { #put }
        }
    }
}

/// What is emitted beside errors, so that the type's users do not add more. Its constants are in error too,
/// which keeps the types around it from being judged by them.
pub fn fallback(item: &Item, errors: &TokenStream) -> TokenStream {
    let (lifetime, generics) = lifetime(item);
    let ty = &item.ty;
    let clause = &item.generics.where_clause;
    let gate = gate::define(errors);
    let any = gate::gated(&quote!(()));
    let (own, _, _) = item.generics.split_for_impl();
    let Signatures { reading, writing } = Signatures::new(&lifetime, &quote!(_), &any);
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
            fn take_body<const __BIG: __rt::bool, __M: __w::Mode>(_: #any, #reading) -> __rt::Option<Self> { loop {} }
            fn put_body #writing { loop {} }
        }
        impl #own __rt::Known<#any> for #ty #clause { fn is_known(_: __rt::u128) -> __rt::bool { false } }
    };
    wrap(item, &code)
}
