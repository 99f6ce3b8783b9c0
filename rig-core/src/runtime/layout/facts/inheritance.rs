//! How far a type follows the format around it.

use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Coding, Node, Span};
use crate::shared::flags::Flags;
use crate::shared::format::Format;

/// Which parts count, when it is asked whether the bit order moves any.
#[derive(Clone, Copy)]
pub(super) enum Counted {
    /// The fields and tags inside a catch-all for whole words.
    KeptFields,
    Fields,
    /// Padding and codes too.
    Everything,
}

impl Layout {
    /// Those of its [`formats`](Self::formats) that may give other bits than the first does.
    pub(crate) const fn distinct_formats(&self) -> &[Format] {
        let is_affected = self.flags.has(Flags::PINNED) || self.follows_order(self.bits, Counted::Everything);
        if is_affected { self.formats() } else { self.formats().split_at(1).0 }
    }

    /// Whether its integer is another one in a parent of this format than it is on its own.
    pub(crate) const fn differs_in(&self, format: Format) -> bool {
        let inherits = self.stated.is_none() && !self.flags.has(Flags::WORD);
        let swaps_a_part = format.is_big_endian() && self.flags.has(Flags::PINNED);
        let moves_a_part = format.is_msb_first()
            && !self.flags.has(Flags::KEEPS_ORDER)
            && self.follows_order(self.bits, Counted::Fields);
        inherits && (swaps_a_part || moves_a_part)
    }

    pub(crate) const fn overrules_endian(&self, big: bool) -> bool {
        match (self.stated, self.summary) {
            (Some(own), _) => own.is_big_endian() != big,
            _ if self.flags.has(Flags::WORD) => false,
            (None, Some(summary)) => summary.overrules_endian[big as usize],
            (None, None) => self.flags.has(Flags::PINNED) && overrule(self.nodes, big),
        }
    }

    /// Whether the bit order decides where something lies.
    pub(super) const fn follows_order(&self, bits: usize, counted: Counted) -> bool {
        match (self.summary, counted) {
            (Some(summary), _) if bits == self.bits => summary.follows_order[counted as usize],
            _ if self.stated.is_some() || self.flags.has(Flags::WORD) => false,
            (_, Counted::KeptFields) if self.flags.has(Flags::KEEPS_ORDER) => {
                moves(self.nodes, bits, Counted::Fields)
            }
            (_, Counted::KeptFields) if !self.flags.has(Flags::KEPT_ORDER) => false,
            _ => moves(self.nodes, bits, counted),
        }
    }
}

const fn moves(mut nodes: &[Node], bits: usize, counted: Counted) -> bool {
    const fn is_off_centre(at: Span, bits: usize) -> bool {
        !at.absolute && at.width > 0 && 2 * at.offset as u64 + at.width as u64 != bits as u64
    }
    let fields = !matches!(counted, Counted::KeptFields);
    let others_too = matches!(counted, Counted::Everything);
    while let [node, rest @ ..] = nodes {
        let found = match *node {
            Node::Live(false) => return false,
            Node::Padding { at, .. } => others_too && is_off_centre(at, bits),
            Node::Number { .. } | Node::Powers { .. } => others_too,
            Node::Leaf { at, .. }
            | Node::Flag { at, .. }
            | Node::Fixed { at, .. }
            | Node::Tags { at, .. }
            | Node::Array { at, .. }
            | Node::Frame { at, .. }
                if fields && is_off_centre(at, bits) =>
            {
                true
            }
            Node::Leaf { at, of, coding: Coding::Plain, .. } => of.follows_order(at.width, counted),
            Node::Array { at, stride: stride @ 1.., len: len @ 1.., nodes, .. } => {
                (fields && len > 1 && !at.absolute) || moves(nodes, stride, counted)
            }
            Node::Frame { at: Span { width, .. }, format: None, nodes }
            | Node::Scatter { width, nodes, .. } => moves(nodes, width, counted),
            Node::Choice { mut arms, .. } => loop {
                let [arm, others @ ..] = arms else { break false };
                if moves(arm.nodes, bits, counted) {
                    break true;
                }
                arms = others;
            },
            _ => false,
        };
        if found {
            return true;
        }
        nodes = rest;
    }
    false
}

const fn overrule(mut nodes: &[Node], big: bool) -> bool {
    while let [node, rest @ ..] = nodes {
        let overrules = match *node {
            Node::Live(_) | Node::Padding { .. } => true,
            Node::Leaf { of, coding: Coding::Plain, .. } => of.bits == 0 || of.overrules_endian(big),
            Node::Frame { format: Some(own), .. } => own.is_big_endian() != big,
            Node::Frame { nodes, .. } | Node::Array { nodes, .. } => overrule(nodes, big),
            _ => false,
        };
        if !overrules {
            return false;
        }
        nodes = rest;
    }
    true
}
