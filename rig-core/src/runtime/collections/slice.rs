//! A stream, or a part of one, in someone else's buffer.

use super::SliceError;
use super::element::Slot;
use super::moves::{BLOCK, blocks};
use super::span::Span;
use super::stream::Stream;
use super::validation::validate;
use crate::runtime::value::packed::store::Store;
use crate::runtime::value::{Rep, scratch};
use core::{convert::Infallible, fmt, hash, ops::Range};

/// Validated values at a stride of [`T::BITS`](Rep::BITS) bits, borrowed. It needs no allocator.
///
/// It opens the bytes that a `PackedVec` saved, in the [stream format](super#the-stream). It is also any
/// [part](Self::slice) of those, which may start and end inside a byte. Like [`Packed`](crate::Packed), it
/// compares and hashes by what its values pack to.
///
/// ```
/// use rig_rep::{PackedSlice, int::u12};
///
/// let samples = PackedSlice::<u12>::from_bytes(&[0x23, 0x61, 0x45], 2)?;
/// assert_eq!(samples.get(0), Some(u12::new(0x123)));
/// assert_eq!(samples.get(1), Some(u12::new(0x456)));
/// # Ok::<(), rig_rep::SliceError>(())
/// ```
pub struct PackedSlice<'a, T> {
    /// The elements, and perhaps other bits before and after them.
    pub(super) bytes: &'a [u8],
    pub(super) span: Span<T>,
}

impl<'a, T: Rep> PackedSlice<'a, T> {
    #[inline(always)]
    pub(super) const fn assume(bytes: &'a [u8], len: usize) -> Self {
        let () = T::__CHECK;
        Self { bytes, span: Span::whole(len) }
    }

    /// Validates `bytes` as exactly `len` elements. The length is not in the bytes, since the last
    /// byte may have room for more.
    ///
    /// It takes constant time where every bit string is a value, as for integers, floats, and structs and
    /// arrays of those. Otherwise it checks each element.
    ///
    /// ```
    /// use rig_rep::{PackedSlice, SliceError, int::u4};
    ///
    /// assert_eq!(PackedSlice::<u4>::from_bytes(&[0x21, 0x03], 3)?.last(), Some(u4::new(3)));
    /// assert_eq!(PackedSlice::<u4>::from_bytes(&[0x21, 0x43], 3), Err(SliceError::TrailingBits));
    /// # Ok::<(), SliceError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `len * T::BITS` overflows, the number of bytes is wrong, an element is invalid, or a bit
    /// after the last element is set, in that order.
    pub fn from_bytes(bytes: &'a [u8], len: usize) -> Result<Self, SliceError> {
        validate::<T>(bytes, len).map(|()| Self::assume(bytes, len))
    }

    /// The stream: `len * T::BITS` bits, rounded up to bytes.
    ///
    /// # Panics
    ///
    /// If this is a part that shares a byte with other elements. [`try_as_bytes`](Self::try_as_bytes)
    /// does not panic, and `PackedVec::from` copies any part into a stream of its own.
    #[inline]
    #[track_caller]
    pub fn as_bytes(&self) -> &'a [u8] {
        self.try_as_bytes().expect(
            "this part of a packed slice shares a byte with other elements: \
             use `try_as_bytes`, or copy it with `PackedVec::from`",
        )
    }

    /// The stream, or `None` for a part that shares a byte with other elements.
    ///
    /// A part has its own bytes if it starts at a byte boundary, and ends at one or where its stream does.
    ///
    /// ```
    /// use rig_rep::{PackedVec, int::u4};
    ///
    /// let digits = PackedVec::from([1, 2, 3, 4].map(u4::new));
    /// assert_eq!(digits.slice(2..).try_as_bytes(), Some(&[0x43][..]));
    /// assert_eq!(digits.slice(1..).try_as_bytes(), None);
    /// ```
    #[inline]
    pub fn try_as_bytes(&self) -> Option<&'a [u8]> {
        if self.span.is_stream() { Some(&self.bytes[..self.stream_len()]) } else { None }
    }

    /// Checks that elements which are about to be saved would load again. Packing does not ask a `Codec`
    /// that.
    #[cfg(any(feature = "file", feature = "serde"))]
    pub(crate) fn require_loadable(self) -> Result<(), SliceError> {
        if const { T::__FLAGS.has(crate::shared::flags::Flags::CODEC) } {
            super::validation::validate_elements(self.bytes, self.span)?;
        }
        Ok(())
    }

    /// The bytes that its elements take as a stream of their own.
    #[inline]
    pub(crate) const fn stream_len(&self) -> usize {
        (self.span.len * T::BITS).div_ceil(8)
    }

    /// For the methods that all three collections share.
    #[inline(always)]
    pub(super) const fn as_slice(&self) -> Self {
        *self
    }

    /// The elements at `indices`, which exist.
    #[inline]
    pub(super) fn part(self, indices: Range<usize>) -> Self {
        let (start, span) = self.span.part(indices);
        Self { bytes: &self.bytes[start..], span }
    }

    /// The element at `index`, which exists.
    #[inline(always)]
    pub(super) fn slot(self, index: usize) -> Slot<'a> {
        if const { Stream::<T>::WHOLE } {
            // To count in bits and back would take a shift and a mask.
            let start = index * T::BYTES;
            return Slot::new(&self.bytes[start..start + T::BYTES], 0);
        }
        Slot::new(self.bytes, self.span.at(index))
    }

    /// The value at `index`, which exists.
    #[inline(always)]
    pub(super) fn value(self, index: usize) -> T {
        self.slot(index).value().0
    }

    /// The value at `index`. It panics if there is none.
    #[inline(always)]
    #[track_caller]
    pub(super) fn expect(self, index: usize) -> T {
        Slot::new(self.bytes, self.span.position(index)).value().0
    }

    /// Some bits of it, moved to the start of `buffer` and followed by zeros.
    fn block(self, bits: Range<usize>, buffer: &mut [u8; BLOCK]) -> &[u8] {
        let start = self.span.at(0);
        let len = bits.len().div_ceil(8);
        buffer[len - 1] = 0;
        Stream::<T>::MOVER.copy(self.bytes, start + bits.start..start + bits.end, buffer, 0);
        &buffer[..len]
    }

    /// Lends the stream that holds just its elements, in one piece or in blocks.
    pub(crate) fn try_for_each_piece<E>(
        self,
        mut visit: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        if let Some(bytes) = self.try_as_bytes() {
            return visit(bytes);
        }
        let buffer = &mut [0; BLOCK];
        blocks(self.len() * T::BITS).try_for_each(|bits| visit(self.block(bits, buffer)))
    }

    /// [`try_for_each_piece`](Self::try_for_each_piece), for what cannot fail.
    pub(crate) fn for_each_piece(self, mut visit: impl FnMut(&[u8])) {
        let Ok(()) = self.try_for_each_piece::<Infallible>(|piece| {
            visit(piece);
            Ok(())
        });
    }

    /// Whether it has the length and the bits of `other`.
    pub(super) fn has_bits_of(self, other: PackedSlice<'_, T>) -> bool {
        if self.len() != other.len() {
            return false;
        }
        if let (Some(bytes), Some(other)) = (self.try_as_bytes(), other.try_as_bytes()) {
            return bytes == other;
        }
        let first = &mut [0; BLOCK];
        let second = &mut [0; BLOCK];
        blocks(self.len() * T::BITS).all(|bits| self.block(bits.clone(), first) == other.block(bits, second))
    }
}

impl<T> Clone for PackedSlice<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for PackedSlice<'_, T> {}

impl<T: Rep> Default for PackedSlice<'_, T> {
    #[inline]
    fn default() -> Self {
        Self::assume(&[], 0)
    }
}

impl<T: Rep + fmt::Debug> fmt::Debug for PackedSlice<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}

/// Borrowed bytes keep their ignored padding, so a type that has any is packed again to compare.
impl<T: Rep> PartialEq<PackedSlice<'_, T>> for PackedSlice<'_, T> {
    fn eq(&self, other: &PackedSlice<'_, T>) -> bool {
        if self.has_bits_of(*other) {
            return true;
        }
        let pack_alike = |(a, b): (T, T)| scratch::packed(&a, |a| scratch::packed(&b, |b| a == b));
        !Stream::<T>::CANONICAL && self.len() == other.len() && self.iter().zip(other).all(pack_alike)
    }
}

impl<T: Rep> Eq for PackedSlice<'_, T> {}

impl<T: Rep> hash::Hash for PackedSlice<'_, T> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        if Stream::<T>::CANONICAL {
            // A hasher may see where one write ends, so every slice is cut in the same places.
            self.for_each_piece(|piece| piece.chunks(BLOCK).for_each(|block| state.write(block)));
        } else {
            self.iter().for_each(|value| scratch::packed(&value, |bytes| state.write(bytes)));
        }
    }
}
