//! The stable sorts, which sort the values in a `Vec`.

use crate::runtime::collections::{PackedSliceMut, PackedVec};
use crate::runtime::value::Rep;
use alloc::vec::Vec;
use core::mem;

/// Sorts `$slice` as `$sort` does a slice of entries. Each is a value, and its index if that is needed.
macro_rules! sort_unpacked {
    ($slice:expr, $sort:expr) => {
        if const { Stream::<T>::CANONICAL } {
            unpacked::sort_and_pack($slice, $sort)
        } else {
            unpacked::sort_and_move($slice, $sort)
        }
    };
}
pub(super) use sort_unpacked;

pub(super) fn sort_and_pack<T: Rep>(mut slice: PackedSliceMut<'_, T>, sort: impl FnOnce(&mut [(T, ())])) {
    if T::BITS == 0 {
        return;
    }
    let mut entries = Vec::with_capacity(slice.len());
    slice.iter().for_each(|value| entries.push((value, ())));
    sort(&mut entries);
    // A `Codec` may panic, so all are packed before any is written over.
    let mut sorted = PackedVec::with_capacity(slice.len());
    sorted.extend(entries.iter().map(|(value, ())| value));
    slice.copy_bits(sorted.as_slice());
}

/// For elements that may have bits which their values lack.
pub(super) fn sort_and_move<T: Rep>(mut slice: PackedSliceMut<'_, T>, sort: impl FnOnce(&mut [(T, usize)])) {
    let mut entries: Vec<_> = slice.iter().enumerate().map(|(index, value)| (value, index)).collect();
    sort(&mut entries);
    // Each cycle of the permutation is followed once. An entry that is in place gets its own index.
    for start in 0..entries.len() {
        let mut place = start;
        loop {
            let origin = mem::replace(&mut entries[place].1, place);
            if origin == start {
                break;
            }
            slice.swap(place, origin);
            place = origin;
        }
    }
}
