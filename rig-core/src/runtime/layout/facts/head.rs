//! Which strings of bytes can begin some fields, and whether two such sets meet.
//!
//! Only the first 16 bytes count, and what cannot be placed in them is taken to accept anything. So a head may
//! have more strings than its fields do, but never fewer.

use super::cases::{Case, Cases};
use super::overlap::{MAX_CASES, MAX_TRIES};
use super::validity::{Partial, Question, Verdict};
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::byte_order::is_swapped;
use crate::runtime::layout::node::{Coding, Node};
use crate::shared::arith::Message;
use crate::shared::framing::Place;

const MAX_PIECES: usize = 32;

/// The strings that some pieces all accept. A string is a little-endian word.
#[derive(Clone, Copy)]
pub(crate) struct Head {
    pieces: [Piece; MAX_PIECES],
    len: usize,
}

/// Nodes in the word of the 16 bytes, read in either byte order.
#[derive(Clone, Copy)]
struct Piece {
    nodes: &'static [Node],
    frame: Frame,
    is_big: bool,
}

/// A string that begins two heads, unless the search gave up.
#[derive(Clone, Copy)]
pub(crate) struct Witness(Option<Partial>);

/// Whether a frame, whose offset may have wrapped, lies in the word.
const fn is_inside(frame: Frame) -> bool {
    frame.at < 128 && frame.bits <= 128 - frame.at
}

const fn touches(frame: Frame) -> bool {
    frame.at < 128 || frame.at.wrapping_neg() < frame.bits
}

impl Head {
    pub(crate) const ANY: Self = Self {
        pieces: [Piece {
            nodes: &[],
            frame: Frame::new(0, crate::shared::format::Format::LITTLE),
            is_big: false,
        }; MAX_PIECES],
        len: 0,
    };

    /// Requires a value of this layout at a place in the first run.
    pub(crate) const fn add(&mut self, layout: &'static Layout, place: &Place) {
        let below = if place.format.is_big_endian() {
            16usize.wrapping_sub(place.start + place.len)
        } else {
            place.start
        };
        let frame = Frame {
            at: below.wrapping_mul(8).wrapping_add(place.shift),
            bits: place.bits,
            format: place.format,
        };
        self.add_part(layout.nodes, layout.parts_frame(frame), layout.stated, place.format.is_big_endian());
    }

    /// Adds a part that keeps `format`, if it states one.
    const fn add_part(
        &mut self,
        nodes: &'static [Node],
        at: Frame,
        format: Option<crate::shared::format::Format>,
        is_big: bool,
    ) {
        let own = if let Some(format) = format { at.formatted(format) } else { at };
        if !is_swapped(at, format) {
            self.add_nodes(nodes, own, is_big);
        } else if at.is_whole_bytes() {
            self.add_nodes(
                nodes,
                Frame { at: 128usize.wrapping_sub(at.at).wrapping_sub(at.bits), ..own },
                !is_big,
            );
        }
    }

    const fn push(&mut self, nodes: &'static [Node], frame: Frame, is_big: bool) {
        if self.len < MAX_PIECES {
            (self.pieces[self.len], self.len) = (Piece { nodes, frame, is_big }, self.len + 1);
        }
    }

    const fn add_nodes(&mut self, mut nodes: &'static [Node], frame: Frame, is_big: bool) {
        if nodes.is_empty() {
            return;
        }
        if is_inside(frame) {
            return self.push(nodes, frame, is_big);
        }
        while let ([node, rest @ ..], true) = (nodes, touches(frame)) {
            match *node {
                Node::Fixed { at, .. } | Node::Padding { at, .. } | Node::Array { at, .. }
                    if is_inside(frame.sub(at)) =>
                {
                    self.push(core::slice::from_ref(node), frame, is_big)
                }
                Node::Leaf { at, of, coding: Coding::Plain, .. } => {
                    self.add_part(of.nodes, of.parts_frame(frame.sub(at)), of.stated, is_big)
                }
                Node::Frame { at, format, nodes } => self.add_part(nodes, frame.sub(at), format, is_big),
                _ => {}
            }
            nodes = rest;
        }
    }

    /// Decides the bits that all its strings agree on. It says whether there is still a string.
    const fn narrow(&self, word: &mut Partial) -> bool {
        let mut pieces = self.pieces.split_at(self.len).0;
        let list = &mut [Case::BLANK; MAX_CASES];
        while let [Piece { nodes, frame, is_big }, rest @ ..] = pieces {
            let mut cases = Cases { list, len: 0, spare: MAX_CASES - 1 };
            cases.add(0, nodes, *frame);
            let [first, ..] = *cases.list.split_at(cases.len).0 else { return false };
            let Case { mut mask, mut value, .. } = first;
            let mut others = cases.list.split_at(cases.len).0;
            while let [case, rest @ ..] = others {
                mask = mask & case.mask & !(case.value ^ value);
                others = rest;
            }
            if *is_big {
                mask = mask.swap_bytes();
                value = value.swap_bytes();
            }
            if (word.value ^ value) & mask & !word.unknown != 0 {
                return false;
            }
            (word.value, word.unknown, pieces) = (word.value | value & mask, word.unknown & !mask, rest);
        }
        true
    }

    /// `so_far`, and what its pieces say of a string.
    const fn verdict(&self, word: Partial, mut so_far: Verdict) -> Verdict {
        let mut pieces = self.pieces.split_at(self.len).0;
        while let ([Piece { nodes, frame, is_big }, rest @ ..], Verdict::Accept | Verdict::Need { .. }) =
            (pieces, so_far)
        {
            let own = if *is_big {
                Partial { value: word.value.swap_bytes(), unknown: word.unknown.swap_bytes(), ..word }
            } else {
                word
            };
            so_far = match (own.nodes(nodes, *frame), so_far) {
                (Verdict::Refuse, _) => Verdict::Refuse,
                (Verdict::Need { bit, constants }, _) => {
                    // Bytes are decided in order, so two heads that differ early part before either is opened up.
                    let bit = if *is_big { bit ^ 120 } else { bit };
                    match so_far {
                        Verdict::Need { bit: other, .. } if other / 8 <= bit / 8 => so_far,
                        _ => Verdict::Need { bit, constants },
                    }
                }
                _ => so_far,
            };
            pieces = rest;
        }
        so_far
    }

    pub(crate) const fn meets(&self, other: &Self) -> Option<Witness> {
        let mut start = Partial { value: 0, unknown: u128::MAX, question: Question::Unpacks };
        if !self.narrow(&mut start) || !other.narrow(&mut start) {
            return None;
        }
        let mut pending = [start; 130];
        let mut len = 1;
        let mut tries = 0;
        while len > 0 && tries < MAX_TRIES {
            len = len - 1;
            tries = tries + 1;
            let word = pending[len];
            match other.verdict(word, self.verdict(word, Verdict::Accept)) {
                Verdict::Refuse => {}
                Verdict::Accept => return Some(Witness(Some(word))),
                Verdict::Need { bit, .. } => {
                    [pending[len], pending[len + 1]] = word.decided(bit);
                    len += 2;
                }
            }
        }
        if len == 0 { None } else { Some(Witness(None)) }
    }
}

impl Witness {
    /// A message that goes on with these bytes.
    pub(crate) const fn after(self, mut message: Message) -> Message {
        let Some(Partial { mut value, unknown, .. }) = self.0 else {
            return message.and("the same bytes, as far as a short search can tell");
        };
        let mut left = (!unknown | 1).ilog2() / 8 + 1;
        message = message.and(if left == 1 { "the byte" } else { "the bytes" });
        while left > 0 {
            message = message.and(Message::new(" {x}", &[value & 0xff]).as_str());
            value = value >> 8;
            left = left - 1;
        }
        message
    }
}
