//! Finds a word that a layout refuses, and the part that refuses it.

use super::partial::{First, Partial, Question, Search, Verdict};
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::Step;
use crate::runtime::layout::node::Node;
use core::slice;

impl Layout {
    /// A word that is `value` but for some of the `unknown` bits, and the outermost node that refuses it.
    #[track_caller]
    pub(crate) const fn refusal(
        &self,
        value: u128,
        unknown: u128,
        question: Question,
    ) -> Option<(&'static Node, u128)> {
        let mut hunt = Hunt::new(Partial { value, unknown, question }, First::Clear, usize::MAX);
        let found = hunt.refusal(self.nodes, Frame::raw(self));
        assert!(
            found.is_some() || hunt.is_complete,
            "this type has too many cases to prove `total`: add a catch-all variant, or remove `total`"
        );
        found
    }
}

/// A search of each part of a layout in turn.
pub(super) struct Hunt {
    start: Partial,
    first: First,
    /// How often a [deep](Search::is_deep) search may back out of a dead end before it gives up.
    patience: usize,
    /// Whether no search has given up.
    pub(super) is_complete: bool,
}

impl Hunt {
    pub(super) const fn new(start: Partial, first: First, patience: usize) -> Self {
        Self { start, first, patience, is_complete: true }
    }

    /// Fields and elements share no bit, so each is searched alone. Together, their cases would multiply.
    pub(super) const fn refusal(
        &mut self,
        mut nodes: &'static [Node],
        frame: Frame,
    ) -> Option<(&'static Node, u128)> {
        while let [node, rest @ ..] = nodes {
            let found = match node.step(frame) {
                _ if matches!(self.start.nodes(slice::from_ref(node), frame), Verdict::Accept) => None,
                Step::Leaf(of, inner) if of.stated.is_none() && of.flags.is_inhabited() => {
                    self.refusal(inner.nodes, inner.frame)
                }
                Step::Array(array) if array.stride > 0 => {
                    let mut found = None;
                    let mut index = 0;
                    while index < array.len && found.is_none() {
                        found = self.refusal(array.nodes, array.element(index));
                        index += 1;
                    }
                    found
                }
                _ => self.search(node, frame),
            };
            if let Some((_, word)) = found {
                return Some((node, word));
            }
            nodes = rest;
        }
        None
    }

    const fn search(&mut self, node: &'static Node, frame: Frame) -> Option<(&'static Node, u128)> {
        let mut search = Search::new(self.start);
        let mut patience = self.patience;
        let mut was_accepted = false;
        while let Some(word) = search.next() {
            let verdict = word.nodes(slice::from_ref(node), frame);
            match verdict {
                // On the way down to a gap, at most one side of each bit is accepted.
                Verdict::Accept if !was_accepted || !search.is_deep() => {}
                Verdict::Accept if patience == 0 => break,
                Verdict::Accept => patience -= 1,
                Verdict::Refuse => return Some((node, word.value)),
                Verdict::Need { bit, .. } => search.split(word, bit, self.first),
            }
            was_accepted = matches!(verdict, Verdict::Accept);
        }
        self.is_complete &= search.is_complete();
        None
    }
}
