//! Finding values, and telling whether they are in order.

use super::PackedSlice;
use super::shared_methods::for_all;
use super::stream::Stream;
use crate::runtime::value::{Rep, entry, scratch};
use core::{cmp::Ordering, mem};

for_all!(
    /// Whether some value equals `value`.
    #[inline]
    pub fn contains(&self, value: &T) -> bool
    where
        T: PartialEq,
    {
        self.iter().any(|element| element == *value)
    }

    /// Finds `value` among sorted values. It gives the index of an equal one, or else the index at which
    /// inserting it would keep the order.
    ///
    /// Where the type [keeps its order when packed](super#order), it searches the bits, and unpacks only two
    /// values to confirm the place.
    ///
    /// ```
    /// use rig_rep::PackedVec;
    ///
    /// let primes = PackedVec::<u8>::from([2, 3, 5, 7]);
    /// assert_eq!(primes.binary_search(&5), Ok(2));
    /// assert_eq!(primes.binary_search(&6), Err(3));
    /// ```
    #[inline]
    pub fn binary_search(&self, value: &T) -> Result<usize, usize>
    where
        T: Ord,
    {
        let all = self.as_slice();
        let compare = |index| all.value(index).cmp(value);
        // A value that `validate` refuses may be sought, but has no bits.
        if const { Stream::<T>::ASCENDS } && value.__admits() {
            let end = all.count_packed_up_to(value);
            let last = end.checked_sub(1).map_or(Ordering::Less, compare);
            let is_confirmed = const { has_known_order::<T>() }
                || last.is_le() && (end == all.len() || compare(end).is_gt());
            if is_confirmed {
                return if last.is_eq() { Ok(end - 1) } else { Err(end) };
            }
        }
        search(all.len(), compare)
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
        self.binary_search_by(|value| key(value).cmp(sought))
    }

    /// The index of the first value that `is_before` refuses, where all that it accepts come first.
    #[inline]
    pub fn partition_point(&self, mut is_before: impl FnMut(&T) -> bool) -> usize {
        let all = self.as_slice();
        partition_point(all.len(), |index| is_before(&all.value(index)))
    }

    /// Whether no value is greater than the next.
    #[inline]
    pub fn is_sorted(&self) -> bool
    where
        T: PartialOrd,
    {
        if const { has_known_order::<T>() } {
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

/// Whether `Ord` is sure to agree with the packed integers. An `ordered` type, whose `Ord` may be any, is
/// big-endian. The other types that ascend are built in.
pub(super) const fn has_known_order<T: Rep>() -> bool {
    Stream::<T>::ASCENDS && !T::__FLAGS.format().is_big_endian()
}

impl<'a, T: Rep> PackedSlice<'a, T> {
    /// The integer of the element at `index`, which exists and [is a word](Stream::IS_WORD).
    #[inline(always)]
    pub(super) fn word(self, index: usize) -> u128 {
        Stream::<T>::word(self.bytes, self.span.at(index))
    }

    /// Compares the integers of two elements, which exist.
    #[inline]
    pub(super) fn compare_packed(self, a: usize, b: usize) -> Ordering {
        if const { Stream::<T>::IS_WORD } {
            return self.word(a).cmp(&self.word(b));
        }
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

    /// How many integers are at most that of `value`, if they ascend.
    #[inline]
    fn count_packed_up_to(self, value: &T) -> usize {
        if const { Stream::<T>::IS_WORD } {
            let sought = entry::to_raw(value);
            return partition_point(self.len(), |index| self.word(index) <= sought);
        }
        with_stream_of(value, |sought| {
            partition_point(self.len(), |index| self.compare_with(index, sought).is_le())
        })
    }

    /// Compares the integer of an element, which exists, with that of the first in `stream`.
    #[inline]
    pub(super) fn compare_with(self, index: usize, stream: &[u8]) -> Ordering {
        Stream::<T>::compare((self.bytes, self.span.at(index)), (stream, 0))
    }
}

/// Lends a stream that holds only `value`.
#[inline]
pub(super) fn with_stream_of<T: Rep, R>(value: &T, work: impl FnOnce(&[u8]) -> R) -> R {
    scratch::zeros::<T, _>(|stream| {
        Stream::replace(stream, 0, value);
        work(stream)
    })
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
    let mut low = 0;
    let mut open = len;
    while open > 0 {
        let step = open.div_ceil(2);
        low += step & usize::from(is_before(low + step - 1)).wrapping_neg();
        open -= step;
    }
    low
}
