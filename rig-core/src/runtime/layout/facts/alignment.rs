//! What keeps its own byte order must be whole bytes on a byte boundary.

use crate::Format;
use crate::Layout;
use crate::arith::Message;
use crate::runtime::layout::node::{Coding, Node, is_live};
use crate::runtime::wire::Frame;

/// A part that states its format and cannot keep it.
struct Misfit {
    name: &'static str,
    cause: Cause,
}

enum Cause {
    /// It is this wide, and starts this far into a byte.
    Unaligned {
        bits: usize,
        offset: usize,
    },
    Split,
    /// It is in an enum with a catch-all for whole words, whose bytes the parent reverses.
    Reversed,
}

impl Layout {
    /// Fails constant evaluation if a part that states its format does not lie on whole bytes.
    #[doc(hidden)]
    #[track_caller]
    pub const fn assert_aligned(&self) {
        // A type that is stored as its target is that target, and not a frame around it.
        if let (Some(_), [Node::Leaf { of, .. }]) = (self.embedding, self.nodes) {
            return of.assert_aligned();
        }
        if !self.has_pinned {
            return;
        }
        let Some(Misfit { name, cause }) = find(self.nodes, Frame::stored(self, true), true, "") else {
            return;
        };
        let message = Message::new("`", &[]).and(if name.is_empty() { self.name } else { name });
        let fact = match cause {
            Cause::Unaligned { bits, offset } => {
                Message::new("is {} bits wide and starts {} bits into a byte", &[bits as u128, offset as u128])
            }
            Cause::Split => Message::new("is split into slices", &[]),
            Cause::Reversed => panic!(
                "{}",
                message
                    .and("` has a catch-all for whole words and a part that states its own `endian`, so it cannot inherit another byte order: state `endian` on its type")
                    .as_str()
            ),
        };
        let message = message.and(
            "` states its own `endian` or `order`, so it must be whole bytes on a byte boundary, but it ",
        );
        panic!("{}", message.and(fact.as_str()).and(": add padding, or let it inherit its format").as_str());
    }
}

const fn pinned(name: &'static str, frame: Frame, whole: bool) -> Option<Misfit> {
    let offset =
        if frame.format.is_msb_first() { (frame.at + frame.bits).wrapping_neg() % 8 } else { frame.at % 8 };
    if frame.bits == 0 || (whole && matches!((offset, frame.bits % 8), (0, 0))) {
        return None;
    }
    Some(Misfit {
        name,
        cause: if whole { Cause::Unaligned { bits: frame.bits, offset } } else { Cause::Split },
    })
}

/// The first misfit. `whole` is false inside a split field, and `outer` names what is around.
const fn find(mut nodes: &[Node], frame: Frame, whole: bool, outer: &'static str) -> Option<Misfit> {
    if !is_live(nodes) {
        return None;
    }
    while let [node, rest @ ..] = nodes {
        let found = match *node {
            Node::Leaf { name, at, of, coding: Coding::Plain, .. } => {
                let name = if outer.is_empty() { name } else { outer };
                match of.stated {
                    Some(_) => pinned(name, frame.sub(at), whole),
                    None if of.has_pinned && of.keeps_order && frame.format.is_big_endian() => {
                        Some(Misfit { name, cause: Cause::Reversed })
                    }
                    None if of.has_pinned => find(of.nodes, of.ordered(frame.sub(at)), whole, name),
                    None => None,
                }
            }
            Node::Choice { mut arms, .. } => loop {
                let [arm, others @ ..] = arms else { break None };
                if let Some(misfit) = find(arm.nodes, frame, whole, outer) {
                    break Some(misfit);
                }
                arms = others;
            },
            // If two elements are aligned, so is the stride.
            Node::Array { name, at, stride, len: len @ 1.., nodes, .. } => {
                let name = if outer.is_empty() { name } else { outer };
                match find(nodes, frame.sub(at).sub(at.element(0, stride)), whole, name) {
                    None if len > 1 => find(nodes, frame.sub(at).sub(at.element(1, stride)), whole, name),
                    found => found,
                }
            }
            Node::Frame { at, format, nodes } => framed(nodes, frame.sub(at), format, whole, outer),
            Node::Scatter { width, nodes, .. } => find(nodes, frame.fresh(width), false, outer),
            _ => None,
        };
        if found.is_some() {
            return found;
        }
        nodes = rest;
    }
    None
}

const fn framed(
    nodes: &[Node],
    frame: Frame,
    format: Option<Format>,
    whole: bool,
    outer: &'static str,
) -> Option<Misfit> {
    let Some(format) = format else { return find(nodes, frame, whole, outer) };
    let name = match nodes {
        [Node::Leaf { name, .. } | Node::Array { name, .. } | Node::Choice { name, .. }, ..]
            if outer.is_empty() =>
        {
            name
        }
        _ => outer,
    };
    match pinned(name, frame, whole) {
        None => find(nodes, frame.formatted(format), whole, outer),
        found => found,
    }
}
