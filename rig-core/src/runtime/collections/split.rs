//! Parts that can be changed at once. No two may share a byte, so they meet at byte boundaries.

use super::shared_methods::for_mutable;
use super::span::remaining;
use super::stream::Stream;
use super::{PackedSliceMut, chunks};
use crate::runtime::value::Rep;
use core::{fmt, iter::FusedIterator, mem, ops::Range};

for_mutable!(
    /// Splits the elements into `count` parts of nearly the same length, which threads can change at once.
    /// Each comes with the index of its first element.
    ///
    /// It works for any width and length. A cut moves by up to seven elements to reach a byte boundary,
    /// so a part of a short slice may be empty.
    ///
    /// # Panics
    ///
    /// If `count` is zero.
    #[inline]
    #[track_caller]
    pub fn parts_mut(&mut self, count: usize) -> PartsMut<'_, T> {
        assert!(count != 0, "the number of parts must not be zero");
        PartsMut { rest: self.as_mut_slice(), start: 0, numbers: 0..count }
    }

    /// The elements before `mid`, and the rest, to be changed at once.
    ///
    /// ```
    /// use rig_rep::{PackedVec, int::u4};
    ///
    /// let mut digits = PackedVec::from([1, 2, 3, 4].map(u4::new));
    /// let (mut front, back) = digits.split_at_mut(2);
    /// front.copy_from_packed(back.as_slice());
    /// assert_eq!(digits.as_bytes(), [0x43, 0x43]);
    ///
    /// assert!(digits.split_at_mut_checked(1).is_none()); // that is inside a byte
    /// ```
    ///
    /// # Panics
    ///
    /// If `mid` is greater than the length, or if the two would share a byte. They do not where `mid` is
    /// at either end, or the bits before it in the whole stream are whole bytes. Every eighth element
    /// of a stream will do, whatever the width.
    #[inline]
    #[track_caller]
    pub fn split_at_mut(&mut self, mid: usize) -> (PackedSliceMut<'_, T>, PackedSliceMut<'_, T>) {
        remaining(mid, self.len());
        self.as_mut_slice().into_halves(mid)
    }

    /// [`split_at_mut`](Self::split_at_mut), or `None` where that would panic.
    #[inline]
    pub fn split_at_mut_checked(
        &mut self,
        mid: usize,
    ) -> Option<(PackedSliceMut<'_, T>, PackedSliceMut<'_, T>)> {
        let all = self.as_mut_slice();
        all.can_split_at(mid).then(|| all.into_halves(mid))
    }

    /// Runs of `size` elements, to be changed at once. The last may be shorter.
    ///
    /// # Panics
    ///
    /// If `size` is zero, or if two runs would share a byte. None do where the slice starts a byte and
    /// `size * T::BITS` is a multiple of 8. For rows of any size, use [`slice_mut`](Self::slice_mut) on
    /// one at a time.
    #[inline]
    #[track_caller]
    pub fn chunks_mut(&mut self, size: usize) -> ChunksMut<'_, T> {
        let rest = self.as_mut_slice();
        // If the first two cuts are at byte boundaries, so are the rest.
        for number in 1..chunks::count(rest.len(), size).min(3) {
            rest.require_split_at(number * size);
        }
        ChunksMut { rest, size }
    }
);

impl<T: Rep> PackedSliceMut<'_, T> {
    #[inline]
    fn can_split_at(&self, mid: usize) -> bool {
        mid == self.len() || mid < self.len() && self.span.boundary(mid) == mid
    }

    #[inline]
    #[track_caller]
    fn require_split_at(&self, mid: usize) {
        assert!(
            self.can_split_at(mid),
            "element {mid} starts inside a byte, which two mutable slices cannot share. Cut at a multiple of {} \
             elements from the start of the whole, let `parts_mut` choose, or take one part at a time with `slice_mut`",
            Stream::<T>::GROUP,
        );
    }

    #[inline]
    #[track_caller]
    fn into_halves(self, mid: usize) -> (Self, Self) {
        self.require_split_at(mid);
        if mid == 0 {
            return (Self::default(), self);
        }
        if mid == self.len() {
            return (self, Self::default());
        }

        let (_, first) = self.span.part(0..mid);
        let (cut, second) = self.span.part(mid..self.len());
        let (before, after) = self.bytes.split_at_mut(cut);
        (Self { bytes: before, span: first }, Self { bytes: after, span: second })
    }

    #[inline]
    fn take_first(&mut self, len: usize) -> Self {
        let first;
        (first, *self) = mem::take(self).into_halves(len);
        first
    }
}

/// The parts that `parts_mut` gives, each with the index of its first element.
///
/// ```
/// use rig_rep::{PackedVec, int::u4};
///
/// let mut digits = PackedVec::from([u4::new(0); 8]);
/// std::thread::scope(|scope| {
///     for (start, mut part) in digits.parts_mut(2) {
///         scope.spawn(move || part.fill(u4::new(start as u8)));
///     }
/// });
/// assert_eq!(digits.as_bytes(), [0x00, 0x00, 0x44, 0x44]);
/// ```
#[must_use = "iterators do nothing unless consumed"]
pub struct PartsMut<'a, T> {
    rest: PackedSliceMut<'a, T>,
    start: usize,
    /// The parts that are left, of all.
    numbers: Range<usize>,
}

impl<'a, T: Rep> Iterator for PartsMut<'a, T> {
    type Item = (usize, PackedSliceMut<'a, T>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let done = self.numbers.next()? + 1;
        let count = self.numbers.end;
        let start = self.start;
        let left = self.rest.len();
        // Each cut is measured from the start of all, so that rounding does not add up.
        let end = ((start + left) as u128 * done as u128 / count as u128) as usize;
        let len = if done == count { left } else { self.rest.span.boundary(end - start) };
        self.start += len;
        Some((start, self.rest.take_first(len)))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

/// The runs of elements that `chunks_mut` gives.
///
/// ```
/// use rig_rep::{PackedVec, int::u4};
///
/// let mut digits = PackedVec::from([1, 2, 3, 4].map(u4::new));
/// for mut pair in digits.chunks_mut(2) {
///     pair.reverse();
/// }
/// assert_eq!(digits.as_bytes(), [0x12, 0x34]);
/// ```
#[must_use = "iterators do nothing unless consumed"]
pub struct ChunksMut<'a, T> {
    rest: PackedSliceMut<'a, T>,
    size: usize,
}

impl<'a, T: Rep> Iterator for ChunksMut<'a, T> {
    type Item = PackedSliceMut<'a, T>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let len = self.size.min(self.rest.len());
        (len > 0).then(|| self.rest.take_first(len))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = self.rest.len().div_ceil(self.size);
        (count, Some(count))
    }
}

impl<T: Rep> DoubleEndedIterator for ChunksMut<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let others = self.rest.take_first(self.len().checked_sub(1)? * self.size);
        Some(mem::replace(&mut self.rest, others))
    }
}

macro_rules! splitters {
    ($($name:ident)*) => {$(
        impl<T: Rep> ExactSizeIterator for $name<'_, T> {}

        impl<T: Rep> FusedIterator for $name<'_, T> {}

        impl<T: Rep + fmt::Debug> fmt::Debug for $name<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).field("rest", &self.rest).finish_non_exhaustive()
            }
        }
    )*};
}
splitters!(PartsMut ChunksMut);
