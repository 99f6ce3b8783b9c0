//! Passes over a stream.

use super::element::{Element, Slot};
use super::stream::Stream;
use super::{PackedSlice, PackedSliceMut};
use crate::runtime::bits::{Wide, narrow};
use crate::runtime::value::Rep;
use crate::runtime::value::packed::store::Store;
use core::iter::FusedIterator;
use core::{fmt, marker::PhantomData, ops::Range};

/// The elements that are left. Those of whole bytes are exactly `bytes`, so that one comparison
/// both ends a loop and bounds its loads. Others are `indices` into `bytes`.
pub(super) struct Slots<'a, T> {
    bytes: &'a [u8],
    indices: Range<usize>,
    of: PhantomData<fn() -> T>,
}

impl<'a, T: Rep> Slots<'a, T> {
    #[inline]
    pub(super) fn new(PackedSlice { mut bytes, span }: PackedSlice<'a, T>) -> Self {
        let indices = span.first()..span.first() + span.len;
        if const { Stream::<T>::WHOLE } {
            bytes = &bytes[indices.start * T::BYTES..indices.end * T::BYTES];
        }
        Self { bytes, indices, of: PhantomData }
    }

    #[inline]
    fn len(&self) -> usize {
        if const { Stream::<T>::WHOLE } { self.bytes.len() / T::BYTES } else { self.indices.len() }
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Slot<'a>> {
        if const { !Stream::<T>::WHOLE } {
            return Some(Slot::new(self.bytes, self.indices.nth(skipped)? * T::BITS));
        }
        self.bytes = &self.bytes[skipped.saturating_mul(T::BYTES).min(self.bytes.len())..];
        let bytes;
        (bytes, self.bytes) = self.bytes.split_at_checked(T::BYTES)?;
        Some(Slot::new(bytes, 0))
    }

    #[inline]
    fn nth_back(&mut self, skipped: usize) -> Option<Slot<'a>> {
        if const { !Stream::<T>::WHOLE } {
            return Some(Slot::new(self.bytes, self.indices.nth_back(skipped)? * T::BITS));
        }
        self.bytes = &self.bytes[..self.bytes.len().saturating_sub(skipped.saturating_mul(T::BYTES))];
        let bytes;
        (self.bytes, bytes) = self.bytes.split_at(self.bytes.len().checked_sub(T::BYTES)?);
        Some(Slot::new(bytes, 0))
    }

    #[inline]
    pub(super) fn fold<A>(self, mut sum: A, mut step: impl FnMut(A, Slot<'a>) -> A) -> A {
        if const { Stream::<T>::WHOLE } {
            return self.bytes.chunks_exact(T::BYTES).fold(sum, |sum, bytes| step(sum, Slot::new(bytes, 0)));
        }
        let group = Stream::<T>::GROUP;
        let Range { start: mut index, end } = self.indices;
        while index < end {
            // A group starts a byte, so its shifts are constants and one check bounds all its loads.
            if T::BITS > 0 && index % group == 0 {
                // The reach is longer than the group, so an element is always left for the step below.
                let stride = group * T::BITS / 8;
                let reach = (group - 1) * T::BITS / 8 + Stream::<T>::REACH;
                let mut rest = &self.bytes[index * T::BITS / 8..end * T::BITS / 8];
                while let Some(bytes) = rest.get(..reach) {
                    for within in 0..group {
                        sum = step(sum, Slot { bytes, at: within * T::BITS, is_in_group: true });
                    }
                    rest = &rest[stride..];
                    index += group;
                }
            }
            sum = step(sum, Slot::new(self.bytes, index * T::BITS));
            index += 1;
        }
        sum
    }
}

macro_rules! iterators {
    ($($(#[$doc:meta])* $name:ident -> $item:ty = |$slot:ident| $make:expr;)*) => {$(
        $(#[$doc])*
        #[must_use = "iterators do nothing unless consumed"]
        pub struct $name<'a, T>(pub(super) Slots<'a, T>);

        impl<'a, T: Rep> $name<'a, T> {
            #[inline(always)]
            fn nth_wide(&mut self, skipped: usize) -> Option<Wide<$item>> {
                let $slot = self.0.nth(skipped)?;
                Some($make)
            }

            #[inline(always)]
            fn nth_back_wide(&mut self, skipped: usize) -> Option<Wide<$item>> {
                let $slot = self.0.nth_back(skipped)?;
                Some($make)
            }
        }

        impl<'a, T: Rep> Iterator for $name<'a, T> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                narrow!(Option, Self::nth_wide, self, 0)
            }

            #[inline]
            fn nth(&mut self, skipped: usize) -> Option<$item> {
                narrow!(Option, Self::nth_wide, self, skipped)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.0.len(), Some(self.0.len()))
            }

            #[inline]
            fn count(self) -> usize {
                self.0.len()
            }

            #[inline]
            fn last(mut self) -> Option<$item> {
                self.next_back()
            }

            #[inline]
            fn fold<A, F: FnMut(A, $item) -> A>(self, first: A, mut step: F) -> A {
                self.0.fold(
                    first,
                    #[inline(always)]
                    |sum, $slot| step(sum, $make.0),
                )
            }
        }

        impl<'a, T: Rep> DoubleEndedIterator for $name<'a, T> {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                narrow!(Option, Self::nth_back_wide, self, 0)
            }

            #[inline]
            fn nth_back(&mut self, skipped: usize) -> Option<$item> {
                narrow!(Option, Self::nth_back_wide, self, skipped)
            }
        }

        impl<T: Rep> ExactSizeIterator for $name<'_, T> {}

        impl<T: Rep> FusedIterator for $name<'_, T> {}

        impl<T> Clone for $name<'_, T> {
            #[inline]
            fn clone(&self) -> Self {
                Self(Slots { indices: self.0.indices.clone(), ..self.0 })
            }
        }

        impl<T: Rep + fmt::Debug> fmt::Debug for $name<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }
    )*};
}
iterators! {
    /// The values of a packed sequence. Skipping takes constant time.
    ///
    /// ```
    /// use rig_rep::{PackedVec, int::u4};
    ///
    /// let digits = PackedVec::from([1, 2, 3, 4].map(u4::new));
    /// assert!(digits.iter().rev().map(u4::value).eq([4, 3, 2, 1]));
    /// ```
    Iter -> T = |slot| slot.value();
    /// The elements of a packed sequence, still packed. Skipping takes constant time.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep, Debug, PartialEq)]
    /// struct Point { x: u8, y: u8 }
    ///
    /// let points = PackedVec::from([Point { x: 1, y: 2 }, Point { x: 3, y: 4 }]);
    /// assert_eq!(points.views().map(|point| point.y()).max(), Some(4));
    /// ```
    Views -> Element<'a, T> = |slot| Wide(Element::new(slot));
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

impl<'a, T: Rep> IntoIterator for &'a PackedSliceMut<'_, T> {
    type Item = T;
    type IntoIter = Iter<'a, T>;

    #[inline]
    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}
