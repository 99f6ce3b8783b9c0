//! What an outer type needs to know of a nested one, so that it need not walk that type's nodes.

use super::Layout;
use super::scalar::Scalar;
use crate::runtime::bits::Frame;
use crate::shared::flags::Flags;
use crate::shared::format::{Endian, Format, Order};

/// The facts about a type, worked out once from its own nodes and the summaries of its fields.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// Whether every word is known to be valid, leaving aside the user's own code.
    pub(super) accepts_all: bool,
    /// Whether the bit order moves a part, for each choice of the parts that count.
    pub(super) follows_order: [bool; 3],
    /// Whether all its bits state the other byte order: than little-endian, and than big-endian.
    pub(super) overrules_endian: [bool; 2],
    /// For each of [`Layout::formats`].
    pub(super) placed: [Placed; FORMATS.len()],
}

/// The facts that depend on the format that the type lies in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placed {
    pub(super) bounds: Bounds,
    /// The number that takes all its bits, if one does.
    pub(super) scalar: Option<&'static Scalar>,
    /// Bit `n` is set if its lowest bit may be bit `n` of a byte.
    pub(super) offsets: u8,
}

/// Bounds on the top 128 bits of a type's integer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub(super) low: u128,
    pub(super) high: u128,
}

/// The first two are those in which the bit order follows the byte order.
const FORMATS: [Format; 4] = [
    Format::LITTLE,
    Format::BIG,
    Format { endian: Endian::Big, order: Order::LsbFirst },
    Format { endian: Endian::Little, order: Order::MsbFirst },
];

const fn index_of(format: Format) -> usize {
    let mut index = 0;
    while FORMATS[index].endian as u8 != format.endian as u8
        || FORMATS[index].order as u8 != format.order as u8
    {
        index += 1;
    }
    index
}

impl Layout {
    /// The formats that the type can lie in. Byte order alone tells only on a part that states its own.
    pub(super) const fn formats(&self) -> &[Format] {
        match &self.stated {
            Some(stated) => core::slice::from_ref(stated),
            None if self.flags.has(Flags::WORD) => core::slice::from_ref(&FORMATS[index_of(self.format())]),
            None => FORMATS.split_at(if self.flags.has(Flags::PINNED) { 4 } else { 2 }).0,
        }
    }

    /// Its summary, if it has one and is given exactly its own width.
    pub(super) const fn summary_in(&self, frame: Frame) -> Option<&'static Placed> {
        let Some(summary) = self.summary else { return None };
        let index = match self.stated {
            _ if frame.bits != self.bits => return None,
            Some(_) => 0,
            None if self.flags.has(Flags::WORD) => 0,
            None if self.flags.has(Flags::PINNED) => index_of(frame.format),
            None => index_of(if frame.format.is_msb_first() { Format::BIG } else { Format::LITTLE }),
        };
        Some(&summary.placed[index])
    }
}
