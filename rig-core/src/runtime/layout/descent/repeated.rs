//! Where the elements of an array and the digits of a number lie.

use super::inner::Inner;
use crate::runtime::bits::{Frame, Radix, Span};
use crate::runtime::layout::node::{Digit, Node};

/// Elements side by side.
#[derive(Clone, Copy)]
pub(crate) struct Array {
    pub(crate) at: Frame,
    /// Whether the first element is the lowest, whatever the bit order.
    pub(crate) is_absolute: bool,
    pub(crate) stride: usize,
    pub(crate) len: usize,
    pub(crate) nodes: &'static [Node],
}

impl Array {
    pub(crate) const fn element(&self, index: usize) -> Frame {
        self.at.sub(Span { offset: index * self.stride, width: self.stride, absolute: self.is_absolute })
    }

    /// The index of the element that is `rank` from the lowest.
    pub(crate) const fn index_of(&self, rank: usize) -> usize {
        if self.is_absolute || !self.at.format.is_msb_first() { rank } else { self.len - 1 - rank }
    }
}

/// `bias` plus a mixed-radix number, with the first digit lowest.
#[derive(Clone, Copy)]
pub(crate) struct Number {
    pub(crate) at: Frame,
    pub(crate) bias: u128,
    pub(crate) digits: &'static [Digit],
    /// The frame in which the digits' low bits and carries count.
    pub(super) around: Frame,
}

impl Number {
    /// The integer that one of its digits is the top of.
    pub(crate) const fn integer(&self, digit: &Digit) -> Inner {
        Inner::low_bits(digit.nodes, self.around.fresh(digit.width), self.around.sub(digit.low))
    }

    /// The bits that are shifted back into the number once this digit is taken.
    pub(crate) const fn carry(&self, digit: &Digit) -> Frame {
        self.around.sub(digit.carry)
    }
}

/// An array whose elements, each an integer of `width` bits, have their tops as digits.
#[derive(Clone, Copy)]
pub(crate) struct Powers<'a> {
    pub(crate) at: Frame,
    pub(crate) radix: &'a Radix,
    pub(super) width: usize,
    pub(super) nodes: &'static [Node],
}

impl Powers<'_> {
    pub(crate) const fn element(&self, index: usize) -> Inner {
        Inner::low_bits(self.nodes, self.at.fresh(self.width), self.radix.low(self.at, index))
    }

    /// The block of digits that has an element's, and its count of values.
    pub(crate) const fn block(&self, index: usize) -> (Frame, u128) {
        self.radix.block(self.at, index)
    }

    /// The plain array that it is, if it has no digits.
    pub(crate) const fn as_array(&self) -> Option<Array> {
        let Radix { len, spill, radix, .. } = *self.radix;
        if radix == 1 || len == 0 {
            Some(Array { at: self.at, is_absolute: true, stride: spill, len, nodes: self.nodes })
        } else {
            None
        }
    }
}
