//! Whether a type is cheap to read.

use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::Step;
use crate::runtime::layout::node::Node;

impl Layout {
    /// Whether reading takes no branch and no division, so that validating apart from it repeats no costly
    /// work.
    pub(crate) const fn is_straight(&self) -> bool {
        is_straight(self.nodes, Frame::raw(self))
    }
}

const fn is_straight(mut nodes: &[Node], frame: Frame) -> bool {
    while let [node, rest @ ..] = nodes {
        let straight = match node.step(frame) {
            Step::Live(_) | Step::Scalar(_) | Step::Flag { .. } => true,
            Step::Fixed { .. } | Step::Tags { .. } | Step::Padding { .. } => true,
            Step::Leaf(_, inner) | Step::Inner(inner) => is_straight(inner.nodes, inner.frame),
            Step::Coded(coded) => is_straight(coded.of.nodes, Frame::raw(coded.of)),
            Step::Array(array) => is_straight(array.nodes, array.element(0)),
            Step::Choice(mut arms) => loop {
                let [arm, others @ ..] = arms else { break true };
                if !holds_nothing(arm.nodes) {
                    break false;
                }
                arms = others;
            },
            Step::Number(_) | Step::Powers(_) => false,
        };
        if !straight {
            return false;
        }
        nodes = rest;
    }
    true
}

const fn holds_nothing(mut nodes: &[Node]) -> bool {
    while let [Node::Fixed { .. } | Node::Padding { .. } | Node::Live(_), rest @ ..] = nodes {
        nodes = rest;
    }
    nodes.is_empty()
}
