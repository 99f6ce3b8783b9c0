//! Gathers what only the compiler can decide, as constants that fail to evaluate.

use super::aligned::aligned;
use super::doubts::doubts;
use super::overlaps::variants_are_disjoint;
use super::pins::{hashes_are_pinned, size_is_pinned};
use super::registers::words_hold;
use crate::rep::emit::context::Context;
use crate::rep::lower::is_inlined;
use crate::support::gather::GatherTokens;
use crate::support::located;
use crate::support::report::Report;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use rig_rep_core::model::layout::{Coding, Node};
use rig_rep_core::model::light::{Gather, PushAll, Set};
use rig_rep_core::model::{Condition, Mark, Num};
use rig_rep_core::shared::arith::Op;

/// The body of `__CHECK`, and the items that fail a build even if nothing uses the type.
pub fn conditions(cx: &Context<'_>, report: &mut Report) -> (TokenStream, TokenStream) {
    let concrete = cx.item.concrete();
    let ty = concrete.as_ref().unwrap_or(&cx.item.ty);

    let mut conditions = cx.design.conditions.clone();
    size_is_pinned(cx, &mut conditions, report);
    aligned(cx, &mut conditions, report);
    const_fns_fit(cx, &mut conditions, report);

    let (search, disjoint) = variants_are_disjoint(cx, &conditions, concrete.as_ref(), report);
    let mut assertions = assertions(cx, ty, &conditions, report);
    assertions.extend(disjoint);
    assertions.extend(hashes_are_pinned(cx, ty));
    assertions.extend(words_hold(cx, ty));
    let nested = nested_types_hold(cx, ty);
    let paired = &cx.lowered.context.paired_leaves;

    // Doubts that need none of the impl's parameters do not wait for a use of the type.
    let mut free_doubts = TokenStream::new();
    let mut bound_doubts = TokenStream::new();
    for doubt in doubts(cx, report) {
        if cx.item.is_closed(&doubt) && !is_inlined(&doubt) {
            free_doubts.extend(quote!(const _: () = { #doubt };));
        } else {
            bound_doubts.extend(doubt);
        }
    }

    if concrete.is_none() {
        let on_use = quote! {
            #paired
            #search
            #(#assertions)*
            #nested
            #bound_doubts
        };
        return (on_use, free_doubts);
    }

    // What inlined types mention has a name only inside an impl.
    let has_parameters = !cx.lowered.context.parameters.is_empty() || !cx.item.generics.params.is_empty();
    let mut nested_in_impl = None;
    if nested.is_some() && has_parameters {
        nested_in_impl = nested_types_hold(cx, &cx.item.ty);
        assertions.push(quote!(let () = <#ty as __rt::Rep>::__CHECK;));
    } else {
        assertions.push_some(nested);
    }
    let on_use = quote! {
        #paired
        #nested_in_impl
        #bound_doubts
    };
    let always = quote! {
        #search
        #free_doubts
        #(const _: () = { #assertions };)*
    };
    (on_use, always)
}

/// The statements that assert the conditions, in one group for each place in the source. With a constant for
/// each group, every mistake shows, and none shows twice.
fn assertions(
    cx: &Context<'_>,
    ty: &TokenStream,
    conditions: &[Condition],
    report: &Report,
) -> Vec<TokenStream> {
    let mut groups = Vec::<(Option<Mark>, Vec<&Condition>)>::new();
    let mut seen = Set::new();
    for condition in conditions {
        let mark = match condition {
            Condition::Holds { test, .. } if !seen.insert(test.digest()) => continue,
            Condition::Holds { mark, .. } => *mark,
            Condition::Disjoint { .. } => continue,
            _ => None,
        };
        match groups.iter_mut().rfind(|(other, _)| *other == mark) {
            Some((_, group)) => group.push(condition),
            None => groups.push((mark, vec![condition])),
        }
    }

    let mut assertions = Vec::new();
    for (mark, group) in groups {
        let span = report.span(mark, cx.item.name.span());
        assertions.push(group.iter().map_to_tokens(|condition| assertion(cx, ty, condition, span)));
    }
    assertions
}

fn assertion(cx: &Context<'_>, ty: &TokenStream, condition: &Condition, span: Span) -> TokenStream {
    let Condition::Holds { test, message, numbers, .. } = condition else {
        let message = "the derive does not know a condition of the checker's: use one version of both";
        return quote!(__rt::panic!(#message););
    };
    let test = cx.numbers.index(test);
    let numbers = numbers.iter().map(|number| cx.numbers.index(number));
    quote_spanned! {located(span)=>
        __rt::require(<#ty as __rt::Rep>::__NUMS, #test, #message, [#(#numbers),*]);
    }
}

/// The checks of the nested types, and those of how they lie in this one.
fn nested_types_hold(cx: &Context<'_>, ty: &TokenStream) -> Option<TokenStream> {
    let leaves = cx.tree.shape.leaves().iter().map_to_vec(|leaf| leaf.repr());
    let has_endian = cx.item.fields().any(|field| field.attributes.endian.is_some());
    if leaves.is_empty() && !has_endian && !cx.inlines_flags() && !cx.is_converted() {
        return None;
    }

    let span = located(cx.item.name.span());
    let nesting = quote_spanned!(span=> __rt::check_nesting::<#ty>(););
    let flags = cx.item.attributes.target.is_some().then(|| {
        let has_flags = cx.has_flags();
        quote_spanned!(span=> __rt::require_no_nested_flags::<#ty>(#has_flags);)
    });
    Some(quote! {
        #(let () = <#leaves as __rt::Rep>::__CHECK;)*
        #nesting
        #flags
    })
}

/// A `const fn` works on each code in one integer.
fn const_fns_fit(cx: &Context<'_>, conditions: &mut Vec<Condition>, report: &mut Report) {
    let Some(span) = cx.item.attributes.const_fn else { return };
    let mut widths = Vec::new();
    cx.tree.any(|node| {
        match node {
            Node::Leaf { place, coding: Coding::Code | Coding::Key, .. } => {
                widths.push_some(cx.tree.shape_at(place).term().size());
            }
            Node::Number { digits, .. } => {
                for digit in digits {
                    widths.push(digit.width.clone());
                    widths.push(digit.low.width.clone());
                }
            }
            Node::Powers { powers, .. } => widths.push(powers.width.clone()),
            _ => {}
        }
        false
    });

    let widest = Num::apply(Op::Max, widths);
    let fits = Num::apply(Op::AtMost, [widest.clone(), 128.into()]);
    let message = || {
        "`const_fn` can number parts of up to 128 bits, but one here has {}: remove `const_fn`, or use `tight`".into()
    };
    conditions.push_some(report.require(fits, &[&widest], span, &message));
}
