//! Reading fields before the variant is known, so that little or nothing is left to branch on.

use super::all_variants::among_all;
use super::keys::Key;
use super::screen::{is_bad, is_past_ranges, read_key};
use super::small::{is_read_early, lone_range};
use crate::rep::emit::context::{Position, Word, defined, literal, nodes_of};
use crate::rep::emit::packing::{Checks, Choice, Goal, Tags, Unpacker, ranges};
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::Node;
use rig_rep_core::model::light::Gather;

/// For a small choice: one test of all that can be wrong, then every arm's fields, and only then the variant.
pub fn read(
    unpacker: &Unpacker<'_>,
    choice @ Choice { shape, place, arms, direct }: Choice<'_>,
    selection: &TokenStream,
    dispatch: &TokenStream,
) -> Option<TokenStream> {
    let tree = unpacker.tree();
    let is_bad = if is_read_early(tree, arms) {
        is_bad(unpacker, arms, &[], None)?
    } else {
        lone_range(tree, choice).and_then(|_| is_past_ranges(unpacker, arms))?
    };
    let (key, ranges) = key_and_ranges(unpacker, choice)?;

    // The plain checks then find which one failed.
    let check = (unpacker.checks != Checks::Screened).then(|| {
        unpacker.check(&is_bad, &|| {
            let plain = Unpacker { goal: Goal::Check, checks: Checks::All, ..unpacker.clone() };
            let node = Node::Choice { place: place.clone(), arms: arms.to_vec(), direct };
            let checks = unpacker.failure.is_reported().then(|| plain.read([&node]));
            let exit = unpacker.failure.exit();
            quote! {{
                __rt::cold_path();
                #checks
                #exit
            }}
        })
    });

    // A field is also read where the bits are another arm's.
    let at = &unpacker.at;
    let at = Position(quote!(__rt::In<#at, __rt::Trusted>));
    let trusting = Unpacker { at, checks: Checks::None, ..unpacker.clone() };
    let early = trusting.read(nodes_of(arms));
    let build = |tags: &Tags| {
        let defined = defined(&arms[tags.arm].nodes);
        unpacker.values.build_arm(shape, place, tags.arm, &defined, &unpacker.in_arm(choice, &[tags.arm]))
    };
    let values = ranges.iter().map_to_vec(build);

    let ty = &shape.ty;
    let (applies, value) = match among_all(unpacker, choice, &ranges, &values) {
        Some(value) => (quote!(const { __rt::IS_TUNED && !__rt::needs_drop::<#ty>() }), value),
        None => (quote!(__rt::IS_TUNED), by_key(&ranges, &values)),
    };
    Some(quote! {
        if #applies {
            let __key = #key;
            #check
            #early
            (#value,)
        } else {
            #selection
            #dispatch
        }
    })
}

/// The expression for a number in which each arm has a range, and those ranges in order.
fn key_and_ranges(unpacker: &Unpacker<'_>, choice: Choice<'_>) -> Option<(TokenStream, Vec<Tags>)> {
    if let Some(key) = Key::of(choice.arms)
        .filter(|key| key.is_preferred(unpacker.generator.cx) || ranges(choice.arms).is_none())
    {
        return Some((read_key(unpacker, &key), key.ranges));
    }
    let (span, ranges) = ranges(choice.arms)?;
    Some((Word::of(&span.width).max(Word::U64).get(&unpacker.part(span)), ranges))
}

/// The one of some expressions that belongs to the range of `__key`.
fn by_key(ranges: &[Tags], bodies: &[TokenStream]) -> TokenStream {
    let (otherwise, bodies) = bodies.split_last().unzip();
    let bodies = bodies.unwrap_or_default();
    let lasts = ranges.iter().map(|tags| literal(tags.last));
    quote!(#(if __key <= #lasts { #bodies } else)* { #otherwise })
}
