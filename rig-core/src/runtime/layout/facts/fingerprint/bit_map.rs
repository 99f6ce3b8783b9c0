//! Which stored bit, or which bit of a digit, each bit of a part is.

use super::modular::{PRIME, Salt, mix, variable};
use crate::runtime::bits::Frame;
use crate::runtime::layout::byte_order::is_swapped;
use crate::runtime::layout::node::Piece;
use crate::shared::format::Format;

/// An integer, by how it is made from the one around it.
#[derive(Clone, Copy)]
pub(super) enum BitMap<'a> {
    Memory,
    /// The frame's bytes in reverse.
    Swap(&'a BitMap<'a>, Frame),
    Gather(&'a BitMap<'a>, Frame, &'a [Piece]),
    /// The bits of `low`, and above them those of a digit that is known by `salt`.
    Digit {
        outer: &'a BitMap<'a>,
        low: Frame,
        salt: u64,
    },
}

impl<'a> BitMap<'a> {
    /// The map and the frame for something that keeps `format`, if it states one.
    pub(super) const fn pinned(&'a self, frame: Frame, format: Option<Format>) -> (Self, Frame) {
        match format {
            Some(own) if is_swapped(frame, format) => (Self::Swap(self, frame), frame.formatted(own)),
            Some(own) => (*self, frame.formatted(own)),
            None => (*self, frame),
        }
    }

    /// The outer map and bit that a bit comes from, and how many bits from there on follow suit.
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

    /// The variable of a bit.
    pub(super) const fn variable(&self, bit: usize) -> u64 {
        match (self.outer(bit), self) {
            (Some((outer, bit, _)), _) => outer.variable(bit),
            (None, Self::Digit { low, salt, .. }) => {
                variable(Salt::Digit, *salt, &[(bit - low.bits) as u128])
            }
            (None, Self::Gather(..)) => 0,
            (None, _) => mix(Salt::Stored as u64, bit as u64) % PRIME,
        }
    }
}
