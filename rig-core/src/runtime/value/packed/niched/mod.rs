//! One value in an integer that is never zero.

mod flipped;
mod room;
mod std_traits;

pub(super) use flipped::niche_flaw;
pub use flipped::niche_of;
pub use room::Nichable;

use super::held::Held;
use super::holder::{Other, Owner, Wrapper};
use super::{Packed, word_in};
use crate::runtime::value::admission::{admit, require_no_flags, require_no_flags_in_both, require_valid};
use crate::runtime::value::int::Integer;
use crate::runtime::value::nested::require_sound;
use crate::runtime::value::{Bits, Error, Pack, Rep, entry};
use flipped::Flipped;

/// Marks the holder of a `Niched`.
#[derive(Debug)]
pub struct InNiched;

/// The store of a `Niched<T>`.
type Word<T> = Flipped<<T as Nichable>::__Word>;

/// That store, with the accessors of a `T`.
type Fields<T> = <T as Rep>::__Fields<Held<T, Word<T>, Other<InNiched>>>;

/// A `T` of up to 128 bits in an aligned integer that is never zero, so that an `Option` of it is free.
///
/// It has the accessors of [`Packed`], and converts to and from that with `From`. It is `Copy`, compares as
/// the layout's integer read as unsigned, and debugs as its value.
///
/// ```
/// use rig_rep::{Niched, int::u48, prelude::*};
///
/// #[derive(Rep, Debug, PartialEq)]
/// #[rep(target = u64)]
/// enum Value { Nil, Int(i32), Symbol { id: u48 } }
///
/// let mut value = Niched::new(&Value::Int(-3));
/// assert!(value.is_int());
/// value.update(|value| *value = Value::Symbol { id: u48::new(7) });
/// assert_eq!(value.id(), Some(u48::new(7)));
///
/// assert_eq!(size_of::<(Option<Niched<Value>>, u64)>(), 16);
/// assert_eq!(size_of::<(Option<Packed<Value>>, u64)>(), 24);
/// ```
///
/// The compiler finds a *niche*: a word that no value has. If there is none, the program does not build.
///
/// ```compile_fail,E0080
/// let _ = rig_rep::Niched::new(&7_u32); // every word of 32 bits is a `u32`
/// ```
///
/// # Layout
///
/// It is laid out and passed as the narrowest of `NonZeroU8` to `NonZeroU128` that [holds a `T`](Nichable).
/// Which number stands for which value may change between releases, so store or send its
/// [`to_bits`](Self::to_bits) or its [`Packed`].
#[repr(transparent)]
pub struct Niched<T: Nichable>(
    Fields<T>,
    // The compiler looks at the last field to see that a struct is `Sized`, as it does for a `Packed`.
    (),
);

impl<T: Nichable> Niched<T> {
    /// Fails the build unless `T` has a niche. The error names the caller of the first function that asks, so
    /// each public way to make a `Niched` asks for itself.
    pub(crate) const HAS_NICHE: () = require_sound(&niche_flaw::<T>());

    /// Packs a value.
    ///
    /// # Panics
    ///
    /// If a `validate` refuses it.
    #[inline]
    pub fn new(value: &T) -> Self {
        let () = Self::HAS_NICHE;
        require_valid(value);
        Self::of_valid(value)
    }

    /// [`new`](Self::new), unless the value is refused.
    ///
    /// ```
    /// use rig_rep::{Niched, prelude::*};
    ///
    /// #[derive(Rep, Debug)]
    /// #[rep(validate = Self::is_ordered)]
    /// struct Letters(char, char);
    ///
    /// impl Letters {
    ///     fn is_ordered(&self) -> bool { self.0 <= self.1 }
    /// }
    ///
    /// assert!(Niched::try_new(&Letters('a', 'z')).is_ok());
    /// assert!(Niched::try_new(&Letters('z', 'a')).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// If a `validate` or a [`Codec`](crate::Codec) refuses the value or a part of it.
    #[inline]
    pub fn try_new(value: &T) -> Result<Self, Error> {
        let () = Self::HAS_NICHE;
        admit(value).map(|()| Self::of_valid(value))
    }

    /// Packs a value that `validate` has accepted.
    #[inline(always)]
    pub(crate) fn of_valid(value: &T) -> Self {
        Self::assume(entry::to_raw(value))
    }

    /// Takes an integer that is known to be as a `Packed` holds it.
    #[inline(always)]
    pub(crate) fn assume(integer: u128) -> Self {
        let () = Self::HAS_NICHE;
        Self(Wrapper::__wrap(Held::__assume(Flipped::new::<T>(integer))), ())
    }

    /// The layout's integer. It takes no `self`, so that it hides no field's getter.
    #[inline(always)]
    pub(crate) fn integer(niched: &Self) -> u128 {
        niched.0.__held().store.integer::<T>()
    }

    /// The value. Nothing is validated, since the bits are known to be good.
    #[inline]
    pub fn unpack(&self) -> T {
        self.0.__held().value()
    }

    /// Changes the value in place, as [`Packed::update`] does.
    ///
    /// ```
    /// let mut count = rig_rep::Niched::new(&None::<u16>);
    /// count.update(|count| *count.get_or_insert(0) += 1);
    /// assert_eq!(count.unpack(), Some(1));
    /// ```
    ///
    /// # Panics
    ///
    /// If a `validate` refuses the changed value. After any panic, the old value stays.
    #[inline(always)]
    pub fn update<R>(&mut self, change: impl FnOnce(&mut T) -> R) -> R {
        const { require_no_flags::<T>() };
        self.0.__held_mut().update(change)
    }

    /// Applies a function on plain values, and packs its result.
    ///
    /// ```
    /// let letter = rig_rep::Niched::new(&'7');
    /// assert_eq!(letter.map(|letter| letter.to_digit(10)).unpack(), Some(7));
    /// ```
    ///
    /// # Panics
    ///
    /// If a `validate` refuses that result.
    #[inline]
    #[must_use]
    pub fn map<U: Nichable>(&self, function: impl FnOnce(T) -> U) -> Niched<U> {
        const { require_no_flags_in_both::<T, U>() };
        let () = Niched::<U>::HAS_NICHE;
        Niched::new(&function(self.unpack()))
    }

    /// The getters alone, for a field that is named like one of these methods.
    #[inline]
    pub fn fields(&self) -> &<Self as core::ops::Deref>::Target {
        &self.0
    }
}

impl<T: Nichable + Pack + Bits> Niched<T> {
    /// Validates a word, as [`Packed::from_bits`] does.
    ///
    /// ```
    /// use rig_rep::{Niched, prelude::*};
    ///
    /// #[derive(Rep, Debug, PartialEq)]
    /// #[rep(target = u8)]
    /// enum Parity { None = 0, Even = 2, Odd = 3 }
    ///
    /// assert_eq!(Niched::<Parity>::from_bits(3)?.to_bits(), 3);
    /// assert!(Niched::<Parity>::from_bits(1).is_err());
    /// # Ok::<(), rig_rep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Bits::from_bits`].
    #[inline]
    pub fn from_bits(word: T::Word) -> Result<Self, Error> {
        let () = Self::HAS_NICHE;
        Packed::<T>::from_bits(word).map(Self::from)
    }

    /// The layout as one integer, which is the same as for a `Packed`.
    #[inline]
    pub fn to_bits(&self) -> T::Word {
        Integer::__wrap(Self::integer(self))
    }
}

impl<T: Nichable + Pack> From<Packed<T>> for Niched<T> {
    #[inline]
    fn from(packed: Packed<T>) -> Self {
        let () = Self::HAS_NICHE;
        Self::assume(word_in::<T>(&packed.into_bytes()))
    }
}

impl<T: Nichable + Pack> From<Niched<T>> for Packed<T> {
    #[inline]
    fn from(niched: Niched<T>) -> Self {
        Self::of_valid_word(&Niched::integer(&niched))
    }
}

impl<T: Nichable> Owner<T, Word<T>> for Other<InNiched> {
    type Form = Niched<T>;

    #[inline(always)]
    fn form(fields: Fields<T>) -> Niched<T> {
        Niched(fields, ())
    }
}
