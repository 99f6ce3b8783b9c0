//! A part whose bytes are the other way round from those around it must be whole bytes on a byte boundary.

use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::byte_order::swaps;
use crate::runtime::layout::node::{Coding, Node, Text};
use crate::shared::arith::Message;
use crate::shared::flags::Flags;

/// A part that states its format and cannot keep it.
struct Misfit {
    name: Text,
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

struct Check {
    /// Bit `n` is set if all that was seen so far is aligned once the whole is moved up `n` bits.
    offsets: u8,
    /// Whether to go into a nested type whose summary shows a misfit, to find the cause.
    explains: bool,
}

impl Layout {
    /// The offsets within a byte at which it can lie, as a bit for each.
    pub(super) const fn aligned_offsets(&self, frame: Frame) -> u8 {
        let mut check = Check { offsets: u8::MAX, explains: false };
        if check.layout(self, frame, true, Text::EMPTY).is_some() { 0 } else { check.offsets }
    }

    #[track_caller]
    pub(crate) const fn assert_aligned(&self) {
        // A type that is stored as its target is that target, and not a frame around it.
        if let (Some(_), [Node::Leaf { of, .. }]) = (self.embedding, self.nodes) {
            return of.assert_aligned();
        }
        let mut check = Check { offsets: 1, explains: true };
        let Some(Misfit { name, cause }) = check.layout(self, Frame::raw(self).stored(), true, Text::EMPTY)
        else {
            return;
        };
        let message = Message::new("`", &[]).and(if name.is_empty() { self.name } else { name.as_str() });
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
            "` keeps a byte order that is not its parent's, so it must be whole bytes on a byte boundary, but it ",
        );
        panic!(
            "{}",
            message
                .and(fact.as_str())
                .and(": store it as a number with `word`, add padding, or let it inherit its format")
                .as_str()
        );
    }
}

impl Check {
    /// Keeps the offsets that suit a part at `frame`, given those that it `allows` itself. Nothing
    /// that has a constraint can be split. It is false, and keeps them all, if none would be left.
    const fn narrow(&mut self, allows: u8, frame: Frame, whole: bool) -> bool {
        let left = self.offsets & allows.rotate_right((frame.at % 8) as u32);
        let fits = left != 0 && (whole || allows == u8::MAX);
        self.offsets = if fits { left } else { self.offsets };
        fits
    }

    const fn pinned(&mut self, name: Text, frame: Frame, whole: bool) -> Option<Misfit> {
        let Frame { at, bits, format, .. } = frame;
        if bits == 0 || self.narrow(matches!(bits % 8, 0) as u8, frame, whole) {
            return None;
        }
        let offset = if format.is_msb_first() { at.wrapping_add(bits).wrapping_neg() } else { at } % 8;
        Some(Misfit { name, cause: if whole { Cause::Unaligned { bits, offset } } else { Cause::Split } })
    }

    const fn layout(&mut self, of: &Layout, frame: Frame, whole: bool, name: Text) -> Option<Misfit> {
        match of.summary_in(frame) {
            _ if !of.flags.has(Flags::PINNED) || !of.flags.is_inhabited() => None,
            Some(known) if self.narrow(known.offsets, frame, whole) => None,
            Some(_) if !self.explains => Some(Misfit { name, cause: Cause::Split }),
            _ => self.nodes(of.nodes, frame, whole, name),
        }
    }

    /// The first misfit. `whole` is false inside a split field, and `outer` names what is around.
    const fn nodes(&mut self, mut nodes: &[Node], frame: Frame, whole: bool, outer: Text) -> Option<Misfit> {
        while let [node, rest @ ..] = nodes {
            let found = match *node {
                Node::Live(false) => return None,
                Node::Leaf { name, at, of, coding: Coding::Plain, .. } => {
                    let name = if outer.is_empty() { name } else { outer };
                    match of.stated {
                        Some(_) if swaps(of.stated, frame.format) && of.flags.needs_own_bytes(at.width) => {
                            self.pinned(name, frame.sub(at), whole)
                        }
                        // What lies inside these is aligned in their own integers.
                        Some(_) => None,
                        None if of.flags.has(Flags::WORD) => None,
                        None if of.flags.has(Flags::PINNED)
                            && of.flags.has(Flags::KEEPS_ORDER)
                            && frame.format.is_big_endian() =>
                        {
                            Some(Misfit { name, cause: Cause::Reversed })
                        }
                        None => self.layout(of, of.parts_frame(frame.sub(at)), whole, name),
                    }
                }
                Node::Choice { mut arms, .. } => loop {
                    let [arm, others @ ..] = arms else { break None };
                    if let Some(misfit) = self.nodes(arm.nodes, frame, whole, outer) {
                        break Some(misfit);
                    }
                    arms = others;
                },
                // If two elements are aligned, so is the stride.
                Node::Array { name, at, stride, len: len @ 1.., nodes, .. } => {
                    let name = if outer.is_empty() { name } else { outer };
                    let frame = frame.sub(at);
                    match self.nodes(nodes, frame.sub(at.element(0, stride)), whole, name) {
                        None if len > 1 => self.nodes(nodes, frame.sub(at.element(1, stride)), whole, name),
                        found => found,
                    }
                }
                Node::Frame { at, format: None, nodes } => self.nodes(nodes, frame.sub(at), whole, outer),
                Node::Frame { at, format: Some(format), nodes } => {
                    let name = if outer.is_empty() { first_name(nodes) } else { outer };
                    let is_reversed = at.width > 8 && swaps(Some(format), frame.format);
                    match if is_reversed { self.pinned(name, frame.sub(at), whole) } else { None } {
                        None => self.nodes(nodes, frame.sub(at).formatted(format), whole, outer),
                        found => found,
                    }
                }
                Node::Scatter { width, nodes, .. } => self.nodes(nodes, frame.fresh(width), false, outer),
                _ => None,
            };
            if found.is_some() {
                return found;
            }
            nodes = rest;
        }
        None
    }
}

const fn first_name(nodes: &[Node]) -> Text {
    match nodes {
        [Node::Leaf { name, .. } | Node::Array { name, .. } | Node::Choice { name, .. }, ..] => *name,
        _ => Text::EMPTY,
    }
}
