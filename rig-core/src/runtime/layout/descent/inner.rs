//! Nodes in a frame of their own, and where their bits lie in the integer around them.

use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Node, Piece};
use crate::shared::format::Format;

/// Some nodes that lie inside others.
#[derive(Clone, Copy)]
pub(crate) struct Inner {
    pub(crate) nodes: &'static [Node],
    /// The frame of the nodes. Unless the link is [`Link::Same`], it is the whole of an integer of their own.
    pub(crate) frame: Frame,
    /// The bits of the outer integer that the link leads to.
    pub(crate) at: Frame,
    pub(crate) link: Link,
    /// The format that the nodes keep, whatever is around them.
    pub(crate) stated: Option<Format>,
}

/// How the inner integer is stored in the outer one.
#[derive(Clone, Copy)]
pub(crate) enum Link {
    /// They are one integer.
    Same,
    /// With its bytes reversed.
    Swapped,
    /// In pieces, which count within `at`. Its bits that no piece has are zero.
    Pieces(&'static [Piece]),
    /// Its low bits lie at `at`. The rest is a digit of a number, or else zeros.
    LowBits,
}

/// The bits of an inner integer from `from` on, which lie in their order at `to` in the outer one.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub(crate) from: usize,
    pub(crate) to: Frame,
}

impl Inner {
    /// A value of the type `of`.
    pub(crate) const fn leaf(of: &Layout, at: Frame) -> Self {
        match of.stated {
            None => Self { nodes: of.nodes, frame: of.parts_frame(at), at, link: Link::Same, stated: None },
            stated => Self::framed(of.nodes, at, stated),
        }
    }

    /// Nodes that keep the format `stated`, if there is one.
    pub(crate) const fn framed(nodes: &'static [Node], at: Frame, stated: Option<Format>) -> Self {
        let mut inner = Self { nodes, frame: at, at, link: Link::Same, stated };
        let Some(format) = stated else { return inner };
        inner.frame.format = format;
        if at.bits > 8 && at.bits % 8 == 0 && inner.has_other_byte_order() {
            inner.frame.at = 0;
            inner.link = Link::Swapped;
        }
        inner
    }

    /// An integer of `width` bits, in pieces.
    pub(super) const fn sliced(
        nodes: &'static [Node],
        width: usize,
        around: Frame,
        pieces: &'static [Piece],
    ) -> Self {
        Self { nodes, frame: around.fresh(width), at: around, link: Link::Pieces(pieces), stated: None }
    }

    /// The integer `frame`, whose low bits lie at `at`.
    pub(super) const fn low_bits(nodes: &'static [Node], frame: Frame, at: Frame) -> Self {
        Self { nodes, frame, at, link: Link::LowBits, stated: None }
    }

    /// Whether it states the other byte order than its parent's. It is swapped only if it has several whole
    /// bytes.
    pub(crate) const fn has_other_byte_order(&self) -> bool {
        matches!(self.stated, Some(format) if format.is_big_endian() != self.at.format.is_big_endian())
    }

    /// Its frame, moved to where its bits start in the outer integer.
    pub(crate) const fn frame_in_place(&self) -> Frame {
        Frame { at: self.at.at, ..self.frame }
    }

    /// Its stretches, in turn. A later one may store bits of an earlier one again.
    pub(crate) const fn stretch(&self, index: usize) -> Option<Stretch> {
        Some(match self.link {
            Link::Same | Link::LowBits if index == 0 => Stretch { from: self.frame.at, to: self.at },
            Link::Swapped if index < self.at.bits / 8 => {
                Stretch { from: 8 * index, to: self.at.abs(self.at.bits - 8 * index - 8, 8) }
            }
            Link::Pieces(pieces) if index < pieces.len() => {
                Stretch { from: pieces[index].from, to: self.at.sub(pieces[index].at) }
            }
            _ => return None,
        })
    }

    /// Where a bit of the inner integer lies, and those after it in its stretch. It is `None` if it is not
    /// stored.
    pub(crate) const fn stretch_from(&self, inner_bit: usize) -> Option<Frame> {
        let mut index = if matches!(self.link, Link::Swapped) { inner_bit / 8 } else { 0 };
        while let Some(Stretch { from, to }) = self.stretch(index) {
            if inner_bit >= from && inner_bit - from < to.bits {
                return Some(to.abs(inner_bit - from, to.bits - (inner_bit - from)));
            }
            index += 1;
        }
        None
    }

    /// The stretch that lies at a bit of the outer integer.
    pub(crate) const fn stretch_at(&self, outer_bit: usize) -> Option<Stretch> {
        let mut index = match self.link {
            Link::Swapped if self.at.holds(outer_bit) => (self.at.at + self.at.bits - 1 - outer_bit) / 8,
            Link::Swapped => return None,
            _ => 0,
        };
        while let Some(stretch) = self.stretch(index) {
            if stretch.to.holds(outer_bit) {
                return Some(stretch);
            }
            index += 1;
        }
        None
    }

    /// Where the bits `start..end` of a swapped integer lie, if they stay together: as whole bytes, or within
    /// one.
    pub(crate) const fn mirrored(&self, start: usize, end: usize) -> Option<Frame> {
        let is_whole_bytes = start % 8 == 0 && end % 8 == 0;
        if matches!(self.link, Link::Swapped) && (is_whole_bytes || start / 8 == (end - 1) / 8) {
            let first_byte = self.at.bits.saturating_sub(end.next_multiple_of(8));
            Some(self.at.abs(first_byte + start % 8, end - start))
        } else {
            None
        }
    }
}
