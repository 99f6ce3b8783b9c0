//! Elements that can be changed in someone else's buffer.

use super::span::Span;
use super::validation::validate;
use super::{PackedSlice, SliceError};
use crate::runtime::value::Rep;
use core::{fmt, hash, ops::Range};

/// Validated values at a stride of [`T::BITS`](Rep::BITS) bits, borrowed to be changed. It needs no
/// allocator.
///
/// It has the methods of a `PackedVec` that keep the length. None of them changes a bit outside the
/// slice, even where that starts or ends inside a byte. Replacing a value clears its ignored padding, and
/// `update` keeps it.
///
/// ```
/// use rig_rep::{PackedSliceMut, int::u4};
///
/// let mut bytes = [0x13, 0x42];
/// let mut digits = PackedSliceMut::<u4>::from_bytes(&mut bytes, 4)?;
/// digits.slice_mut(..3).sort_unstable();
/// assert_eq!(bytes, [0x21, 0x43]);
/// # Ok::<(), rig_rep::SliceError>(())
/// ```
pub struct PackedSliceMut<'a, T> {
    /// The elements, and perhaps other bits before and after them.
    pub(super) bytes: &'a mut [u8],
    pub(super) span: Span<T>,
}

impl<'a, T: Rep> PackedSliceMut<'a, T> {
    #[inline(always)]
    pub(super) const fn assume(bytes: &'a mut [u8], len: usize) -> Self {
        let () = T::__CHECK;
        Self { bytes, span: Span::whole(len) }
    }

    /// Validates `bytes` as exactly `len` elements.
    ///
    /// # Errors
    ///
    /// As for [`PackedSlice::from_bytes`].
    pub fn from_bytes(bytes: &'a mut [u8], len: usize) -> Result<Self, SliceError> {
        validate::<T>(bytes, len).map(|()| Self::assume(bytes, len))
    }

    /// The elements, borrowed to be read.
    #[inline]
    pub const fn as_slice(&self) -> PackedSlice<'_, T> {
        PackedSlice { bytes: self.bytes, span: self.span }
    }

    /// The elements, borrowed for a shorter time, so that they can be passed on and then used again.
    #[inline]
    pub const fn as_mut_slice(&mut self) -> PackedSliceMut<'_, T> {
        PackedSliceMut { bytes: self.bytes, span: self.span }
    }

    /// The elements at `indices`, which exist.
    #[inline]
    pub(super) fn into_part(self, indices: Range<usize>) -> Self {
        let (start, span) = self.span.part(indices);
        Self { bytes: &mut self.bytes[start..], span }
    }
}

impl<T: Rep> Default for PackedSliceMut<'_, T> {
    #[inline]
    fn default() -> Self {
        Self::assume(&mut [], 0)
    }
}

impl<T: Rep + fmt::Debug> fmt::Debug for PackedSliceMut<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_slice().fmt(f)
    }
}

impl<T: Rep> PartialEq<PackedSliceMut<'_, T>> for PackedSliceMut<'_, T> {
    fn eq(&self, other: &PackedSliceMut<'_, T>) -> bool {
        self.as_slice() == other.as_slice()
    }
}

impl<T: Rep> Eq for PackedSliceMut<'_, T> {}

impl<T: Rep> hash::Hash for PackedSliceMut<'_, T> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.as_slice().hash(state);
    }
}

impl<'a, T: Rep> From<PackedSliceMut<'a, T>> for PackedSlice<'a, T> {
    #[inline]
    fn from(slice: PackedSliceMut<'a, T>) -> Self {
        Self { bytes: slice.bytes, span: slice.span }
    }
}
