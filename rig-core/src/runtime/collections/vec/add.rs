//! Making a vector longer.

use super::{MAX_BYTES, PackedVec};
use crate::runtime::collections::span::{indices, remaining};
use crate::runtime::collections::stream::Stream;
use crate::runtime::collections::{PackedSlice, PackedSliceMut};
use crate::runtime::value::admission::{admit, require_valid};
use crate::runtime::value::{Error, Rep};
use core::{borrow::Borrow, iter, ops::RangeBounds};

/// How many bytes of the capacity a push zeroes at once, for the pushes after it.
const AHEAD: usize = 1024;

impl<T: Rep> PackedVec<T> {
    /// Adds a value at the end.
    ///
    /// # Panics
    ///
    /// If a `validate` refuses the value, as does every method that stores one. That value is then not added.
    #[inline]
    pub fn push(&mut self, value: T) {
        self.push_ref(&value);
    }

    /// [`push`](Self::push), unless the value is [refused](crate::checked).
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep, Debug, PartialEq)]
    /// #[rep(validate = Self::is_even)]
    /// struct Even(u8);
    ///
    /// impl Even {
    ///     fn is_even(&self) -> bool { self.0 % 2 == 0 }
    /// }
    ///
    /// let mut evens = PackedVec::<Even>::new();
    /// assert!(evens.try_push(Even(2)).is_ok());
    /// assert!(evens.try_push(Even(3)).is_err());
    /// assert_eq!(evens.len(), 1);
    /// ```
    ///
    /// # Errors
    ///
    /// If a `validate` or a `Codec` refuses the value. Nothing is then added.
    #[inline]
    pub fn try_push(&mut self, value: impl Borrow<T>) -> Result<(), Error> {
        let value = value.borrow();
        admit(value).map(|()| self.push_valid(value))
    }

    #[inline(always)]
    pub(super) fn push_ref(&mut self, value: &T) {
        require_valid(value);
        self.push_valid(value);
    }

    #[inline(always)]
    fn push_valid(&mut self, value: &T) {
        let at = self.len() * T::BITS;
        let is_full = if T::BITS == 0 {
            self.len() == usize::MAX
        } else {
            at / 8 + Stream::<T>::REACH > self.bytes.len()
        };
        if is_full {
            self.grow();
        }
        Stream::append(&mut self.bytes, at, value);
        self.span.len += 1;
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        self.reserve(1);
        let ahead = (Self::room(self.len() + 1) + AHEAD).min(self.bytes.capacity()).min(MAX_BYTES);
        self.bytes.resize(ahead, 0);
    }

    /// Adds `count` elements whose bits may be anything, and lends them. The caller must write them all,
    /// without running any of the user's code.
    fn extend_unwritten(&mut self, count: usize) -> PackedSliceMut<'_, T> {
        self.reserve(count);
        let start = self.len();
        let end = self.len() + count;
        self.bytes.resize(Self::room(end).max(self.bytes.len()), 0);
        Stream::<T>::end(&mut self.bytes, end * T::BITS);
        self.span.len = end;
        self.slice_mut(start..)
    }

    /// Puts a value at `index`, and moves those from there on up.
    ///
    /// # Panics
    ///
    /// If `index` is greater than the length.
    #[track_caller]
    pub fn insert(&mut self, index: usize, value: T) {
        let moved = remaining(index, self.len());
        self.push_ref(&value);
        self.slice_mut(index..).rotate_left(moved);
    }

    /// Cuts it to `len` values, or fills it up to that many with `value`, which is packed once.
    pub fn resize(&mut self, len: usize, value: T) {
        let start = self.len();
        if len <= start {
            return self.truncate(len);
        }
        self.reserve(len - start);
        self.push_ref(&value);
        self.extend_unwritten(len - start - 1);
        self.slice_mut(start..).repeat_first();
    }

    /// Cuts it to `len` values, or fills it up to that many with those that `make` gives.
    pub fn resize_with(&mut self, len: usize, make: impl FnMut() -> T) {
        self.truncate(len);
        self.extend(iter::repeat_with(make).take(len - self.len()));
    }

    /// Adds each of `values` at the end.
    pub fn extend_from_slice(&mut self, values: &[T]) {
        self.extend(values);
    }

    /// [`extend_from_slice`](Self::extend_from_slice) for packed elements, whose bits are copied. A type with
    /// ignored padding is packed again, which clears that.
    ///
    /// ```
    /// use rig_rep::{PackedVec, int::u4};
    ///
    /// let digits = PackedVec::from([1, 2, 3, 4].map(u4::new));
    /// let mut joined = PackedVec::from([u4::new(0xf)]);
    /// joined.extend_from_packed(digits.slice(1..));
    /// assert_eq!(joined.as_bytes(), [0x2f, 0x43]);
    /// ```
    pub fn extend_from_packed(&mut self, source: PackedSlice<'_, T>) {
        if const { Stream::<T>::CANONICAL } {
            self.extend_unwritten(source.len()).copy_bits(source);
        } else {
            self.extend(source);
        }
    }

    /// Adds copies of the elements in `source` at the end.
    ///
    /// # Panics
    ///
    /// If the range starts after its end, or ends after the last element.
    #[track_caller]
    pub fn extend_from_within(&mut self, source: impl RangeBounds<usize>) {
        let source = indices(source, self.len());
        let end = self.len();
        self.extend_unwritten(source.len());
        self.copy_within(source, end);
    }

    /// Moves every value of `other` to the end, and leaves it empty.
    pub fn append(&mut self, other: &mut Self) {
        self.extend_unwritten(other.len()).copy_bits(other.as_slice());
        other.clear();
    }
}
