//! Random choices that are the same on every target, since the host and the target each draw the types.

use std::ops::{Range, RangeBounds};

/// `fastrand` draws an index in another way where a `usize` has 32 bits.
pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn bool(&mut self) -> bool {
        self.0.bool()
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.u32(..count) == 0
    }

    pub fn u32(&mut self, range: impl RangeBounds<u32>) -> u32 {
        self.0.u32(range)
    }

    pub fn i128(&mut self, range: Range<i128>) -> i128 {
        self.0.i128(range)
    }

    pub fn index(&mut self, len: usize) -> usize {
        self.u32(..len as u32) as usize
    }

    pub fn choice<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.index(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.index(last + 1));
        }
    }
}
