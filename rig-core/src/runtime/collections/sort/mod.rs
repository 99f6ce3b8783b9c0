//! The sorts.

mod quick;
mod radix;

use super::words::with_word;
use super::{PackedSliceMut, shared::for_mutable, stream::Stream};
use crate::Rep;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::cmp::Ordering;
use radix::sort_words;

for_mutable!(
    /// Sorts the values in place, without an allocator. Equal values may change places.
    ///
    /// Where the type [keeps its order when packed](super#order), this is
    /// [`sort_packed`](Self::sort_packed), and unpacks nothing.
    pub fn sort_unstable(&mut self)
    where
        T: Ord,
    {
        if const { Stream::<T>::ASCENDS } { self.sort_packed() } else { self.sort_unstable_by(T::cmp) }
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
    /// It needs no `Ord`, and unpacks nothing. Where the type [keeps its order when packed](super#order),
    /// this is the order of the values, with floats by `total_cmp`. For any other type it still brings
    /// equal elements together. A type with ignored padding is first packed again, which clears that.
    pub fn sort_packed(&mut self) {
        sort_packed(self.as_mut_slice());
    }

    /// Sorts the values, and keeps equal ones in their order.
    ///
    /// Where the type [keeps its order when packed](super#order), this is
    /// [`sort_packed`](Self::sort_packed). Otherwise it takes memory as [`sort_by`](Self::sort_by) does.
    #[cfg(feature = "alloc")]
    pub fn sort(&mut self)
    where
        T: Ord,
    {
        // Equal values of such a type have the same bits, so no sort can show their order.
        if const { Stream::<T>::ASCENDS } {
            self.sort_packed();
        } else {
            sort_unpacked(self.as_mut_slice(), <[T]>::sort);
        }
    }

    /// Sorts the values by `compare`, and keeps equal ones in their order.
    ///
    /// It unpacks them all into a temporary `Vec`, which [`sort_unstable_by`](Self::sort_unstable_by) does
    /// not need. If `compare` panics, nothing changes.
    #[cfg(feature = "alloc")]
    pub fn sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        sort_unpacked(self.as_mut_slice(), |values| values.sort_by(compare));
    }

    /// [`sort_by`](Self::sort_by) the keys of the values.
    #[cfg(feature = "alloc")]
    pub fn sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        sort_unpacked(self.as_mut_slice(), |values| values.sort_by_key(key));
    }

    /// [`sort_by_key`](Self::sort_by_key), but it calls `key` at most once for each value.
    #[cfg(feature = "alloc")]
    pub fn sort_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        sort_unpacked(self.as_mut_slice(), |values| values.sort_by_cached_key(key));
    }
);

fn sort_packed<T: Rep>(mut slice: PackedSliceMut<'_, T>) {
    if const { !Stream::<T>::CANONICAL } {
        (0..slice.len()).for_each(|index| slice.update(index, |_| ()));
    }
    if const { Stream::<T>::IS_WORD } {
        with_word!(sort_words::<T>(slice));
    } else {
        quick::sort(slice, &mut quick::ByBits);
    }
}

#[cfg(feature = "alloc")]
fn sort_unpacked<T: Rep>(mut slice: PackedSliceMut<'_, T>, sort: impl FnOnce(&mut [T])) {
    if T::BITS == 0 {
        return;
    }
    let mut values = Vec::with_capacity(slice.len());
    slice.iter().for_each(|value| values.push(value));
    sort(&mut values);
    // A `Codec` may panic, so all are packed before any is written over.
    slice.copy_bits(super::PackedVec::from(values).as_slice());
}
