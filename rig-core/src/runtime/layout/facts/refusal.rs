//! Finds a word that a layout refuses, and the part that refuses it.

use super::overlap::MAX_TRIES;
use super::validity::{Partial, Question, Verdict};
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Coding, Node};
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
            let found = match *node {
                _ if matches!(self.nodes(slice::from_ref(node), frame), Verdict::Accept) => None,
                Node::Leaf { at, of, coding: Coding::Plain, .. }
                    if of.stated.is_none() && of.flags.is_inhabited() =>
                {
                    self.refusal(of.nodes, of.parts_frame(frame.sub(at)))
                }
                Node::Array { at, stride: stride @ 1.., len, nodes, .. } => {
                    let mut found = None;
                    let mut index = 0;
                    while index < len && found.is_none() {
                        found = self.refusal(nodes, frame.sub(at).sub(at.element(index, stride)));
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
        let mut pending = [self; 130];
        let mut len = 1;
        let mut tries = 0;
        while len > 0 {
            len = len - 1;
            tries = tries + 1;
            assert!(
                tries <= MAX_TRIES,
                "this type has too many cases to prove `total`: add a catch-all variant, or remove `total`"
            );
            let word = pending[len];
            match word.nodes(slice::from_ref(node), frame) {
                Verdict::Accept => {}
                Verdict::Refuse => return Some((node, word.value)),
                Verdict::Need { bit, .. } => {
                    [pending[len], pending[len + 1]] = word.decided(bit);
                    len += 2;
                }
            }
        }
        None
    }
}
