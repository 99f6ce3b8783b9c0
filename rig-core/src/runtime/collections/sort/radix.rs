//! Sorting elements by their integers, in place.
//!
//! A pass divides the elements into buckets by the top bits of the range that their integers span, as in an
//! American flag sort. A bucket that fits on the stack is sorted there. Each pass takes `DIGIT` bits off the
//! range, so the time is linear in the length for a given width.

use crate::Rep;
use crate::collections::words::{Word, load, store};
use crate::collections::{PackedSliceMut, moves::HAS_LARGE_STACK, search::partition_point, stream::Stream};

const DIGIT: u32 = if HAS_LARGE_STACK { 8 } else { 4 };
const BUCKETS: usize = 1 << DIGIT;
/// The most elements that are sorted on the stack.
const LEAF: usize = if HAS_LARGE_STACK { 2048 } else { 32 };
/// A slice up to this long does not pay for clearing so large a buffer.
const SHORT: usize = 32;
/// How many elements are on their way to their buckets at once, so that their loads overlap.
const HAND: usize = 8;

pub(super) fn sort_words<T: Rep, W: Word>(slice: PackedSliceMut<'_, T>) {
    #[inline(never)]
    fn with_buffer<T: Rep, W: Word, const LEN: usize>(slice: PackedSliceMut<'_, T>) {
        sort(slice, &mut [W::default(); LEN]);
    }
    match slice.len() {
        _ if slice.as_slice().is_sorted_packed() => {}
        ..=SHORT => with_buffer::<T, W, SHORT>(slice),
        _ => with_buffer::<T, W, LEAF>(slice),
    }
}

fn sort<T: Rep, W: Word>(mut slice: PackedSliceMut<'_, T>, buffer: &mut [W]) {
    let len = slice.len();
    if let Some(words) = buffer.get_mut(..len) {
        load(slice.as_slice(), 0, words);
        words.sort_unstable();
        return store(&mut slice, 0, words);
    }
    let Some(digits) = Digits::<W>::of(&slice) else { return };
    distribute(&mut slice, digits);
    // The ends of the buckets are searched for, so that no level of the recursion keeps a table of them.
    while digits.shift > 0 && !slice.is_empty() {
        let digit = digits.get(word(&slice, 0));
        let (end, len) =
            (partition_point(slice.len(), |at| digits.get(word(&slice, at)) == digit), slice.len());
        sort(slice.slice_mut(..end), buffer);
        slice = slice.into_part(end..len);
    }
}

#[inline(always)]
fn word<T: Rep, W: Word>(slice: &PackedSliceMut<'_, T>, index: usize) -> W {
    W::truncate(slice.as_slice().word(index))
}

/// Which bucket an integer belongs in.
#[derive(Clone, Copy)]
struct Digits<W> {
    least: W,
    shift: u32,
}

impl<W: Word> Digits<W> {
    /// Those that spread the elements the widest, unless all are equal.
    fn of<T: Rep>(slice: &PackedSliceMut<'_, T>) -> Option<Self> {
        let (first, words): (W, _) = (word(slice, 0), (1..slice.len()).map(|index| word(slice, index)));
        let (least, most) =
            words.fold((first, first), |(least, most), word| (least.min(word), most.max(word)));
        let bits = (most - least).into().checked_ilog2()? + 1;
        Some(Self { least, shift: bits.saturating_sub(DIGIT) })
    }

    #[inline(always)]
    fn get(self, word: W) -> usize {
        ((word - self.least) >> self.shift).into() as usize % BUCKETS
    }
}

/// Puts the elements in the order of their digits.
#[inline(never)]
fn distribute<T: Rep, W: Word>(slice: &mut PackedSliceMut<'_, T>, digits: Digits<W>) {
    let slice = &mut slice.as_mut_slice();
    let (mut next, mut ends, mut total) = ([0; BUCKETS], [0; BUCKETS], 0);
    (0..slice.len()).for_each(|index| ends[digits.get(word(slice, index))] += 1);
    for (next, end) in next.iter_mut().zip(&mut ends) {
        (*next, total) = (total, total + *end);
        *end = total;
    }
    for (bucket, end) in ends.into_iter().enumerate() {
        // The hand is taken from the end of the bucket, and put back before the bucket fills up to there.
        if end - next[bucket] >= 2 * HAND {
            let mut hand = [W::default(); HAND];
            load(slice.as_slice(), end - HAND, &mut hand);
            while end - next[bucket] >= 2 * HAND {
                for word in &mut hand {
                    *word = place(slice, &mut next[digits.get(*word)], *word);
                }
            }
            store(slice, end - HAND, &hand);
        }
        while next[bucket] < end {
            let mut held = word(slice, next[bucket]);
            while digits.get(held) != bucket {
                held = place(slice, &mut next[digits.get(held)], held);
            }
            place(slice, &mut next[bucket], held);
        }
    }
}

/// Puts an integer in the `next` place of its bucket, and gives the one that was there.
#[inline(always)]
fn place<T: Rep, W: Word>(slice: &mut PackedSliceMut<'_, T>, next: &mut usize, new: W) -> W {
    let old = word(slice, *next);
    Stream::<T>::put_word(slice.bytes, slice.span.at(*next), new.into(), true);
    *next += 1;
    old
}
