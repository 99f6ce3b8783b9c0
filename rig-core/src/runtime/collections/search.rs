//! Finding values, and telling whether they are in order.

use super::{PackedSlice, shared::for_all, stream::Stream};
use crate::Rep;
use crate::runtime::{bits, scratch};
use core::{cmp::Ordering, mem};

for_all!(
    /// Whether some value equals `value`.
    #[inline]
    pub fn contains(&self, value: &T) -> bool
    where
        T: PartialEq,
    {
        self.iter().any(|own| own == *value)
    }

    /// Finds `value` among sorted values. It gives the index of an equal one, or else the index at which
    /// inserting it would keep the order.
    ///
    /// It unpacks nothing where the type [keeps its order when packed](super#order).
    #[inline]
    pub fn binary_search(&self, value: &T) -> Result<usize, usize>
    where
        T: Ord,
    {
        if const { Stream::<T>::ASCENDS } {
            self.as_slice().search_packed(value)
        } else {
            self.binary_search_by(|own| own.cmp(value))
        }
    }

    /// [`binary_search`](Self::binary_search), where `compare` says how a value compares with the one sought.
    #[inline]
    pub fn binary_search_by(&self, mut compare: impl FnMut(&T) -> Ordering) -> Result<usize, usize> {
        let all = self.as_slice();
        search(all.len(), |index| compare(&all.value(index)))
    }

    /// [`binary_search`](Self::binary_search) for a key, among values that are sorted by theirs.
    #[inline]
    pub fn binary_search_by_key<K: Ord>(
        &self,
        sought: &K,
        mut key: impl FnMut(&T) -> K,
    ) -> Result<usize, usize> {
        self.binary_search_by(|own| key(own).cmp(sought))
    }

    /// The index of the first value that `is_before` refuses, where all that it accepts come first.
    #[inline]
    pub fn partition_point(&self, mut is_before: impl FnMut(&T) -> bool) -> usize {
        let all = self.as_slice();
        partition_point(all.len(), |index| is_before(&all.value(index)))
    }

    /// Whether no value is greater than the next.
    ///
    /// It unpacks nothing where the type [keeps its order when packed](super#order). The floats in such a
    /// type then compare by `total_cmp`.
    #[inline]
    pub fn is_sorted(&self) -> bool
    where
        T: PartialOrd,
    {
        if const { Stream::<T>::ASCENDS } {
            self.as_slice().is_sorted_packed()
        } else {
            self.iter().is_sorted()
        }
    }

    /// Whether `in_order` accepts each value with the next.
    #[inline]
    pub fn is_sorted_by(&self, in_order: impl FnMut(&T, &T) -> bool) -> bool {
        self.iter().is_sorted_by(in_order)
    }

    /// Whether no value's key is greater than the next one's.
    #[inline]
    pub fn is_sorted_by_key<K: PartialOrd>(&self, mut key: impl FnMut(&T) -> K) -> bool {
        self.iter().is_sorted_by_key(|value| key(&value))
    }
);

impl<'a, T: Rep> PackedSlice<'a, T> {
    /// The integer of the element at `index`, which exists and [is a word](Stream::IS_WORD).
    #[inline(always)]
    pub(super) fn word(self, index: usize) -> u128 {
        Stream::<T>::word(self.bytes, self.span.at(index))
    }

    /// Compares the integers of two elements, which exist.
    #[inline]
    pub(super) fn compare_packed(self, a: usize, b: usize) -> Ordering {
        Stream::<T>::compare((self.bytes, self.span.at(a)), (self.bytes, self.span.at(b)))
    }

    pub(super) fn is_sorted_packed(self) -> bool {
        if const { Stream::<T>::IS_WORD } {
            let mut last = 0;
            T::BITS == 0 || (0..self.len()).all(|index| mem::replace(&mut last, self.word(index)) <= last)
        } else {
            (1..self.len()).all(|index| self.compare_packed(index - 1, index).is_le())
        }
    }

    #[inline]
    fn search_packed(self, value: &T) -> Result<usize, usize> {
        if const { Stream::<T>::IS_WORD } {
            let sought = bits::to_raw(value);
            return search(self.len(), |index| self.word(index).cmp(&sought));
        }
        scratch::zeros::<T, _>(|sought| {
            Stream::replace(sought, 0, value);
            search(self.len(), |index| Stream::<T>::compare((self.bytes, self.span.at(index)), (sought, 0)))
        })
    }
}

#[inline]
fn search(len: usize, mut compare: impl FnMut(usize) -> Ordering) -> Result<usize, usize> {
    let end = partition_point(len, |index| compare(index).is_le());
    end.checked_sub(1).filter(|last| compare(*last).is_eq()).ok_or(end)
}

/// The first index below `len` that `is_before` refuses, or else `len`.
#[inline]
pub(super) fn partition_point(len: usize, mut is_before: impl FnMut(usize) -> bool) -> usize {
    // The answer is in `low..=low + open`. The steps depend on `len` alone, so the loop is predictable.
    let (mut low, mut open) = (0, len);
    while open > 0 {
        let step = open.div_ceil(2);
        low += step & usize::from(is_before(low + step - 1)).wrapping_neg();
        open -= step;
    }
    low
}
