//! Which elements of a buffer a slice has, and the checks on indices into them.

use super::stream::Stream;
use crate::runtime::value::Rep;
use core::marker::PhantomData;
use core::ops::{Bound, Range, RangeBounds};

/// A run of elements, in bytes that start where some element does.
pub(super) struct Span<T> {
    pub(super) len: usize,
    /// How many elements come before it in those bytes: fewer than a group.
    skipped: u8,
    /// Whether its stream ends with it, so that the rest of its last byte is zero.
    is_last: bool,
    of: PhantomData<fn() -> T>,
}

impl<T: Rep> Span<T> {
    /// All of a stream.
    #[inline(always)]
    pub(super) const fn whole(len: usize) -> Self {
        Self { len, skipped: 0, is_last: true, of: PhantomData }
    }

    /// The index in the bytes of its first element.
    #[inline(always)]
    pub(super) const fn first(self) -> usize {
        // This tells the optimiser that elements of whole bytes skip none.
        self.skipped as usize % Stream::<T>::GROUP
    }

    /// The position of an element, or of the end.
    #[inline(always)]
    pub(super) const fn at(self, index: usize) -> usize {
        (self.first() + index) * T::BITS
    }

    /// The position of an element that must exist.
    #[inline(always)]
    #[track_caller]
    pub(super) fn position(self, index: usize) -> usize {
        if index >= self.len {
            out_of_bounds(index, self.len);
        }
        self.at(index)
    }

    #[inline(always)]
    pub(super) const fn bits_of(self, indices: Range<usize>) -> Range<usize> {
        self.at(indices.start)..self.at(indices.end)
    }

    #[inline(always)]
    pub(super) const fn bits(self) -> Range<usize> {
        self.bits_of(0..self.len)
    }

    /// How many elements come before the last byte boundary at or before `index`, if it has one there.
    #[inline]
    pub(super) const fn boundary(self, index: usize) -> usize {
        index.saturating_sub((self.first() + index) % Stream::<T>::GROUP)
    }

    /// Whether its bytes hold no bit of another element.
    #[inline]
    pub(super) const fn is_stream(self) -> bool {
        self.len == 0 || self.first() == 0 && (self.is_last || self.len % Stream::<T>::GROUP == 0)
    }

    /// Some of its elements, and the byte that their span counts from.
    #[inline]
    pub(super) const fn part(self, indices: Range<usize>) -> (usize, Self) {
        let start = self.first() + indices.start;
        let skipped = start % Stream::<T>::GROUP;
        let is_last = self.is_last && indices.end == self.len;
        let part = Self { len: indices.end - indices.start, skipped: skipped as u8, is_last, ..self };
        ((start - skipped) * T::BITS / 8, part)
    }
}

impl<T> Clone for Span<T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Span<T> {}

/// The indices that `range` stands for among `len` elements. It panics where a slice would.
#[inline]
#[track_caller]
pub(super) fn indices(range: impl RangeBounds<usize>, len: usize) -> Range<usize> {
    let end = match range.end_bound() {
        Bound::Included(&last) if last < len => last + 1,
        Bound::Excluded(&end) if end <= len => end,
        Bound::Included(&end) | Bound::Excluded(&end) => out_of_range("end", end, len),
        Bound::Unbounded => len,
    };
    match range.start_bound() {
        Bound::Included(&start) if start <= end => start..end,
        Bound::Excluded(&before) if before < end => before + 1..end,
        Bound::Included(&start) | Bound::Excluded(&start) if start > len => out_of_range("start", start, len),
        Bound::Included(&start) => backwards(start, end),
        Bound::Excluded(&before) => backwards(before.saturating_add(1), end),
        Bound::Unbounded => 0..end,
    }
}

/// How many of `len` elements come from `index` on, which may be their end.
#[inline]
#[track_caller]
pub(super) fn remaining(index: usize, len: usize) -> usize {
    match len.checked_sub(index) {
        Some(remaining) => remaining,
        None => out_of_bounds(index, len),
    }
}

#[cold]
#[inline(never)]
#[track_caller]
fn out_of_bounds(index: usize, len: usize) -> ! {
    panic!("index out of bounds: the len is {len} but the index is {index}")
}

#[cold]
#[inline(never)]
#[track_caller]
fn out_of_range(side: &str, index: usize, len: usize) -> ! {
    panic!("range out of bounds: the len is {len} but the {side} index is {index}")
}

#[cold]
#[inline(never)]
#[track_caller]
fn backwards(start: usize, end: usize) -> ! {
    panic!("the range starts at {start} but ends at {end}")
}
