//! A stream in someone else's buffer.

use super::element::{Element, Slot};
use super::iter::{Iter, Slots, Views};
use super::{SliceError, stream::Stream};
use crate::Rep;
use crate::runtime::packed::held::Store;
use crate::runtime::scratch;
use core::{fmt, hash, marker::PhantomData};

/// Validated values at a stride of [`T::BITS`](Rep::BITS) bits, borrowed. It needs no allocator.
///
/// It opens the bytes that a `PackedVec` saved, in the [stream format](super#the-stream). Like
/// [`Packed`](crate::Packed), it compares and hashes by what its values pack to.
pub struct PackedSlice<'a, T> {
    /// The stream, and perhaps spare bytes after it.
    bytes: &'a [u8],
    len: usize,
    of: PhantomData<fn() -> T>,
}

impl<'a, T: Rep> PackedSlice<'a, T> {
    #[inline(always)]
    pub(super) const fn assume(bytes: &'a [u8], len: usize) -> Self {
        let () = T::__CHECK;
        Self { bytes, len, of: PhantomData }
    }

    /// Validates `bytes` as exactly `len` elements. The length is not in the bytes, since the last
    /// byte may have room for more.
    ///
    /// # Errors
    ///
    /// If `len * T::BITS` overflows, the number of bytes is wrong, an element is invalid, or a bit
    /// after the last element is set, in that order.
    pub fn from_bytes(bytes: &'a [u8], len: usize) -> Result<Self, SliceError> {
        let bits = len.checked_mul(T::BITS).ok_or(SliceError::Overflow { len })?;
        if bytes.len() != bits.div_ceil(8) {
            return Err(SliceError::Length { expected: bits.div_ceil(8), found: bytes.len() });
        }
        // Elements of no bits are all alike, and a few bytes of input could claim any number.
        for index in 0..if T::BITS == 0 { len.min(1) } else { len } {
            if let Err(error) = (Slot { bytes, at: index * T::BITS }).validate::<T>() {
                return Err(SliceError::Element { index, error });
            }
        }
        match bytes.get(bits / 8) {
            Some(last) if last & !Stream::<T>::before(bits) != 0 => Err(SliceError::TrailingBits),
            _ => Ok(Self::assume(bytes, len)),
        }
    }

    /// The stream: `len * T::BITS` bits, rounded up to bytes.
    #[inline]
    pub fn as_bytes(&self) -> &'a [u8] {
        &self.bytes[..(self.len * T::BITS).div_ceil(8)]
    }

    /// The number of elements.
    #[inline]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no elements.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline(always)]
    fn slot(&self, index: usize) -> Option<Slot<'a>> {
        if index < self.len { Some(Slot { bytes: self.bytes, at: index * T::BITS }) } else { None }
    }

    /// The value at `index`, or `None` past the end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<T> {
        Some(self.slot(index)?.value())
    }

    /// The element at `index` with the getters of its fields, or `None` past the end.
    #[inline]
    pub fn view(&self, index: usize) -> Option<Element<'a, T>> {
        self.slot(index).map(Element::new)
    }

    /// The first value, if there is one.
    #[inline]
    pub fn first(&self) -> Option<T> {
        self.get(0)
    }

    /// The last value, if there is one.
    #[inline]
    pub fn last(&self) -> Option<T> {
        self.get(self.len.checked_sub(1)?)
    }

    /// The values, in order.
    #[inline]
    pub fn iter(&self) -> Iter<'a, T> {
        Iter(Slots::new(self.bytes, 0..self.len))
    }

    /// The elements with the getters of their fields, to scan a field without unpacking the rest.
    #[inline]
    pub fn views(&self) -> Views<'a, T> {
        Views(Slots::new(self.bytes, 0..self.len))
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
        let alike = |(a, b): (T, T)| scratch::packed(&a, |a| scratch::packed(&b, |b| a == b));
        self.len == other.len
            && (self.as_bytes() == other.as_bytes()
                || !Stream::<T>::CANONICAL && self.iter().zip(other).all(alike))
    }
}

impl<T: Rep> Eq for PackedSlice<'_, T> {}

impl<T: Rep> hash::Hash for PackedSlice<'_, T> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        state.write_usize(self.len);
        if Stream::<T>::CANONICAL {
            state.write(self.as_bytes());
        } else {
            self.iter().for_each(|value| scratch::packed(&value, |bytes| state.write(bytes)));
        }
    }
}

impl<'a, T: Rep> IntoIterator for PackedSlice<'a, T> {
    type Item = T;
    type IntoIter = Iter<'a, T>;

    #[inline]
    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<'a, T: Rep> IntoIterator for &PackedSlice<'a, T> {
    type Item = T;
    type IntoIter = Iter<'a, T>;

    #[inline]
    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}
