//! A stream that grows.

use super::element::Slot;
use super::iter::Slots;
use super::{Element, Iter, PackedSlice, SliceError, Views, stream::Stream};
use crate::checked::admit;
use crate::runtime::packed::held::Store;
use crate::{Error, Rep};
use alloc::{collections::TryReserveError, vec::Vec};
use core::{borrow::Borrow, marker::PhantomData, ops::Range};

/// The most bytes whose bits a `usize` can count.
const MAX_BYTES: usize = usize::MAX / 8;
/// How many bytes of the capacity a push zeroes at once, for the pushes after it.
const AHEAD: usize = 1024;

/// A vector that keeps its values at a stride of [`T::BITS`](Rep::BITS) bits.
///
/// It has the methods of `Vec`, but gives values and not references: [`set`](Self::set) and
/// [`update`](Self::update) change an element. Like [`Packed`](crate::Packed), it compares and
/// hashes by its bytes, which are in the [stream format](super#the-stream).
///
/// Whatever makes it longer panics if the number of bits would overflow a `usize`.
pub struct PackedVec<T> {
    /// The stream as packing writes it, then spare bytes that may hold anything. There are at
    /// least `room(len)` bytes, and at most `MAX_BYTES`.
    bytes: Vec<u8>,
    len: usize,
    of: PhantomData<fn() -> T>,
}

impl<T: Rep> PackedVec<T> {
    /// An empty vector. It does not allocate.
    #[inline]
    pub const fn new() -> Self {
        Self { bytes: Vec::new(), len: 0, of: PhantomData }
    }

    /// An empty vector with room for `capacity` elements.
    pub fn with_capacity(capacity: usize) -> Self {
        Self { bytes: Vec::with_capacity(Self::room(capacity)), ..Self::new() }
    }

    /// Validates and copies `len` elements. Ignored padding is cleared.
    ///
    /// # Errors
    ///
    /// As for [`PackedSlice::from_bytes`].
    pub fn from_bytes(bytes: &[u8], len: usize) -> Result<Self, SliceError> {
        PackedSlice::from_bytes(bytes, len).map(Self::from)
    }

    /// Copies a stream whose ignored bits are as packing writes them.
    pub(super) fn copy_of(slice: PackedSlice<'_, T>) -> Self {
        let mut copy = Self::with_capacity(slice.len());
        copy.bytes.extend_from_slice(slice.as_bytes());
        copy.bytes.resize(Self::room(slice.len()), 0);
        copy.len = slice.len();
        copy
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
        self.len.checked_add(additional).map_or(usize::MAX, Self::room).saturating_sub(self.bytes.len())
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
        self.bytes.truncate(Self::room(self.len));
        self.bytes.shrink_to_fit();
    }

    /// The elements, borrowed.
    #[inline]
    pub fn as_slice(&self) -> PackedSlice<'_, T> {
        PackedSlice::assume(&self.bytes, self.len)
    }

    /// The stream: `len * T::BITS` bits, rounded up to bytes. Save [`len`](Self::len) with it.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.as_slice().as_bytes()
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

    /// The value at `index`, or `None` past the end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<T> {
        self.as_slice().get(index)
    }

    /// The element at `index` with the getters of its fields, or `None` past the end.
    #[inline]
    pub fn view(&self, index: usize) -> Option<Element<'_, T>> {
        self.as_slice().view(index)
    }

    /// The first value, if there is one.
    #[inline]
    pub fn first(&self) -> Option<T> {
        self.as_slice().first()
    }

    /// The last value, if there is one.
    #[inline]
    pub fn last(&self) -> Option<T> {
        self.as_slice().last()
    }

    /// The values, in order.
    #[inline]
    pub fn iter(&self) -> Iter<'_, T> {
        self.as_slice().iter()
    }

    /// The elements with the getters of their fields, to scan a field without unpacking the rest.
    #[inline]
    pub fn views(&self) -> Views<'_, T> {
        self.as_slice().views()
    }

    #[inline]
    pub(super) fn range(&self, indices: Range<usize>) -> Iter<'_, T> {
        Iter(Slots::new(&self.bytes, indices))
    }

    /// The position of an element that must exist.
    #[inline(always)]
    #[track_caller]
    fn position(&self, index: usize) -> usize {
        if index >= self.len {
            out_of_bounds(index, self.len);
        }
        index * T::BITS
    }

    #[inline(always)]
    #[track_caller]
    fn value(&self, index: usize) -> T {
        Slot { bytes: &self.bytes, at: self.position(index) }.value()
    }

    /// Replaces the value at `index`.
    ///
    /// # Panics
    ///
    /// If `index` is past the end.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, index: usize, value: T) {
        let at = self.position(index);
        Stream::replace(&mut self.bytes, at, &value);
    }

    /// Changes the value at `index` with code written for the plain type.
    ///
    /// # Panics
    ///
    /// If `index` is past the end.
    #[inline]
    #[track_caller]
    pub fn update<R>(&mut self, index: usize, change: impl FnOnce(&mut T) -> R) -> R {
        let mut value = self.value(index);
        let result = change(&mut value);
        self.set(index, value);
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
        let (at, value) = (self.position(index), value.borrow());
        admit(value).map(|()| Stream::replace(&mut self.bytes, at, value))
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
        let mut value = self.value(index);
        let result = change(&mut value);
        self.try_set(index, value).map(|()| result)
    }

    /// Exchanges two values.
    ///
    /// # Panics
    ///
    /// If either index is past the end.
    #[inline]
    #[track_caller]
    pub fn swap(&mut self, a: usize, b: usize) {
        let (a, b) = (self.position(a), self.position(b));
        Stream::<T>::swap(&mut self.bytes, a, b);
    }

    /// Reverses the order of the values.
    pub fn reverse(&mut self) {
        for index in 0..self.len / 2 {
            self.swap(index, self.len - 1 - index);
        }
    }

    /// Adds a value at the end.
    #[inline]
    pub fn push(&mut self, value: T) {
        self.push_ref(&value);
    }

    /// [`push`](Self::push), unless the value is [refused](crate::checked).
    ///
    /// # Errors
    ///
    /// If a `validate` or a `Codec` refuses the value. Nothing is then added.
    #[inline]
    pub fn try_push(&mut self, value: impl Borrow<T>) -> Result<(), Error> {
        let value = value.borrow();
        admit(value).map(|()| self.push_ref(value))
    }

    #[inline(always)]
    pub(super) fn push_ref(&mut self, value: &T) {
        let at = self.len * T::BITS;
        let is_full = if T::BITS == 0 {
            self.len == usize::MAX
        } else {
            at / 8 + Stream::<T>::REACH > self.bytes.len()
        };
        if is_full {
            self.grow();
        }
        Stream::append(&mut self.bytes, at, value);
        self.len += 1;
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        self.reserve(1);
        let ahead = (Self::room(self.len + 1) + AHEAD).min(self.bytes.capacity()).min(MAX_BYTES);
        self.bytes.resize(ahead, 0);
    }

    /// Removes the last value, if there is one.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let last = self.last()?;
        self.truncate(self.len - 1);
        Some(last)
    }

    /// Puts a value at `index`, and moves those from there on up.
    ///
    /// # Panics
    ///
    /// If `index` is greater than the length.
    #[track_caller]
    pub fn insert(&mut self, index: usize, value: T) {
        let Some(moved) = self.len.checked_sub(index) else { out_of_bounds(index, self.len) };
        self.push_ref(&value);
        Stream::<T>::rotate_up(&mut self.bytes, index, moved);
    }

    /// Removes the value at `index`, and moves those after it down.
    ///
    /// # Panics
    ///
    /// If `index` is past the end.
    #[track_caller]
    pub fn remove(&mut self, index: usize) -> T {
        let value = self.value(index);
        self.close(index..index + 1);
        value
    }

    /// Removes the value at `index` in constant time, by putting the last in its place.
    ///
    /// # Panics
    ///
    /// If `index` is past the end.
    #[track_caller]
    pub fn swap_remove(&mut self, index: usize) -> T {
        let value = self.value(index);
        self.set(index, self.value(self.len - 1));
        self.truncate(self.len - 1);
        value
    }

    fn close(&mut self, gap: Range<usize>) {
        Stream::<T>::shift(&mut self.bytes, gap.end, gap.start, self.len - gap.end);
        self.truncate(self.len - gap.len());
    }

    /// Keeps only the values that `keep` accepts, in order. If it panics, those that it has not
    /// judged stay.
    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        struct Gap<'a, T: Rep>(&'a mut PackedVec<T>, Range<usize>);

        impl<T: Rep> Drop for Gap<'_, T> {
            fn drop(&mut self) {
                self.0.close(self.1.clone());
            }
        }

        let Gap(vec, gap) = &mut Gap(self, 0..0);
        while let Some(value) = vec.get(gap.end) {
            if keep(&value) {
                if gap.start < gap.end {
                    vec.set(gap.start, value);
                }
                gap.start += 1;
            }
            gap.end += 1;
        }
    }

    /// Keeps at most the first `len` values. The capacity stays.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        if len < self.len {
            self.len = len;
            Stream::<T>::end(&mut self.bytes, len * T::BITS);
        }
    }

    /// Removes every value. The capacity stays.
    #[inline]
    pub fn clear(&mut self) {
        self.truncate(0);
    }

    /// Cuts it to `len` values, or fills it up to that many with `value`.
    pub fn resize(&mut self, len: usize, value: T) {
        self.truncate(len);
        self.reserve(len - self.len);
        if T::BITS == 0 {
            self.len = len;
        }
        while self.len < len {
            self.push_ref(&value);
        }
    }

    /// Adds each of `values` at the end.
    pub fn extend_from_slice(&mut self, values: &[T]) {
        self.extend(values);
    }

    /// Moves every value of `other` to the end, and leaves it empty.
    pub fn append(&mut self, other: &mut Self) {
        self.extend(other.iter());
        other.clear();
    }

    /// Moves the values from `at` on to a new vector.
    ///
    /// # Panics
    ///
    /// If `at` is greater than the length.
    #[must_use = "use `truncate` to drop the values"]
    #[track_caller]
    pub fn split_off(&mut self, at: usize) -> Self {
        if at > self.len {
            out_of_bounds(at, self.len);
        }
        let rest = self.range(at..self.len).collect();
        self.truncate(at);
        rest
    }
}

#[cold]
#[inline(never)]
#[track_caller]
fn out_of_bounds(index: usize, len: usize) -> ! {
    panic!("index out of bounds: the len is {len} but the index is {index}")
}
