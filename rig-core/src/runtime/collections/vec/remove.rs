//! Making a vector shorter.

use super::PackedVec;
use crate::runtime::collections::span::indices;
use crate::runtime::collections::stream::Stream;
use crate::runtime::collections::{PackedSlice, PackedSliceMut};
use crate::runtime::value::Rep;
use core::ops::{Range, RangeBounds};

impl<T: Rep> PackedVec<T> {
    /// Keeps at most the first `len` values. The capacity stays.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        if len < self.len() {
            self.span.len = len;
            Stream::<T>::end(&mut self.bytes, len * T::BITS);
        }
    }

    /// Removes every value. The capacity stays.
    #[inline]
    pub fn clear(&mut self) {
        self.truncate(0);
    }

    /// Removes the last value, if there is one.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let last = self.last()?;
        self.truncate(self.len() - 1);
        Some(last)
    }

    /// Removes the value at `index`, and moves those after it down.
    ///
    /// # Panics
    ///
    /// If `index` is past the end.
    #[track_caller]
    pub fn remove(&mut self, index: usize) -> T {
        let value = self.as_slice().expect(index);
        self.close(index..index + 1);
        value
    }

    /// Removes the value at `index` in constant time, by putting the last in its place.
    ///
    /// # Panics
    ///
    /// If `index` is past the end.
    #[track_caller]
    pub fn swap_remove(&mut self, index: usize) -> T {
        let value = self.as_slice().expect(index);
        let last = self.len() - 1;
        Stream::<T>::copy(&mut self.bytes, last * T::BITS, index * T::BITS);
        self.truncate(last);
        value
    }

    /// Moves the values from `at` on to a new vector.
    ///
    /// # Panics
    ///
    /// If `at` is greater than the length.
    #[must_use = "use `truncate` to drop the values"]
    #[track_caller]
    pub fn split_off(&mut self, at: usize) -> Self {
        let rest = Self::copy_of(self.split_at(at).1);
        self.truncate(at);
        rest
    }

    /// Removes the values in `range`, and gives them. They are all removed when the iterator is dropped,
    /// and only those that it gave were unpacked.
    ///
    /// # Panics
    ///
    /// If the range starts after its end, or ends after the last element.
    #[track_caller]
    pub fn drain(&mut self, range: impl RangeBounds<usize>) -> Drain<'_, T> {
        let indices = indices(range, self.len());
        Drain { vec: self, gap: indices.clone(), indices }
    }

    /// Removes the elements in `gap`.
    fn close(&mut self, gap: Range<usize>) {
        self.copy_within(gap.end.., gap.start);
        self.truncate(self.len() - gap.len());
    }

    /// Keeps only the values that `keep` accepts, in order. If it panics, those that it has not
    /// judged stay.
    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        self.sift(0, |all, _, index| keep(&all.as_slice().value(index)));
    }

    /// [`retain`](Self::retain), where `keep` may also change the values.
    pub fn retain_mut(&mut self, mut keep: impl FnMut(&mut T) -> bool) {
        self.sift(0, |all, _, index| {
            let mut value = all.as_slice().value(index);
            let is_kept = keep(&mut value);
            if is_kept {
                all.put(index, &value);
            }
            is_kept
        });
    }

    /// Removes each value that equals the one before it.
    pub fn dedup(&mut self)
    where
        T: PartialEq,
    {
        let Some(mut last) = self.first() else { return };
        self.sift(1, |all, _, index| {
            let value = all.as_slice().value(index);
            let is_repeat = value == last;
            if !is_repeat {
                last = value;
            }
            !is_repeat
        });
    }

    /// Removes each value that `is_repeat` accepts, given that value and then the last one that was kept.
    /// It may change both, for instance to add one to the other.
    pub fn dedup_by(&mut self, mut is_repeat: impl FnMut(&mut T, &mut T) -> bool) {
        let Some(mut last) = self.first() else { return };
        self.sift(1, |all, kept, index| {
            let mut value = all.as_slice().value(index);
            let is_repeat = is_repeat(&mut value, &mut last);
            all.put(kept - 1, &last);
            if !is_repeat {
                all.put(index, &value);
                last = value;
            }
            !is_repeat
        });
    }

    /// Removes each value whose key equals that of the one before it.
    pub fn dedup_by_key<K: PartialEq>(&mut self, mut key: impl FnMut(&mut T) -> K) {
        self.dedup_by(|value, last| key(value) == key(last));
    }

    /// Keeps the elements before `start`, and the others that `keep` accepts. It is given how many have been
    /// kept, and an index.
    fn sift(&mut self, start: usize, mut keep: impl FnMut(&mut PackedSliceMut<'_, T>, usize, usize) -> bool) {
        // The gap is closed on the way out, even by a panic.
        let Drain { vec, gap, .. } = &mut self.drain(start..start);
        let mut all = vec.as_mut_slice();
        for index in start..all.len() {
            if keep(&mut all, gap.start, index) {
                if gap.start < index {
                    Stream::<T>::copy(all.bytes, index * T::BITS, gap.start * T::BITS);
                }
                gap.start += 1;
            }
            gap.end += 1;
        }
    }
}

/// The values that [`PackedVec::drain`] removes. Skipping takes constant time.
///
/// ```
/// use rig_rep::PackedVec;
///
/// let mut numbers = PackedVec::<u8>::from([1, 2, 3, 4]);
/// assert!(numbers.drain(1..3).eq([2, 3]));
/// assert!(numbers.iter().eq([1, 4]));
/// ```
pub struct Drain<'a, T: Rep> {
    pub(super) vec: &'a mut PackedVec<T>,
    gap: Range<usize>,
    pub(super) indices: Range<usize>,
}

impl<T: Rep> Drain<'_, T> {
    /// The elements that it has not given yet, still packed.
    pub fn as_slice(&self) -> PackedSlice<'_, T> {
        self.vec.slice(self.indices.clone())
    }
}

impl<T: Rep> Drop for Drain<'_, T> {
    fn drop(&mut self) {
        self.vec.close(self.gap.clone());
    }
}
