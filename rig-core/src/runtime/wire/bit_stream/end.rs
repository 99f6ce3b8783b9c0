//! The ways in which a sequence ends in a bit stream.

use super::cursor::BitCursor;
use crate::runtime::layout::facts::mix;
use crate::runtime::wire::context::{Mode, Silent};
use crate::runtime::wire::traits::Start;
use crate::runtime::wire::types::sequence::{Count, Next};

/// Where a sequence ends.
pub trait BitEnd<'a> {
    /// Whether it ends before the element `index`, which would begin at the cursor.
    fn is_at<const BIG: bool>(&self, cursor: &BitCursor<'a, impl Mode>, index: usize) -> Start;

    /// How many elements must follow the element `index`.
    #[inline(always)]
    fn after(&self, _index: usize) -> usize {
        0
    }

    /// Tells it from other ends of its type.
    fn key(&self) -> u64 {
        0
    }
}

impl<'a> BitEnd<'a> for Count {
    #[inline(always)]
    fn is_at<const BIG: bool>(&self, _: &BitCursor<'a, impl Mode>, index: usize) -> Start {
        if index == self.0 { Start::Yes } else { Start::No }
    }

    #[inline(always)]
    fn after(&self, index: usize) -> usize {
        self.0 - index - 1
    }

    fn key(&self) -> u64 {
        self.0 as u64
    }
}

impl<'a, F: Fn(BitCursor<'a, Silent>) -> Start> BitEnd<'a> for Next<F> {
    #[inline(always)]
    fn is_at<const BIG: bool>(&self, cursor: &BitCursor<'a, impl Mode>, _: usize) -> Start {
        self.0(cursor.fork())
    }
}

/// Where the next `width` bits are this number.
#[derive(Clone, Copy)]
pub(super) struct Constant {
    pub(super) number: u128,
    pub(super) width: u32,
}

impl<'a> BitEnd<'a> for Constant {
    #[inline(always)]
    fn is_at<const BIG: bool>(&self, cursor: &BitCursor<'a, impl Mode>, _: usize) -> Start {
        match cursor.fork::<Silent>().take::<BIG>(self.width) {
            Some(number) if number == self.number => Start::Yes,
            Some(_) => Start::No,
            None => Start::Short(cursor.lacking(self.width as usize)),
        }
    }

    fn key(&self) -> u64 {
        mix(mix(self.width.into(), self.number as u64), (self.number >> 64) as u64)
    }
}

/// Where no bit is left.
#[cfg(feature = "alloc")]
pub(super) struct Exhausted;

#[cfg(feature = "alloc")]
impl<'a> BitEnd<'a> for Exhausted {
    #[inline(always)]
    fn is_at<const BIG: bool>(&self, cursor: &BitCursor<'a, impl Mode>, _: usize) -> Start {
        if cursor.remaining() == 0 { Start::Yes } else { Start::No }
    }
}
