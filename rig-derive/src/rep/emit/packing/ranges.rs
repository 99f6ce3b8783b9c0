//! Choices whose arms are ranges of one number, as under `compact`.

use crate::rep::emit::context::literal;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::{Arm, Node, Role, Span};
use rig_rep_core::model::light::{Gather, sort};
use rig_rep_core::shared::arith::ones;

/// Fewer arms than this are told apart as quickly one by one.
const MIN_ARMS: usize = 8;
/// The most runs of arms that are tried in turn. More are halved first.
const MAX_CHAIN: usize = 4;

/// The tags of one arm.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Tags {
    pub first: u128,
    pub last: u128,
    pub arm: usize,
}

/// The span of the arms' tags and the tags of each, in order, if they are consecutive ranges from zero.
pub fn ranges(arms: &[Arm]) -> Option<(&Span, Vec<Tags>)> {
    let mut key = None;
    let mut ranges = Vec::new();
    for (index, arm) in arms.iter().enumerate() {
        let (at, tags) = tags_of(index, &arm.nodes)?;
        if *key.get_or_insert(at) != at {
            return None;
        }
        ranges.push(tags);
    }

    sort(&mut ranges);
    let mut next = Some(0);
    for tags in &ranges {
        if next != Some(tags.first) {
            return None;
        }
        next = tags.last.checked_add(1);
    }
    Some((key?, ranges))
}

/// Where an arm's tags lie, if they are one range. A tag that leaves low bits to its payload is a range.
fn tags_of(arm: usize, nodes: &[Node]) -> Option<(&Span, Tags)> {
    let selectors = nodes.iter().filter(|node| node.selects()).collect_vec();
    match selectors[..] {
        [Node::Fixed { at, mask, value, role: Role::Tag }] => {
            let first = value.known()?;
            let free = ones(at.width.known()? as usize) & !mask;
            let are_lowest = free & free.wrapping_add(1) == 0;
            are_lowest.then_some((at, Tags { first, last: first | free, arm }))
        }
        [Node::Number { at, bias, digits, .. }] => {
            let first = bias.known()?;
            let count = digits.first()?.limit.known()?;
            let last = first.checked_add(count.checked_sub(1)?)?;
            Some((at, Tags { first, last, arm }))
        }
        _ => None,
    }
}

/// The span of the key and the expression for the index of the arm of `__key`, if the arms are many ranges of
/// different sizes. It is their number for a key of no arm, where the expression `strict` holds.
pub fn by_ranges<'n>(arms: &'n [Arm], strict: &TokenStream) -> Option<(&'n Span, TokenStream)> {
    let (key, ranges) = ranges(arms).filter(|_| arms.len() >= MIN_ARMS)?;
    let mut runs = Vec::new();
    for run in ranges.chunk_by(|left, right| left.last - left.first == right.last - right.first) {
        runs.push(run);
    }
    if runs.len() == 1 || key.width.known()? > 128 {
        return None;
    }

    let top = literal(ranges.last()?.last);
    let miss = literal(arms.len() as u128);
    let index = among_runs(&runs);
    Some((key, quote!(if #strict && __key > #top { #miss } else { #index })))
}

/// Comparisons find the run of arms of one size, and one `match` finds the arm in that.
fn among_runs(runs: &[&[Tags]]) -> TokenStream {
    let (lower, higher) = runs.split_at(if runs.len() > MAX_CHAIN { runs.len() / 2 } else { 1 });
    let last_run = lower[lower.len() - 1];
    let Tags { first, last, arm } = last_run[last_run.len() - 1];
    if higher.is_empty() {
        let start = literal(last_run[0].first);
        let size = literal(last - first + 1);
        let positions = (0..last_run.len() as u128 - 1).map(literal);
        let arms = last_run.iter().map(|tags| literal(tags.arm as u128));
        let arm = literal(arm as u128);
        return quote! {
            match (__key - #start) / #size {
                #(#positions => #arms,)*
                _ => #arm
            }
        };
    }

    let last = literal(last);
    let lower = among_runs(lower);
    let higher = among_runs(higher);
    quote!(if __key <= #last { #lower } else { #higher })
}
