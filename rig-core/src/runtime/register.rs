//! Device registers: words that are always valid, reserved values, and flags that writing clears.
//!
//! The traits here are not in the prelude. Import those whose methods you call.

pub use super::types::Lenient;

use super::bits::{self, Raw, Sink, Source, Stored, Storing, Trusted};
use super::int::Integer;
use super::packed::held::{Held, Outgoing, Wrapper};
use super::{Bits, Error, Pack, Packed, Rep, scratch};
use crate::flags::Flags;
use core::{fmt, ops};

/// A type in which every word is a value. `#[rep(total)]` proves that, and implements this.
///
/// Such a type also converts to and from its word with `From`, and has [`Packed::from_word`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to have a value for every word",
    note = "add `#[rep(total)]` to it, or use `from_bits`, which returns a `Result`"
)]
pub trait Total: Bits + Pack {
    /// The value that has these bits.
    #[inline]
    fn from_word(word: Self::Word) -> Self {
        let () = Self::__CHECK;
        Self::__get::<Raw<Self, Trusted>>(&Source::word(word.__value()))
    }
}

/// A [`Rep`] whose `target` is an array of words, such as `[u32; 3]`. The first field is in the first word.
pub trait Words: Rep {
    /// The target.
    type Words: Rep;

    /// The layout as words. Byte order plays no part.
    #[inline]
    fn to_words(&self) -> Self::Words {
        scratch::packed(self, words_in::<Self>)
    }

    /// The value that has these words.
    ///
    /// # Errors
    ///
    /// If there is none.
    #[inline]
    fn from_words(words: Self::Words) -> Result<Self, Error> {
        as_bytes::<Self, _>(&words, bits::unpack)
    }
}

#[inline(always)]
fn words_in<T: Words>(bytes: &[u8]) -> T::Words {
    T::Words::__get::<Stored<T, Trusted>>(&Source::stored::<Stored<T, Trusted>>(bytes))
}

#[inline(always)]
fn as_bytes<T: Words, R>(words: &T::Words, work: impl FnOnce(&[u8]) -> R) -> R {
    scratch::zeros::<T, R>(|bytes| {
        let mut sink = Sink::bytes(bytes);
        words.__write::<Storing<T>>(&mut sink);
        sink.finish::<Storing<T>>();
        work(bytes)
    })
}

/// Padding is treated as by [`Packed::from_bytes`].
impl<T: Pack + Words> Words for Packed<T> {
    type Words = T::Words;

    #[inline]
    fn to_words(&self) -> T::Words {
        words_in::<T>(self.as_bytes())
    }

    #[inline]
    fn from_words(words: T::Words) -> Result<Self, Error> {
        as_bytes::<T, _>(&words, Self::from_bytes)
    }
}

/// A register's word on its way back to the device.
///
/// It is what was read, but with zero in each field that is `write_one_to_clear`, so writing it leaves pending
/// flags alone. Set such a field to clear that flag. It has the getters and setters of [`Packed`].
///
/// A type with such a field has its setters here alone, and its `with_x` gives a `Writeback`. Any other type has
/// its getters, `set_x` and `update` here too, so one generic function can change all of a driver's registers.
pub struct Writeback<T: Pack>(T::__Fields<Held<T, T::Bytes, Outgoing>>);

impl<T: Pack + Bits> Writeback<T> {
    /// Starts from the word that was read.
    #[inline(always)]
    pub fn new(read: Packed<T>) -> Self {
        let mut held = Held::__assume(read.into_bytes());
        if const { T::__FLAGS.has(Flags::CLEARS) } {
            held.edit(T::__withhold_flags);
        }
        Self(Wrapper::__wrap(held))
    }

    /// The word to write.
    #[inline(always)]
    pub fn to_bits(&self) -> T::Word {
        Packed::to_bits(&self.packed())
    }
}

impl<T: Pack> Writeback<T> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn __from_fields<Holder>(fields: T::__Fields<Held<T, T::Bytes, Holder>>) -> Self {
        Self(Wrapper::__wrap(Held::__assume(fields.__held().store)))
    }

    /// Changes the word with code written for the plain type, as [`Packed::update`] does. That code sees the
    /// flags as they will be written, so at zero unless you have set them.
    #[inline(always)]
    pub fn update<R>(&mut self, change: impl FnOnce(&mut T) -> R) -> R {
        self.0.__held_mut().update(change)
    }

    /// The getters alone, for a field that is named like one of these methods.
    #[inline]
    pub fn fields(&self) -> &<Self as ops::Deref>::Target {
        &self.0
    }

    #[inline(always)]
    pub(crate) fn packed(&self) -> Packed<T> {
        Packed::assume(self.0.__held().store)
    }
}

impl<T: Pack> ops::Deref for Writeback<T> {
    type Target = T::__Fields<Held<T, T::Bytes, Outgoing>>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Pack> ops::DerefMut for Writeback<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<T: Pack> Clone for Writeback<T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Pack> Copy for Writeback<T> {}

impl<T: Pack + fmt::Debug> fmt::Debug for Writeback<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.packed().fmt(f)
    }
}
