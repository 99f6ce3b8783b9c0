//! A part whose bytes are the other way round from those around it must be whole bytes on a byte boundary.

use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Inner, Link, Step};
use crate::runtime::layout::node::{Node, Text};
use crate::shared::arith::Message;
use crate::shared::flags::Flags;
use crate::shared::own_order;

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
        if check.layout(self, frame, Around::OUTERMOST).is_some() { 0 } else { check.offsets }
    }

    #[track_caller]
    pub(crate) const fn assert_aligned(&self) {
        // A type that is stored as its target is that target, and not a frame around it.
        if let (Some(_), [Node::Leaf { of, .. }]) = (self.embedding, self.nodes) {
            return of.assert_aligned();
        }
        let mut check = Check { offsets: 1, explains: true };
        let Some(Misfit { name, cause }) = check.layout(self, Frame::raw(self).stored(), Around::OUTERMOST)
        else {
            return;
        };
        let name = if name.is_empty() { self.name } else { name.as_str() };
        let message = match cause {
            Cause::Unaligned { bits, offset } => own_order::unaligned(name, bits, offset),
            Cause::Split => own_order::misfit(name, "is split into slices"),
            Cause::Reversed => Message::quoted(name).and(
                " has a catch-all for whole words and a part that states its own `endian`, so it cannot \
                 inherit another byte order: state `endian` on its type",
            ),
        };
        panic!("{}", message.as_str());
    }
}

/// What a walk knows of the nodes around it.
#[derive(Clone, Copy)]
struct Around {
    /// Whether they are in a field that is split into slices.
    is_split: bool,
    /// The outermost name on the way, which is the one that an error gives.
    name: Text,
}

impl Around {
    const OUTERMOST: Self = Self { is_split: false, name: Text::EMPTY };

    const fn named(self, name: Text) -> Self {
        if self.name.is_empty() { Self { name, ..self } } else { self }
    }

    const fn misfit(self, cause: Cause) -> Option<Misfit> {
        Some(Misfit { name: self.name, cause })
    }
}

impl Check {
    /// Keeps the offsets that suit a part at `frame`, given those that it `allows` itself. Nothing
    /// that has a constraint can be split. It is false, and keeps them all, if none would be left.
    const fn narrow(&mut self, allows: u8, frame: Frame, around: Around) -> bool {
        let left = self.offsets & allows.rotate_right((frame.at % 8) as u32);
        let fits = left != 0 && (!around.is_split || allows == u8::MAX);
        if fits {
            self.offsets = left;
        }
        fits
    }

    /// Requires `frame` to be whole bytes on a byte boundary.
    const fn whole_bytes(&mut self, frame: Frame, around: Around) -> Option<Misfit> {
        let Frame { at, bits, format } = frame;
        if bits == 0 || self.narrow(own_order::offsets(bits), frame, around) {
            return None;
        }
        let start = if format.is_msb_first() { at.wrapping_add(bits).wrapping_neg() } else { at };
        around.misfit(if around.is_split {
            Cause::Split
        } else {
            Cause::Unaligned { bits, offset: start % 8 }
        })
    }

    const fn layout(&mut self, of: &Layout, frame: Frame, around: Around) -> Option<Misfit> {
        match of.summary_in(frame) {
            _ if !of.flags.has(Flags::PINNED) || !of.flags.is_inhabited() => None,
            Some(known) if self.narrow(known.offsets, frame, around) => None,
            Some(_) if !self.explains => around.misfit(Cause::Split),
            _ => self.nodes(of.nodes, frame, around),
        }
    }

    /// The first misfit.
    const fn nodes(&mut self, mut nodes: &[Node], frame: Frame, around: Around) -> Option<Misfit> {
        while let [node, rest @ ..] = nodes {
            let found = match node.step(frame) {
                Step::Live(false) => return None,
                Step::Leaf(of, inner) => {
                    let around = around.named(node.name());
                    if inner.has_other_byte_order() && of.flags.needs_own_bytes(inner.at.bits) {
                        self.whole_bytes(inner.at, around)
                    } else if of.stated.is_some() || of.flags.has(Flags::WORD) {
                        // What lies inside these is aligned in their own integers.
                        None
                    } else if cannot_be_reversed(of) && frame.format.is_big_endian() {
                        around.misfit(Cause::Reversed)
                    } else {
                        self.layout(of, inner.frame, around)
                    }
                }
                Step::Inner(inner @ Inner { link: Link::Pieces(_), .. }) => {
                    self.nodes(inner.nodes, inner.frame, Around { is_split: true, ..around })
                }
                Step::Inner(inner) => match self.boundary(&inner, around) {
                    None => self.nodes(inner.nodes, inner.frame_in_place(), around),
                    found => found,
                },
                Step::Choice(mut arms) => loop {
                    let [arm, others @ ..] = arms else { break None };
                    if let Some(misfit) = self.nodes(arm.nodes, frame, around) {
                        break Some(misfit);
                    }
                    arms = others;
                },
                // If two elements are aligned, so is the stride.
                Step::Array(array) if array.len > 0 => {
                    let around = around.named(node.name());
                    match self.nodes(array.nodes, array.element(0), around) {
                        None if array.len > 1 => self.nodes(array.nodes, array.element(1), around),
                        found => found,
                    }
                }
                _ => None,
            };
            if found.is_some() {
                return found;
            }
            nodes = rest;
        }
        None
    }

    /// Checks where a field lies that states its byte order itself.
    const fn boundary(&mut self, inner: &Inner, around: Around) -> Option<Misfit> {
        if inner.at.bits <= 8 || !inner.has_other_byte_order() {
            return None;
        }
        let name = match inner.nodes {
            [first @ (Node::Leaf { .. } | Node::Array { .. } | Node::Choice { .. }), ..] => first.name(),
            _ => Text::EMPTY,
        };
        self.whole_bytes(inner.at, around.named(name))
    }
}

/// Whether it has a catch-all for whole words, and a part that states its byte order.
const fn cannot_be_reversed(layout: &Layout) -> bool {
    layout.flags.has(Flags::PINNED) && layout.flags.has(Flags::KEEPS_ORDER)
}
