//! The constants of a `Wire`: its plan, its names, its layout, and the rules that only the compiler can apply.

use super::context::{Arm, Context};
use crate::emit::{deferred, located};
use crate::wire::stored::Conversion;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use rig_rep_core::model::sigma::{Clause, Expr, Iso, Role, Until};
use syn::Member;
use syn::ext::IdentExt;

fn each<'a>(cx: &'a Context<'a>, item: impl Fn(Arm<'a>, usize) -> TokenStream) -> Vec<Vec<TokenStream>> {
    cx.arms().map(|arm| (0..arm.term.binders.len()).map(|index| item(arm, index)).collect()).collect()
}

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or(quote!(__rt::None), |value| quote!(__rt::Some(#value)))
}

fn variant(owner: &str, value: impl std::fmt::Debug) -> TokenStream {
    let (owner, name) = (format_ident!("{owner}"), format_ident!("{}", format!("{value:?}")));
    quote!(__rt::#owner::#name)
}

pub fn constants(cx: &Context<'_>) -> TokenStream {
    let (wire, name) = (&cx.wire, cx.item.name.unraw().to_string());
    let arms = cx.arms().zip(each(cx, part)).map(|(arm, parts)| {
        let (name, parts) = (&*arm.term.name, deferred(&parts));
        quote!(__w::Arm { name: #name, parts: #parts })
    });
    let stated = option(cx.item.attributes.format().map(|format| {
        let (endian, order) = (variant("Endian", format.endian), variant("Order", format.order));
        quote!(__rt::Format { endian: #endian, order: #order })
    }));
    let (tagging, tag) = match cx.lowered.tags {
        Some(_) => (quote!(Bits(<__Tag as __rt::Rep>::BITS)), Some(quote!(<__Tag as __rt::Rep>::LAYOUT))),
        None => (quote!(None), None),
    };
    let details: Vec<_> = each(cx, detail).iter().map(|details| deferred(details)).collect();
    let (steps, tag, sound) = (deferred(&each(cx, step).concat()), option(tag), sound(cx));
    quote! {
        const WIRE_NAME: &'static __rt::str = #name;
        const EXTENT: __w::Extent = <Self as #wire>::__PLAN.extent();
        const WIRE_LAYOUT: &'static __w::WireLayout = &__w::WireLayout::__derived(#name, <Self as #wire>::__PLAN, #tag, const { &[#(#details),*] });
        const __WIRE_NAMES: &'static __w::Names = &__w::Names::new(#name, const { #steps });
        const __PLAN: &'static __w::Plan<'static> = &__w::Plan { stated: #stated, tagging: __w::Tagging::#tagging, arms: &[#(#arms),*] };
        const __SOUND: () = { #sound };
    }
}

/// Fails the build even if nothing uses the type, unless it is generic.
pub fn forced(cx: &Context<'_>) -> Option<TokenStream> {
    cx.item.concrete().map(|ty| quote!(const _: () = <#ty as __w::Wire<'static>>::__SOUND;))
}

fn sound(cx: &Context<'_>) -> TokenStream {
    let wire = &cx.wire;
    let nested = each(cx, |arm, index| {
        let ty = arm.ty(index);
        quote!(let () = <#ty as #wire>::__SOUND;)
    });
    let parts = each(cx, |arm, index| {
        let (binder, nth, ty) = (arm.binder(index), arm.index, arm.ty(index));
        let ends = matches!(binder.until, Some(Clause { value: Until::Field(_), .. })).then(|| {
            quote_spanned!(cx.span(binder.mark)=> __w::require_apart(<Self as #wire>::WIRE_LAYOUT, #nth, __rt::Some(#index));)
        });
        quote_spanned!(cx.span(binder.mark)=> __w::require_part::<#ty>(__p, #nth, #index); #ends)
    });
    let arms = cx.arms().map(|Arm { index, term, .. }| match cx.lowered.tags {
        Some(_) => quote_spanned!(cx.span(term.mark)=> __w::require_tag(__p, #index);),
        None if index == 0 => quote!(),
        None => quote_spanned!(cx.span(term.mark)=> __w::require_apart(<Self as #wire>::WIRE_LAYOUT, #index, __rt::None);),
    });
    let pinned = cx.item.attributes.schema.as_ref().map(|pinned| {
        let value = pinned.literal.map_or_else(|| pinned.widened(None), |value| quote!(#value));
        quote_spanned!(located(pinned.span)=> __w::require_schema(<Self as #wire>::WIRE_LAYOUT, #value);)
    });
    let (nested, parts) = (nested.concat(), parts.concat());
    quote!(#(#nested)* let __p = <Self as #wire>::__PLAN; #(#parts)* #(#arms)* #pinned)
}

/// The `Part` of a binder. It says what `Checked::extent` does in the model, with constants for the leaves.
fn part(arm: Arm<'_>, index: usize) -> TokenStream {
    let (binder, ty, wire, lifetime) = (arm.binder(index), arm.ty(index), &arm.cx.wire, &arm.cx.lifetime);
    let value = |expr: &Expr| arm.number(expr, &quote!());
    let size = |Clause { value: expr, .. }: &Clause<Expr>| match expr.is_constant().then(|| value(expr)) {
        Some(value) => quote!(__w::Size::Is(#value)),
        None => quote!(__w::Size::Varies),
    };
    let of = match &arm.stored(index).conversion {
        _ if binder.tag.is_some() => quote!(<#ty as __w::Tagged<#lifetime>>::BODY),
        Conversion::Codec { codec, ty: own } => {
            let codec = arm.codec(codec, own);
            quote!(__w::Extent::fixed(<#ty as __rt::Rep>::BITS, __rt::Adapted::<#codec>::FLAGS))
        }
        _ if binder.role == Role::Prefix => {
            quote!(<#ty as #wire>::EXTENT.lossy_if(<#ty as __w::Index>::KEEPS))
        }
        _ => quote!(<#ty as #wire>::EXTENT),
    };
    let ending = binder.count.as_ref().map(size).map(|count| quote!(Count(#count))).or(binder
        .until
        .as_ref()
        .map(|until| match &until.value {
            Until::Constant(name) => {
                let terminator = arm.verbatim(name);
                quote!(Terminator(__w::bits_of(&const { #terminator })))
            }
            _ => quote!(Next),
        }));
    let dropped = arm.dropped.iter().find(|dropped| dropped.index == index);
    let options = [
        ("endian", binder.endian.map(|endian| variant("Endian", endian))),
        ("region", binder.bytes.as_ref().map(size)),
        (
            "ending",
            ending.map(|ending| quote!((__w::Ending::#ending, <#ty as __w::Sequence<#lifetime>>::ELEMENT))),
        ),
        (
            "align",
            binder
                .align
                .as_ref()
                .map(|align| value(&align.value))
                .map(|bytes| quote!(__w::Part::alignment(#bytes))),
        ),
        ("coefficient", dropped.and_then(|dropped| Some(value(&dropped.measure.as_ref()?.coefficient)))),
        (
            "covers",
            binder
                .checksum
                .as_ref()
                .map(|sum| (sum.value.first, sum.value.last))
                .map(|(first, last)| quote!((#first, #last))),
        ),
    ];
    let flags = [
        ("is_optional", arm.term.may_be_absent(index)),
        ("takes_rest", binder.rest.is_some()),
        ("has_outer_tag", binder.tag.is_some()),
        ("is_flag", dropped.is_some_and(|dropped| dropped.iso == Iso::Option)),
    ];
    let options = options.into_iter().filter_map(|(key, value)| Some((key, option(Some(value?)))));
    let fields =
        options.chain(flags.into_iter().filter(|(_, is_set)| *is_set).map(|(key, _)| (key, quote!(true))));
    let (keys, values): (Vec<_>, Vec<_>) = fields.map(|(key, value)| (format_ident!("{key}"), value)).unzip();
    let name = &*binder.name;
    quote!(__w::Part { #(#keys: #values,)* ..__w::Part::new(#name, #of) })
}

/// What a binder adds to an error's path.
fn step(arm: Arm<'_>, index: usize) -> TokenStream {
    let (fields, ty, wire) = (&arm.variant.fields, arm.ty(index), &arm.cx.wire);
    let field = &fields[arm.lowered.slots[index].field];
    let own = match &field.member {
        Member::Named(_) => format!(".{}", field.name),
        Member::Unnamed(nth) if fields.len() > 1 => format!(".{}", nth.index),
        Member::Unnamed(_) => String::new(),
    };
    let own = match (arm.binder(index).role, arm.lowered.slots.get(index + 1)) {
        (Role::Spare, Some(next)) if next.field == arm.lowered.slots[index].field => {
            format!(".(padding before {})", field.name)
        }
        (Role::Spare, _) => format!(".(padding after {})", field.name),
        _ => own,
    };
    let label = if arm.cx.item.is_enum { format!(".{}{own}", arm.term.name) } else { own };
    quote!((#label, <#ty as #wire>::__WIRE_NAMES))
}

fn detail(arm: Arm<'_>, index: usize) -> TokenStream {
    let (mut numbers, ty, wire) = (Vec::new(), arm.ty(index), &arm.cx.wire);
    let rule = arm.term.clauses(index, &mut |number| {
        numbers.push(arm.constant(number));
        "#".into()
    });
    let (leaf, clauses) = (&arm.binder(index).leaf, arm.term.written_clauses(index));
    let text = if clauses.is_empty() { leaf.to_string() } else { format!("{leaf}, {clauses}") };
    quote!(__w::Detail { of: <#ty as #wire>::WIRE_LAYOUT, text: #text, rule: #rule, numbers: const { &[#(#numbers),*] } })
}
