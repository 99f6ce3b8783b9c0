//! A field that may hold a reserved value.

use crate::runtime::bits::{Change, Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::value::error::{Fault, Names};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::positions::OwnWord;
use crate::runtime::value::types::int::Integer;
use crate::runtime::value::types::{ConstFns, HasConstFns, for_each_integer};
use crate::runtime::value::{Bits, Pack, Rep};
use crate::shared::flags::Flags;
use core::{fmt, hash, marker::PhantomData};

/// The word of a `T`, whether or not a value has it.
///
/// As a field it accepts any bits and keeps them. So a reserved value in one field of a register neither
/// stops the others from being read, nor is lost when they are written. `W` is always the word of `T`.
///
/// ```
/// use rig_rep::{int::u2, prelude::*, register::Lenient};
///
/// #[derive(Rep, Debug, PartialEq)]
/// #[rep(target = u2)]
/// enum Parity { None = 0, Even = 2, Odd = 3 }
///
/// assert_eq!(Lenient::from(Parity::Odd).get(), Ok(Parity::Odd));
///
/// let reserved = Lenient::<Parity>::from_bits(u2::new(1));
/// assert_eq!(reserved.get(), Err(u2::new(1)));
/// assert_eq!(reserved.to_bits(), u2::new(1));
/// ```
#[repr(transparent)]
pub struct Lenient<T: Bits, W = <T as Bits>::Word>(W, PhantomData<fn() -> T>);

impl<T: Bits> Lenient<T> {
    /// Any word.
    #[inline]
    pub const fn from_bits(word: T::Word) -> Self {
        Self(word, PhantomData)
    }

    /// The word.
    #[inline]
    pub const fn to_bits(self) -> T::Word {
        self.0
    }

    /// The value that has the word.
    ///
    /// # Errors
    ///
    /// The word itself, if it is reserved.
    #[inline]
    pub fn get(self) -> Result<T, T::Word> {
        T::from_bits(self.0).map_err(|_| self.0)
    }
}

impl<T: Bits> From<T> for Lenient<T> {
    #[inline]
    fn from(value: T) -> Self {
        Self::from_bits(value.to_bits())
    }
}

impl<T: Bits + Default> Default for Lenient<T> {
    #[inline]
    fn default() -> Self {
        T::default().into()
    }
}

// Derives would ask for each trait on `T` too.
impl<T: Bits, W: Copy> Clone for Lenient<T, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Bits, W: Copy> Copy for Lenient<T, W> {}

impl<T: Bits> PartialEq for Lenient<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.__value() == other.0.__value()
    }
}

impl<T: Bits> Eq for Lenient<T> {}

impl<T: Bits> hash::Hash for Lenient<T> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.0.__value().hash(state);
    }
}

/// As its value, or else as `Reserved(word)`.
impl<T: Bits<Word: fmt::Debug> + fmt::Debug> fmt::Debug for Lenient<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.get() {
            Ok(value) => value.fmt(f),
            Err(word) => f.debug_tuple("Reserved").field(&word).finish(),
        }
    }
}

impl<T: Bits> Rep for Lenient<T> {
    const BITS: usize = T::Word::BITS;
    const LAYOUT: &'static Layout =
        &Layout { name: T::__NAMES.name, meaning: Some(T::LAYOUT), ..*T::Word::LAYOUT };
    // Its word need not sort as its values do, and writing it back would clear the flags in it.
    const __FLAGS: Flags = T::Word::__FLAGS
        .unordered()
        .and(Flags::WRITE_ONLY, T::__FLAGS.has(Flags::WRITE_ONLY))
        .and(Flags::HAS_RESET, T::__FLAGS.has(Flags::HAS_RESET))
        .and(Flags::HOLDS_CLEARS, T::__FLAGS.has(Flags::CLEARS) || T::__FLAGS.has(Flags::HOLDS_CLEARS));
    const __CHECK: () = T::__CHECK;
    const __NAMES: &'static Names = T::Word::__NAMES;
    type __Fields<B: Copy> = NoFields<B>;
    type __FieldsMut<B> = NoFields<B>;

    #[inline(always)]
    fn __write<P: Position>(&self, sink: &mut Sink<'_>) {
        self.0.__write::<P>(sink);
    }

    #[inline(always)]
    fn __read<P: Position>(source: &Source<'_>, _: &mut Fault) -> Option<Self> {
        Some(Self::from_bits(T::Word::__get::<P>(source)))
    }

    #[inline(always)]
    fn __clear_parts<P: Position>(change: &Change<'_>, sink: &mut Sink<'_>) {
        let mut inner = sink.old_extended::<P, OwnWord<P, T>>();
        change.extended::<P, OwnWord<P, T>>(0).clear_in::<T, OwnWord<P, T>>(&mut inner);
        let word = inner.word;
        sink.end_extended::<P, OwnWord<P, T>>(word);
    }
}

impl<T: Bits<Word: Pack>> Pack for Lenient<T> {
    type Bytes = <T::Word as Pack>::Bytes;
}

impl<T: Bits, W> HasConstFns for Lenient<T, W> {
    type ConstFns = ConstFns<Self>;
}

macro_rules! const_fns {
    ([$($generics:tt)*] $ty:ty) => {
        impl<T: Bits, $($generics)*> ConstFns<Lenient<T, $ty>> {
            #[inline(always)]
            pub const fn __const_write<P: Position>(value: &Lenient<T, $ty>, sink: &mut Sink<'_>) {
                ConstFns::<$ty>::__const_write::<P>(&value.0, sink);
            }

            #[inline(always)]
            pub const fn __const_read<P: Position>(
                source: &Source<'_>,
                fault: &mut Fault,
            ) -> Option<Lenient<T, $ty>> {
                let Some(word) = ConstFns::<$ty>::__const_read::<P>(source, fault) else { return None };
                Some(Lenient(word, PhantomData))
            }
        }
    };
}
for_each_integer!(const_fns);
