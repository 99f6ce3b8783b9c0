//! The calls that apply the rules which only the compiler can.

use super::context::{Context, VariantContext};
use super::slots::real_slot;
use crate::support::located;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use rig_rep_core::model::sigma::{Expr, Role, Shape, Use};

/// Fails the build even if nothing uses the type, unless it is generic.
pub fn forced(cx: &Context<'_>) -> Option<TokenStream> {
    cx.item.concrete().map(|ty| quote!(const _: () = <#ty as __w::Wire<'static>>::__SOUND;))
}

/// A call for each rule, with the span to blame.
pub fn sound(cx: &Context<'_>) -> TokenStream {
    let wire = &cx.wire;
    let [.., layout_constant] = cx.constant_names();
    let layout = quote!(<Self as #wire>::#layout_constant);
    let mut calls = TokenStream::new();
    for (variant, index) in cx.binders() {
        calls.extend(binder_is_sound(variant, index, &layout));
    }
    for VariantContext { index, term, .. } in cx.variants() {
        let span = cx.span(term.mark);
        if cx.lowered.tags.is_some() {
            calls.extend(quote_spanned!(span=> __w::require_tag(__plan, #index);));
        } else if index > 0 {
            calls.extend(quote_spanned!(span=> __w::require_apart(#layout, #index, __rt::None);));
        }
    }
    let pinned = cx.item.attributes.schema.as_ref().map(|pinned| {
        let value = pinned.literal.map_or_else(|| pinned.widened(None), |value| quote!(#value));
        quote_spanned!(located(pinned.span)=> __w::require_schema(#layout, #value);)
    });
    quote! {
        let __plan = <Self as #wire>::__PLAN;
        #calls
        #pinned
    }
}

/// The calls for the rules on one binder.
fn binder_is_sound(variant: VariantContext<'_>, index: usize, layout: &TokenStream) -> TokenStream {
    let binder = variant.binder(index);
    let span = variant.cx.span(binder.mark);
    let ty = variant.ty(index);
    let nth = variant.index;
    let mut calls = if binder.recursive.is_some() {
        let real = real_slot(variant, index);
        quote_spanned!(span=> __w::require_cycle::<Self, #ty>(__plan, #nth, #index, &#real);)
    } else {
        quote_spanned!(span=> __w::require_slot::<Self, #ty>(__plan, #nth, #index);)
    };

    if matches!(variant.shape(index).content(), Shape::UpTo(_)) {
        calls.extend(quote_spanned!(span=> __w::require_apart(#layout, #nth, __rt::Some(#index));));
    }

    // A field's `endian` is its prefix's too.
    let is_alone = binder.role != Role::Prefix && variant.term.prefix_of(index).is_none();
    let stated = binder.endian.and(variant.field(index)).and_then(|field| field.attributes.endian);
    let chosen = binder.order.as_ref().map(|order| variant.cx.span(order.mark));
    if let Some(span) = stated.map(|endian| located(endian.span)).or(chosen).filter(|_| is_alone) {
        calls.extend(quote_spanned!(span=> __w::require_heeded::<#ty>(__plan, #nth, #index);));
    }

    let worked_out = binder.tag.as_ref().filter(|tag| !matches!(tag.value, Expr::Field(..)));
    if let Some(tag) = worked_out.filter(|_| !variant.cx.is_bit_stream()) {
        calls.extend(quote_spanned!(variant.cx.span(tag.mark)=> __w::require_numbered::<#ty>();));
    }

    calls.extend(numbers_are_clear(variant, index));
    calls
}

/// A call for each plain field that a binder's expressions take as a number.
fn numbers_are_clear(variant: VariantContext<'_>, index: usize) -> TokenStream {
    let binder = variant.binder(index);
    // A field that is all of a tag stands for its bytes.
    let holder = match binder.tag.as_ref().map(|tag| &tag.value) {
        Some(Expr::Field(holder, _)) => Some(*holder),
        _ => None,
    };
    let mut calls = TokenStream::new();
    binder.visit_uses(&mut |used, mark, how| {
        if how == Use::Number
            && Some(used) != holder
            && !variant.binder(used).is_index()
            && variant.is_number(used)
        {
            let ty = variant.ty(used);
            calls.extend(quote_spanned!(variant.cx.span(mark)=> __w::require_one_number::<#ty>();));
        }
    });
    calls
}
