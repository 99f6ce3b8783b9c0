//! What only the compiler can decide, as constants that fail to evaluate.

use super::aligned::aligned;
use super::doubts::doubts;
use crate::rep::emit::context::Context;
use crate::rep::lower::is_inlined;
use crate::rep::lower::shape::Kind;
use crate::support::located;
use crate::support::report::Report;
use crate::syntax::attributes::Permission;
use crate::syntax::number::Number;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use rig_rep_core::model::layout::{Coding, Node};
use rig_rep_core::model::{Base, Condition, Mark, Num};
use rig_rep_core::shared::arith::Op;
use std::collections::{BTreeMap, HashSet};
use syn::ext::IdentExt;

fn panic(span: Span, message: impl ToTokens, numbers: &[TokenStream]) -> TokenStream {
    quote_spanned!(located(span)=> __rt::panic!("{}", __rt::Message::new(#message, &[#(#numbers),*]).as_str()))
}

/// The body of `__CHECK`, and the items that fail a build even if nothing uses the type.
pub fn conditions(cx: &Context<'_>, report: &mut Report) -> (TokenStream, TokenStream) {
    let concrete = cx.item.concrete();
    let ty = concrete.as_ref().unwrap_or(&cx.item.ty);
    let mut conditions = cx.design.conditions.clone();
    size_is_pinned(cx, &mut conditions, report);
    aligned(cx, &mut conditions, report);
    const_fns_fit(cx, &mut conditions, report);
    // One constant for each place in the source: every mistake shows, and none shows twice.
    let mut groups = Vec::<(Option<Mark>, Vec<&Condition>)>::new();
    let mut seen = HashSet::new();
    for condition in &conditions {
        let mark = match condition {
            Condition::Holds { test, .. } if !seen.insert(test.digest()) => continue,
            Condition::Holds { mark, .. } => *mark,
            Condition::Disjoint { .. } => continue,
            _ => None,
        };
        match groups.iter_mut().rfind(|(same, _)| *same == mark) {
            Some((_, group)) => group.push(condition),
            None => groups.push((mark, vec![condition])),
        }
    }
    let group = |(mark, group): &(_, Vec<&Condition>)| {
        let span = report.span(*mark, cx.item.name.span());
        group.iter().map(|condition| assertion(cx, ty, condition, span)).collect()
    };
    let (proof, disjoint) = variants_are_disjoint(cx, &conditions, concrete.as_ref(), report);
    let assertions: Vec<TokenStream> = groups
        .iter()
        .map(group)
        .chain(disjoint)
        .chain(hashes_are_pinned(cx, ty))
        .chain(words_hold(cx, ty))
        .collect();
    let nested = nested_types_hold(cx, ty);
    let paired = &cx.lowered.context.paired_leaves;
    // Those that need none of the impl's parameters do not wait for a use of the type.
    let is_free = |doubt: &TokenStream| cx.item.is_closed(doubt) && !is_inlined(doubt);
    let (free, bound): (Vec<_>, Vec<_>) = doubts(cx, report).into_iter().partition(is_free);
    let free = quote!(#(const _: () = { #free };)*);
    if concrete.is_none() {
        return (quote!(#paired #proof #(#assertions)* #nested #(#bound)*), free);
    }
    // What inlined types mention has a name only inside an impl.
    let (own, forced) = match nested {
        Some(_) if !cx.lowered.context.parameters.is_empty() || !cx.item.generics.params.is_empty() => {
            (nested_types_hold(cx, &cx.item.ty), Some(quote!(let () = <#ty as __rt::Rep>::__CHECK;)))
        }
        _ => (None, nested),
    };
    let assertions = assertions.into_iter().chain(forced);
    (quote!(#paired #own #(#bound)*), quote!(#proof #free #(const _: () = { #assertions };)*))
}

fn assertion(cx: &Context<'_>, ty: &TokenStream, condition: &Condition, span: Span) -> TokenStream {
    let Condition::Holds { test, message, numbers, .. } = condition else {
        return quote!(__rt::panic!("the derive does not know a condition of the checker's: use one version of both"););
    };
    let test = cx.numbers.index(test);
    let numbers = numbers.iter().map(|number| cx.numbers.index(number));
    quote_spanned!(located(span)=> __rt::require(<#ty as __rt::Rep>::__NUMS, #test, #message, [#(#numbers),*]);)
}

/// One search for overlaps, and an assertion on its result for each variant that may have one.
fn variants_are_disjoint(
    cx: &Context<'_>,
    conditions: &[Condition],
    concrete: Option<&TokenStream>,
    report: &Report,
) -> (Option<TokenStream>, Vec<TokenStream>) {
    // A message for each pair would take quadratic time. Each has a half for either variant.
    let mut heads = BTreeMap::new();
    let mut doubts = BTreeMap::new();
    for condition in conditions {
        if let Condition::Disjoint { arms: [earlier, later], message, mark } = condition {
            let (head, tail) = message.split_at(message.find(" and ").unwrap_or(0));
            heads.insert(*earlier, head);
            heads.entry(*later).or_insert("");
            doubts.entry(*later).or_insert((*mark, tail));
        }
    }
    let count: _ = heads.len();
    let (suspects, heads): (Vec<_>, Vec<_>) = heads.into_iter().unzip();
    let ty = concrete.unwrap_or(&cx.item.ty);
    let (found, names, binding) = match concrete {
        Some(_) => (quote!(__OVERLAPS), quote!(__RIVALS), quote!(const)),
        None => (quote!(__overlaps), quote!(__rivals), quote!(let)),
    };
    let proof = quote! {
        #binding #found: [__rt::Option<(__rt::usize, __rt::u128)>; #count] = __rt::overlaps::<#ty, #count>([#(#suspects),*]);
        #binding #names: &[&__rt::str] = &[#(#heads),*];
    };
    let assertions = doubts.into_iter().map(|(later, (mark, tail))| {
        let later = suspects.partition_point(|arm| *arm < later);
        let span = report.span(mark, cx.item.name.span());
        quote_spanned!(located(span)=> __rt::require_apart(#found[#later], #names, #tail);)
    });
    ((count > 0).then_some(proof), assertions.collect())
}

fn nested_types_hold(cx: &Context<'_>, ty: &TokenStream) -> Option<TokenStream> {
    let leaves: Vec<_> = cx.tree.shape.leaves().iter().map(|leaf| leaf.repr()).collect();
    let has_endian = cx.item.fields().any(|field| field.attributes.endian.is_some());
    let aligned = quote_spanned!(located(cx.item.name.span())=> __rt::check_nesting::<#ty>(););
    let has_flags = cx.has_flags();
    let flags = cx.item.attributes.target.as_ref().map(
        |_| quote_spanned!(located(cx.item.name.span())=> __rt::require_no_nested_flags::<#ty>(#has_flags);),
    );
    (has_endian || !leaves.is_empty() || cx.inlines_flags() || cx.design.conversion.is_some())
        .then(|| quote!(#(let () = <#leaves as __rt::Rep>::__CHECK;)* #aligned #flags))
}

fn size_is_pinned(cx: &Context<'_>, conditions: &mut Vec<Condition>, report: &mut Report) {
    let Some((pinned, span)) = &cx.design.pinned_size else { return };
    let bits = &cx.design.stored_bits;
    let name = cx.item.name.unraw();
    let message = || {
        // A float beside other variants, in just its own width, can only be meant as a NaN box.
        let mut is_nan_box = false;
        cx.tree.shape.walk(&mut |part| {
            is_nan_box |= matches!(part.kind, Kind::Base(float @ (Base::F32 | Base::F64)) if pinned.is(float.bits() as u128))
        });
        let help = match is_nan_box && cx.item.variants.len() > 1 {
            true => {
                "a float uses all its bits: to keep the other variants in its NaNs, make it a `OneNan` and use `via = compact`"
            }
            false => "undo the change, or update `size` and migrate what was stored",
        };
        format!("`{name}` takes {{}} bits, but `size` pins it at {{}}\nhelp: {help}")
    };
    let same = Num::apply(Op::Equal, [bits.clone(), pinned.clone()]);
    conditions.extend(report.require(same, &[bits, pinned], *span, message));
}

/// The promises of `total`, `reset` and the flags that writing clears.
fn words_hold(cx: &Context<'_>, ty: &TokenStream) -> Vec<TokenStream> {
    let attributes = &cx.item.attributes;
    let mut all = Vec::from_iter(
        attributes.total.map(|span| quote_spanned!(located(span)=> __rt::require_total::<#ty>();)),
    );
    if let (Some(Number { span, .. }), Some(reset)) = (&attributes.reset, &cx.design.reset) {
        let word = cx.numbers.scope_of(ty, || cx.numbers.wide(reset));
        let accepted = cx.item.concrete().and_then(|ty| reset_is_accepted(cx, &ty));
        let is_const = cx.is_const();
        all.push(quote_spanned!(located(*span)=> __rt::require_reset::<#ty>(#word, #is_const); #accepted));
    }
    let Kind::Adt(adt) = &cx.tree.shape.kind else { return all };
    for (field, lowered) in cx.item.fields().zip(adt.fields()) {
        let Some(span) = field.attributes.flag else { continue };
        let is_cleared_by_zero = field.attributes.permission == Permission::WriteZeroToClear;
        let types = lowered.shape.leaves().into_iter().map(|leaf| leaf.repr());
        all.extend(
            types.map(|ty| quote_spanned!(located(span)=> __rt::require_idle::<#ty>(#is_cleared_by_zero);)),
        );
    }
    all
}

/// Asks `validate` about `reset`, which only a `const fn` can do. That depends on `__CHECK`, so cannot be part of it.
pub fn reset_is_accepted(cx: &Context<'_>, ty: &TokenStream) -> Option<TokenStream> {
    let span = cx.item.attributes.reset.as_ref()?.span;
    let reset = cx.design.reset.as_ref()?;
    let own = cx.word_type().filter(|_| cx.is_const())?;
    let word = cx.numbers.scope_of(ty, || cx.numbers.wide(reset));
    let refused = panic(span, "`reset` is {x}, which a `validate` refuses", std::slice::from_ref(&word));
    Some(quote!(if <#ty>::from_bits(__rt::ConstFns::<#own>::wrap(#word)).is_err() { #refused }))
}

fn hashes_are_pinned(cx: &Context<'_>, ty: &TokenStream) -> Vec<TokenStream> {
    let attributes = &cx.item.attributes;
    let name = cx.item.name.unraw();
    let hashes = [
        ("fingerprint", &attributes.fingerprint, quote!(<#ty as __rt::Rep>::FINGERPRINT)),
        ("schema", &attributes.schema, quote!(<#ty as __rt::Rep>::LAYOUT.schema())),
    ];
    hashes.into_iter().filter_map(move |(hash, pinned, found)| {
            let pinned = pinned.as_ref()?;
            let value = pinned.literal.map_or_else(|| pinned.widened(None), |value| quote!(#value));
            let message = format!(
                "the {hash} of `{name}` is {{x}}, but it is pinned at {{x}}\nhelp: undo the change, or update `{hash}` and migrate what was stored"
            );
            let panic = panic(pinned.span, message, &[quote!(__found), quote!(__pinned)]);
            Some(quote!({ let (__found, __pinned) = (#found as __rt::u128, #value); if __found != __pinned { #panic } }))
        }).collect()
}

/// A `const fn` works on each code in one integer.
fn const_fns_fit(cx: &Context<'_>, conditions: &mut Vec<Condition>, report: &mut Report) {
    let Some(span) = cx.item.attributes.const_fn else { return };
    let mut widths = Vec::new();
    for node in cx.tree.nodes {
        node.any(&mut |node| {
            match node {
                Node::Leaf { place, coding: Coding::Code | Coding::Key, .. } => {
                    widths.extend(cx.tree.shape_at(place).term().size())
                }
                Node::Number { digits, .. } => widths
                    .extend(digits.iter().flat_map(|digit| [digit.width.clone(), digit.low.width.clone()])),
                Node::Powers { powers, .. } => widths.push(powers.width.clone()),
                _ => {}
            }
            false
        });
    }
    let widest = Num::apply(Op::Max, widths);
    let message = || {
        "`const_fn` can number parts of up to 128 bits, but one here has {}: remove `const_fn`, or use `tight`".into()
    };
    let fits = Num::apply(Op::AtMost, [widest.clone(), 128.into()]);
    conditions.extend(report.require(fits, &[&widest], span, message));
}
