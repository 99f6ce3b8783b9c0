//! Whether every bit string is a value, also for a type that no word holds.

use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Coded, Inner, Link, Step};
use crate::runtime::layout::node::{Node, Role};
use crate::shared::flags::Flags;

/// The walk of a wide type gives up past these, so that it stays within the compiler's limits on the
/// steps and the stack of a constant.
const MOST_NODES: usize = 400;
const MOST_LEVELS: usize = 16;

impl Layout {
    /// Whether every bit string of its width is known to be a value.
    pub(crate) const fn is_known_total(&self) -> bool {
        let mut budget = MOST_NODES;
        self.is_total_within(MOST_LEVELS, &mut budget)
    }

    const fn is_total_within(&self, levels: usize, budget: &mut usize) -> bool {
        match self.summary {
            _ if !self.flags.is_inhabited() || self.flags.has(Flags::GUARD) => false,
            _ if self.bits > 128 => are_total(self.nodes, Frame::raw(self), levels, budget),
            Some(summary) => summary.accepts_all,
            None => self.accepts_every_word(),
        }
    }
}

/// A wide type is judged by its fields, which share no bit.
const fn are_total(mut nodes: &[Node], frame: Frame, levels: usize, budget: &mut usize) -> bool {
    while let ([node, rest @ ..], 1.., 1..) = (nodes, levels, *budget) {
        *budget -= 1;
        let is_total = match node.step(frame) {
            Step::Live(true) | Step::Flag { .. } => true,
            Step::Fixed { role, .. } => matches!(role, Role::Ignored),
            Step::Padding { at, ignored } => ignored || at.bits == 0,
            // If a type has every bit string, so have its codes.
            Step::Leaf(of, Inner { at, .. }) | Step::Coded(Coded { of, at, .. }) => {
                at.bits == of.bits && of.is_total_within(levels - 1, budget)
            }
            Step::Inner(inner @ Inner { link: Link::Same | Link::Swapped, .. }) => {
                are_total(inner.nodes, inner.frame, levels - 1, budget)
            }
            Step::Array(array) => are_total(array.nodes, array.element(0), levels - 1, budget),
            _ => false,
        };
        if !is_total {
            return false;
        }
        nodes = rest;
    }
    nodes.is_empty()
}
