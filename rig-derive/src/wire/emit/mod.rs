//! From a checked Σ term to code.
//!
//! In all that is emitted, `__M` is the mode of the `__cursor`, and `__BIG` the byte order around the
//! type. Unless `__REAL`, the bytes for `__out` are only counted.

// Each uses only those before it.
mod context;

mod bounds;
mod expr;

mod bit_stream;

mod slots;
mod soundness;

mod describe;
mod order;

mod read;
mod write;

use super::lower::Lowered;
use super::magic::Magic;
use super::stored::Conversion;
use super::tags::{Tags, never};
use crate::generated::{anonymous, gate, inline, skipped};
use crate::support::report::Report;
use crate::syntax::item::Item;
use context::{Context, VariantContext, lifetime};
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

    let take = read::in_order(cx, &|cx| {
        let is_big = cx.is_big();
        match lowered.tags {
            Some(_) => quote!(__w::Tag::<Self, #is_big>::take(__cursor, #pattern)),
            None => read::untagged(cx),
        }
    });
    let put = write::in_order(cx, &|cx| {
        let is_big = cx.is_big();
        match lowered.tags {
            Some(_) => quote!(__w::Tag::<Self, #is_big>::put::<__REAL>(self, __out, #pattern, __fault)),
            None => write::body(cx),
        }
    });
    let begins = read::begins(cx);

    let mut helpers = Vec::from_iter(lowered.magic.as_ref().map(|magic| &magic.definition));
    for (variant, index) in cx.binders() {
        if let Conversion::Tight { definition, .. } | Conversion::Magic { definition } =
            &variant.stored(index).conversion
        {
            helpers.push(definition);
        }
    }
    let max_depth = describe::max_depth(cx);
    let gate = cx.gate();
    let descriptors = describe::descriptors(cx);
    let head = cx.implement(&cx.wire);
    let constants = describe::constants(cx);
    let inline = inlining(cx);
    let tagged = tagged(cx, &signatures);
    let skipped = skipped(item);
    let forced = soundness::forced(cx);

    let code = quote! {
        use __w::{ByNumber as _, CastOfNumber as _, Otherwise as _, OwnMethod as _};
        #gate
        type __Flagged<__T> = __Gated<__T>;
        #(#helpers)*
        #max_depth
        #descriptors

        #[automatically_derived]
        #head {
            type Args = #args;
            #constants
            __w::by_hidden_methods!(#lifetime);

            #inline
            fn __take<const __BIG: __rt::bool, __M: __w::Mode>(#reading) -> __rt::Option<Self> {
                #take
            }

            #inline
            fn __put #writing {
                #put
            }

            #[inline(always)]
            fn __begins<const __BIG: __rt::bool, __M: __w::Mode>(
                __cursor: &mut __w::Cursor<#lifetime, __M>
            ) -> __w::Start {
                #begins
            }
        }

        #tagged
        #skipped
        #forced
    };
    wrap(item, &bit_stream::scoped(cx, code))
}

/// The attributes that inline the hidden methods. A cycle must have one that need not be.
fn inlining(cx: &Context<'_>) -> TokenStream {
    if cx.checked.term().is_recursive() { quote!(#[inline]) } else { inline() }
}

/// Puts code in a scope of its own, where `__w` is the runtime's module for `Wire`.
fn wrap(item: &Item, code: &TokenStream) -> TokenStream {
    let code = quote! {
        use __rt::wire as __w;
        #[allow(
            private_bounds, unreachable_pub, unreachable_code, unused, non_camel_case_types, non_snake_case
        )]
        const _: () = {
            #code
        };
    };
    anonymous(item, &code)
}

/// For an enum with tags, `__Tag` and the impls that go with it.
fn tagged(cx: &Context<'_>, Signatures { reading, writing }: &Signatures) -> TokenStream {
    let Some(Tags { definition, is_signed, is_spelled }) = &cx.lowered.tags else {
        return quote!();
    };
    let lifetime = &cx.lifetime;
    let wire = &cx.wire;
    let inline = inlining(cx);
    let tags = cx.variants().map(tag_of);
    let known = known(cx);
    let head = cx.implement(&quote!(__w::Tagged<#lifetime>));
    let magic =
        cx.lowered.magic.as_ref().map(
            |Magic { ty, .. }| quote!(const MAGIC: &'static [__rt::u8] = <#ty as __w::Signature>::BYTES;),
        );
    let take = read::in_order(cx, &read::tagged);
    let put = write::in_order(cx, &write::body);
    quote! {
        #definition
        #known
        #head {
            type Tag = __Tag;
            const BODY: __w::Extent = <Self as #wire>::__PLAN.untagged_extent();
            const IS_SIGNED: __rt::bool = #is_signed;
            const IS_SPELLED: __rt::bool = #is_spelled;
            #magic

            #[inline(always)]
            fn tag(&self) -> __Tag {
                match *self {
                    #(#tags,)*
                }
            }

            #inline
            fn take_body<const __BIG: __rt::bool, __M: __w::Mode>(
                __tag: __Tag,
                #reading
            ) -> __rt::Option<Self> {
                #take
            }

            #inline
            fn put_body #writing {
                #put
            }
        }
    }
}

/// The arm of a `match` that gives a variant's `__Tag`.
fn tag_of(variant: VariantContext<'_>) -> TokenStream {
    let name = &variant.syntax.name;
    if variant.lowered.raw.is_some() {
        let member = &variant.syntax.fields[0].member;
        quote!(Self::#name { #member: __u, .. } => __Tag::#name(__rt::Unknown::__assume(__u.get())))
    } else if variant.lowered.holds_tag {
        let member = &variant.syntax.fields[0].member;
        quote!(Self::#name { #member: __u, .. } => __Tag::#name(__u))
    } else if let Some(member) = never(variant.syntax) {
        quote!(Self::#name { #member: __u, .. } => __Tag::#name(__u))
    } else {
        quote!(Self::#name { .. } => __Tag::#name)
    }
}

/// For an enum with a catch-all, the impl that tells which tags its other variants have.
fn known(cx: &Context<'_>) -> Option<TokenStream> {
    let raw = cx.lowered.variants.iter().find_map(|variant| variant.raw.as_ref())?;
    let ty = &cx.item.ty;
    let (generics, _, clause) = cx.item.generics.split_for_impl();
    Some(quote! {
        impl #generics __rt::Known<#raw> for #ty #clause {
            #[inline]
            fn is_known(__u: __rt::u128) -> __rt::bool {
                <__Tag as __rt::Known<#raw>>::is_known(__u)
            }
        }
    })
}

/// What is emitted beside errors, so that the type's users do not add more. Its constants are in error too,
/// which keeps the types around it from being judged by them.
pub fn fallback(item: &Item, errors: &TokenStream) -> TokenStream {
    let (lifetime, generics) = lifetime(item);
    let ty = &item.ty;
    let clause = &item.generics.where_clause;
    let gate = gate::define(errors);
    let any = gate::gated(&quote!(()));
    let (item_generics, ..) = item.generics.split_for_impl();
    let Signatures { reading, writing } = Signatures::new(&lifetime, &quote!(_), &any);
    let bit_stream = bit_stream::fallback(item);
    let code = quote! {
        #gate
        #bit_stream
        impl<#generics> __w::Wire<#lifetime> for #ty #clause {
            type Args = #any;
            const WIRE_NAME: &'static __rt::str = "";
            const EXTENT: __w::Extent = <#any as __w::Wire>::EXTENT;

            fn decode_wire(_: &mut __w::Input<#lifetime>, _: #any) -> __rt::Result<Self, __w::WireError> {
                loop {}
            }

            fn encode_wire(&self, _: &mut __w::Output<'_>, _: #any) -> __rt::Result<(), __w::WireError> {
                loop {}
            }
        }

        impl<#generics> __w::Tagged<#lifetime> for #ty #clause {
            type Tag = #any;
            const BODY: __w::Extent = <#any as __w::Wire>::EXTENT;
            const IS_SIGNED: __rt::bool = false;
            const IS_SPELLED: __rt::bool = false;

            fn tag(&self) -> #any {
                loop {}
            }

            fn take_body<const __BIG: __rt::bool, __M: __w::Mode>(_: #any, #reading) -> __rt::Option<Self> {
                loop {}
            }

            fn put_body #writing {
                loop {}
            }
        }

        impl #item_generics __rt::Known<#any> for #ty #clause {
            fn is_known(_: __rt::u128) -> __rt::bool {
                false
            }
        }
    };
    wrap(item, &code)
}
