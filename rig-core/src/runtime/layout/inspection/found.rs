//! The bits that a lookup has found, and how those of several nodes add up.

use crate::runtime::bits::Frame;
use crate::runtime::layout::descent::{Inner, Link, Stretch};
use crate::shared::arith::{bit_len, ones, shl, shr};

#[derive(Clone, Copy)]
pub(super) enum Found {
    Nothing,
    /// So many bits, from `start` up to `end`. The mask has those of them that are below the 128th.
    Bits {
        start: usize,
        end: usize,
        count: usize,
        mask: u128,
    },
    /// The field exists, but has no one range to itself.
    Unplaced,
}

impl Found {
    pub(super) const fn all(frame: Frame) -> Self {
        let Frame { at, bits, .. } = frame;
        Self::Bits { start: at, end: at + bits, count: bits, mask: shl(ones(bits), at) }
    }

    /// The bits `mask` of a frame.
    pub(super) const fn masked(frame: Frame, mask: u128) -> Self {
        match mask & ones(frame.bits) {
            0 => Self::Nothing,
            mask => Self::Bits {
                start: frame.at + mask.trailing_zeros() as usize,
                end: frame.at + bit_len(mask),
                count: mask.count_ones() as usize,
                mask: shl(mask, frame.at),
            },
        }
    }

    pub(super) const fn range(self) -> Option<(usize, usize)> {
        match self {
            Self::Bits { start, end, count, .. } if end - start == count => Some((start, end)),
            _ => None,
        }
    }

    /// For nodes that lie side by side.
    pub(super) const fn and(self, other: Self) -> Self {
        match (self, other) {
            (found, Self::Nothing) | (Self::Nothing, found) => found,
            (found, Self::Bits { count: 0, .. }) | (Self::Bits { count: 0, .. }, found) => found,
            (
                Self::Bits { start, end, count, mask },
                Self::Bits { start: other_start, end: other_end, count: other_count, mask: other_mask },
            ) => Self::Bits {
                start: if start < other_start { start } else { other_start },
                end: if end > other_end { end } else { other_end },
                count: count + other_count,
                mask: mask | other_mask,
            },
            _ => Self::Unplaced,
        }
    }

    /// For the arms of a choice.
    pub(super) const fn or(self, other: Self) -> Self {
        match (self, other, self.range(), other.range()) {
            (found, Self::Nothing, ..) | (Self::Nothing, found, ..) => found,
            (.., Some(range), Some(other)) if range.0 == other.0 && range.1 == other.1 => self,
            (Self::Bits { mask: mask @ 1.., .. }, Self::Bits { mask: other, .. }, None, None)
                if mask == other =>
            {
                self
            }
            _ => Self::Unplaced,
        }
    }

    /// Bits of an inner integer, as bits of the one around it. Unless it `gathers` them, a field whose bits
    /// do not stay together is unplaced.
    pub(super) const fn outside(self, inner: &Inner, gathers: bool) -> Self {
        match (inner.link, self, self.range()) {
            (Link::Same, ..) => self,
            (Link::Swapped | Link::Pieces(_), Self::Bits { mask: 1.., .. }, _) if gathers => {
                self.in_stretches(inner, gathers)
            }
            (Link::Pieces(_), _, Some(_)) => self.in_stretches(inner, gathers),
            (Link::Swapped, _, Some((start, end))) => match inner.mirrored(start, end) {
                Some(frame) => Self::all(frame),
                None => Self::Unplaced,
            },
            (Link::LowBits, _, Some((start, end))) if end <= inner.at.bits => {
                Self::all(inner.at.abs(start, end - start))
            }
            _ => self.unplaced(),
        }
    }

    /// What all the stretches of an inner integer have of it. The field exists, so that is never nothing.
    const fn in_stretches(self, inner: &Inner, gathers: bool) -> Self {
        let mut found = Self::Nothing;
        let mut index = 0;
        while let Some(stretch) = inner.stretch(index) {
            found = match self {
                Self::Bits { mask, .. } if gathers => {
                    found.and(Self::masked(stretch.to, shr(mask, stretch.from)))
                }
                _ => found.or(self.in_stretch(stretch)),
            };
            index += 1;
        }
        if matches!(found, Self::Nothing) { Self::Unplaced } else { found }
    }

    /// What is left of it in one stretch of its integer, as bits of the integer around that.
    pub(super) const fn in_stretch(self, Stretch { from, to }: Stretch) -> Self {
        let Some((start, end)) = self.range() else { return self.unplaced() };
        let low = start.saturating_sub(from);
        let high = end.saturating_sub(from);
        let high = if high < to.bits { high } else { to.bits };
        if low < high { Self::all(to.abs(low, high - low)) } else { Self::Nothing }
    }

    pub(super) const fn unplaced(self) -> Self {
        if matches!(self, Self::Nothing) { self } else { Self::Unplaced }
    }
}
