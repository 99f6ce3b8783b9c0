//! Iterators over runs of elements.

use super::PackedSlice;
use crate::runtime::value::Rep;
use core::{fmt, iter::FusedIterator, mem, ops::Range};

/// The runs of elements that `chunks`, `chunks_exact`, `rchunks` and `windows` give. Skipping takes
/// constant time.
///
/// ```
/// use rig_rep::PackedVec;
///
/// let numbers = PackedVec::<u8>::from([1, 2, 3, 4, 5]);
/// let pairs = numbers.chunks_exact(2);
/// assert!(pairs.remainder().iter().eq([5]));
/// assert!(pairs.map(|pair| pair.iter().sum::<u8>()).eq([3, 7]));
/// ```
#[must_use = "iterators do nothing unless consumed"]
pub struct Chunks<'a, T> {
    all: PackedSlice<'a, T>,
    /// How many elements are in no run, at the end.
    spare: usize,
    size: usize,
    step: usize,
    is_from_end: bool,
    /// The runs that are left.
    numbers: Range<usize>,
}

impl<'a, T: Rep> Chunks<'a, T> {
    #[inline]
    #[track_caller]
    pub(super) fn from_start(all: PackedSlice<'a, T>, size: usize) -> Self {
        Self { all, spare: 0, size, step: size, is_from_end: false, numbers: 0..count(all.len(), size) }
    }

    #[inline]
    #[track_caller]
    pub(super) fn from_end(all: PackedSlice<'a, T>, size: usize) -> Self {
        Self { is_from_end: true, ..Self::from_start(all, size) }
    }

    #[inline]
    #[track_caller]
    pub(super) fn exact(all: PackedSlice<'a, T>, size: usize) -> Self {
        let chunks = Self::from_start(all, size);
        Self { spare: all.len() % size, numbers: 0..all.len() / size, ..chunks }
    }

    #[inline]
    #[track_caller]
    pub(super) fn overlapping(all: PackedSlice<'a, T>, size: usize) -> Self {
        let chunks = Self::from_start(all, size);
        Self { step: 1, numbers: 0..all.len().saturating_sub(size - 1), ..chunks }
    }

    /// The elements that `chunks_exact` leaves over. For the other methods it is empty.
    #[inline]
    pub fn remainder(&self) -> PackedSlice<'a, T> {
        self.all.slice(self.all.len() - self.spare..)
    }

    #[inline]
    fn chunk(&self, number: usize) -> PackedSlice<'a, T> {
        let start = number * self.step;
        let len = self.all.len();
        let end = start + self.size.min(len - start);
        self.all.part(if self.is_from_end { len - end..len - start } else { start..end })
    }
}

/// How many runs of `size` it takes to cover `len` elements.
#[inline]
#[track_caller]
pub(super) fn count(len: usize, size: usize) -> usize {
    assert!(size != 0, "the size of a chunk or a window must not be zero");
    len.div_ceil(size)
}

impl<'a, T: Rep> Iterator for Chunks<'a, T> {
    type Item = PackedSlice<'a, T>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.numbers.next().map(|number| self.chunk(number))
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        self.numbers.nth(skipped).map(|number| self.chunk(number))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl<T: Rep> DoubleEndedIterator for Chunks<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.nth_back(0)
    }

    #[inline]
    fn nth_back(&mut self, skipped: usize) -> Option<Self::Item> {
        self.numbers.nth_back(skipped).map(|number| self.chunk(number))
    }
}

impl<T: Rep> ExactSizeIterator for Chunks<'_, T> {}

impl<T: Rep> FusedIterator for Chunks<'_, T> {}

impl<T> Clone for Chunks<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        Self { numbers: self.numbers.clone(), ..*self }
    }
}

impl<T: Rep + fmt::Debug> fmt::Debug for Chunks<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The runs of elements that `chunk_by` gives.
///
/// ```
/// use rig_rep::PackedVec;
///
/// let numbers = PackedVec::<u8>::from([7, 7, 7, 2, 9, 9]);
/// let runs = numbers.chunk_by(|a, b| a == b);
/// assert!(runs.map(|run| run.len()).eq([3, 1, 2]));
/// ```
#[must_use = "iterators do nothing unless consumed"]
pub struct ChunkBy<'a, T, F> {
    pub(super) rest: PackedSlice<'a, T>,
    pub(super) belong: F,
}

impl<'a, T: Rep, F: FnMut(&T, &T) -> bool> Iterator for ChunkBy<'a, T, F> {
    type Item = PackedSlice<'a, T>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (mut last, others) = self.rest.split_first()?;
        let chunk = self.rest;
        let end = others.iter().position(|next| {
            let before = mem::replace(&mut last, next);
            !(self.belong)(&before, &last)
        });
        let len = 1 + end.unwrap_or(others.len());
        self.rest = chunk.slice(len..);
        Some(chunk.slice(..len))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.rest.len().min(1), Some(self.rest.len()))
    }
}

impl<T: Rep, F: FnMut(&T, &T) -> bool> FusedIterator for ChunkBy<'_, T, F> {}

impl<T: Rep + fmt::Debug, F> fmt::Debug for ChunkBy<'_, T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ChunkBy").field("rest", &self.rest).finish_non_exhaustive()
    }
}
