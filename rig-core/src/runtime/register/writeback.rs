//! A register's word on its way back to the device.

use crate::runtime::bits::{Change, Cursor, Position, Sink, Source, Trusted, Unvalidated};
use crate::runtime::value::admission::require_valid;
use crate::runtime::value::error::Fault;
use crate::runtime::value::int::Integer;
use crate::runtime::value::packed::held::Held;
use crate::runtime::value::packed::holder::{Outgoing, Owner, Wrapper};
use crate::runtime::value::positions::Raw;
use crate::runtime::value::{Bits, Pack, Packed, Rep};
use crate::shared::flags::Flags;
use core::{fmt, marker::PhantomData, ops};

/// The integer of a `T`, in which the bits are sought that the [`Flags`] `SOUGHT` stand for.
struct Seeking<T, const SOUGHT: u64>(PhantomData<T>);

impl<T: Rep, const SOUGHT: u64> Position for Seeking<T, SOUGHT> {
    const CURSOR: Cursor = Cursor { sought: Flags(SOUGHT), ..Raw::<T, Trusted>::CURSOR };
}

/// The bits of a valid word of a `T` that `SOUGHT` stands for.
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
///
/// ```
/// use rig_rep::{prelude::*, register::Writeback};
///
/// #[derive(Rep)]
/// #[rep(target = u8, total, padding = keep)]
/// struct Status {
///     #[rep(at = 0, write_one_to_clear)] done: bool,
///     #[rep(at = 7)] interrupt: bool,
/// }
///
/// let read = Packed::<Status>::from_word(0b0000_0001);
/// assert_eq!(Writeback::new(read).with_interrupt(true).to_bits(), 0b1000_0000); // leaves `done` pending
/// assert_eq!(Writeback::new(read).with_done(true).to_bits(), 0b0000_0001); // clears it
/// ```
pub struct Writeback<T: Pack>(T::__Fields<Held<T, T::Bytes, Outgoing>>);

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
    ///
    /// ```
    /// use rig_rep::{prelude::*, register::Writeback};
    ///
    /// #[derive(Rep)]
    /// #[rep(target = u8, total, padding = keep)]
    /// struct Status {
    ///     #[rep(at = 0, write_one_to_clear)] done: bool,
    ///     #[rep(at = 7)] interrupt: bool,
    /// }
    ///
    /// let mut write = Writeback::new(Packed::<Status>::from_word(0b1000_0001));
    /// write.update(|status| status.interrupt = !status.interrupt);
    /// assert_eq!(write.to_bits(), 0b0000_0000);
    /// ```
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

impl<T: Pack> Owner<T, T::Bytes> for Outgoing {
    type Form = Writeback<T>;

    #[inline(always)]
    fn form(fields: T::__Fields<Held<T, T::Bytes, Self>>) -> Writeback<T> {
        Writeback(fields)
    }
}

macro_rules! radices {
    ($($name:ident)*) => {$(
        impl<T: Pack> fmt::$name for Writeback<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::$name::fmt(&self.packed(), f)
            }
        }
    )*};
}

radices!(Binary LowerHex UpperHex);
