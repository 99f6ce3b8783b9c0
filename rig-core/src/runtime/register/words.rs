//! Types whose target is an array of words.

use crate::runtime::bits::{Sink, Source, Trusted};
use crate::runtime::value::admission::require_valid;
use crate::runtime::value::positions::{Stored, Storing};
use crate::runtime::value::{Error, Pack, Packed, Rep, scratch};

/// A [`Rep`] whose `target` is an array of words, such as `[u32; 3]`. The first field is in the first word.
///
/// ```
/// use rig_rep::{int::u24, prelude::*, register::Words};
///
/// #[derive(Rep, Debug, PartialEq)]
/// #[rep(target = [u32; 2])]
/// struct Descriptor { address: u32, len: u24, flags: u8 }
///
/// let descriptor = Descriptor { address: 0x2000_0000, len: u24::new(64), flags: 0x80 };
/// assert_eq!(descriptor.to_words(), [0x2000_0000, 0x8000_0040]);
/// assert_eq!(Descriptor::from_words([0x2000_0000, 0x8000_0040]), Ok(descriptor));
/// ```
pub trait Words: Rep {
    /// The target.
    type Words: Rep;

    /// The layout as words. Byte order plays no part.
    ///
    /// # Panics
    ///
    /// If a `validate` refuses the value.
    #[inline]
    fn to_words(&self) -> Self::Words {
        require_valid(self);
        scratch::packed(self, words_in::<Self>)
    }

    /// The value that has these words.
    ///
    /// # Errors
    ///
    /// If there is none.
    #[inline]
    fn from_words(words: Self::Words) -> Result<Self, Error> {
        as_bytes::<Self, _>(&words, Self::unpack)
    }
}

/// The words that the valid bytes of a `T` hold.
#[inline(always)]
fn words_in<T: Words>(bytes: &[u8]) -> T::Words {
    T::Words::__get::<Stored<T, Trusted>>(&Source::stored::<Stored<T, Trusted>>(bytes))
}

/// Lends the bytes that hold `words`, in the format of a `T`.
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
