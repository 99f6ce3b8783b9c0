//! Nested types that do not follow the format around them, which the derive warns of.

use crate::Layout;
use crate::runtime::layout::node::{Coding, Node, Span, is_live};

impl Layout {
    /// Whether a parent's `msb_first` would move some of its fields, but for a catch-all for whole
    /// words around them.
    #[doc(hidden)]
    pub const fn resists_order(&self) -> bool {
        follows_order(self, self.bits, false)
    }

    /// Whether all its bits are in parts that state the other byte order.
    #[doc(hidden)]
    pub const fn overrules_endian(&self, big: bool) -> bool {
        match self.stated {
            Some(own) => own.is_big_endian() != big,
            None => self.has_pinned && overrule(self.nodes, big),
        }
    }
}

/// Whether the bit order decides where something lies. It counts once a catch-all `is_around`.
const fn follows_order(of: &Layout, bits: usize, is_around: bool) -> bool {
    let is_around = is_around || of.keeps_order;
    of.stated.is_none() && (is_around || of.has_kept_order) && moves(of.nodes, bits, is_around)
}

const fn moves(mut nodes: &[Node], bits: usize, is_around: bool) -> bool {
    const fn is_off_centre(at: Span, bits: usize) -> bool {
        !at.absolute && at.width > 0 && 2 * at.offset as u64 + at.width as u64 != bits as u64
    }
    if !is_live(nodes) {
        return false;
    }
    while let [node, rest @ ..] = nodes {
        let found = match *node {
            Node::Leaf { at, .. }
            | Node::Flag { at, .. }
            | Node::Fixed { at, .. }
            | Node::Array { at, .. }
            | Node::Frame { at, .. }
                if is_around && is_off_centre(at, bits) =>
            {
                true
            }
            Node::Leaf { at, of, coding: Coding::Plain, .. } => follows_order(of, at.width, is_around),
            Node::Array { at, stride: stride @ 1.., len: len @ 1.., nodes, .. } => {
                (is_around && len > 1 && !at.absolute) || moves(nodes, stride, is_around)
            }
            Node::Frame { at: Span { width, .. }, format: None, nodes }
            | Node::Scatter { width, nodes, .. } => moves(nodes, width, is_around),
            Node::Choice { mut arms, .. } => loop {
                let [arm, others @ ..] = arms else { break false };
                if moves(arm.nodes, bits, is_around) {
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
