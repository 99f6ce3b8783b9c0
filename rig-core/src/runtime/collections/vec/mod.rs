//! A stream that grows.

mod add;
mod remove;
mod traits;

pub use {remove::Drain, traits::IntoIter};

use super::span::Span;
use super::stream::Stream;
use super::{PackedSlice, PackedSliceMut, SliceError};
use crate::runtime::value::Rep;
use alloc::{collections::TryReserveError, vec::Vec};

/// The most bytes whose bits a `usize` can count.
const MAX_BYTES: usize = usize::MAX / 8;

/// A vector that keeps its values at a stride of [`T::BITS`](Rep::BITS) bits.
///
/// It has the methods of `Vec`, but gives values and not references: [`set`](Self::set) and
/// [`update`](Self::update) change an element. Like [`Packed`](crate::Packed), it compares and
/// hashes by its bytes, which are in the [stream format](super#the-stream).
///
/// Whatever makes it longer panics if the number of bits would overflow a `usize`.
///
/// ```
/// use rig_rep::{PackedVec, int::u12};
///
/// let mut samples = PackedVec::new();
/// samples.push(u12::new(0x123));
/// samples.push(u12::new(0x456));
/// assert_eq!(samples.as_bytes(), [0x23, 0x61, 0x45]);
/// assert_eq!(samples.pop(), Some(u12::new(0x456)));
/// ```
pub struct PackedVec<T> {
    /// The stream as packing writes it, then spare bytes that may hold anything. There are at
    /// least `room(len)` bytes, and at most `MAX_BYTES`.
    bytes: Vec<u8>,
    /// All of the stream.
    pub(super) span: Span<T>,
}

impl<T: Rep> PackedVec<T> {
    /// An empty vector. It does not allocate.
    #[inline]
    pub const fn new() -> Self {
        Self { bytes: Vec::new(), span: Span::whole(0) }
    }

    /// An empty vector with room for `capacity` elements.
    pub fn with_capacity(capacity: usize) -> Self {
        Self { bytes: Vec::with_capacity(Self::room(capacity)), ..Self::new() }
    }

    /// Validates and copies `len` elements. Ignored padding is cleared.
    ///
    /// ```
    /// use rig_rep::{PackedVec, int::u4};
    ///
    /// let digits = PackedVec::from([1, 2, 3, 4].map(u4::new));
    /// let copy = PackedVec::<u4>::from_bytes(digits.as_bytes(), digits.len())?;
    /// assert_eq!(copy, digits);
    /// # Ok::<(), rig_rep::SliceError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`PackedSlice::from_bytes`].
    pub fn from_bytes(bytes: &[u8], len: usize) -> Result<Self, SliceError> {
        PackedSlice::from_bytes(bytes, len).map(Self::from)
    }

    /// Copies elements whose ignored bits are as packing writes them.
    fn copy_of(slice: PackedSlice<'_, T>) -> Self {
        let mut bytes = Vec::with_capacity(Self::room(slice.len()));
        slice.for_each_piece(|piece| bytes.extend_from_slice(piece));
        Self::of_stream(bytes, slice.len())
    }

    /// Takes over a valid stream whose ignored bits are as packing writes them.
    pub(super) fn of_stream(mut bytes: Vec<u8>, len: usize) -> Self {
        bytes.reserve_exact(Self::room(len) - bytes.len());
        bytes.resize(Self::room(len), 0);
        Self { bytes, span: Span::whole(len) }
    }

    /// The bytes that `len` elements need. On overflow, more than a `Vec` can have.
    fn room(len: usize) -> usize {
        if len == 0 || T::BITS == 0 {
            return 0;
        }
        let room = (len - 1).checked_mul(T::BITS).map(|last| last / 8 + Stream::<T>::REACH);
        room.filter(|room| *room <= MAX_BYTES).unwrap_or(usize::MAX)
    }

    /// The bytes to add for `additional` more elements. On overflow, more than a `Vec` can have.
    fn lacking(&self, additional: usize) -> usize {
        self.len().checked_add(additional).map_or(usize::MAX, Self::room).saturating_sub(self.bytes.len())
    }

    /// How many elements it can hold without allocating.
    pub fn capacity(&self) -> usize {
        if T::BITS == 0 {
            return usize::MAX;
        }
        let last_byte = self.bytes.capacity().min(MAX_BYTES).checked_sub(Stream::<T>::REACH);
        last_byte.map_or(0, |last_byte| (last_byte * 8 + 7) / T::BITS + 1)
    }

    /// Makes room for at least `additional` more elements.
    pub fn reserve(&mut self, additional: usize) {
        self.bytes.reserve(self.lacking(additional));
    }

    /// Makes room for at least `additional` more elements, without panicking.
    ///
    /// # Errors
    ///
    /// If the number of bits would overflow a `usize`, or the allocator fails.
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.bytes.try_reserve(self.lacking(additional))
    }

    /// Gives back the memory that the elements do not need.
    pub fn shrink_to_fit(&mut self) {
        self.bytes.truncate(Self::room(self.len()));
        self.bytes.shrink_to_fit();
    }

    /// The elements, borrowed.
    #[inline]
    pub fn as_slice(&self) -> PackedSlice<'_, T> {
        PackedSlice::assume(&self.bytes, self.len())
    }

    /// The elements, borrowed to be changed.
    #[inline]
    pub fn as_mut_slice(&mut self) -> PackedSliceMut<'_, T> {
        PackedSliceMut::assume(&mut self.bytes, self.span.len)
    }

    /// The stream: `len * T::BITS` bits, rounded up to bytes. It does not give the [`len`](Self::len).
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.as_slice().as_bytes()
    }
}
