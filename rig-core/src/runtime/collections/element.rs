//! One element of a stream, read in place.

use super::stream::Stream;
use crate::runtime::bits::{
    Carrier, Cursor, Frame, IS_TUNED, Mode, Position, Source, Trusted, Validated, Wide, positions,
};
use crate::runtime::value::packed::held::Held;
use crate::runtime::value::packed::holder::{Lent, Wrapper};
use crate::runtime::value::packed::store::Store;
use crate::runtime::value::{Error, Rep, entry};
use core::{fmt, ops};

/// The element that starts at bit `at` of a stream.
#[derive(Clone, Copy, Debug)]
pub struct Slot<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) at: usize,
    /// Whether it is one of a group that is read in turn, so that the optimiser knows `at`.
    pub(super) is_in_group: bool,
}

impl<'a> Slot<'a> {
    #[inline(always)]
    pub(super) const fn new(bytes: &'a [u8], at: usize) -> Self {
        Self { bytes, at, is_in_group: false }
    }

    /// The bytes of an element of whole bytes.
    #[inline(always)]
    fn whole_bytes<T: Rep>(&self) -> &'a [u8] {
        &self.bytes[self.at / 8..self.at / 8 + T::BYTES]
    }

    /// The element as an integer that starts anywhere.
    #[inline(always)]
    fn unaligned<T: Rep>(&self) -> Source<'a> {
        // Only its own bytes, so that their bits can be counted on a 16-bit target too.
        let start = self.at % 8;
        let end = self.at % 8 + T::BITS;
        let bytes = &self.bytes[self.at / 8..][..end.div_ceil(8)];
        Source::unaligned(bytes, if Unaligned::<T>::IS_BIG { end.wrapping_neg() % 8 } else { start })
    }

    /// Checks bits that may be anything.
    #[inline]
    pub(super) fn validate<T: Rep>(&self) -> Result<(), Error> {
        entry::validate::<T, InStream<T, Validated>>(&self.source::<T>(), false)
    }
}

positions! {
    /// The integer of an element.
    InStream<T: Rep, M: Mode> = {
        let carrier = match (Stream::<T>::WHOLE, Stream::<T>::NARROW) {
            (true, _) if T::BITS > 64 => Carrier::Bytes(T::BYTES),
            (false, false) => Carrier::Unaligned { reversed: false },
            _ => Carrier::of(T::BITS),
        };
        Cursor::root(Frame::of::<T>(), carrier, M::IS_CHECKED, M::IS_VALIDATED)
    };

    /// The integer of an element, always in its bytes.
    Unaligned<T: Rep> = Cursor {
        carrier: Carrier::Unaligned { reversed: false },
        ..InStream::<T, Trusted>::CURSOR
    };
}

impl Store for Slot<'_> {
    type At<T: Rep> = InStream<T, Trusted>;

    #[inline(always)]
    fn source<T: Rep>(&self) -> Source<'_> {
        if const { Stream::<T>::WHOLE } {
            Source::stored::<Self::At<T>>(self.whole_bytes::<T>())
        } else if const { Stream::<T>::NARROW } {
            Source::word(Stream::<T>::word(self.bytes, self.at))
        } else {
            self.unaligned::<T>()
        }
    }

    #[inline(always)]
    fn value<T: Rep>(&self) -> Wide<T> {
        if const { IS_TUNED && Stream::<T>::NARROW && T::BITS > 64 } && self.is_in_group {
            // A load for each field then costs less than shifting two words.
            return T::__get_wide::<Unaligned<T>>(&self.unaligned::<T>());
        }
        T::__get_wide::<Self::At<T>>(&self.source::<T>())
    }
}

/// An element of a [`PackedSlice`](super::PackedSlice) or a `PackedVec`, still packed. It has the
/// getters of [`Packed`](crate::Packed), and each reads only its own field.
///
/// ```
/// use rig_rep::prelude::*;
///
/// #[derive(Rep, Debug, PartialEq)]
/// struct Point { x: u8, y: u8 }
///
/// let points = PackedVec::from([Point { x: 1, y: 2 }, Point { x: 3, y: 4 }]);
/// let second = points.view(1).unwrap();
/// assert_eq!(second.y(), 4);
/// assert_eq!(second.unpack(), Point { x: 3, y: 4 });
/// ```
pub struct Element<'a, T: Rep>(T::__Fields<Held<T, Slot<'a>, Lent>>);

impl<'a, T: Rep> Element<'a, T> {
    #[inline(always)]
    pub(super) fn new(slot: Slot<'a>) -> Self {
        Self(Wrapper::__wrap(Held::__assume(slot)))
    }

    /// The value.
    #[inline]
    pub fn unpack(&self) -> T {
        self.0.__held().value()
    }

    /// The getters alone, for a field that is named like one of these methods.
    #[inline]
    pub fn fields(&self) -> &<Self as ops::Deref>::Target {
        &self.0
    }
}

impl<'a, T: Rep> ops::Deref for Element<'a, T> {
    type Target = T::__Fields<Held<T, Slot<'a>, Lent>>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Rep> Clone for Element<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Rep> Copy for Element<'_, T> {}

impl<T: Rep + fmt::Debug> fmt::Debug for Element<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.unpack().fmt(f)
    }
}
