//! The codes and the keys of a type, and a leaf that is stored as one of them.

use crate::runtime::bits::{Frame, rank_of_char};
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::Coded;
use crate::runtime::layout::node::{Codes, Coding, Keys, Node};
use crate::runtime::layout::summary::Bounds;
use crate::shared::arith::{Count, ones};
use crate::shared::flags::Flags;

impl Layout {
    pub(crate) const fn codes(&self) -> Codes {
        if !self.flags.is_inhabited() {
            return Codes::counted(Count::ZERO);
        }
        let frame = Frame::raw(self);
        if let Some(scalar) = self.lone_scalar(frame) {
            return Codes::of_scalar(scalar);
        }
        let Bounds { low, high } = self.bounds(frame);
        match self.bits.saturating_sub(128) {
            0 => Codes::new(low, high, 0, self.bits),
            floor => Codes::counted(Count::up_to(high, floor)),
        }
    }

    /// They mean nothing unless the flags say that the type has an order.
    pub(crate) const fn keys(&self) -> Keys {
        match self.nodes {
            [Node::Scalar(scalar)] => Keys::of_scalar(scalar),
            _ if self.flags.has(Flags::BY_OCTETS) => Keys::of_octets(self.codes(), self.bits),
            _ => Keys::of_codes(self.codes(), self.bits),
        }
    }

    /// Whether it is plain, without trying them, that all patterns of a key's bits are well formed.
    pub(super) const fn has_every_key(&self) -> bool {
        match self.nodes {
            [Node::Scalar(scalar)] => {
                scalar.step == 1 && !scalar.has_hole_in(0, u128::MAX) && self.keys().count.odd == 1
            }
            _ => self.flags.has(Flags::BY_OCTETS),
        }
    }
}

impl Coded {
    /// Whether the number is the type's own [`integer`](Self::integer), less the zeros on top.
    pub(crate) const fn is_verbatim(&self) -> bool {
        match self.coding {
            Coding::Code => self.of.codes().are_verbatim(),
            Coding::Key => self.of.keys().are_verbatim(),
            Coding::Plain | Coding::Rank => false,
        }
    }

    /// Whether it is verbatim and no number in its bits is past the last, for a type that is not wide.
    pub(super) const fn is_any_integer(&self) -> bool {
        self.is_verbatim() && self.last() == ones(self.at.bits)
    }

    /// The highest number that a value has, for a type that is not wide.
    pub(super) const fn last(&self) -> u128 {
        match self.coding {
            Coding::Rank => rank_of_char(&char::MAX),
            Coding::Key => self.of.keys().last,
            Coding::Plain | Coding::Code => self.of.codes().last,
        }
    }

    /// The integer of the type that a code or a key stands for, unless it is past the last.
    pub(crate) const fn decode(&self, number: u128) -> Option<u128> {
        match self.coding {
            Coding::Key => self.of.keys().decode(number, true),
            _ => self.of.codes().decode(number, true),
        }
    }
}
