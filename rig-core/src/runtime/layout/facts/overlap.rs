//! Proves, in a constant, that the values of their fields tell variants apart.
//!
//! The variants' [cases](super::cases) are sorted by their constant bits, which parts nearly all of
//! them. Those that stay together are searched for a common word, bit by bit.

use super::cases::{Cases, MAX_CASES};
use super::partial::{First, Partial, Question, Search, Verdict};
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Node, Tags};
use crate::shared::arith::ones;
use crate::shared::disjoint::{Case, can_meet, compare, partition};
use crate::shared::flags::Flags;
use crate::shared::format::Format;

/// For each variant, the first one before it that accepts one of its words, and that word.
pub(crate) type Overlaps<const N: usize> = [Option<(usize, u128)>; N];

struct Proof<const N: usize> {
    variants: [&'static [Node]; N],
    frame: Frame,
    found: Overlaps<N>,
}

/// Whether their constant bits alone tell these variants apart.
pub(crate) const fn are_apart<const N: usize>(tags: &[Tags], suspects: [usize; N]) -> bool {
    if tags.is_empty() || N > MAX_CASES {
        return false;
    }
    let mut cases = Cases { spare: MAX_CASES - N, len: 0, list: &mut [Case::BLANK; MAX_CASES] };
    let mut variant = 0;
    while variant < N {
        cases.add_tags(Case { variant, ..Case::BLANK }, &tags[suspects[variant]], 0, 0);
        variant += 1;
    }
    // A variant without nodes accepts every word, so this finds any two cases that share one.
    let mut proof = Proof { variants: [&[]; N], frame: Frame::new(0, Format::LITTLE), found: [None; N] };
    proof.sort(cases.found());
    let mut found: &[_] = &proof.found;
    while let [None, rest @ ..] = found {
        found = rest;
    }
    found.is_empty()
}

impl Layout {
    /// The overlaps among these arms of the outermost choice, in any format that the type could
    /// inherit. The answer knows them by their places in `suspects`.
    #[doc(hidden)]
    pub const fn overlaps<const N: usize>(&self, suspects: [usize; N]) -> Overlaps<N> {
        let [Node::Choice { arms, .. }] = self.nodes else { panic!("the layout of a pattern is one choice") };
        let mut proof = Proof { variants: [&[]; N], frame: Frame::raw(self), found: [None; N] };
        let mut formats =
            if self.flags.has(Flags::KEEPS_ORDER) { &[Format::LITTLE] } else { self.distinct_formats() };
        let list: &mut [Case] =
            if N <= MAX_CASES { &mut [Case::BLANK; MAX_CASES] } else { &mut [Case::BLANK; N] };
        while let [format, rest @ ..] = formats {
            proof.frame.format = *format;
            formats = rest;
            let mut cases = Cases { spare: list.len() - N, len: 0, list };
            let mut variant = 0;
            while variant < N {
                proof.variants[variant] = arms[suspects[variant]].nodes;
                cases.add(variant, proof.variants[variant], proof.frame);
                variant += 1;
            }
            proof.sort(cases.found());
        }
        proof.found
    }
}

impl<const N: usize> Proof<N> {
    /// Splits the cases by a bit that they all fix, until each group is of one variant.
    const fn sort(&mut self, mut cases: &mut [Case]) {
        while let [_, _, ..] = *cases {
            let (bits, is_mixed) = compare(cases);
            if !is_mixed {
                return;
            } else if bits == 0 {
                cases = self.settle_loosest(cases);
            } else {
                // Only the smaller half takes a call, since a constant has a small stack.
                let (smaller, larger) = partition(cases, 1 << bits.trailing_zeros());
                self.sort(smaller);
                cases = larger;
            }
        }
    }

    /// Checks the case that fixes the fewest bits against the others, and gives those.
    const fn settle_loosest<'a>(&mut self, cases: &'a mut [Case]) -> &'a mut [Case] {
        let [loosest, others @ ..] = cases else { return &mut [] };
        let mut index = 0;
        let len = others.len();
        while index < len {
            if others[index].mask.count_ones() < loosest.mask.count_ones() {
                core::mem::swap(loosest, &mut others[index]);
            }
            index += 1;
        }
        // One search covers all the cases of the other variant.
        let mut is_searched = [false; N];
        let mut left = &*others;
        is_searched[loosest.variant] = true;
        while let [other, rest @ ..] = left {
            if !is_searched[other.variant] && can_meet(loosest.mask, loosest.value, other.mask, other.value) {
                is_searched[other.variant] = true;
                self.compare(*loosest, other.variant);
            }
            left = rest;
        }
        others
    }

    const fn compare(&mut self, Case { mask, value, variant }: Case, other: usize) {
        let (earlier, later) = if variant < other { (variant, other) } else { (other, variant) };
        if matches!(self.found[later], Some((known, _)) if known <= earlier) {
            return;
        }
        let start = Partial { value, unknown: ones(self.frame.bits) & !mask, question: Question::Unpacks };
        if let Some(word) = common_word([self.variants[earlier], self.variants[later]], self.frame, start) {
            self.found[later] = Some((earlier, word));
        }
    }
}

/// Decides one needed bit at a time, until either arm refuses or both accept.
const fn common_word(arms: [&[Node]; 2], frame: Frame, start: Partial) -> Option<u128> {
    let mut search = Search::new(start);
    while let Some(word) = search.next() {
        let first = word.nodes(arms[0], frame);
        if matches!(first, Verdict::Refuse) {
            continue;
        }
        match (first, word.nodes(arms[1], frame)) {
            (_, Verdict::Refuse) => {}
            (Verdict::Need { bit, .. }, _) | (_, Verdict::Need { bit, .. }) => {
                search.split(word, bit, First::Clear)
            }
            _ => return Some(word.value),
        }
    }
    assert!(
        search.is_complete(),
        "these variants are too hard to tell apart by their fields: make a constant bit differ"
    );
    None
}
