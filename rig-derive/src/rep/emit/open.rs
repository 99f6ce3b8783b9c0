//! What lets other derives inline this type.

use super::context::{Context, Header, any_of_variant, variant};
use crate::rep::lower::shape::{Adt, ShapeKind};
use crate::rep::lower::{coproduct, slots};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use rig_rep_core::model::light::Gather;

pub fn openings(cx: &Context<'_>) -> Option<TokenStream> {
    let ShapeKind::Adt(adt) = &cx.tree.shape.kind else { return None };
    if !cx.item.is_published() || cx.lowered.sealed(cx.item).is_some() {
        return None;
    }
    let ty = &cx.item.ty;
    let Header { parameters, predicates, .. } = &cx.header;
    let refs = adt.parts(&quote!(&'__a));
    let parts = adt.parts(&quote!());
    let (split, join) = conversions(adt);
    let admits = cx.item.attributes.validate.as_ref().map(|validate| {
        quote! {
            #[inline]
            fn admits(&self) -> __rt::bool {
                (#validate)(self)
            }
        }
    });
    let const_fns = cx.is_const().then(|| const_fns(cx, adt, &split, &join));
    let leaves = leaves(cx);
    let keys = keys(cx, adt);
    let blank = adt.has_blank.then(|| blank(cx, adt));
    Some(quote! {
        #[doc(hidden)]
        impl<'__a, #parameters __Asker> __rt::Open<'__a, #refs, #parts, __Asker> for #ty where #predicates {
            #[inline(always)]
            fn split(&'__a self) -> #refs {
                let __v = self;
                #split
            }

            #[inline(always)]
            fn join(__parts: #parts) -> Self {
                #join
            }

            #admits
        }

        #const_fns
        #leaves
        #keys
        #blank
    })
}

/// The functions of `Open` as `const fn`s. They take no `self`, or an editor would offer them as methods.
fn const_fns(cx: &Context<'_>, adt: &Adt, split: &TokenStream, join: &TokenStream) -> TokenStream {
    let head = cx.implement(&cx.item.ty);
    let refs = adt.parts(&quote!(&'__a));
    let parts = adt.parts(&quote!());
    let admits = cx.item.attributes.validate.as_ref().map(|validate| {
        quote! {
            #[doc(hidden)]
            pub const fn __const_admits(__v: &Self) -> __rt::bool {
                (#validate)(__v)
            }
        }
    });
    quote! {
        #head {
            #[doc(hidden)]
            #[inline(always)]
            pub const fn __const_split<'__a>(__v: &'__a Self) -> #refs {
                #split
            }

            #[doc(hidden)]
            #[inline(always)]
            pub const fn __const_join(__parts: #parts) -> Self {
                #join
            }

            #admits
        }
    }
}

/// The list of the types that it mentions, which need not be in scope where it is inlined.
fn leaves(cx: &Context<'_>) -> Option<TokenStream> {
    let slots = slots(cx.item, cx.tree.shape);
    if slots.is_empty() {
        return None;
    }
    let ty = &cx.item.ty;
    let list = coproduct::ty(&slots);
    let Header { parameters, predicates, .. } = &cx.header;
    Some(quote! {
        #[doc(hidden)]
        impl<#parameters __X, __Asker> __rt::Leaves<__Asker> for #ty
        where
            #predicates
            #list: __rt::Itself<#ty, This = __X>
        {
            type All = __X;
        }
    })
}

fn blank(cx: &Context<'_>, adt: &Adt) -> TokenStream {
    let ty = &cx.item.ty;
    let head = cx.implement(&quote!(__rt::Blank for #ty));
    let value = variant(adt, 0, &adt.fields().filter_map(|field| field.shape.blank()).collect_vec());
    quote! {
        #[doc(hidden)]
        #head {
            const BLANK: Self = #value;
        }
    }
}

/// For each visibility that the fields have short of `pub`, a type that is just as visible.
fn keys(cx: &Context<'_>, adt: &Adt) -> TokenStream {
    let ty = &cx.item.ty;
    let mut keys = TokenStream::new();
    let mut group = 0;
    for (lowered, declared) in adt.fields().zip(cx.item.fields()) {
        // Groups are numbered in the order of their first fields.
        if lowered.privacy != Some(group) {
            continue;
        }
        let name = format_ident!("__PrivateField{group}");
        let visibility = &declared.visibility;
        let head = cx.implement(&quote!(__rt::Sees<#group, #name> for #ty));
        keys.extend(quote! {
            #visibility enum #name {}

            #[doc(hidden)]
            #head {}
        });
        group += 1;
    }
    keys
}

/// A variable for each field of a variant.
fn variables(adt: &Adt, arm: usize) -> Vec<TokenStream> {
    let count = adt.variants[arm].fields.len();
    (0..count).map_to_vec(|index| format_ident!("__v{index}").into_token_stream())
}

/// The bodies of `split` and `join`.
fn conversions(adt: &Adt) -> (TokenStream, TokenStream) {
    if adt.shares_tuples() {
        return shared_conversions(adt);
    }
    let mut split = TokenStream::new();
    let mut join = TokenStream::new();
    for arm in 0..adt.variants.len() {
        let vars = variables(adt, arm);
        let value = variant(adt, arm, &vars);
        let tuple = quote!((#(#vars,)*));
        let parts = adt.parts_value(arm, tuple.clone());
        let pattern = adt.parts_pattern(arm, tuple);
        split.extend(quote!(#value => #parts,));
        join.extend(quote!(#pattern => #value,));
    }

    let scrutinee = if adt.variants.is_empty() { quote!(*__v) } else { quote!(__v) };
    (quote!(match #scrutinee { #split }), quote!(match __parts { #join }))
}

/// The same where variants share their tuples. Each tuple is then written once, since checking one takes
/// time for the type of them all.
fn shared_conversions(adt: &Adt) -> (TokenStream, TokenStream) {
    let mut groups = vec![Vec::new(); adt.tuples];
    for (arm, variant) in adt.variants.iter().enumerate() {
        groups[variant.tuple].push(arm);
    }

    let mut split = TokenStream::new();
    let mut join = TokenStream::new();
    for (tuple, arms) in groups.iter().enumerate() {
        let vars = variables(adt, arms[0]);
        let parts = coproduct::inject(tuple, adt.tuples, quote!((#(#vars,)*)));
        let mut values = arms.iter().map_to_vec(|arm| variant(adt, *arm, &vars));
        split.extend(quote!(#(#values)|* => #parts,));

        let last = values.pop();
        let indices = arms.iter().map(|arm| *arm as u32);
        join.extend(quote! {
            #parts => match __parts.0 {
                #(#indices => #values,)*
                _ => #last
            },
        });
    }

    let patterns = (0..adt.variants.len()).map(|arm| any_of_variant(adt, arm));
    let indices = 0..adt.variants.len() as u32;
    let split = quote! {(
        match __v { #(#patterns => #indices,)* },
        match __v { #split }
    )};
    (split, quote!(match __parts.1 { #join }))
}
