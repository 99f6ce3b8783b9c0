//! One value in its packed form.

// What every packed form is made of: a `Held` is a store, marked with its kind of holder.
#[doc(hidden)]
pub mod held;
#[doc(hidden)]
pub mod holder;
#[doc(hidden)]
pub mod store;
#[doc(hidden)]
pub mod store_mut;

// The form that is an integer.
pub(crate) mod niched;

// The traits of `Packed` and `Niched`.
mod as_field;
mod digits;
mod std_traits;

// The borrowed forms.
mod view;
mod view_mut;

pub use niched::{Nichable, Niched};
pub use view::View;
pub use view_mut::ViewMut;

use super::admission::{
    clears_padding, require_no_flags, require_no_flags_in_both, require_valid, without_padding,
};
use super::int::Integer;
use super::positions::{OwnBytes, Raw};
use super::{Bits, Error, Pack, entry};
use crate::runtime::bits::{Array, Position, Sink, Source, Validated};
use crate::shared::arith::Message;
use core::{marker::PhantomData, ops};
use held::Held;
use holder::{InPacked, Wrapper};
use store::ByteArray;
use store_mut::ByteStore;

/// A `T` in [`T::BYTES`](super::Rep::BYTES) bytes, which can always be read.
///
/// It is `Copy`, compares and hashes by its bytes, and debugs as its value. For each field `x` of
/// a derived type it has `x()`, `set_x(..)` and `with_x(..)`, which touch only that field's bits, and
/// for each variant `Foo` it has `is_foo()`. With `{:x}` or `{:b}` it prints the layout's integer.
///
/// Its alignment is 1, and an `Option` of it takes a byte more. A [`Niched`] has neither cost.
///
/// ```
/// use rig_rep::{int::u7, prelude::*};
///
/// #[derive(Rep, Debug, PartialEq)]
/// #[rep(target = u8)]
/// struct Pin { number: u7, is_output: bool }
///
/// let mut packed: Packed<Pin> = Pin { number: u7::new(5), is_output: false }.pack();
/// packed.set_is_output(true);
/// assert_eq!(packed.number(), u7::new(5));
/// assert_eq!(packed.as_bytes(), [0x85]);
/// assert_eq!(size_of_val(&packed), 1);
/// ```
///
/// # Layout
///
/// It is laid out and passed as the C type `struct { uint8_t bytes[T::BYTES]; }`, so its alignment is 1, even
/// where `T` has an integer target. Foreign code that writes those bytes must leave them as
/// [`from_bytes`](Self::from_bytes) would, or reading them may panic or give a wrong value.
///
/// ```
/// use rig_rep::prelude::*;
///
/// #[derive(Rep, Debug, PartialEq)]
/// struct Point { x: u8, y: u8 }
///
/// #[repr(C)]
/// struct Request { at: Packed<Point>, count: Packed<u32> }
///
/// #[deny(improper_ctypes)]
/// unsafe extern "C" {
///     fn submit(request: *const Request, fallback: Packed<Point>) -> Request;
/// }
///
/// assert_eq!(size_of::<Request>(), 2 + 4);
/// ```
// Not `transparent`, since C cannot pass a bare array by value.
#[repr(C)]
pub struct Packed<T: Pack>(
    T::__Fields<Held<T, T::Bytes, InPacked>>,
    // The compiler looks at the last field to see that a struct is `Sized`. It asks that while it
    // compares the impls of `Rep`, when `T::Bytes` cannot be worked out yet.
    (),
);

impl<T: Pack> Packed<T> {
    #[inline(always)]
    pub(crate) fn new(value: &T) -> Self {
        require_valid(value);
        Self::of_valid(value)
    }

    /// Packs a value that `validate` has accepted.
    #[inline(always)]
    pub(crate) fn of_valid(value: &T) -> Self {
        let mut bytes = T::Bytes::ZERO;
        entry::store(value, bytes.__bytes_mut());
        Self::assume(bytes)
    }

    /// Takes a word that is known to be valid. A debug build would copy one that is passed by value.
    #[inline(always)]
    pub(crate) fn of_valid_word(word: &u128) -> Self {
        let mut bytes = T::Bytes::ZERO;
        if const { T::BITS <= 64 } {
            bytes.__store::<OwnBytes<T>>(*word as u64 & OwnBytes::<T>::MASK as u64);
        } else {
            Sink::bytes(bytes.__bytes_mut()).set_u128::<OwnBytes<T>>(*word);
        }
        Self::assume(bytes)
    }

    /// Takes bytes that are known to be as a `Packed` holds them.
    #[inline(always)]
    pub(crate) fn assume(bytes: T::Bytes) -> Self {
        Self(Wrapper::__wrap(Held { store: bytes, of: PhantomData }), ())
    }

    #[doc(hidden)]
    #[inline(always)]
    pub const fn __from_fields(fields: T::__Fields<Held<T, T::Bytes, InPacked>>) -> Self {
        Self(fields, ())
    }

    /// Validates and copies exactly [`T::BYTES`](super::Rep::BYTES) bytes. Ignored padding is cleared,
    /// so that equal values have equal bytes, unless the type has `padding = keep`.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep, Debug, PartialEq)]
    /// struct Point { x: u8, y: u8 }
    ///
    /// assert_eq!(Packed::<Point>::from_bytes(&[1, 2])?.unpack(), Point { x: 1, y: 2 });
    /// assert!(Packed::<Point>::from_bytes(&[1]).is_err());
    /// # Ok::<(), rig_rep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Rep::unpack`](super::Rep::unpack).
    #[inline]
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        if const { clears_padding::<T>() } {
            return Ok(Self::of_valid(without_padding(&T::unpack(bytes)?)?));
        }
        entry::validate_bytes::<T>(bytes)?;
        let mut copy = T::Bytes::ZERO;
        copy.__bytes_mut().copy_from_slice(bytes);
        Ok(Self::assume(copy))
    }

    /// The bytes.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.0.__held().store.__bytes()
    }

    /// The bytes, as an array.
    #[inline]
    pub fn into_bytes(self) -> T::Bytes {
        self.0.__held().store
    }

    /// The value. Nothing is validated, since the bytes are known to be good.
    #[inline]
    pub fn unpack(&self) -> T {
        self.0.__held().value()
    }

    /// Changes the value in place with code written for the plain type.
    ///
    /// Only the parts that it changes get other bits. A register with flags that writing clears is changed in
    /// a [`Writeback`](crate::register::Writeback), and this does not compile for it.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep, Debug, PartialEq)]
    /// struct Point { x: u8, y: u8 }
    ///
    /// let mut packed = Point { x: 1, y: 2 }.pack();
    /// packed.update(|point| point.x += point.y);
    /// assert_eq!(packed.as_bytes(), [3, 2]);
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
    /// use rig_rep::prelude::*;
    ///
    /// let narrow: Packed<u8> = 200.into();
    /// let wide: Packed<u16> = narrow.map(|number| u16::from(number) * 2);
    /// assert_eq!(wide.unpack(), 400);
    /// ```
    ///
    /// # Panics
    ///
    /// If a `validate` refuses that result.
    #[inline]
    #[must_use]
    pub fn map<U: Pack>(&self, function: impl FnOnce(T) -> U) -> Packed<U> {
        const { require_no_flags_in_both::<T, U>() };
        Packed::new(&function(self.unpack()))
    }

    /// The getters alone, for a field that is named like one of these methods:
    /// `packed.fields().map()`. A constant reaches the accessors of a `const_fn` type this way too, since it
    /// cannot follow `Deref`.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep)]
    /// struct Level { map: u8 }
    ///
    /// assert_eq!(Level { map: 3 }.pack().fields().map(), 3);
    /// ```
    #[inline]
    pub const fn fields(&self) -> &<Self as ops::Deref>::Target {
        &self.0
    }
}

impl<T: Pack + Bits> Packed<T> {
    /// Validates a register's or an instruction's word. Padding is treated as by
    /// [`from_bytes`](Self::from_bytes).
    ///
    /// ```
    /// use rig_rep::{int::u7, prelude::*};
    ///
    /// #[derive(Rep, Debug, PartialEq)]
    /// #[rep(target = u8)]
    /// struct Pin { number: u7, is_output: bool }
    ///
    /// let packed = Packed::<Pin>::from_bits(0x85)?;
    /// assert!(packed.is_output());
    /// assert_eq!(packed.with_is_output(false).to_bits(), 0x05);
    /// # Ok::<(), rig_rep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Bits::from_bits`].
    #[inline]
    pub fn from_bits(word: T::Word) -> Result<Self, Error> {
        if const { clears_padding::<T>() } {
            return Ok(Self::of_valid(without_padding(&T::from_bits(word)?)?));
        }
        let word = word.__value();
        let () = T::__CHECK;
        if const { !T::LAYOUT.accepts_every_word() } {
            entry::validate::<T, Raw<T, Validated>>(&Source::word(word), false)?;
        }
        Ok(Self::of_valid_word(&word))
    }

    /// The bits that the field at `path` takes in the word, as [`Layout::bits_of`](crate::Layout::bits_of)
    /// names it. In a constant, as in `const { Packed::<T>::mask("enable") as u32 }`, it costs nothing and a
    /// wrong name is a compile error. A field that is sliced or byte-swapped has a mask, though it has no
    /// range.
    ///
    /// ```
    /// use rig_rep::{int::u7, prelude::*};
    ///
    /// #[derive(Rep, Debug, PartialEq)]
    /// #[rep(target = u8)]
    /// struct Pin { number: u7, is_output: bool }
    ///
    /// const NUMBER: u8 = Packed::<Pin>::mask("number") as u8;
    /// assert_eq!(NUMBER, 0x7f);
    /// ```
    ///
    /// # Panics
    ///
    /// If there is no such field, or it has no bits to itself.
    #[track_caller]
    pub const fn mask(path: &str) -> u128 {
        let Some(mask) = T::LAYOUT.mask_of(path) else {
            let subject = Message::quoted(T::LAYOUT.name);
            let message = subject.and(" has no field `").and(path).and("` with bits of its own");
            panic!("{}", message.as_str());
        };
        mask
    }

    /// The layout as one integer.
    #[inline]
    pub fn to_bits(&self) -> T::Word {
        Integer::__wrap(word_in::<T>(&self.0.__held().store))
    }
}

/// The integer in the bytes of a `T` of at most 128 bits.
#[inline(always)]
fn word_in<T: Pack>(bytes: &T::Bytes) -> u128 {
    if const { T::BITS <= 64 } {
        bytes.__load::<OwnBytes<T>>() as u128
    } else {
        Source::bytes(bytes.__bytes()).u128::<OwnBytes<T>>()
    }
}
