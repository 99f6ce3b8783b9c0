//! The integers that a walk over a layout looks at, each made from the one around it.

use super::byte_order::swaps;
use super::node::Piece;
use crate::Format;
use crate::arith::{ones, shl, shr};
use crate::runtime::wire::{Bytes, Frame};

#[derive(Clone, Copy)]
pub(super) enum Lens<'a> {
    Bytes(&'a [u8], Format),
    /// A word of which only some bits are decided.
    Partial(Seen),
    /// The frame's bytes in reverse.
    Swap(&'a Lens<'a>, Frame),
    Gather(&'a Lens<'a>, Frame, &'a [Piece]),
    /// The bits of `low`, and above them `head`, which was worked out from `origin`.
    Digit {
        outer: &'a Lens<'a>,
        low: Frame,
        head: u128,
        origin: Frame,
    },
}

/// Bits, of which the `unknown` ones read as zero.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub(super) value: u128,
    pub(super) unknown: u128,
}

impl Seen {
    const fn known(value: u128) -> Self {
        Self { value, unknown: 0 }
    }

    const fn with(self, other: Self, at: usize) -> Self {
        Self { value: self.value | shl(other.value, at), unknown: self.unknown | shl(other.unknown, at) }
    }

    const fn slice(self, at: usize, width: usize) -> Self {
        Self { value: shr(self.value, at) & ones(width), unknown: shr(self.unknown, at) & ones(width) }
    }
}

const fn min(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

impl<'a> Lens<'a> {
    /// The lens and the frame for something that keeps `format`, if it states one.
    pub(super) const fn pinned(&'a self, frame: Frame, format: Option<Format>) -> (Self, Frame) {
        match format {
            Some(own) if swaps(format, frame.format) => (Self::Swap(self, frame), frame.formatted(own)),
            Some(own) => (*self, frame.formatted(own)),
            None => (*self, frame),
        }
    }

    /// The outer lens and bit that a bit comes from, and how many bits from there on follow suit.
    /// None for a bit that is made up.
    pub(super) const fn outer(&self, bit: usize) -> Option<(&Self, usize, usize)> {
        match *self {
            Self::Swap(outer, frame) => {
                let offset = bit.wrapping_sub(frame.at);
                let byte = frame.bits.wrapping_sub(offset - offset % 8).wrapping_sub(8);
                Some((outer, frame.at.wrapping_add(byte).wrapping_add(offset % 8), 8 - offset % 8))
            }
            Self::Gather(outer, frame, mut pieces) => {
                while let [piece, rest @ ..] = pieces {
                    if bit >= piece.from && bit - piece.from < piece.at.width {
                        let offset = bit - piece.from;
                        return Some((outer, frame.sub(piece.at).at + offset, piece.at.width - offset));
                    }
                    pieces = rest;
                }
                None
            }
            Self::Digit { outer, low, .. } if bit < low.bits => Some((outer, low.at + bit, low.bits - bit)),
            _ => None,
        }
    }

    /// The bits of a frame of at most 128.
    pub(super) const fn get(&self, frame: Frame) -> Seen {
        match *self {
            Self::Bytes(bytes, format) => return Seen::known(Bytes::new(bytes, format).get(frame)),
            Self::Partial(word) => return word.slice(frame.at, frame.bits),
            _ => {}
        }
        let (mut seen, mut done) = (Seen::known(0), 0);
        while done < frame.bits {
            let (bit, left) = (frame.at.wrapping_add(done), frame.bits - done);
            let (part, width) = match (self.outer(bit), self) {
                (Some((outer, at, run)), _) => {
                    (outer.get(Frame { at, bits: min(run, left), ..frame }), min(run, left))
                }
                (None, Self::Digit { low, head, .. }) => {
                    (Seen::known(*head).slice(bit - low.bits, left), left)
                }
                (None, _) => (Seen::known(0), 1),
            };
            (seen, done) = (seen.with(part, done), done + width);
        }
        seen
    }

    /// The smallest range of the outermost integer that a range of bits depends on.
    pub(super) const fn locate(&self, at: usize, bits: usize) -> (usize, usize) {
        if matches!(self, Self::Bytes(..) | Self::Partial(_)) {
            return (at, bits);
        }
        let (mut start, mut end, mut done) = (usize::MAX, 0, 0);
        while done < bits {
            let (part, width) = match (self.outer(at + done), self) {
                (Some((outer, at, run)), _) => {
                    (outer.locate(at, min(run, bits - done)), min(run, bits - done))
                }
                (None, Self::Digit { outer, origin, .. }) => {
                    (outer.locate(origin.at, origin.bits), bits - done)
                }
                (None, _) => ((0, 0), 1),
            };
            if part.1 > 0 {
                (start, end) =
                    (min(start, part.0), if part.0 + part.1 > end { part.0 + part.1 } else { end });
            }
            done += width;
        }
        (min(start, end), end.saturating_sub(start))
    }
}
