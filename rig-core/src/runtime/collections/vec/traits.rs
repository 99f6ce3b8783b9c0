//! The standard traits of a `PackedVec`.

use super::{Drain, PackedVec};
use crate::runtime::collections::stream::Stream;
use crate::runtime::collections::{Iter, PackedSlice};
use crate::runtime::value::Rep;
use alloc::vec::Vec;
use core::{fmt, hash, iter::FusedIterator, ops::Range};

impl<T: Rep> Default for PackedVec<T> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Rep> Clone for PackedVec<T> {
    fn clone(&self) -> Self {
        Self::copy_of(self.as_slice())
    }
}

impl<T: Rep + fmt::Debug> fmt::Debug for PackedVec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}

impl<T: Rep> PartialEq for PackedVec<T> {
    fn eq(&self, other: &Self) -> bool {
        self.as_slice().has_bits_of(other.as_slice())
    }
}

impl<T: Rep> Eq for PackedVec<T> {}

impl<T: Rep> hash::Hash for PackedVec<T> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.as_slice().hash(state);
    }
}

impl<T: Rep> Extend<T> for PackedVec<T> {
    #[inline]
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        let values = values.into_iter();
        self.reserve(values.size_hint().0);
        values.for_each(|value| self.push_ref(&value));
    }
}

impl<'a, T: Rep> Extend<&'a T> for PackedVec<T> {
    #[inline]
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, values: I) {
        let values = values.into_iter();
        self.reserve(values.size_hint().0);
        values.for_each(|value| self.push_ref(value));
    }
}

/// The result has no spare capacity, even if the iterator does not know its length.
impl<T: Rep> FromIterator<T> for PackedVec<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut vec = Self::new();
        vec.extend(values);
        vec.shrink_to_fit();
        vec
    }
}

impl<T: Rep> From<&[T]> for PackedVec<T> {
    fn from(values: &[T]) -> Self {
        let mut vec = Self::with_capacity(values.len());
        vec.extend(values);
        vec
    }
}

impl<T: Rep, const N: usize> From<[T; N]> for PackedVec<T> {
    fn from(values: [T; N]) -> Self {
        Self::from(&values[..])
    }
}

impl<T: Rep> From<Vec<T>> for PackedVec<T> {
    fn from(values: Vec<T>) -> Self {
        Self::from(&values[..])
    }
}

/// Ignored padding is cleared, so that equal vectors have equal bytes.
impl<T: Rep> From<PackedSlice<'_, T>> for PackedVec<T> {
    fn from(slice: PackedSlice<'_, T>) -> Self {
        if Stream::<T>::CANONICAL { Self::copy_of(slice) } else { slice.iter().collect() }
    }
}

impl<'a, T: Rep> IntoIterator for &'a PackedVec<T> {
    type Item = T;
    type IntoIter = Iter<'a, T>;

    #[inline]
    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T: Rep> IntoIterator for PackedVec<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    #[inline]
    fn into_iter(self) -> IntoIter<T> {
        IntoIter { indices: 0..self.len(), vec: self }
    }
}

/// The values of a [`PackedVec`] that it owns. Skipping takes constant time.
///
/// ```
/// use rig_rep::PackedVec;
///
/// let word: String = PackedVec::from(['h', 'i']).into_iter().collect();
/// assert_eq!(word, "hi");
/// ```
#[must_use = "iterators do nothing unless consumed"]
pub struct IntoIter<T> {
    vec: PackedVec<T>,
    indices: Range<usize>,
}

impl<T: Rep> Clone for IntoIter<T> {
    fn clone(&self) -> Self {
        Self { vec: self.vec.clone(), indices: self.indices.clone() }
    }
}

/// Makes an iterator of a type that has a `vec`, and the `indices` in it that are left.
macro_rules! by_indices {
    ($iterator:ty) => {
        impl<T: Rep> Iterator for $iterator {
            type Item = T;

            #[inline]
            fn next(&mut self) -> Option<T> {
                self.vec.get(self.indices.next()?)
            }

            #[inline]
            fn nth(&mut self, skipped: usize) -> Option<T> {
                self.vec.get(self.indices.nth(skipped)?)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.indices.size_hint()
            }

            #[inline]
            fn fold<A, F: FnMut(A, T) -> A>(self, first: A, step: F) -> A {
                self.vec.slice(self.indices.clone()).iter().fold(first, step)
            }
        }

        impl<T: Rep> DoubleEndedIterator for $iterator {
            #[inline]
            fn next_back(&mut self) -> Option<T> {
                self.vec.get(self.indices.next_back()?)
            }

            #[inline]
            fn nth_back(&mut self, skipped: usize) -> Option<T> {
                self.vec.get(self.indices.nth_back(skipped)?)
            }
        }

        impl<T: Rep> ExactSizeIterator for $iterator {}

        impl<T: Rep> FusedIterator for $iterator {}

        impl<T: Rep + fmt::Debug> fmt::Debug for $iterator {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.vec.slice(self.indices.clone()).fmt(f)
            }
        }
    };
}
by_indices!(IntoIter<T>);
by_indices!(Drain<'_, T>);
