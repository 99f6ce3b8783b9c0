//! The sorts. Each moves an element with all its bits, so borrowed bytes keep their padding.

mod by_bits;
mod quick;
mod radix;
#[cfg(feature = "alloc")]
mod unpacked;

use super::shared_methods::for_mutable;
use super::stream::Stream;
use core::cmp::Ordering;
#[cfg(feature = "alloc")]
use unpacked::sort_unpacked;

for_mutable!(
    /// Sorts the values in place, without an allocator. Equal values may change places.
    ///
    /// Where the type [keeps its order when packed](super#order), it first tries
    /// [`sort_packed`](Self::sort_packed). If `Ord` panics, the same values remain, in some order.
    ///
    /// ```
    /// use rig_rep::PackedVec;
    ///
    /// let mut numbers = PackedVec::<i8>::from([3, -1, 2]);
    /// numbers.sort_unstable();
    /// assert!(numbers.iter().eq([-1, 2, 3]));
    /// ```
    pub fn sort_unstable(&mut self)
    where
        T: Ord,
    {
        let is_done = const { Stream::<T>::ASCENDS } && by_bits::try_unstable(self.as_mut_slice());
        if !is_done {
            quick::sort(self.as_mut_slice(), &mut quick::ByValue(T::lt));
        }
    }

    /// Sorts the values by `compare`, in place and without an allocator. Equal values may change places.
    ///
    /// It takes *O*(*n* log *n*) time at worst. If `compare` panics or is not a total order, the same
    /// values remain, in some order.
    pub fn sort_unstable_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        quick::sort(self.as_mut_slice(), &mut quick::ByValue(|a: &T, b: &T| compare(a, b).is_lt()));
    }

    /// [`sort_unstable_by`](Self::sort_unstable_by) the keys of the values.
    pub fn sort_unstable_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        quick::sort(self.as_mut_slice(), &mut quick::ByValue(|a: &T, b: &T| key(a) < key(b)));
    }

    /// Sorts the elements by the unsigned integer that each packs to, in place and without an allocator.
    ///
    /// It calls no `Ord`. Where the type [keeps its order when packed](super#order), this is the order that
    /// `derive(Ord)` gives, with floats by `total_cmp`. For any other type it still brings equal elements
    /// together. Ignored padding plays no part.
    ///
    /// ```
    /// use rig_rep::PackedVec;
    ///
    /// let mut numbers = PackedVec::<i8>::from([3, -1, 2]);
    /// numbers.sort_packed();
    /// assert!(numbers.iter().eq([2, 3, -1])); // -1 packs to 0xff
    /// ```
    pub fn sort_packed(&mut self) {
        by_bits::sort(self.as_mut_slice());
    }

    /// Sorts the values, and keeps equal ones in their order.
    ///
    /// Where the type [keeps its order when packed](super#order), it first tries
    /// [`sort_packed`](Self::sort_packed), on a packed copy if the type is `ordered`. Otherwise it takes
    /// memory as [`sort_by`](Self::sort_by) does. If `Ord` panics, nothing changes.
    #[cfg(feature = "alloc")]
    pub fn sort(&mut self)
    where
        T: Ord,
    {
        let is_done = const { Stream::<T>::ASCENDS } && by_bits::try_stable(self.as_mut_slice());
        if !is_done {
            sort_unpacked!(self.as_mut_slice(), |entries| entries.sort());
        }
    }

    /// Sorts the values by `compare`, and keeps equal ones in their order.
    ///
    /// It unpacks them all into a temporary `Vec`, which [`sort_unstable_by`](Self::sort_unstable_by) does
    /// not need. If `compare` panics, nothing changes.
    #[cfg(feature = "alloc")]
    pub fn sort_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        sort_unpacked!(self.as_mut_slice(), |entries| entries.sort_by(|(a, _), (b, _)| compare(a, b)));
    }

    /// [`sort_by`](Self::sort_by) the keys of the values.
    #[cfg(feature = "alloc")]
    pub fn sort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        sort_unpacked!(self.as_mut_slice(), |entries| entries.sort_by_key(|(value, _)| key(value)));
    }

    /// [`sort_by_key`](Self::sort_by_key), but it calls `key` at most once for each value.
    #[cfg(feature = "alloc")]
    pub fn sort_by_cached_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        sort_unpacked!(self.as_mut_slice(), |entries| entries.sort_by_cached_key(|(value, _)| key(value)));
    }
);
