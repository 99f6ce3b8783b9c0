//! Sorting elements by their integers, in place.
//!
//! A pass divides the elements into buckets by the top bits of the range that their integers span, as in an
//! American flag sort. A bucket that fits on the stack is sorted there. Each pass takes some bits off the
//! range, so the time is linear in the length for a given width.

use crate::runtime::collections::moves::HAS_LARGE_STACK;
use crate::runtime::collections::search::partition_point;
use crate::runtime::collections::stream::Stream;
use crate::runtime::collections::window::Write;
use crate::runtime::collections::words::{Word, fold, load, store};
use crate::runtime::collections::{PackedSlice, PackedSliceMut};
use crate::runtime::value::Rep;

/// The most buckets of a pass in place.
const BUCKETS: usize = if HAS_LARGE_STACK { 256 } else { 16 };
/// The most elements that are sorted on the stack.
const LEAF: usize = if HAS_LARGE_STACK { 2048 } else { SHORT };
/// Up to this many are sorted by comparisons alone.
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
        // A short slice does not pay for clearing a large buffer.
        ..=SHORT => with_buffer::<T, W, SHORT>(slice),
        _ => with_buffer::<T, W, LEAF>(slice),
    }
}

fn sort<T: Rep, W: Word>(mut slice: PackedSliceMut<'_, T>, buffer: &mut [W]) {
    let len = slice.len();
    if len <= SHORT {
        load(slice.as_slice(), 0, &mut buffer[..len]);
        buffer[..len].sort_unstable();
        return store(&mut slice, 0, &buffer[..len]);
    }

    let Some(range) = Buckets::<W>::spanning(slice.as_slice()) else { return };
    if let Some(words) = buffer.get_mut(..len) {
        sort_into(slice.as_slice(), range, words);
        return store(&mut slice, 0, words);
    }

    // Each bucket has a fixed cost, so there are only enough for most of them to fit on the stack.
    let buckets = range.at_most((len / (LEAF / 8)).clamp(BUCKETS / 8, BUCKETS));
    distribute(slice.as_mut_slice(), buckets);

    // The ends of the buckets are searched for, so that no level of the recursion keeps a table of them.
    while buckets.shift > 0 && !slice.is_empty() {
        let rest = slice.as_slice();
        let len = slice.len();
        let bucket = buckets.index_of(word(rest, 0));
        let end = partition_point(len, |index| buckets.index_of(word(rest, index)) == bucket);
        sort(slice.slice_mut(..end), buffer);
        slice = slice.into_part(end..len);
    }
}

#[inline(always)]
fn word<T: Rep, W: Word>(slice: PackedSlice<'_, T>, index: usize) -> W {
    W::truncate(slice.word(index))
}

/// Equal parts of a range of integers.
#[derive(Clone, Copy)]
struct Buckets<W> {
    least: W,
    /// The width of the greatest integer, less the least.
    bits: u32,
    shift: u32,
}

impl<W: Word> Buckets<W> {
    /// A bucket for each integer from the least of the elements to the greatest, unless those are equal.
    fn spanning<T: Rep>(slice: PackedSlice<'_, T>) -> Option<Self> {
        let first: W = word(slice, 0);
        let (least, most) =
            fold(slice, (first, first), |(least, most), word: W| (least.min(word), most.max(word)));
        Some(Self { least, bits: (most - least).into().checked_ilog2()? + 1, shift: 0 })
    }

    /// The same range in no more buckets than this.
    fn at_most(self, count: usize) -> Self {
        Self { shift: self.bits.saturating_sub(count.ilog2()), ..self }
    }

    fn count(self) -> usize {
        1 << (self.bits - self.shift)
    }

    #[inline(always)]
    fn index_of(self, word: W) -> usize {
        ((word - self.least) >> self.shift).into() as usize
    }
}

/// Sorts a copy of the elements into `words`, through about as many buckets as there are elements.
#[inline(never)]
fn sort_into<T: Rep, W: Word>(slice: PackedSlice<'_, T>, range: Buckets<W>, words: &mut [W]) {
    let buckets = range.at_most(words.len().next_power_of_two());
    let next = &mut [0u16; LEAF];
    fold(slice, (), |(), word| next[buckets.index_of(word) % LEAF] += 1);

    // Each count becomes the index at which its bucket starts.
    let mut total = 0;
    let mut fullest = 0;
    for next in &mut next[..buckets.count()] {
        let count = *next;
        *next = total;
        total += count;
        fullest = fullest.max(count);
    }

    fold(slice, (), |(), word| {
        let next = &mut next[buckets.index_of(word) % LEAF];
        words[usize::from(*next)] = word;
        *next += 1;
    });
    if buckets.shift == 0 {
        return;
    }

    // Only a crowded bucket is sorted on its own.
    if usize::from(fullest) > SHORT / 2 {
        let mut start = 0;
        for end in next[..buckets.count()].iter().map(|end| usize::from(*end)) {
            if end - start > SHORT / 2 {
                words[start..end].sort_unstable();
            }
            start = end;
        }
    }
    sort_nearly_sorted(words);
}

/// An insertion sort. Most words move by two places at most, and that much takes no branch.
fn sort_nearly_sorted<W: Word>(words: &mut [W]) {
    let mut second = words[0].min(words[1]);
    let mut greatest = words[0].max(words[1]);
    for index in 2..words.len() {
        let new = words[index];
        let lesser = new.min(second);
        let middle = new.max(second);
        second = middle.min(greatest);
        greatest = middle.max(greatest);

        let mut hole = index - 2;
        while hole > 0 && words[hole - 1] > lesser {
            words[hole] = words[hole - 1];
            hole -= 1;
        }
        words[hole] = lesser;
    }
    let last = words.len() - 1;
    words[last - 1] = second;
    words[last] = greatest;
}

/// Puts the elements in the order of their buckets.
#[inline(never)]
fn distribute<T: Rep, W: Word>(mut slice: PackedSliceMut<'_, T>, buckets: Buckets<W>) {
    let slice = &mut slice;
    let bucket_of = |word| buckets.index_of(word) % BUCKETS;

    // Each count becomes the index at which its bucket ends.
    let mut next = [0; BUCKETS];
    let mut ends = [0; BUCKETS];
    fold(slice.as_slice(), (), |(), word| ends[bucket_of(word)] += 1);
    let mut total = 0;
    for (next, end) in next.iter_mut().zip(&mut ends) {
        *next = total;
        total += *end;
        *end = total;
    }

    // A hand is taken from the end of a bucket, and put back before the bucket fills up to there.
    for (bucket, &end) in ends.iter().enumerate() {
        if end - next[bucket] >= 2 * HAND {
            let mut hand = [W::default(); HAND];
            load(slice.as_slice(), end - HAND, &mut hand);
            while end - next[bucket] >= 2 * HAND {
                for word in &mut hand {
                    *word = place(slice, &mut next[bucket_of(*word)], *word);
                }
            }
            store(slice, end - HAND, &hand);
        }
    }

    // The rest follow their cycles one at a time.
    for (bucket, &end) in ends.iter().enumerate() {
        while next[bucket] < end {
            let mut held = word(slice.as_slice(), next[bucket]);
            while bucket_of(held) != bucket {
                held = place(slice, &mut next[bucket_of(held)], held);
            }
            place(slice, &mut next[bucket], held);
        }
    }
}

/// Puts an integer in the `next` place of its bucket, and gives the one that was there.
#[inline(always)]
fn place<T: Rep, W: Word>(slice: &mut PackedSliceMut<'_, T>, next: &mut usize, new: W) -> W {
    let old = word(slice.as_slice(), *next);
    Stream::<T>::put_word(slice.bytes, slice.span.at(*next), new.into(), Write::Scattered);
    *next += 1;
    old
}
