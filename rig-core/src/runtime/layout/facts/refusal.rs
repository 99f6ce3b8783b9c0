//! Finds a word that a layout refuses, and the part that refuses it.

use super::partial::{Partial, Question, Search, Verdict};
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
        Partial { value, unknown, question }.refusal(self.nodes, Frame::raw(self))
    }
}

impl Partial {
    /// Fields and elements share no bit, so each is searched alone. Together, their cases would multiply.
    #[track_caller]
    const fn refusal(self, mut nodes: &'static [Node], frame: Frame) -> Option<(&'static Node, u128)> {
        while let [node, rest @ ..] = nodes {
            let found = match node.step(frame) {
                _ if matches!(self.nodes(slice::from_ref(node), frame), Verdict::Accept) => None,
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

    #[track_caller]
    const fn search(self, node: &'static Node, frame: Frame) -> Option<(&'static Node, u128)> {
        let mut search = Search::new(self);
        while let Some(word) = search.next() {
            match word.nodes(slice::from_ref(node), frame) {
                Verdict::Accept => {}
                Verdict::Refuse => return Some((node, word.value)),
                Verdict::Need { bit, .. } => search.split(word, bit),
            }
        }
        assert!(
            search.is_complete(),
            "this type has too many cases to prove `total`: add a catch-all variant, or remove `total`"
        );
        None
    }
}
