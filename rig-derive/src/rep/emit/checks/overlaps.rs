//! The proof that no word is two variants, where that depends on other types.

use crate::rep::emit::context::Context;
use crate::support::located;
use crate::support::report::Report;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use rig_rep_core::model::Condition;
use rig_rep_core::model::light::{Gather, Map};

/// One search for overlaps, and an assertion on its result for each variant that may have one.
pub fn variants_are_disjoint(
    cx: &Context<'_>,
    conditions: &[Condition],
    concrete: Option<&TokenStream>,
    report: &Report,
) -> (Option<TokenStream>, Vec<TokenStream>) {
    // A message for each pair would take quadratic time. So the earlier variant has the head of it, and the
    // later one the tail.
    let mut heads = Map::new();
    let mut tails = Map::new();
    for condition in conditions {
        if let Condition::Disjoint { arms: [earlier, later], message, mark } = condition {
            let (head, tail) = message.split_at(message.find(" and ").unwrap_or(0));
            heads.insert(*earlier, head);
            heads.get_or_insert(*later, "");
            tails.get_or_insert(*later, (*mark, tail));
        }
    }
    if heads.is_empty() {
        return (None, Vec::new());
    }

    let count = heads.len();
    let heads = heads.into_sorted();
    let suspects = heads.iter().map_to_vec(|(arm, _)| *arm);
    let heads = heads.iter().map_to_vec(|(_, head)| *head);
    let ty = concrete.unwrap_or(&cx.item.ty);
    // A generic type's assertions are statements of one constant, and any other's are items.
    let binding = if concrete.is_some() { quote!(const) } else { quote!(let) };
    let overlaps = if concrete.is_some() { quote!(__OVERLAPS) } else { quote!(__overlaps) };
    let rivals = if concrete.is_some() { quote!(__RIVALS) } else { quote!(__rivals) };
    let search = quote! {
        #binding #overlaps: [__rt::Option<(__rt::usize, __rt::u128)>; #count] =
            __rt::overlaps::<#ty, #count>([#(#suspects),*]);
        #binding #rivals: &[&__rt::str] = &[#(#heads),*];
    };

    let mut assertions = Vec::new();
    for (later, (mark, tail)) in tails.into_sorted() {
        let suspect = suspects.partition_point(|arm| *arm < later);
        let span = located(report.span(mark, cx.item.name.span()));
        assertions.push(quote_spanned!(span=> __rt::require_apart(#overlaps[#suspect], #rivals, #tail);));
    }
    (Some(search), assertions)
}
