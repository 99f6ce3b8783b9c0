//! Reading elements, and borrowing some of them.

use super::iter::Slots;
use super::shared_methods::{for_all, for_all_lending};
use super::span::{indices, remaining};
use super::{ChunkBy, Chunks, Element, Iter, PackedSlice, Views};
use crate::runtime::bits::{Wide, narrow};
use crate::runtime::value::packed::store::Store;
use core::ops::RangeBounds;

for_all!(
    /// The number of elements.
    #[inline]
    pub const fn len(&self) -> usize {
        self.span.len
    }

    /// Whether there are no elements.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value at `index`, or `None` past the end.
    ///
    /// ```
    /// use rig_rep::PackedVec;
    ///
    /// let letters = PackedVec::from(['a', 'b']);
    /// assert_eq!(letters.get(1), Some('b'));
    /// assert_eq!(letters.get(2), None);
    /// ```
    #[inline]
    pub fn get(&self, index: usize) -> Option<T> {
        narrow!(Option, Self::get_wide, self, index)
    }

    #[inline(always)]
    fn get_wide(&self, index: usize) -> Option<Wide<T>> {
        // A loop can keep these in registers only if they are loaded before the test.
        let all = self.as_slice();
        if index < all.len() { Some(all.slot(index).value()) } else { None }
    }

    /// The first value, if there is one.
    #[inline]
    pub fn first(&self) -> Option<T> {
        self.get(0)
    }

    /// The last value, if there is one.
    #[inline]
    pub fn last(&self) -> Option<T> {
        self.get(self.len().checked_sub(1)?)
    }
);

macro_rules! lending {
    ($a:lifetime) => {
        /// The element at `index` with the getters of its fields, or `None` past the end.
        #[inline]
        pub fn view(&self, index: usize) -> Option<Element<$a, T>> {
            if index < self.len() { Some(Element::new(self.as_slice().slot(index))) } else { None }
        }

        /// The values, in order.
        #[inline]
        pub fn iter(&self) -> Iter<$a, T> {
            Iter(Slots::new(self.as_slice()))
        }

        /// The elements with the getters of their fields, to scan a field without unpacking the rest.
        #[inline]
        pub fn views(&self) -> Views<$a, T> {
            Views(Slots::new(self.as_slice()))
        }

        /// The elements in `range`, as `&vec[range]` is for a `Vec`. They may start and end inside a byte.
        ///
        /// ```
        /// use rig_rep::{PackedVec, int::u4};
        ///
        /// let digits = PackedVec::from([1, 2, 3, 4].map(u4::new));
        /// assert!(digits.slice(1..3).iter().map(u4::value).eq([2, 3]));
        /// ```
        ///
        /// # Panics
        ///
        /// If the range starts after its end, or ends after the last element.
        #[inline]
        #[track_caller]
        pub fn slice(&self, range: impl RangeBounds<usize>) -> PackedSlice<$a, T> {
            self.as_slice().part(indices(range, self.len()))
        }

        /// The elements before `mid`, and the rest.
        ///
        /// # Panics
        ///
        /// If `mid` is greater than the length.
        #[inline]
        #[track_caller]
        pub fn split_at(&self, mid: usize) -> (PackedSlice<$a, T>, PackedSlice<$a, T>) {
            let all = self.as_slice();
            let after = remaining(mid, self.len());
            (all.part(0..mid), all.part(mid..mid + after))
        }

        /// [`split_at`](Self::split_at), or `None` if `mid` is greater than the length.
        #[inline]
        pub fn split_at_checked(&self, mid: usize) -> Option<(PackedSlice<$a, T>, PackedSlice<$a, T>)> {
            (mid <= self.len()).then(|| self.split_at(mid))
        }

        /// The first value and the elements after it, if there is one.
        #[inline]
        pub fn split_first(&self) -> Option<(T, PackedSlice<$a, T>)> {
            Some((self.first()?, self.slice(1..)))
        }

        /// The last value and the elements before it, if there is one.
        #[inline]
        pub fn split_last(&self) -> Option<(T, PackedSlice<$a, T>)> {
            Some((self.last()?, self.slice(..self.len() - 1)))
        }

        /// Runs of `size` elements that do not overlap. The last may be shorter.
        ///
        /// # Panics
        ///
        /// If `size` is zero.
        #[inline]
        #[track_caller]
        pub fn chunks(&self, size: usize) -> Chunks<$a, T> {
            Chunks::from_start(self.as_slice(), size)
        }

        /// [`chunks`](Self::chunks), but a shorter run at the end is left as the
        /// [`remainder`](Chunks::remainder).
        ///
        /// # Panics
        ///
        /// If `size` is zero.
        #[inline]
        #[track_caller]
        pub fn chunks_exact(&self, size: usize) -> Chunks<$a, T> {
            Chunks::exact(self.as_slice(), size)
        }

        /// Runs of `size` elements from the end backwards. The last, which is at the start, may be shorter.
        ///
        /// # Panics
        ///
        /// If `size` is zero.
        #[inline]
        #[track_caller]
        pub fn rchunks(&self, size: usize) -> Chunks<$a, T> {
            Chunks::from_end(self.as_slice(), size)
        }

        /// Every run of `size` elements, each starting one element after the one before.
        ///
        /// # Panics
        ///
        /// If `size` is zero.
        #[inline]
        #[track_caller]
        pub fn windows(&self, size: usize) -> Chunks<$a, T> {
            Chunks::overlapping(self.as_slice(), size)
        }

        /// The longest runs in which `belong` accepts each value with the next.
        #[inline]
        pub fn chunk_by<F: FnMut(&T, &T) -> bool>(&self, belong: F) -> ChunkBy<$a, T, F> {
            ChunkBy { rest: self.as_slice(), belong }
        }
    };
}
for_all_lending!(lending);
