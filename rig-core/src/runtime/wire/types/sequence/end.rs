//! The ways in which a sequence ends.

use crate::runtime::wire::context::{Cursor, Mode};
use crate::runtime::wire::error::Cause;
use crate::runtime::wire::traits::{Start, Wire};

/// Where a sequence ends.
pub trait End<'a> {
    /// Whether that is the end of the region.
    #[inline(always)]
    fn is_rest(&self) -> bool {
        false
    }

    /// Whether it ends before the element `index`, which would begin these bytes.
    fn is_at(&self, bytes: &'a [u8], index: usize) -> Start;

    /// How many elements of `size` bytes it has, if no look at the `available` bytes is needed.
    #[inline(always)]
    fn count(&self, _size: usize, _available: usize) -> Option<usize> {
        None
    }

    /// How many elements must come.
    #[inline(always)]
    fn claimed(&self) -> usize {
        0
    }

    /// Tells it from other ends of its type.
    fn key(&self) -> u64 {
        0
    }
}

/// The answer of an end that needs no more bytes to tell.
pub(super) const fn answer(is_end: bool) -> Start {
    if is_end { Start::Yes } else { Start::No }
}

/// At the end of the region.
pub(super) struct Rest;

impl<'a> End<'a> for Rest {
    #[inline(always)]
    fn is_rest(&self) -> bool {
        true
    }

    #[inline(always)]
    fn is_at(&self, bytes: &'a [u8], _: usize) -> Start {
        answer(bytes.is_empty())
    }

    #[inline(always)]
    fn count(&self, size: usize, available: usize) -> Option<usize> {
        Some(available / size)
    }
}

/// After so many elements.
#[derive(Debug)]
pub struct Count(pub usize);

impl<'a> End<'a> for Count {
    #[inline(always)]
    fn is_at(&self, _: &'a [u8], index: usize) -> Start {
        answer(index == self.0)
    }

    #[inline(always)]
    fn count(&self, _: usize, _: usize) -> Option<usize> {
        Some(self.0)
    }

    #[inline(always)]
    fn claimed(&self) -> usize {
        self.0
    }

    fn key(&self) -> u64 {
        self.0 as u64
    }
}

/// Where this function says that the next field begins.
#[derive(Debug)]
pub struct Next<F>(pub F);

impl<'a, F: Fn(&'a [u8]) -> Start> End<'a> for Next<F> {
    #[inline(always)]
    fn is_at(&self, bytes: &'a [u8], _: usize) -> Start {
        self.0(bytes)
    }
}

/// Completes the fault of the element `index`, which was to be read from `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn missing_element<'a, T: Wire<'a>, M: Mode, R>(
    cursor: &mut Cursor<'a, M>,
    end: &impl End<'a>,
    is_end: Start,
    bytes: &[u8],
    index: usize,
) -> Option<R> {
    // These bytes are no element, but with more they may be the end.
    if is_end != Start::No {
        return cursor.fault.raise(Cause::Short(1), bytes);
    }

    let after = end.claimed().saturating_sub(index + 1);
    cursor.fault.expect(after.saturating_mul(const { T::EXTENT.min() }));
    cursor.fault.in_element(index)
}
