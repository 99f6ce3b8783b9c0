//! Sorting by the integers that the values pack to, and telling whether `Ord` agrees with the result.
//!
//! A derive cannot see whether `Ord` is derived too, so an `ordered` type is checked each time.

use super::quick;
use super::radix::sort_words;
use crate::runtime::collections::iter::Slots;
use crate::runtime::collections::search::{has_known_order, with_stream_of};
use crate::runtime::collections::stream::Stream;
use crate::runtime::collections::words::with_word;
use crate::runtime::collections::{PackedSlice, PackedSliceMut};
use crate::runtime::value::Rep;
use crate::runtime::value::packed::store::Store;
use core::mem;

pub(super) fn sort<T: Rep>(slice: PackedSliceMut<'_, T>) {
    if const { !Stream::<T>::CANONICAL } && !is_as_packed(slice.as_slice()) {
        quick::sort(slice, &mut quick::ByValue(packs_to_less));
    } else if const { Stream::<T>::IS_WORD } {
        with_word!(sort_words::<T>(slice));
    } else {
        quick::sort(slice, &mut quick::ByBits);
    }
}

/// Whether each element has the bits that packing its value gives.
fn is_as_packed<T: Rep>(slice: PackedSlice<'_, T>) -> bool {
    (0..slice.len())
        .all(|index| with_stream_of(&slice.value(index), |packed| slice.compare_with(index, packed).is_eq()))
}

fn packs_to_less<T: Rep>(a: &T, b: &T) -> bool {
    with_stream_of(a, |a| with_stream_of(b, |b| Stream::<T>::compare((a, 0), (b, 0)).is_lt()))
}

/// Says whether the values are now sorted. If not, they are in some other order.
pub(super) fn try_unstable<T: Rep + Ord>(mut slice: PackedSliceMut<'_, T>) -> bool {
    if const { needs_no_check::<T>() } {
        sort(slice);
        return true;
    }
    if slice.is_sorted() {
        return true;
    }
    sort(slice.as_mut_slice());
    has_only_order(slice.as_slice())
}

/// Says whether the values are now sorted, with equal ones in their order. If not, they have not moved.
#[cfg(feature = "alloc")]
pub(super) fn try_stable<T: Rep + Ord>(mut slice: PackedSliceMut<'_, T>) -> bool {
    if const { needs_no_check::<T>() } {
        return try_unstable(slice);
    }
    if slice.is_sorted() {
        return true;
    }

    let mut copy = crate::runtime::collections::PackedVec::from(slice.as_slice());
    sort(copy.as_mut_slice());
    let is_sorted = has_only_order(copy.as_slice());
    if is_sorted {
        slice.copy_bits(copy.as_slice());
    }
    is_sorted
}

const fn needs_no_check<T: Rep>() -> bool {
    T::BITS == 0 || has_known_order::<T>()
}

/// Whether each value is less than the next, or has the same bits. No other order is then sorted, so this is
/// also what a stable sort gives.
fn has_only_order<T: Rep + Ord>(slice: PackedSlice<'_, T>) -> bool {
    let Some(mut last) = slice.first() else { return true };
    let mut ascends_to = |value| mem::replace(&mut last, value) < last;
    if const { Stream::<T>::NARROW } {
        // A fold shares the load between the word and the value, and checks bounds once for a group.
        let mut word = slice.word(0);
        Slots::new(slice).fold(
            true,
            #[inline(always)]
            |holds, slot| {
                let is_repeat = mem::replace(&mut word, Stream::<T>::word(slot.bytes, slot.at)) == word;
                holds && (is_repeat || ascends_to(slot.value().0))
            },
        )
    } else {
        (1..slice.len())
            .all(|index| slice.compare_packed(index - 1, index).is_eq() || ascends_to(slice.value(index)))
    }
}
