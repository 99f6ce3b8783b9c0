//! One value in its packed form.

mod digits;
#[doc(hidden)]
pub mod held;
#[doc(hidden)]
pub mod holder;
#[doc(hidden)]
pub mod store;
mod view;
mod view_mut;

pub use view::View;
pub use view_mut::ViewMut;

use super::checked::{require_no_flags, require_valid};
use super::error::{Fault, Names};
use super::int::Integer;
use super::positions::{OwnBytes, Raw};
use super::{Bits, Error, Pack, Rep, entry};
use crate::runtime::bits::{Array, Change, Position, Sink, Source, Validated};
use crate::runtime::layout::Layout;
use crate::shared::arith::Message;
use crate::shared::flags::Flags;
use core::{cmp, fmt, hash, marker::PhantomData, ops};
use held::Held;
use holder::{InPacked, NoFields, Wrapper};
use store::{ByteArray, StoreMut};

/// A `T` in [`T::BYTES`](Rep::BYTES) bytes, which can always be read.
///
/// It is `Copy`, compares and hashes by its bytes, and debugs as its value. For each field `x` of
/// a derived type it has `x()`, `set_x(..)` and `with_x(..)`, which touch only that field's bits, and
/// for each variant `Foo` it has `is_foo()`. With `{:x}` or `{:b}` it prints the layout's integer.
#[repr(transparent)]
pub struct Packed<T: Pack>(
    T::__Fields<Held<T, T::Bytes, InPacked>>,
    // The compiler looks at the last field to see that a struct is `Sized`. It asks that while it
    // compares the impls of `Rep`, when `T::Bytes` cannot be worked out yet.
    (),
);

impl<T: Pack> Packed<T> {
    /// Whether bytes that unpack may have to be packed again, so that equal values have equal bytes.
    pub(crate) const CLEARS_PADDING: bool = !T::CANONICAL && !T::__FLAGS.has(Flags::KEEPS_PADDING);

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

    #[inline(always)]
    pub(crate) fn assume(bytes: T::Bytes) -> Self {
        Self(Wrapper::__wrap(Held { store: bytes, of: PhantomData }), ())
    }

    #[doc(hidden)]
    #[inline(always)]
    pub const fn __from_fields(fields: T::__Fields<Held<T, T::Bytes, InPacked>>) -> Self {
        Self(fields, ())
    }

    /// Validates and copies exactly [`T::BYTES`](Rep::BYTES) bytes. Ignored padding is cleared,
    /// so that equal values have equal bytes, unless the type has `padding = keep`.
    ///
    /// # Errors
    ///
    /// As for [`Rep::unpack`].
    #[inline]
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        if Self::CLEARS_PADDING {
            return Ok(Self::of_valid(&T::unpack(bytes)?));
        }
        entry::validate_bytes::<T>(bytes)?;
        let mut own = T::Bytes::ZERO;
        own.__bytes_mut().copy_from_slice(bytes);
        Ok(Self::assume(own))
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
    /// Only the parts that it changes get other bits. A register with flags that writing clears is changed in a
    /// [`Writeback`](crate::register::Writeback), and this does not compile for it.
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
    /// # Panics
    ///
    /// If a `validate` refuses that result.
    #[inline]
    #[must_use]
    pub fn map<U: Pack>(&self, function: impl FnOnce(T) -> U) -> Packed<U> {
        const {
            if T::__FLAGS.has(Flags::CLEARS) {
                require_no_flags::<U>();
            }
        };
        Packed::new(&function(self.unpack()))
    }

    /// The getters alone, for a field that is named like one of these methods:
    /// `packed.fields().map()`. A constant reaches the accessors of a `const_fn` type this way too, since it
    /// cannot follow `Deref`.
    #[inline]
    pub const fn fields(&self) -> &<Self as ops::Deref>::Target {
        &self.0
    }
}

impl<T: Pack + Bits> Packed<T> {
    /// Validates a register's or an instruction's word. Padding is treated as by [`from_bytes`](Self::from_bytes).
    ///
    /// # Errors
    ///
    /// As for [`Bits::from_bits`].
    #[inline]
    pub fn from_bits(word: T::Word) -> Result<Self, Error> {
        if Self::CLEARS_PADDING {
            return Ok(Self::of_valid(&T::from_bits(word)?));
        }
        let word = word.__value();
        let () = T::__CHECK;
        if const { !T::LAYOUT.accepts_every_word() } {
            entry::validate::<T, Raw<T, Validated>>(&Source::word(word), false)?;
        }
        Ok(Self::of_valid_word(&word))
    }

    /// The bits that the field at `path` takes in the word, as [`Layout::bits_of`] names it. In a constant, as in
    /// `const { Packed::<T>::mask("enable") as u32 }`, it costs nothing and a wrong name is a compile error.
    ///
    /// # Panics
    ///
    /// If there is no such field, or it has no bits to itself.
    #[track_caller]
    pub const fn mask(path: &str) -> u128 {
        match T::LAYOUT.mask_of(path) {
            Some(mask) => mask,
            None => panic!(
                "{}",
                Message::new("`", &[])
                    .and(T::LAYOUT.name)
                    .and("` has no field `")
                    .and(path)
                    .and("` with bits of its own")
                    .as_str()
            ),
        }
    }

    /// A debug build would copy a word that is passed by value.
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

    /// The layout as one integer.
    #[inline]
    pub fn to_bits(&self) -> T::Word {
        let bytes = &self.0.__held().store;
        Integer::__wrap(if const { T::BITS <= 64 } {
            bytes.__load::<OwnBytes<T>>() as u128
        } else {
            Source::bytes(bytes.__bytes()).u128::<OwnBytes<T>>()
        })
    }
}

impl<T: Pack> ops::Deref for Packed<T> {
    type Target = T::__Fields<Held<T, T::Bytes, InPacked>>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Pack> ops::DerefMut for Packed<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<T: Pack> Clone for Packed<T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Pack> Copy for Packed<T> {}

impl<T: Pack> PartialEq for Packed<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.__held().store == other.0.__held().store
    }
}

impl<T: Pack> Eq for Packed<T> {}

impl<T: Pack> PartialOrd for Packed<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// By bytes, as a database compares keys. That is the order of the values if `T` has `#[rep(ordered)]`.
/// Otherwise it need not be: a `Packed<u16>` sorts 256 before 1.
impl<T: Pack> Ord for Packed<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> cmp::Ordering {
        /// Comparing slices calls `memcmp`, which takes longer than a short key does.
        #[inline(always)]
        fn padded<const N: usize>(bytes: &[u8]) -> [u8; N] {
            let mut padded = [0; N];
            padded[..bytes.len()].copy_from_slice(bytes);
            padded
        }
        let own = self.as_bytes();
        let other = other.as_bytes();
        if const { T::BYTES <= 8 } {
            u64::from_be_bytes(padded(own)).cmp(&u64::from_be_bytes(padded(other)))
        } else if const { T::BYTES <= 16 } {
            u128::from_be_bytes(padded(own)).cmp(&u128::from_be_bytes(padded(other)))
        } else {
            own.cmp(other)
        }
    }
}

impl<T: Pack> hash::Hash for Packed<T> {
    #[inline]
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        state.write(self.as_bytes());
    }
}

impl<T: Pack + fmt::Debug> fmt::Debug for Packed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Self::unpack(self).fmt(f)
    }
}

impl<T: Pack + Default> Default for Packed<T> {
    #[inline]
    fn default() -> Self {
        Self::new(&T::default())
    }
}

impl<T: Pack> From<T> for Packed<T> {
    #[inline]
    fn from(value: T) -> Self {
        Self::new(&value)
    }
}

impl<T: Pack> AsRef<[u8]> for Packed<T> {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}

/// As a field, it is laid out exactly as `T` would be.
impl<T: Pack> Rep for Packed<T> {
    const BITS: usize = T::BITS;
    const LAYOUT: &'static Layout = T::LAYOUT;
    // It compares by its bytes.
    const __FLAGS: Flags =
        if T::__FLAGS.format().is_big_endian() { T::__FLAGS } else { T::__FLAGS.unordered() };
    const __FLAW: &'static Option<Message> = &if T::__FLAGS.has(Flags::KEEPS_PADDING) {
        Some(Message::new(
            "a `Packed` with `padding = keep` would lose its padding in another layout, a collection or an atomic: store the plain type, or its word",
            &[],
        ))
    } else {
        None
    };
    const __CHECK: () = {
        let () = T::__CHECK;
        super::nested::require_sound(Self::__FLAW)
    };
    const __NAMES: &'static Names = T::__NAMES;
    type __Fields<B: Copy> = NoFields<B>;
    type __FieldsMut<B> = NoFields<B>;

    #[inline(always)]
    fn __write<P: Position>(&self, sink: &mut Sink<'_>) {
        Self::unpack(self).__write::<P>(sink);
    }

    #[inline(always)]
    fn __read<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<Self> {
        Some(Self::of_valid(&T::__read::<P>(source, fault)?))
    }

    #[inline(always)]
    fn __verify<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<()> {
        T::__verify::<P>(source, fault)
    }

    #[inline(always)]
    fn __clear_parts<P: Position>(change: &Change<'_>, sink: &mut Sink<'_>) {
        T::__clear_parts::<P>(change, sink);
    }
}

impl<T: Pack> Pack for Packed<T> {
    type Bytes = T::Bytes;
}
