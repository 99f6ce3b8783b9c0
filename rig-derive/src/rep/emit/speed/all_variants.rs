//! Building every variant of a small enum, and keeping one without a branch.
//!
//! Safe Rust has two ways to do that. Branches that LLVM turns into conditional moves cost a `match` on the
//! value nothing, but LLVM turns only some. A selection between whole values never branches, but a `match`
//! sees through it only if there are two.

use super::keys::MAX_ARMS;
use super::small::blank_arm;
use crate::rep::emit::context::{defined, literal};
use crate::rep::emit::packing::{Choice, Goal, Tags, Unpacker};
use crate::rep::lower::shape::ShapeKind;
use crate::syntax::attributes::Branches;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::model::Base;
use rig_rep_core::model::layout::Place;
use rig_rep_core::model::light::Gather;

/// The one of `values` whose range holds `__key`, if to build the others runs none of the user's code.
pub fn among_all(
    unpacker: &Unpacker<'_>,
    choice @ Choice { shape, arms, .. }: Choice<'_>,
    ranges: &[Tags],
    values: &[TokenStream],
) -> Option<TokenStream> {
    let cx = unpacker.generator.cx;
    let is_plain_data = ranges.iter().all(|tags| blank_arm(cx.item, shape, tags.arm).is_some());
    if !is_plain_data || shape.is_validated() || !matches!(unpacker.goal, Goal::Value) {
        return None;
    }

    // The last variant stands until the test for an earlier one holds.
    let tests = (0..ranges.len() - 1).rev().map_to_vec(|index| test(ranges, index));
    let values = values.iter().rev().collect_vec();
    let branches = by_branches(unpacker, choice, &tests, &values);
    let payloads = arms.iter().filter(|arm| !defined(&arm.nodes).is_empty()).count();
    if cx.is_const() || ranges.len() > MAX_ARMS || payloads == 1 {
        return Some(branches);
    }

    let at = &unpacker.at;
    let ty = &shape.ty;
    let is_bulk = quote!(<#at as __rt::Position>::IS_BULK);
    let is_selected = match cx.item.attributes.branches {
        Branches::Avoid => quote!(true),
        // Two values that fit a register are selected as words, which a `match` would have to take apart.
        _ if ranges.len() == 2 => quote!(#is_bulk || __rt::size_of::<#ty>() > 8),
        _ => is_bulk,
    };
    let selection = by_selection(unpacker, choice, &tests, &values);
    Some(quote!(if const { #is_selected } #selection else #branches))
}

/// Whether the key is in the range at `index`. It may also hold for earlier ones.
///
/// Two tests for equality in a row would become a `switch`, which never becomes conditional moves.
fn test(ranges: &[Tags], index: usize) -> TokenStream {
    let first = literal(ranges[index].first);
    let last = literal(ranges[index].last);
    if index >= 2 || ranges.len() > MAX_ARMS {
        quote!(__rt::matches!(__key, #first..=#last))
    } else {
        quote!(__key <= #last)
    }
}

/// LLVM turns each of these branches into conditional moves if its two sides differ in at most three places,
/// of which the tag is one. Bytes that one side leaves undefined do not count, as they would among more
/// sides.
fn by_branches(
    unpacker: &Unpacker<'_>,
    Choice { shape, .. }: Choice<'_>,
    tests: &[TokenStream],
    values: &[&TokenStream],
) -> TokenStream {
    let ty = &shape.ty;
    // A variant that is built in its branch may cost too much there. A narrow one that is built ahead is
    // copied as one integer, whose parts are then worked out in the branch.
    let is_narrow = unpacker.generator.cx.design.bits.known().is_some_and(|bits| bits <= 32);
    let mut ahead = TokenStream::new();
    let mut variants = Vec::new();
    for (index, &value) in values.iter().enumerate() {
        if is_narrow {
            variants.push(value.clone());
        } else {
            let name = format_ident!("__variant{index}");
            ahead.extend(quote!(let #name: #ty = #value;));
            variants.push(quote!(#name));
        }
    }

    let first = variants.remove(0);
    quote! {{
        #ahead
        let __chosen: #ty = #first;
        #(let __chosen = if #tests {
            __rt::hold();
            #variants
        } else {
            __chosen
        };)*
        __chosen
    }}
}

/// Each field of the outcome is loaded to no end, so that LLVM selects the fields one by one. It would
/// otherwise store the variants and load one whole, which has to wait for those stores.
fn by_selection(
    unpacker: &Unpacker<'_>,
    Choice { shape, place, arms, .. }: Choice<'_>,
    tests: &[TokenStream],
    variants: &[&TokenStream],
) -> TokenStream {
    let values = unpacker.values;
    // x86 has no conditional move for floats, so they are left to be selected as bytes.
    let is_float =
        |place: &Place| matches!(values.tree.shape_at(place).kind, ShapeKind::Base(Base::F32 | Base::F64));
    let cases = arms.iter().enumerate().map(|(index, arm)| {
        let (pattern, bind) = values.arm_pattern(shape, place, index);
        let fields = defined(&arm.nodes);
        let vars = fields.iter().filter(|field| !is_float(field)).map(|field| values.var(field));
        quote! {
            #pattern => {
                #bind
                #(__rt::touch(*#vars);)*
            }
        }
    });

    let ty = &shape.ty;
    let whole = values.var(place);
    let first = variants[0];
    let others = &variants[1..];
    quote! {{
        let __chosen = __rt::Wide::<#ty>(#first);
        #(let __chosen = __rt::select_wide(#tests, __rt::Wide(#others), __chosen);)*
        let #whole = &__chosen.0;
        match #whole {
            #(#cases)*
        }
        __chosen.0
    }}
}
