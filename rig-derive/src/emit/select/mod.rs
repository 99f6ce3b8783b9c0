//! Code that finds which arm of a choice some bits belong to.

use super::numbers::literal;
use super::write::word_for;
use super::{Emitter, Failure, Focus};
use crate::lower::shape::Kind;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::arith::ones;
use rig_rep_core::model::layout::{Arm, Node, Role, Span};
use std::collections::BTreeMap;

mod table;

pub use table::runs;

/// An expression for the index of the arm, or for the number of arms if it is none but a catch-all.
pub struct Selection<'n> {
    pub index: TokenStream,
    /// The span of the tags that the expression checks in full.
    key: Option<&'n Span>,
}

impl Selection<'_> {
    pub fn has_checked(&self, node: &Node) -> bool {
        known_tag(node).is_some_and(|(span, ..)| Some(span) == self.key)
    }
}

/// An arm, with the bits of the key that it fixes.
#[derive(Clone, Copy)]
struct Candidate {
    index: usize,
    mask: u128,
    value: u128,
}

/// One choice being decided.
struct Selector<'a> {
    emitter: &'a Emitter<'a>,
    arms: &'a [Arm],
    direct: bool,
    /// Whether a miss must be noticed: where the bits are checked, or a catch-all takes it.
    strict: TokenStream,
}

/// How deeply lists nest in the nodes. It is less for each probe inside another.
fn height(nodes: &[Node]) -> usize {
    nodes.iter().flat_map(Node::lists).map(|list| height(list) + 1).max().unwrap_or(0)
}

pub fn label(height: usize) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'__probe{height}"), proc_macro2::Span::call_site())
}

fn known_tag(node: &Node) -> Option<(&Span, u128, u128)> {
    match node {
        Node::Fixed { at, mask, value, role: Role::Tag } => Some((at, *mask, value.known()?)),
        _ => None,
    }
}

/// The bits that all the candidates fix, and not all to the same value.
fn telling(candidates: &[Candidate]) -> u128 {
    let fixed = candidates.iter().fold(u128::MAX, |fixed, candidate| fixed & candidate.mask);
    candidates.iter().fold(0, |differ, candidate| differ | (candidate.value ^ candidates[0].value)) & fixed
}

fn groups(candidates: &[Candidate], bits: u128) -> BTreeMap<u128, Vec<Candidate>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    candidates
        .iter()
        .for_each(|candidate| groups.entry(candidate.value & bits).or_default().push(*candidate));
    groups
}

impl Emitter<'_> {
    pub(super) fn select<'n>(&self, arms: &'n [Arm], direct: bool) -> Selection<'n> {
        let live = || {
            arms.iter().enumerate().filter(|(_, arm)| (arm.is_live() || arm.is_reserved()) && !arm.catch_all)
        };
        let key = live().find_map(|(_, arm)| arm.nodes.iter().find_map(known_tag)).map(|(span, ..)| span);
        let candidate = |(index, arm): (usize, &Arm)| {
            let tags = arm.nodes.iter().filter_map(known_tag).filter(|(span, ..)| Some(*span) == key);
            let (mask, value) = tags.fold((0, 0), |(mask, value), tag| (mask | tag.1, value | tag.2));
            Candidate {
                index,
                mask: mask
                    & key.and_then(|key| key.width.known()).map_or(u128::MAX, |width| ones(width as usize)),
                value,
            }
        };
        let (candidates, has_catch_all) =
            (live().map(candidate).collect::<Vec<_>>(), arms.iter().any(|arm| arm.catch_all));
        let selector = Selector {
            emitter: self,
            arms,
            direct,
            strict: if has_catch_all { quote!(true) } else { quote!(__f.checked) },
        };
        let width = key.and_then(|key| key.width.known()).unwrap_or(128);
        let mut index = table::lookup(&candidates, width, arms.len(), &selector.strict)
            .unwrap_or_else(|| selector.tree(&candidates, 0));
        if has_catch_all && !direct {
            index = selector.only_if_whole(&index, &candidates);
        }
        let load = key.map(|key| {
            // Matching on a narrow integer lets the compiler turn a small enum into arithmetic.
            let (frame, word) =
                (self.frame(key), if width <= 8 { quote!(__rt::u8) } else { word_for(&key.width) });
            quote!(let __k = __s.get(#frame) as #word;)
        });
        Selection { index: quote!({ #load let __j: __rt::u32 = #index; __j }), key }
    }

    /// Whether a read of the nodes could fail once their tags have matched.
    fn may_refuse(&self, nodes: &[Node]) -> bool {
        nodes.iter().any(|node| match node {
            Node::Leaf { place, at, .. } => {
                !matches!(self.shape_at(place).kind, Kind::Base(base) if base.is_full() || at.width.is(1))
            }
            Node::Scatter { nodes, .. } => self.may_refuse(nodes),
            Node::Fixed { role, .. } => !matches!(role, Role::Tag | Role::Ignored),
            _ => true,
        })
    }
}

impl Selector<'_> {
    fn miss(&self) -> proc_macro2::Literal {
        literal(self.arms.len() as u128)
    }

    /// Switches on the bits that tell the candidates apart. `decided` bits are known to match.
    fn tree(&self, candidates: &[Candidate], decided: u128) -> TokenStream {
        let bits = if candidates.len() > 1 { telling(candidates) } else { 0 };
        if bits == 0 {
            return self.chain(candidates, decided);
        }
        // Taking in the bits that all agree on spares each case a test of its own.
        let all = candidates.iter().fold(u128::MAX, |fixed, candidate| fixed & candidate.mask) & !decided;
        let bits = if (all >> all.trailing_zeros()).wrapping_add(1).is_power_of_two() { all } else { bits };
        let (low, miss) = (bits.trailing_zeros(), self.miss());
        let cases = groups(candidates, bits).into_iter().map(|(value, group)| {
            let (value, inner) = (literal(value >> low), self.tree(&group, decided | bits));
            quote!(#value => #inner,)
        });
        let mask = literal(bits >> low);
        quote!(match __k >> #low & #mask { #(#cases)* _ => #miss })
    }

    /// Tests each candidate in turn.
    fn chain(&self, candidates: &[Candidate], decided: u128) -> TokenStream {
        let (mut cases, mut otherwise) = (Vec::new(), self.miss());
        for (position, &Candidate { index, mask, value }) in candidates.iter().enumerate() {
            let (is_last, strict, arm) =
                (position + 1 == candidates.len(), &self.strict, literal(index as u128));
            let (rest, expected) = (literal(mask & !decided), literal(value & mask & !decided));
            let mut tests: Vec<_> =
                (mask & !decided != 0).then(|| quote!(__k & #rest == #expected)).into_iter().collect();
            match (self.direct, is_last) {
                (true, _) => tests
                    .extend(self.arms[index].nodes.iter().filter_map(|node| self.selector(node, mask != 0))),
                (false, false) => tests.push(self.probe(index)),
                (false, true) => {}
            }
            match (tests.is_empty(), is_last) {
                (true, _) => {
                    otherwise = arm;
                    break;
                }
                (false, true) => cases.push(quote!(_ if !#strict || (#(#tests)&&*) => #arm,)),
                (false, false) => cases.push(quote!(_ if #(#tests)&&* => #arm,)),
            }
        }
        if cases.is_empty() { quote!(#otherwise) } else { quote!(match () { #(#cases)* _ => #otherwise }) }
    }

    /// The test for a tag or a range of codes, unless the key has covered it.
    fn selector(&self, node: &Node, has_key: bool) -> Option<TokenStream> {
        let emitter = self.emitter;
        match node {
            Node::Fixed { at, mask, value, role: Role::Tag } if !has_key || value.known().is_none() => {
                let differs = emitter.differs(at, *mask, value);
                Some(quote!(!(#differs)))
            }
            Node::Number { at, bias, digits, selects: true } => {
                let (frame, bias, limit) =
                    (emitter.frame(at), emitter.wide(bias), emitter.wide(&digits.first()?.limit));
                Some(quote!((__s.get(#frame).wrapping_sub(#bias) < #limit)))
            }
            _ => None,
        }
    }

    /// Whether the whole arm reads.
    fn probe(&self, index: usize) -> TokenStream {
        let height = height(&self.arms[index].nodes);
        let label = label(height);
        let read = Emitter { failure: Failure::LeaveProbe(height), focus: Focus::Whole, ..*self.emitter }
            .read(&self.arms[index].nodes);
        // A catch-all holds the words that `validate` refuses, so there it always has a say.
        let validates =
            if self.arms.iter().any(|arm| arm.catch_all) { quote!(true) } else { quote!(__f.is_validated()) };
        quote!((#label: { let __f = __rt::Frame { checked: true, validates: #validates, ..__f }; #read true }))
    }

    /// A catch-all for whole words also takes those whose fields are refused.
    fn only_if_whole(&self, index: &TokenStream, candidates: &[Candidate]) -> TokenStream {
        let fallible =
            candidates.iter().filter(|candidate| self.emitter.may_refuse(&self.arms[candidate.index].nodes));
        let (miss, cases) = (
            self.miss(),
            fallible.map(|candidate| (literal(candidate.index as u128), self.probe(candidate.index))),
        );
        let cases = cases.map(|(arm, probe)| quote!(#arm if !#probe => #miss,));
        quote!(match #index { #(#cases)* __j => __j })
    }
}
