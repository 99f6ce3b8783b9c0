//! The code that reads a value: it finds the byte order and the variant, and checks the whole.

mod fields;
mod inspection;

use crate::support::gather::GatherTokens;
use crate::wire::emit::context::{Context, VariantContext};
use crate::wire::emit::order::in_type_order;
use crate::wire::tags::never;
use fields::ReadBody;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::sigma::{Expr, Shape};

/// Has `emit` give a body that reads, for each byte order that the type may choose.
pub fn in_order(cx: &Context<'_>, emit: &dyn Fn(&Context<'_>) -> TokenStream) -> TokenStream {
    let is_big =
        |order: &Expr| cx.variants().take(1).map_to_tokens(|variant| ReadBody { variant }.is_big(order));
    in_type_order(cx, &is_big, emit)
}

/// The body that reads the variant of the tag `__tag`.
pub fn tagged(cx: &Context<'_>) -> TokenStream {
    let arms = cx.variants().map(|variant| {
        let name = &variant.syntax.name;
        let body = ReadBody { variant }.body();
        if variant.lowered.raw.is_some() {
            quote! {
                __Tag::#name(__unknown) => {
                    let __unknown = __rt::Unknown::<Self, _>::__assume(__unknown.get());
                    #body
                }
            }
        } else if variant.lowered.holds_tag {
            quote! {
                __Tag::#name(__unknown) => {
                    #body
                }
            }
        } else if never(variant.syntax).is_some() {
            // To name the variant keeps the compiler from warning that it is never built.
            let members = variant.fields().map(|(member, _)| member);
            quote!(__Tag::#name(__never) => __rt::Some(Self::#name { #(#members: match __never {}),* }),)
        } else {
            quote! {
                __Tag::#name => {
                    #body
                }
            }
        }
    });
    let read = quote! {
        match __tag {
            #(#arms)*
        }
    };
    validated(cx, &read)
}

/// The body that reads a struct, or the variant that the input begins with.
pub fn untagged(cx: &Context<'_>) -> TokenStream {
    if let (Some(variant), 1) = (cx.variants().next(), cx.item.variants.len()) {
        return validated(cx, &ReadBody { variant }.body());
    }
    let attempts = cx.variants().map(|variant| {
        let body = ReadBody { variant }.body();
        let begins = heads(variant);
        let begins = cx.apart(quote! {
            let __cursor = &mut __cursor.fork::<__w::Silent>();
            __rt::Some(#begins)
        });
        let by_head = quote! {
            if let __rt::Some(__w::Start::Yes) = ({ #begins }) {
                break '__found { #body };
            }
        };
        if variant.term.binders.len() != 1 {
            return by_head;
        }
        let site = variant.site_type(0);
        quote! {
            if const { <#site>::IS_WHOLE_HEAD && !__M::TRACES } {
                if let __rt::Some(__value) = __w::attempt(__cursor, #[inline(always)] |__cursor| {
                    #body
                }) {
                    break '__found __rt::Some(__value);
                }
            } else {
                #by_head
            }
        }
    });
    let unmatched = cx.apart(if cx.checked.term().order.is_some() {
        let begins = any_of(&cx.variants().map_to_vec(heads));
        quote!(__w::unmatched_by(__cursor, #[inline(always)] |__cursor| #begins))
    } else {
        quote!(__w::unmatched::<Self, __BIG, __M>(__cursor))
    });
    let read = quote! {
        '__found: {
            #(#attempts)*
            #unmatched
        }
    };
    validated(cx, &read)
}

/// Puts the checks of the whole type around `read`.
fn validated(cx: &Context<'_>, read: &TokenStream) -> TokenStream {
    let wire = &cx.wire;
    let sound = quote!(let () = <Self as #wire>::__SOUND;);
    let Some(verdict) = cx.verdict(&quote!(&__value)) else { return quote!(#sound #read) };
    quote! {
        #sound
        let __start = __cursor.here();
        let __value: Self = { #read }?;
        if __M::VERIFIES {
            if let __rt::Err(__reason) = #verdict {
                return __cursor.refuse(__reason, __start);
            }
        }
        __rt::Some(__value)
    }
}

/// Whether the bytes at the cursor begin some variant, in any byte order that the type may have.
pub fn begins(cx: &Context<'_>) -> TokenStream {
    let orders: &[bool] = if cx.checked.term().order.is_some() { &[false, true] } else { &[false] };
    let mut rivals = Vec::new();
    for is_big in orders {
        let cx = &cx.in_order(*is_big);
        let is_big = cx.is_big();
        match cx.lowered.tags {
            Some(_) => rivals.push(quote!(__w::Tag::<Self, #is_big>::begins(__cursor))),
            None => rivals.extend(cx.variants().map(heads)),
        }
    }
    any_of(&rivals)
}

/// Whether any of some tests says that the bytes at the cursor begin a variant.
fn any_of(rivals: &[TokenStream]) -> TokenStream {
    match rivals {
        [only] => only.clone(),
        rivals => quote! {
            __w::Rivals::new(__cursor)
                #(.or(#[inline(always)] |__cursor| #rivals))*
                .start()
        },
    }
}

/// Whether the bytes at the cursor begin a variant, by the fields that are read directly at its start.
fn heads(variant: VariantContext<'_>) -> TokenStream {
    let is_unmeasured = |shape: &Shape| matches!(shape, Shape::Bare | Shape::Aligned(..) | Shape::Last(_));
    let mut heads = Vec::new();
    for index in 0..variant.term.binders.len() {
        if variant.term.may_be_absent(index) || !variant.shape(index).layers().all(is_unmeasured) {
            break;
        }
        let site = variant.site_type(index);
        let ty = variant.ty(index);
        heads.push(quote!(<#site>::NEW.heads::<#ty, _>(__cursor)));
    }
    quote!(__w::Start::Yes #(.and(#[inline(always)] || #heads))*)
}
