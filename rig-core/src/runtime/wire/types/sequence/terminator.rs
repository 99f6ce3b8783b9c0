//! The constant that ends a sequence, in `until = 0u8`.

use super::End;
use super::end::answer;
use crate::runtime::layout::facts::mix;
use crate::runtime::value::Rep;
use crate::runtime::wire::traits::{Alone, Start, Wire};
use crate::shared::framing::Extent;

/// Where these bytes come.
pub(crate) struct Terminator<'a>(pub(crate) &'a [u8]);

impl<'a> End<'a> for Terminator<'_> {
    #[inline(always)]
    fn is_at(&self, bytes: &'a [u8], _: usize) -> Start {
        match bytes.get(..self.0.len()) {
            Some(start) => answer(start == self.0),
            None => Start::Short(1),
        }
    }

    fn key(&self) -> u64 {
        self.0.iter().fold(0, |hash, byte| mix(hash, (*byte).into()))
    }
}

/// The same, or at the end of the region.
pub(crate) struct TerminatorOrRest<'a>(pub(crate) &'a [u8]);

impl<'a> End<'a> for TerminatorOrRest<'_> {
    #[inline(always)]
    fn is_at(&self, bytes: &'a [u8], _: usize) -> Start {
        answer(bytes.is_empty() || bytes.starts_with(self.0))
    }

    fn key(&self) -> u64 {
        Terminator(self.0).key()
    }
}

/// The extent of a terminator.
pub const fn extent_of<T: Rep>(_: &T) -> Extent {
    T::EXTENT
}

/// Lends the bytes of a terminator.
#[inline(always)]
pub(crate) fn with_bytes<T: Rep, const BIG: bool, R>(value: &T, work: impl FnOnce(&[u8]) -> R) -> R {
    crate::runtime::value::scratch::zeros::<T, R>(|bytes| {
        value.__put_bits::<Alone<T, BIG>>(bytes);
        work(bytes)
    })
}
