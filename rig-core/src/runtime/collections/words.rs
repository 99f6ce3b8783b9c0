//! Elements as plain integers, moved between a stream and the stack a block at a time.
//!
//! In a stream each write overlaps the one before, and reading such bytes stalls the processor. So work that
//! visits neighbours is done on a copy.

use super::iter::Slots;
use super::moves::HAS_LARGE_STACK;
use super::stream::Stream;
use super::window::Write;
use super::{PackedSlice, PackedSliceMut};
use crate::runtime::value::Rep;
use core::ops::{Shr, Sub};

/// An integer that holds an element.
pub(super) trait Word:
    Copy + Default + Ord + Into<u128> + Sub<Output = Self> + Shr<u32, Output = Self>
{
    fn truncate(word: u128) -> Self;
}

macro_rules! words {
    ($($int:ident)*) => {$(
        impl Word for $int {
            #[inline(always)]
            fn truncate(word: u128) -> Self {
                word as Self
            }
        }
    )*};
}
words!(u32 u64 u128);

/// Calls `$function::<$element, W>`, with the narrowest `Word` that holds the element.
macro_rules! with_word {
    ($function:ident::<$element:ty>($($argument:expr),*)) => {
        if const { <$element>::BITS <= 32 } {
            $function::<$element, u32>($($argument),*)
        } else if const { <$element>::BITS <= 64 } {
            $function::<$element, u64>($($argument),*)
        } else {
            $function::<$element, u128>($($argument),*)
        }
    };
}
pub(super) use with_word;

/// Folds the integers of the elements.
#[inline(always)]
pub(super) fn fold<T: Rep, W: Word, A>(
    slice: PackedSlice<'_, T>,
    first: A,
    mut step: impl FnMut(A, W) -> A,
) -> A {
    if const { Stream::<T>::WHOLE } {
        // A slot of whole bytes has only its own, and a window may be longer.
        return (0..slice.len()).fold(first, |sum, index| step(sum, W::truncate(slice.word(index))));
    }
    Slots::new(slice).fold(
        first,
        #[inline(always)]
        |sum, slot| step(sum, W::truncate(Stream::<T>::word(slot.bytes, slot.at))),
    )
}

/// Reads the integers of the elements from `start` on.
#[inline]
pub(super) fn load<T: Rep, W: Word>(slice: PackedSlice<'_, T>, start: usize, words: &mut [W]) {
    for (index, word) in words.iter_mut().enumerate() {
        *word = W::truncate(slice.word(start + index));
    }
}

/// Writes over the integers of the elements from `start` on.
#[inline]
pub(super) fn store<T: Rep, W: Word>(slice: &mut PackedSliceMut<'_, T>, start: usize, words: &[W]) {
    let bytes = &mut *slice.bytes;
    let at = slice.span.at(start);
    for (index, &word) in words.iter().enumerate() {
        Stream::<T>::put_word(bytes, at + index * T::BITS, word.into(), Write::InTurn);
    }
}

/// Reverses the elements, without running any of the user's code.
pub(super) fn reverse<T: Rep>(mut slice: PackedSliceMut<'_, T>) {
    if T::BITS == 0 {
        return;
    }
    let done = if const { Stream::<T>::NARROW } { with_word!(reverse_blocks::<T>(&mut slice)) } else { 0 };
    let len = slice.len();
    (done..len / 2).for_each(|index| slice.swap(index, len - 1 - index));
}

/// Reverses and exchanges whole blocks at both ends, and says how many elements those have at each.
fn reverse_blocks<T: Rep, W: Word>(slice: &mut PackedSliceMut<'_, T>) -> usize {
    const LEN: usize = if HAS_LARGE_STACK { 128 } else { 8 };
    let done = slice.len() / 2 / LEN * LEN;
    for low in (0..done).step_by(LEN) {
        let high = slice.len() - low - LEN;
        let mut blocks = [[W::default(); LEN]; 2];
        for (start, block) in [low, high].into_iter().zip(&mut blocks) {
            load(slice.as_slice(), start, block);
            block.reverse();
        }
        store(slice, low, &blocks[1]);
        store(slice, high, &blocks[0]);
    }
    done
}
