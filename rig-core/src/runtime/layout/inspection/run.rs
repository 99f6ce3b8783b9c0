//! A run of bits with one job, and the variants that were chosen on the way to it.

use super::content::Content;
use crate::runtime::layout::descent::Stretch;
use crate::runtime::layout::node::Arm;

/// A run of bits with one job.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) start: usize,
    pub(super) end: usize,
    /// A value in it is that of the whole run, before any of it was cut off.
    pub(super) content: Content,
    /// Which bit of the whole run `start` is, if some of it was cut off.
    pub(super) from: Option<usize>,
    pub(super) swapped: bool,
    pub(super) type_name: &'static str,
    /// The arms of a choice, or one for an array.
    pub(super) ways: &'static [Arm],
}

/// The way to take at each of the first `depth` choices and arrays, outermost lowest.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    digits: u128,
    weight: u128,
    depth: usize,
}

impl Selection {
    pub(super) const NONE: Self = Self { digits: 0, weight: 1, depth: 0 };

    pub(super) fn then(self, index: usize, count: usize) -> Option<Self> {
        let weight = self.weight.checked_mul(count as u128)?;
        Some(Self { digits: self.digits + self.weight * index as u128, weight, depth: self.depth + 1 })
    }

    /// The way to take at the next choice, and the rest of the selection.
    pub(super) fn take(self, count: usize) -> Option<(usize, Self)> {
        let depth = self.depth.checked_sub(1)?;
        let digits = self.digits.checked_div(count as u128)?;
        Some(((self.digits % count as u128) as usize, Self { digits, depth, ..self }))
    }
}

impl Run {
    pub(super) fn new(start: usize, bits: usize, content: Content) -> Self {
        Self { start, end: start + bits, content, from: None, swapped: false, type_name: "", ways: &[] }
    }

    /// What is left of it in a stretch of its integer, as bits of the integer around that.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn outside(mut self, Stretch { from, to }: Stretch) -> Self {
        let low = self.start.max(from);
        let high = self.end.min(from + to.bits);
        if low != self.start || high != self.end {
            self.from = Some(self.from.unwrap_or(0) + low - self.start);
        }
        Self { start: low - from + to.at, end: high - from + to.at, ..self }
    }
}
