//! What lets other derives inline this type.

use super::context::{Context, Header, any_of_variant, variant};
use crate::rep::lower::shape::{Adt, Kind};
use crate::rep::lower::{coproduct, slots};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub fn openings(cx: &Context<'_>) -> Option<TokenStream> {
    let Kind::Adt(adt) = &cx.tree.shape.kind else { return None };
    if !cx.item.is_published() || cx.lowered.sealed(cx.item).is_some() {
        return None;
    }
    let ty = &cx.item.ty;
    let Header { parameters, predicates, .. } = &cx.header;
    let refs = adt.parts(&quote!(&'__a));
    let parts = adt.parts(&quote!());
    let (split, join) = conversions(adt);
    let validate = cx.item.attributes.validate.as_ref();
    let own = validate.map(|validate| quote!(#[inline] fn admits(&self) -> __rt::bool { (#validate)(self) }));
    // These take no `self`, or an editor would offer them as methods.
    let const_fns = cx.item.attributes.const_fn.map(|_| {
        let head = cx.implement(ty);
let admits = validate.map(|validate| quote!(#[doc(hidden)] pub const fn __const_admits(__v: &Self) -> __rt::bool { (#validate)(__v) }));
        quote!(#head {
            #[doc(hidden)] #[inline(always)] pub const fn __const_split<'__a>(__v: &'__a Self) -> #refs { #split }
            #[doc(hidden)] #[inline(always)] pub const fn __const_join(__parts: #parts) -> Self { #join }
            #admits
        })
    });
    let slots = slots(cx.item, cx.tree.shape);
    let leaves = (!slots.is_empty()).then(|| {
            let list = coproduct::ty(&slots);
            quote!(#[doc(hidden)] impl<#parameters __X, __Asker> __rt::Leaves<__Asker> for #ty where #predicates #list: __rt::Itself<#ty, This = __X> { type All = __X; })
        });
    let keys = keys(cx, adt);
    let blank = adt.has_blank.then(|| {
        let head = cx.implement(&quote!(__rt::Blank for #ty));
        let value = variant(adt, 0, adt.fields().filter_map(|field| field.shape.blank()));
        quote!(#[doc(hidden)] #head { const BLANK: Self = #value; })
    });
    Some(quote! {
        #[doc(hidden)]
        impl<'__a, #parameters __Asker> __rt::Open<'__a, #refs, #parts, __Asker> for #ty where #predicates {
            #[inline(always)] fn split(&'__a self) -> #refs { let __v = self; #split }
            #[inline(always)] fn join(__parts: #parts) -> Self { #join }
            #own
        }
        #const_fns #leaves #keys #blank
    })
}

/// For each visibility that the fields have short of `pub`, a type that is just as visible.
fn keys(cx: &Context<'_>, adt: &Adt) -> TokenStream {
    let ty = &cx.item.ty;
    let mut groups = 0;
    let firsts = adt.fields().zip(cx.item.fields()).filter(|(field, _)| {
        let is_new = field.privacy == Some(groups);
        groups += usize::from(is_new);
        is_new
    });
    let key = |(group, (_, field)): (usize, (_, &crate::syntax::item::Field))| {
        let name = format_ident!("__PrivateField{group}");
        let visibility = &field.visibility;
        let head = cx.implement(&quote!(__rt::Sees<#group, #name> for #ty));
        quote!(#visibility enum #name {} #[doc(hidden)] #head {})
    };
    firsts.enumerate().map(key).collect()
}

/// The bodies of `split` and `join`.
fn conversions(adt: &Adt) -> (TokenStream, TokenStream) {
    if adt.shares_tuples() {
        return shared_conversions(adt);
    }
    let mut split = TokenStream::new();
    let mut join = TokenStream::new();
    for (arm, own) in adt.variants.iter().enumerate() {
        let vars: Vec<_> = (0..own.fields.len()).map(|index| format_ident!("__v{index}")).collect();
        let own = variant(adt, arm, vars.iter().map(|var| quote!(#var)));
        let tuple = quote!((#(#vars,)*));
        let parts = adt.parts_value(arm, tuple.clone());
        let pattern = adt.parts_pattern(arm, tuple);
        split.extend(quote!(#own => #parts,));
        join.extend(quote!(#pattern => #own,));
    }
    (
        if adt.variants.is_empty() { quote!(match *__v {}) } else { quote!(match __v { #split }) },
        quote!(match __parts { #join }),
    )
}

/// The same where variants share their tuples. Each tuple is then written once, since checking one takes
/// time for the type of them all.
fn shared_conversions(adt: &Adt) -> (TokenStream, TokenStream) {
    let mut groups = vec![Vec::new(); adt.tuples];
    adt.variants.iter().enumerate().for_each(|(arm, variant)| groups[variant.tuple].push(arm));
    let mut split = TokenStream::new();
    let mut join = TokenStream::new();
    for (tuple, arms) in groups.iter().enumerate() {
        let vars: Vec<_> =
            (0..adt.variants[arms[0]].fields.len()).map(|index| format_ident!("__v{index}")).collect();
        let parts = coproduct::inject(tuple, adt.tuples, quote!((#(#vars,)*)));
        let mut own: Vec<_> =
            arms.iter().map(|arm| variant(adt, *arm, vars.iter().map(|var| quote!(#var)))).collect();
        split.extend(quote!(#(#own)|* => #parts,));
        let last = own.pop();
        let indices = arms.iter().map(|arm| *arm as u32);
        join.extend(quote!(#parts => match __parts.0 { #(#indices => #own,)* _ => #last },));
    }
    let patterns = (0..adt.variants.len()).map(|arm| any_of_variant(adt, arm));
    let indices = 0..adt.variants.len() as u32;
    (
        quote!((match __v { #(#patterns => #indices,)* }, match __v { #split })),
        quote!(match __parts.1 { #join }),
    )
}
