//! Whether a type is one number and nothing else, however it is wrapped. Such a type has that number's codes.

use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Inner, Link, Step};
use crate::runtime::layout::node::{Arm, Node, Scalar, is_live};

impl Layout {
    pub(super) const fn lone_scalar(&self, frame: Frame) -> Option<&'static Scalar> {
        match self.summary_in(frame) {
            Some(known) => known.scalar,
            None => lone_scalar(self.nodes, frame),
        }
    }
}

/// The number that takes all the bits of a frame. Whatever lies beside it then has none.
const fn lone_scalar(mut nodes: &[Node], frame: Frame) -> Option<&'static Scalar> {
    while let [node, rest @ ..] = nodes {
        let found = match node.step(frame) {
            Step::Live(false) => return None,
            Step::Scalar(scalar) => Some(scalar),
            Step::Leaf(of, inner) if fills(&inner, frame) && of.bits == frame.bits => {
                match of.summary_in(inner.frame) {
                    Some(known) => known.scalar,
                    None => lone_scalar(inner.nodes, inner.frame),
                }
            }
            Step::Inner(inner) if fills(&inner, frame) => lone_scalar(inner.nodes, inner.frame),
            Step::Array(array) if array.len == 1 && array.stride == frame.bits => {
                lone_scalar(array.nodes, frame)
            }
            Step::Choice(arms) => match only_live_arm(arms) {
                Some(arm) => lone_scalar(arm.nodes, frame),
                None => None,
            },
            _ => None,
        };
        if found.is_some() {
            return found;
        }
        nodes = rest;
    }
    None
}

/// Whether it is all of the frame, in the frame's byte order.
const fn fills(inner: &Inner, frame: Frame) -> bool {
    matches!(inner.link, Link::Same) && inner.at.bits == frame.bits && !inner.has_other_byte_order()
}

const fn only_live_arm(mut arms: &[Arm]) -> Option<&Arm> {
    let mut found = None;
    while let [arm, rest @ ..] = arms {
        if is_live(arm.nodes) {
            if found.is_some() {
                return None;
            }
            found = Some(arm);
        }
        arms = rest;
    }
    found
}
