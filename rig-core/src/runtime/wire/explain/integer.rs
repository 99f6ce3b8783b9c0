//! The integers that the parts of a `Rep` lie in, and where their bits are in the input.

use super::line::Spot;
use crate::runtime::bits::Frame;
use crate::runtime::layout::descent::{Inner, Link};
use crate::shared::arith::{ones, shl, slice};

/// One of any width.
#[derive(Clone, Copy)]
pub(super) enum Integer<'i> {
    /// These bytes, which begin at that offset of the input.
    Stored { bytes: &'i [u8], offset: usize, is_big: bool },
    /// One whose stretches lie in `outer`. Above them is a digit, which was worked out from some bits there.
    Inner { inner: &'i Inner, digit: Option<(u128, Frame)>, outer: &'i Integer<'i> },
    /// One that was worked out from the bits `at` of `outer`.
    Decoded { value: u128, at: Frame, outer: &'i Integer<'i> },
}

impl<'i> Integer<'i> {
    /// The integer that the nodes of `inner` lie in.
    #[inline]
    pub(super) const fn inside(&'i self, inner: &'i Inner, digit: Option<(u128, Frame)>) -> Self {
        if matches!(inner.link, Link::Same) { *self } else { Self::Inner { inner, digit, outer: self } }
    }

    /// The bits of a frame, or its lowest 128.
    #[inline]
    pub(super) fn get(&self, frame: Frame) -> u128 {
        let frame = frame.abs(0, frame.bits.min(128));
        let mut value = 0;
        match *self {
            Self::Stored { bytes, is_big, .. } => {
                for_each_byte(bytes.len(), is_big, frame, |index, shift, done, bits| {
                    value |= shl(slice(bytes[index].into(), shift, bits), done);
                });
            }
            Self::Inner { inner, digit, outer } => {
                for_each_stretch(inner, frame, |to, done| value |= shl(outer.get(to), done));
                let top = digit.map_or(0, |(digit, _)| shl(digit, inner.at.bits));
                value |= slice(top, frame.at, frame.bits);
            }
            Self::Decoded { value: all, .. } => value = slice(all, frame.at, frame.bits),
        }
        value
    }

    /// Adds the bits of the input that decide those of a frame.
    #[inline]
    pub(super) fn mark(&self, frame: Frame, spot: &mut Spot) {
        match *self {
            Self::Stored { bytes, offset, is_big } => {
                for_each_byte(bytes.len(), is_big, frame, |index, shift, _, bits| {
                    spot.add(offset + index, shl(ones(bits), shift) as u8);
                });
            }
            Self::Inner { inner, digit, outer } => {
                for_each_stretch(inner, frame, |to, _| outer.mark(to, spot));
                if let Some((_, at)) = digit.filter(|_| frame.at + frame.bits > inner.at.bits) {
                    outer.mark(at, spot);
                }
            }
            Self::Decoded { at, outer, .. } => outer.mark(at, spot),
        }
    }

    /// The same for the bits `mask` of the frame.
    #[inline]
    pub(super) fn mark_masked(&self, frame: Frame, mask: u128, spot: &mut Spot) {
        let mut left = mask & ones(frame.bits);
        while left != 0 {
            let start = left.trailing_zeros() as usize;
            let bits = (left >> start).trailing_ones() as usize;
            self.mark(frame.abs(start, bits), spot);
            left &= !ones(start + bits);
        }
    }

    #[inline]
    pub(super) fn spot(&self, frame: Frame) -> Spot {
        let mut spot = Spot::NOWHERE;
        self.mark(frame, &mut spot);
        spot
    }
}

/// Visits each of `len` bytes that a frame touches, with its index, the lowest of its bits in the frame, how
/// many of the frame's lie below that, and how many lie in the byte.
#[inline]
fn for_each_byte(len: usize, is_big: bool, frame: Frame, mut visit: impl FnMut(usize, usize, usize, usize)) {
    let mut done = 0;
    while done < frame.bits && frame.at.saturating_add(done) / 8 < len {
        let bit = frame.at + done;
        let bits = (8 - bit % 8).min(frame.bits - done);
        visit(if is_big { len - 1 - bit / 8 } else { bit / 8 }, bit % 8, done, bits);
        done += bits;
    }
}

/// Visits each stored stretch of a frame of an inner integer, with how many of the frame's bits lie below it.
#[inline]
fn for_each_stretch(inner: &Inner, frame: Frame, mut visit: impl FnMut(Frame, usize)) {
    let mut done = 0;
    while done < frame.bits {
        let Some(to) = inner.stretch_from(frame.at + done) else {
            done += 1;
            continue;
        };
        let bits = to.bits.min(frame.bits - done);
        visit(to.abs(0, bits), done);
        done += bits;
    }
}
