//! Which integer a type is kept in.
//!
//! Stable Rust cannot make a type from a generic constant. So this counts bytes in types, as the arrays that
//! have that many.

use crate::runtime::value::{Pack, Rep};
use core::hash::Hash;
use core::num::NonZero;

/// A [`Rep`] that is narrow enough for a [`Niched`](crate::Niched). Generic code needs it as a bound.
///
/// Every [`Pack`] of up to 128 bits has it. So has an `Option`, a `Result` or a tuple of such types, if it
/// fits in 16 bytes when each of its parts is rounded up to whole bytes.
///
/// ```
/// use rig_rep::{Nichable, Niched};
///
/// fn remember<T: Nichable>(slot: &mut Option<Niched<T>>, value: &T) -> Option<T> {
///     slot.replace(Niched::new(value)).map(|old| old.unpack())
/// }
///
/// let mut last = None;
/// assert_eq!(remember(&mut last, &(7_u8, true)), None);
/// assert_eq!(remember(&mut last, &(8, false)), Some((7, true)));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to fit in the 128 bits of a `Niched`",
    label = "this needs a layout of a known size, of at most 128 bits",
    note = "use `Packed` for a wider type, or make it narrower with `via = compact`",
    note = "an array, or a generic type without a sized `target`, needs a derived struct around it"
)]
pub trait Nichable: Rep {
    #[doc(hidden)]
    type __Word: NonZeroWord;
}

#[diagnostic::do_not_recommend]
impl<T: Counted<Count: InWord>> Nichable for T {
    type __Word = <T::Count as InWord>::Word;
}

/// An unsigned integer that is not zero.
pub trait NonZeroWord: Copy + Ord + Hash + Send + Sync + Unpin + 'static {
    const BITS: usize;

    /// Takes a number that fits, and is not zero.
    fn narrow(number: u128) -> Self;

    fn widen(self) -> u128;
}

/// A count of bytes that an integer holds.
pub trait InWord {
    /// The narrowest such integer.
    type Word: NonZeroWord;
}

macro_rules! words {
    ($($int:ident: $($count:literal)*;)*) => {$(
        #[allow(clippy::unnecessary_cast)]
        impl NonZeroWord for NonZero<$int> {
            const BITS: usize = $int::BITS as usize;

            #[inline(always)]
            fn narrow(number: u128) -> Self {
                debug_assert!(number as $int != 0, "a value was packed as the word that is no value");
                // A panic would keep a loop from being vectorised, and take flash.
                match Self::new(number as $int) {
                    Some(word) => word,
                    None => Self::MIN,
                }
            }

            #[inline(always)]
            fn widen(self) -> u128 {
                self.get() as u128
            }
        }

        $(impl InWord for [u8; $count] {
            type Word = NonZero<$int>;
        })*
    )*};
}

words! {
    u8: 0 1;
    u16: 2;
    u32: 3 4;
    u64: 5 6 7 8;
    u128: 9 10 11 12 13 14 15 16;
}

/// A count of bytes.
pub trait Count {
    /// One more.
    type Next: Count;
    /// One less, or else zero.
    type Previous: Count;
    type Plus<Other: Count>: Count;
    type Max<Other: Count>: Count;
}

/// Any count past 16.
pub struct TooMany;

impl Count for TooMany {
    type Next = Self;
    type Previous = Self;
    type Plus<Other: Count> = Self;
    type Max<Other: Count> = Self;
}

impl Count for [u8; 0] {
    type Next = [u8; 1];
    type Previous = Self;
    type Plus<Other: Count> = Other;
    type Max<Other: Count> = Other;
}

/// Implements `Count` for each number but the first, in terms of the one before it.
macro_rules! counts {
    ($previous:literal $last:literal) => {
        counts!(@ $previous $last TooMany);
    };
    ($previous:literal $count:literal $next:literal $($rest:literal)*) => {
        counts!(@ $previous $count [u8; $next]);
        counts!($count $next $($rest)*);
    };
    (@ $previous:literal $count:literal $next:ty) => {
        impl Count for [u8; $count] {
            type Next = $next;
            type Previous = [u8; $previous];
            type Plus<Other: Count> = <Self::Previous as Count>::Plus<Other::Next>;
            type Max<Other: Count> = <<Self::Previous as Count>::Max<Other::Previous> as Count>::Next;
        }
    };
}

counts!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);

/// A type that is known to take at most so many bytes.
pub trait Counted: Rep {
    type Count: Count;
}

#[diagnostic::do_not_recommend]
impl<T: Pack<Bytes: Count>> Counted for T {
    type Count = T::Bytes;
}

/// Its tag takes a byte.
impl<T: Counted> Counted for Option<T> {
    type Count = <T::Count as Count>::Next;
}

impl<T: Counted, E: Counted> Counted for Result<T, E> {
    type Count = <<T::Count as Count>::Max<E::Count> as Count>::Next;
}

/// Implements `Counted` for each tuple that the list of parameters ends with.
macro_rules! tuples {
    ($only:ident) => {
        impl<$only: Counted> Counted for ($only,) {
            type Count = $only::Count;
        }
    };
    ($first:ident $($rest:ident)*) => {
        impl<$first: Counted, $($rest: Counted),*> Counted for ($first, $($rest),*) {
            type Count = <$first::Count as Count>::Plus<<($($rest,)*) as Counted>::Count>;
        }

        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L);
