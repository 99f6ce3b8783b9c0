//! Changing and moving elements, without changing their number.

use super::shared_methods::for_mutable;
use super::span::{indices, remaining};
use super::stream::Stream;
use super::{PackedSlice, PackedSliceMut, words};
use crate::runtime::value::admission::{admit, require_no_flags, require_valid};
use crate::runtime::value::{Error, Rep};
use core::{borrow::Borrow, ops::RangeBounds};

for_mutable!(
    /// The elements in `range`, as `&mut vec[range]` is for a `Vec`. They may start and end inside a byte.
    ///
    /// ```
    /// use rig_rep::{PackedVec, int::u4};
    ///
    /// let mut digits = PackedVec::from([1, 2, 3, 4].map(u4::new));
    /// digits.slice_mut(1..3).fill(u4::new(0));
    /// assert_eq!(digits.as_bytes(), [0x01, 0x40]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the range starts after its end, or ends after the last element.
    #[inline]
    #[track_caller]
    pub fn slice_mut(&mut self, range: impl RangeBounds<usize>) -> PackedSliceMut<'_, T> {
        let indices = indices(range, self.len());
        self.as_mut_slice().into_part(indices)
    }

    /// Replaces the value at `index`.
    ///
    /// ```
    /// use rig_rep::{PackedVec, int::u4};
    ///
    /// let mut digits = PackedVec::from([1, 2, 3, 4].map(u4::new));
    /// digits.set(1, u4::new(0xf));
    /// assert_eq!(digits.as_bytes(), [0xf1, 0x43]);
    /// ```
    ///
    /// # Panics
    ///
    /// If `index` is past the end, or a `validate` refuses the value. The old one then stays.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, index: usize, value: T) {
        self.as_mut_slice().put(index, &value);
    }

    /// Changes the value at `index` with code written for the plain type, as
    /// [`Packed::update`](crate::Packed::update) does.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep, Debug, PartialEq)]
    /// struct Point { x: u8, y: u8 }
    ///
    /// let mut points = PackedVec::from([Point { x: 1, y: 2 }]);
    /// points.update(0, |point| point.y += 10);
    /// assert_eq!(points.get(0), Some(Point { x: 1, y: 12 }));
    /// ```
    ///
    /// # Panics
    ///
    /// As for [`set`](Self::set).
    #[inline]
    #[track_caller]
    pub fn update<R>(&mut self, index: usize, change: impl FnOnce(&mut T) -> R) -> R {
        const { require_no_flags::<T>() };
        let mut value = self.as_slice().expect(index);
        let result = change(&mut value);
        require_valid(&value);
        self.as_mut_slice().amend(index, &value);
        result
    }

    /// [`set`](Self::set), unless the value is [refused](crate::checked).
    ///
    /// # Errors
    ///
    /// If a `validate` or a `Codec` refuses the value. The old one then stays.
    ///
    /// # Panics
    ///
    /// If `index` is past the end.
    #[inline]
    #[track_caller]
    pub fn try_set(&mut self, index: usize, value: impl Borrow<T>) -> Result<(), Error> {
        let PackedSliceMut { bytes, span } = self.as_mut_slice();
        let at = span.position(index);
        let value = value.borrow();
        admit(value).map(|()| Stream::replace(bytes, at, value))
    }

    /// [`update`](Self::update), unless the changed value is [refused](crate::checked).
    ///
    /// # Errors
    ///
    /// As for [`try_set`](Self::try_set).
    ///
    /// # Panics
    ///
    /// If `index` is past the end.
    #[inline]
    #[track_caller]
    pub fn try_update<R>(&mut self, index: usize, change: impl FnOnce(&mut T) -> R) -> Result<R, Error> {
        const { require_no_flags::<T>() };
        let mut value = self.as_slice().expect(index);
        let result = change(&mut value);
        admit(&value)?;
        self.as_mut_slice().amend(index, &value);
        Ok(result)
    }

    /// Exchanges two values.
    ///
    /// # Panics
    ///
    /// If either index is past the end.
    #[inline]
    #[track_caller]
    pub fn swap(&mut self, a: usize, b: usize) {
        let PackedSliceMut { bytes, span } = self.as_mut_slice();
        Stream::<T>::swap(bytes, span.position(a), span.position(b));
    }

    /// Reverses the order of the values.
    pub fn reverse(&mut self) {
        words::reverse(self.as_mut_slice());
    }

    /// Moves the first `count` values to the end.
    ///
    /// # Panics
    ///
    /// If `count` is greater than the length.
    #[track_caller]
    pub fn rotate_left(&mut self, count: usize) {
        remaining(count, self.len());
        let PackedSliceMut { bytes, span } = self.as_mut_slice();
        Stream::<T>::MOVER.rotate(bytes, span.bits(), span.at(count));
    }

    /// Moves the last `count` values to the start.
    ///
    /// # Panics
    ///
    /// If `count` is greater than the length.
    #[track_caller]
    pub fn rotate_right(&mut self, count: usize) {
        self.rotate_left(remaining(count, self.len()));
    }

    /// Makes every value `value`, which is packed once.
    pub fn fill(&mut self, value: T) {
        if !self.is_empty() {
            self.set(0, value);
            self.as_mut_slice().repeat_first();
        }
    }

    /// Replaces each value with one that `make` gives, in order.
    pub fn fill_with(&mut self, mut make: impl FnMut() -> T) {
        let mut all = self.as_mut_slice();
        (0..all.len()).for_each(|index| all.put(index, &make()));
    }

    /// Copies the elements in `source` to those from the index `target` on. The two may overlap.
    ///
    /// # Panics
    ///
    /// If the range starts after its end, or either run ends after the last element.
    #[track_caller]
    pub fn copy_within(&mut self, source: impl RangeBounds<usize>, target: usize) {
        let PackedSliceMut { bytes, span } = self.as_mut_slice();
        let source = indices(source, span.len);
        let len = span.len;
        let count = source.len();
        assert!(target <= len - count, "the len is {len}, so {count} elements do not fit at index {target}");
        Stream::<T>::MOVER.copy_within(bytes, span.bits_of(source), span.at(target));
    }

    /// Replaces each value with the one at the same index in `values`.
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    #[track_caller]
    pub fn copy_from_slice(&mut self, values: &[T]) {
        let mut all = self.as_mut_slice();
        require_same_len(all.len(), values.len());
        values.iter().enumerate().for_each(|(index, value)| all.put(index, value));
    }

    /// [`copy_from_slice`](Self::copy_from_slice) for packed elements, whose bits are copied. A type with
    /// ignored padding is packed again, which clears that.
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    #[track_caller]
    pub fn copy_from_packed(&mut self, source: PackedSlice<'_, T>) {
        let mut all = self.as_mut_slice();
        require_same_len(all.len(), source.len());
        if const { Stream::<T>::CANONICAL } {
            all.copy_bits(source);
        } else {
            source.iter().enumerate().for_each(|(index, value)| all.put(index, &value));
        }
    }
);

impl<T: Rep> PackedSliceMut<'_, T> {
    /// `set`, by reference.
    #[inline(always)]
    #[track_caller]
    pub(super) fn put(&mut self, index: usize, value: &T) {
        require_valid(value);
        Stream::replace(self.bytes, self.span.position(index), value);
    }

    /// Stores a valid value that was made from the one at `index`.
    #[inline(always)]
    #[track_caller]
    fn amend(&mut self, index: usize, value: &T) {
        Stream::amend(self.bytes, self.span.position(index), value);
    }

    /// Takes the bits of `source`, which has the same length.
    pub(super) fn copy_bits(&mut self, source: PackedSlice<'_, T>) {
        Stream::<T>::MOVER.copy(source.bytes, source.span.bits(), self.bytes, self.span.at(0));
    }

    /// Copies the first element to all the others.
    pub(super) fn repeat_first(&mut self) {
        Stream::<T>::MOVER.repeat(self.bytes, self.span.bits(), T::BITS);
    }
}

#[inline]
#[track_caller]
fn require_same_len(len: usize, source: usize) {
    assert!(len == source, "the len is {len} but the source has {source} elements");
}
