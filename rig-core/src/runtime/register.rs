//! Device registers: words that are always valid, reserved values, and flags that writing clears.
//!
//! The traits here are not in the prelude. Import those whose methods you call.

pub use super::types::Lenient;

use super::bits::{self, Change, Cursor, Position, Raw, Sink, Source, Stored, Storing, Trusted, Unvalidated};
use super::checked::require_valid;
use super::error::Fault;
use super::int::Integer;
use super::packed::held::{Held, Outgoing, Wrapper};
use super::{Bits, Error, Pack, Packed, Rep, scratch};
use crate::shared::flags::Flags;
use core::{fmt, marker::PhantomData, ops};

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

/// Fails constant evaluation if `T` has flags that writing clears, for what would store them as they were read.
#[track_caller]
pub(crate) const fn require_no_flags<T: Rep>() {
    assert!(
        !T::__FLAGS.has(Flags::CLEARS),
        "this would write the register's pending flags back, and so clear them\nhelp: a driver changes `rig_rep::register::Writeback::new(packed)`, and an emulator changes the plain struct"
    );
}

/// The integer of a `T`, in which the bits are sought that the [`Flags`] `SOUGHT` stand for.
struct Seeking<T, const SOUGHT: u64>(PhantomData<T>);

impl<T: Rep, const SOUGHT: u64> Position for Seeking<T, SOUGHT> {
    const CURSOR: Cursor = Cursor { sought: Flags(SOUGHT), ..Raw::<T, Trusted>::CURSOR };
}

/// Those bits of a valid word.
#[inline(always)]
fn bits_with<T: Rep, const SOUGHT: u64>(word: u128) -> u128 {
    let all = Seeking::<T, SOUGHT>::MASK;
    let mut others = Sink::word(all);
    let unchanged = Change { before: Source::word(word), after: Source::word(word) };
    unchanged.clear_in::<T, Seeking<T, SOUGHT>>(&mut others);
    all & !others.word
}

/// A register's word on its way back to the device.
///
/// It is what was read, except in the fields where writing that back would do something:
///
/// | field | starts as |
/// | --- | --- |
/// | `write_one_to_clear` | Zeros. Set it to clear the flag |
/// | `write_zero_to_clear` | Ones. Write zero to clear the flag |
/// | `write_only` | Its bits in the outermost `reset` of a struct around it, or else zeros |
///
/// It has the getters, the setters and `update` of [`Packed`], so one generic function can change all of a
/// driver's registers. A type with flags that writing clears has its setters and `update` here alone.
pub struct Writeback<T: Pack>(pub(super) T::__Fields<Held<T, T::Bytes, Outgoing>>);

impl<T: Pack + Bits> Writeback<T> {
    /// Starts from the word that was read.
    ///
    /// # Panics
    ///
    /// If a `write_only` field has no value for zeros, and there is no `reset` to give it one.
    #[inline(always)]
    pub fn new(read: Packed<T>) -> Self {
        if const { !T::__FLAGS.has(Flags::CLEARS) && !T::__FLAGS.has(Flags::WRITE_ONLY) } {
            return Self(Wrapper::__wrap(Held::__assume(read.into_bytes())));
        }
        let read = read.to_bits().__value();
        let fields = !bits_with::<T, { Flags::MAY_HAVE_PADDING.0 }>(read);
        let write_only = fields & bits_with::<T, { Flags::WRITE_ONLY.0 }>(read);
        let zeros = fields & bits_with::<T, { Flags::CLEARED_BY_ONE.0 }>(read);
        let ones = fields & bits_with::<T, { Flags::CLEARED_BY_ZERO.0 }>(read);
        let reset = bits_with::<T, { Flags::HAS_RESET.0 }>(read);
        let word = (read & !write_only | reset & write_only) & !zeros | ones;
        if const { T::__FLAGS.has(Flags::WRITE_ONLY) && !T::LAYOUT.accepts_every_word() } {
            let is_valid =
                T::__verify::<Raw<T, Unvalidated>>(&Source::word(word), &mut Fault::none()).is_some();
            assert!(is_valid, "a `write_only` field has no value for zeros: give the register a `reset`");
        }
        Self(Wrapper::__wrap(Held::__assume(Packed::<T>::of_valid_word(&word).into_bytes())))
    }

    /// The word to write.
    ///
    /// # Panics
    ///
    /// If a `validate` refuses it, now that some fields are not as they were read.
    #[inline(always)]
    pub fn to_bits(&self) -> T::Word {
        if const { T::__FLAGS.has(Flags::VALIDATES) } {
            require_valid(&self.packed().unpack());
        }
        Packed::to_bits(&self.packed())
    }
}

impl<T: Pack> Writeback<T> {
    /// Changes the word with code written for the plain type, as [`Packed::update`] does. That code sees the
    /// flags and the `write_only` fields as they will be written, and not as they were read.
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
