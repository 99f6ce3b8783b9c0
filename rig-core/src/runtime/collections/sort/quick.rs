//! Sorting by comparisons, in place: a quicksort that turns to heapsort if its pivots are poor.
//!
//! Elements move only by exchanging their bits, so a comparison that panics loses none.

use crate::runtime::collections::moves::HAS_LARGE_STACK;
use crate::runtime::collections::{PackedSlice, PackedSliceMut};
use crate::runtime::value::Rep;
use core::{array, ops::Range};

/// The most elements whose keys are read once and sorted on the stack.
const LEAF: usize = 16;
/// Keys of more bytes than this are never held in such numbers.
const LARGE_KEY: usize = if HAS_LARGE_STACK { 512 } else { 32 };

/// How elements compare. A key is good until its element moves.
pub(super) trait Comparison<T> {
    type Key;

    fn key(slice: PackedSlice<'_, T>, index: usize) -> Self::Key;

    fn is_less(&mut self, slice: PackedSlice<'_, T>, a: &Self::Key, b: &Self::Key) -> bool;
}

/// By a function that says whether one value is less than another.
pub(super) struct ByValue<F>(pub(super) F);

impl<T: Rep, F: FnMut(&T, &T) -> bool> Comparison<T> for ByValue<F> {
    type Key = T;

    #[inline(always)]
    fn key(slice: PackedSlice<'_, T>, index: usize) -> T {
        slice.value(index)
    }

    #[inline(always)]
    fn is_less(&mut self, _: PackedSlice<'_, T>, a: &T, b: &T) -> bool {
        self.0(a, b)
    }
}

/// By integers that no word holds, which are compared where they lie.
pub(super) struct ByBits;

impl<T: Rep> Comparison<T> for ByBits {
    type Key = usize;

    #[inline(always)]
    fn key(_: PackedSlice<'_, T>, index: usize) -> usize {
        index
    }

    #[inline(always)]
    fn is_less(&mut self, slice: PackedSlice<'_, T>, a: &usize, b: &usize) -> bool {
        slice.compare_packed(*a, *b).is_lt()
    }
}

pub(super) fn sort<T: Rep, O: Comparison<T>>(slice: PackedSliceMut<'_, T>, order: &mut O) {
    let len = slice.len();
    if len < 2 || T::BITS == 0 {
        return;
    }
    let mut sorter = Sorter { slice, order };
    // Input that is in order already, either way round, takes linear time.
    let descends = sorter.is_less(1, 0);
    if !(2..len).all(|index| sorter.is_less(index, index - 1) == descends) {
        sorter.quicksort(0..len, 2 * len.ilog2());
    } else if descends {
        sorter.slice.reverse();
    }
}

struct Sorter<'a, T, O> {
    slice: PackedSliceMut<'a, T>,
    order: &'a mut O,
}

impl<T: Rep, O: Comparison<T>> Sorter<'_, T, O> {
    fn is_less(&mut self, a: usize, b: usize) -> bool {
        let all = self.slice.as_slice();
        self.order.is_less(all, &O::key(all, a), &O::key(all, b))
    }

    /// No element before `range` is greater than one in it.
    fn quicksort(&mut self, mut range: Range<usize>, mut levels: u32) {
        while range.len() > LEAF && levels > 0 {
            levels -= 1;
            let Range { start, end } = range;
            let pivot = self.choose_pivot(start, range.len());
            self.slice.swap(start, pivot);
            // A pivot that equals the element before the range is its least, so all its equals are done.
            if start > 0 && !self.is_less(start - 1, start) {
                range.start = self.partition::<true>(start, end);
                continue;
            }

            let middle = self.partition::<false>(start, end) - 1;
            self.slice.swap(start, middle);
            let left = start..middle;
            let right = middle + 1..end;
            let shorter;
            (shorter, range) = if left.len() <= right.len() { (left, right) } else { (right, left) };
            self.quicksort(shorter, levels);
        }

        if const { size_of::<O::Key>() > LARGE_KEY } || range.len() > LEAF {
            self.heapsort(range);
        } else if range.len() > 1 {
            self.sort_leaf(range);
        }
    }

    /// About the median of `len` elements, from more samples the more there are.
    fn choose_pivot(&mut self, start: usize, len: usize) -> usize {
        let eighth = len / 8;
        let starts = [0, 4, 7].map(|eighths| start + eighths * eighth);
        let [a, b, c] =
            if eighth >= 8 { starts.map(|start| self.choose_pivot(start, eighth)) } else { starts };
        match [self.is_less(a, b), self.is_less(b, c)] {
            [first, second] if first == second => b,
            [first, _] if first == self.is_less(a, c) => c,
            _ => a,
        }
    }

    /// Moves the elements that are less than the one at `pivot`, and perhaps its equals, to just after it.
    /// It gives the index of the first of the others.
    fn partition<const WITH_EQUALS: bool>(&mut self, pivot: usize, end: usize) -> usize {
        let pivot_key = O::key(self.slice.as_slice(), pivot);
        let slice = &mut self.slice.as_mut_slice();
        // A block is judged into a mask before any of it moves, so that no branch depends on a comparison.
        let mut judge = |all: PackedSlice<'_, T>, block: Range<usize>| {
            block.rev().fold(0u64, |lesser, index| {
                let key = O::key(all, index);
                let is_lesser = match WITH_EQUALS {
                    true => !self.order.is_less(all, &pivot_key, &key),
                    false => self.order.is_less(all, &key, &pivot_key),
                };
                lesser << 1 | u64::from(is_lesser)
            })
        };

        let mut open = pivot + 1..end;
        let mut left = Strays::NONE;
        let mut right = Strays::NONE;
        while !open.is_empty() {
            let len = open.len().min(u64::BITS as usize);
            if left.mask == 0 {
                let block = open.start..open.start + len;
                open.start = block.end;
                let whole = u64::MAX >> (64 - len);
                left = Strays { start: block.start, mask: !judge(slice.as_slice(), block) & whole };
            } else {
                let block = open.end - len..open.end;
                open.end = block.start;
                right = Strays { start: block.start, mask: judge(slice.as_slice(), block) };
            }
            while left.mask != 0 && right.mask != 0 {
                slice.swap(left.take_first(), right.take_first());
            }
        }

        // The strays that found no partner go to the border, nearest first.
        let mut border = open.start;
        while left.mask != 0 {
            border -= 1;
            slice.swap(left.take_last(), border);
        }
        while right.mask != 0 {
            slice.swap(right.take_first(), border);
            border += 1;
        }
        border
    }

    /// Finds each element's rank by comparing every pair, which takes no branch, and then moves it there.
    #[inline(never)]
    fn sort_leaf(&mut self, range: Range<usize>) {
        let all = self.slice.as_slice();
        let start = range.start;
        let len = range.len();
        let keys: [_; LEAF] = array::from_fn(|index| (index < len).then(|| O::key(all, start + index)));
        let mut ranks = [0u8; LEAF];
        for (late, key) in keys.iter().flatten().enumerate() {
            let mut rank = late as u8;
            for (other, other_rank) in keys[..late].iter().flatten().zip(&mut ranks) {
                let is_less = u8::from(self.order.is_less(all, key, other));
                rank -= is_less;
                *other_rank += is_less;
            }
            ranks[late] = rank;
        }

        for index in 0..len {
            // Two ranks are equal only if the order is not total, and then the element stays.
            while ranks[usize::from(ranks[index])] != ranks[index] {
                let rank = usize::from(ranks[index]);
                self.slice.swap(start + index, start + rank);
                ranks.swap(index, rank);
            }
        }
    }

    #[cold]
    fn heapsort(&mut self, range: Range<usize>) {
        let start = range.start;
        let len = range.len();
        (0..len / 2).rev().for_each(|parent| self.sift_down(start, parent, len));
        for last in (1..len).rev() {
            self.slice.swap(start, start + last);
            self.sift_down(start, 0, last);
        }
    }

    fn sift_down(&mut self, start: usize, mut parent: usize, len: usize) {
        while parent < len / 2 {
            let first = 2 * parent + 1;
            let child =
                first + usize::from(first + 1 < len && self.is_less(start + first, start + first + 1));
            if !self.is_less(start + parent, start + child) {
                return;
            }
            self.slice.swap(start + parent, start + child);
            parent = child;
        }
    }
}

/// The elements of a block that are on the wrong side of the pivot.
struct Strays {
    start: usize,
    mask: u64,
}

impl Strays {
    const NONE: Self = Self { start: 0, mask: 0 };

    #[inline]
    fn take_first(&mut self) -> usize {
        let offset = self.mask.trailing_zeros();
        self.mask &= self.mask - 1;
        self.start + offset as usize
    }

    #[inline]
    fn take_last(&mut self) -> usize {
        let offset = self.mask.ilog2();
        self.mask ^= 1 << offset;
        self.start + offset as usize
    }
}
