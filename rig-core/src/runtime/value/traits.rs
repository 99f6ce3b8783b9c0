//! The traits that `derive(Rep)` implements.

use super::admission::{admit, require_valid};
use super::decode::{Description, decoded, name_of};
use super::error::{Fault, Names};
use super::nested::{codes_of, fingerprint_of, keys_of};
use super::packed::holder::Wrapper;
use super::packed::store::ByteArray;
use super::types::int::Integer;
use super::{Error, Packed, entry};
use crate::runtime::bits::{
    Change, Extracted, In, Mode, Position, Sink, Source, Unvalidated, Validated, Wide, narrow, trusted,
};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Codes, Keys, Tags};
use crate::shared::arith::Message;
use crate::shared::flags::Flags;
use core::borrow::Borrow;

/// A type with a layout in bits.
///
/// Derive it, or implement [`Codec`](crate::Codec) to write it by hand.
///
/// ```
/// use rig_rep::{int::u12, prelude::*};
///
/// #[derive(Rep, Debug, PartialEq)]
/// #[rep(via = tight)]
/// struct Sample { level: u12, is_clipped: bool }
///
/// assert_eq!(Sample::BITS, 13);
/// assert_eq!(Sample::BYTES, 2);
/// assert_eq!(Sample::unpack(&[0xbc, 0x1a])?, Sample { level: u12::new(0xabc), is_clipped: true });
/// # Ok::<(), rig_rep::Error>(())
/// ```
///
/// # The law
///
/// Unpacking a packed value gives that value. Where [`CANONICAL`](Self::CANONICAL) is true, bytes
/// that unpack also pack to the same bytes again.
///
/// A value that `validate` refuses is never packed: [the attempt fails](crate::checked).
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no layout in bits",
    label = "this needs to implement `Rep`",
    note = "if `{Self}` is yours, add `#[derive(Rep)]` to it, or implement `rig_rep::Codec` for it",
    note = "a generic type has a layout only where the arguments that it stores have one"
)]
pub trait Rep: Sized {
    /// The width of the layout.
    const BITS: usize;
    /// [`BITS`](Self::BITS), rounded up to bytes.
    const BYTES: usize = Self::BITS.div_ceil(8);
    /// Whether each value has just one byte string. It is false where padding is ignored.
    const CANONICAL: bool = !Self::__FLAGS.has(Flags::LOSSY);
    /// Where everything is. It prints as a diagram.
    ///
    /// ```
    /// use rig_rep::{int::u7, prelude::*};
    ///
    /// #[derive(Rep, Debug, PartialEq)]
    /// #[rep(target = u8)]
    /// struct Pin { number: u7, is_output: bool }
    ///
    /// assert_eq!(Pin::LAYOUT.bits_of("is_output"), Some(7..8));
    /// ```
    const LAYOUT: &'static Layout = &decoded::<Self>(Self::BITS, Self::__FLAGS);
    /// A hash of what each bit means, the same on every platform and in every release.
    ///
    /// It knows fields and variants by position. For stored data, prefer [`Layout::schema`].
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep)]
    /// struct Old { id: u8, size: u16 }
    ///
    /// #[derive(Rep)]
    /// struct Renamed { key: u8, len: u16 }
    ///
    /// #[derive(Rep)]
    /// struct Swapped { size: u16, id: u8 }
    ///
    /// assert_eq!(Old::FINGERPRINT, Renamed::FINGERPRINT);
    /// assert_ne!(Old::FINGERPRINT, Swapped::FINGERPRINT);
    /// ```
    const FINGERPRINT: u64 = fingerprint_of::<Self>();

    /// The flags of `LAYOUT`, whose nodes are slow to evaluate.
    #[doc(hidden)]
    const __FLAGS: Flags = Self::LAYOUT.flags;
    /// What a derive gives in place of `LAYOUT`.
    #[doc(hidden)]
    const __DESCRIPTION: Description = Description::NONE;
    /// For an enum of patterns, those of each variant.
    #[doc(hidden)]
    const __TAGS: &'static [Tags] = &[];
    /// Offsets and widths that depend on other types.
    #[doc(hidden)]
    const __NUMS: &'static [u128] = &[];
    /// Fails to evaluate where a generic type is given arguments that break its layout.
    #[doc(hidden)]
    const __CHECK: () = ();
    /// Why the type's arguments leave it without a layout, if they do.
    #[doc(hidden)]
    const __FLAW: &'static Option<Message> = &None;
    /// How `compact` and `dense` number its values.
    #[doc(hidden)]
    const __CODES: Codes = codes_of::<Self>();
    /// How `ordered` numbers them.
    #[doc(hidden)]
    const __KEYS: Keys = keys_of::<Self>();

    /// What its errors print.
    #[doc(hidden)]
    const __NAMES: &'static Names = &Names::new::<Self>(name_of::<Self>(), "", 0);

    /// Carries the accessors, since only a type of the user's crate can have them as methods.
    #[doc(hidden)]
    type __Fields<B: Copy>: Wrapper<B> + Copy;
    /// The same type, around what cannot be copied.
    #[doc(hidden)]
    type __FieldsMut<B>: Wrapper<B>;

    /// Writes into bits that hold zeros, unless the position is [`Replacing`](super::positions::Replacing).
    #[doc(hidden)]
    fn __write<P: Position>(&self, sink: &mut Sink<'_>);

    /// Where it gives nothing, it has set the fault. An impl has either this or the next.
    #[doc(hidden)]
    #[inline(always)]
    #[allow(clippy::question_mark, reason = "in a debug build, `?` is a call")]
    fn __read<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<Self> {
        let Some(Wide(value)) = Self::__read_wide::<P>(source, fault) else { return None };
        Some(value)
    }

    /// The same for a type that may have fields, which is any derived one.
    #[doc(hidden)]
    #[inline(always)]
    #[allow(clippy::question_mark, reason = "in a debug build, `?` is a call")]
    fn __read_wide<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<Wide<Self>> {
        let Some(value) = Self::__read::<P>(source, fault) else { return None };
        Some(Wide(value))
    }

    /// Makes the checks of `__read` that run none of the user's code, whatever the mode of `P`. The
    /// default serves a type that has no `Codec` inside it.
    #[doc(hidden)]
    #[inline(always)]
    fn __verify<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<()> {
        Self::__read::<In<P, Unvalidated>>(source, fault).map(drop)
    }

    /// Reads bits that are known to be valid.
    #[doc(hidden)]
    #[inline(always)]
    fn __get<P: Position>(source: &Source<'_>) -> Self {
        trusted(Self::__read::<P>(source, &mut Fault::none()))
    }

    /// The same for a whole value.
    #[doc(hidden)]
    #[inline(always)]
    fn __get_wide<P: Position>(source: &Source<'_>) -> Wide<Self> {
        trusted(Self::__read_wide::<P>(source, &mut Fault::none()))
    }

    /// The same, once the bits at `P` have been loaded into a word. Numbers do without a source, which a
    /// debug build would really make.
    #[doc(hidden)]
    #[inline(always)]
    fn __of_extracted<P: Position>(word: u64) -> Self {
        Self::__get::<Extracted<P>>(&Source::word(word as u128))
    }

    /// The word to store at `P`.
    #[doc(hidden)]
    #[inline(always)]
    fn __to_extracted<P: Position>(&self) -> u64 {
        let mut sink = Sink::zero();
        self.__write::<Extracted<P>>(&mut sink);
        sink.word as u64
    }

    /// For an enum with payloads, the index of the variant that the bits can be, or else their number.
    #[doc(hidden)]
    fn __variant<P: Position>(_: &Source<'_>, _: &mut Fault) -> u32 {
        0
    }

    /// Whether valid bits are a catch-all that no tag marks, which may have the tag of another variant.
    #[doc(hidden)]
    #[inline(always)]
    fn __is_unknown<P: Position>(_: &Source<'_>) -> bool {
        false
    }

    /// For `u8`, a whole array at once.
    #[doc(hidden)]
    #[inline(always)]
    fn __read_bytes<P: Position, const N: usize>(_: &Source<'_>) -> Option<[Self; N]> {
        None
    }

    /// The same for writing, which says whether it was done.
    #[doc(hidden)]
    #[inline(always)]
    fn __write_bytes<P: Position, const N: usize>(_: &[Self; N], _: &mut Sink<'_>) -> bool {
        false
    }

    /// Whether every `validate` and `Codec` in it accepts its part.
    #[doc(hidden)]
    #[inline(always)]
    fn __admits(&self) -> bool {
        true
    }

    /// For an enum without fields, what `as` gives.
    #[cfg(feature = "wire")]
    #[doc(hidden)]
    #[inline(always)]
    fn __discriminant(&self) -> Option<crate::shared::framing::Whole> {
        None
    }

    /// Changes the value in the bytes that it packs to.
    #[doc(hidden)]
    #[inline(always)]
    fn __update<R>(bytes: &mut [u8], change: impl FnOnce(&mut Self) -> R) -> R {
        let mut value = entry::load(bytes).0;
        let result = change(&mut value);
        entry::store(&value, bytes);
        result
    }

    /// Clears in `sink` the bits that `P` seeks. Those are the parts whose [spare bits](Change) do not
    /// outlast `change`, or else the fields with some access rule, ignored padding, or the bits that a
    /// `reset` sets.
    #[doc(hidden)]
    #[inline(always)]
    fn __clear_parts<P: Position>(change: &Change<'_>, sink: &mut Sink<'_>) {
        change.clear_whole::<P>(sink);
    }

    /// Writes the value over the first [`BYTES`](Self::BYTES) bytes of `buffer`.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// let mut buffer = [0xff; 3];
    /// 0x1234_u16.pack_into(&mut buffer)?;
    /// assert_eq!(buffer, [0x34, 0x12, 0xff]);
    /// # Ok::<(), rig_rep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `buffer` is shorter than that, or a `validate` refuses the value. `buffer` is then left untouched.
    #[inline]
    fn pack_into(&self, buffer: &mut [u8]) -> Result<(), Error> {
        let len = buffer.len();
        let Some(bytes) = buffer.get_mut(..Self::BYTES) else {
            return Err(Error::__length::<Self>(len));
        };
        if const { Self::__FLAGS.has(Flags::VALIDATES) } {
            admit(self)?;
        }
        entry::store(self, bytes);
        Ok(())
    }

    /// Reads a value from exactly [`BYTES`](Self::BYTES) bytes.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// assert_eq!(bool::unpack(&[1]), Ok(true));
    /// assert!(bool::unpack(&[2]).is_err());
    /// assert!(bool::unpack(&[1, 0]).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// If the length is wrong, or no value packs to these bytes.
    // Optimised apart from its caller, the `Result` hides that a small enum needs no branch.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack(bytes: &[u8]) -> Result<Self, Error> {
        narrow!(Result, entry::unpack::<Self>, bytes)
    }

    /// Reads a value from the start of `bytes`, and gives the rest back.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// let (number, rest) = u16::unpack_prefix(&[0x34, 0x12, 0xff])?;
    /// assert_eq!(number, 0x1234);
    /// assert_eq!(rest, [0xff]);
    /// # Ok::<(), rig_rep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are too few bytes, or no value packs to the first ones.
    #[inline]
    fn unpack_prefix(bytes: &[u8]) -> Result<(Self, &[u8]), Error> {
        match bytes.split_at_checked(Self::BYTES) {
            Some((prefix, rest)) => Ok((Self::unpack(prefix)?, rest)),
            None => Err(Error::__length::<Self>(bytes.len())),
        }
    }
}

/// A [`Rep`] whose size stable Rust can name, so that it fits in a [`Packed`].
///
/// The derive implements it unless the size depends on a generic parameter.
///
/// ```
/// use rig_rep::prelude::*;
///
/// /// Generic code gets its buffer from `to_bytes`.
/// fn send<T: Pack>(value: &T, line: &mut Vec<u8>) {
///     line.extend_from_slice(value.to_bytes().as_ref());
/// }
///
/// let mut line = Vec::new();
/// send(&0x1234_u16, &mut line);
/// send(&true, &mut line);
/// assert_eq!(line, [0x34, 0x12, 1]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no packed form of a known size",
    note = "`pack()` needs a derived type that is not generic, or that has a sized `target`",
    note = "`pack_into` works for every `Rep`"
)]
pub trait Pack: Rep {
    /// `[u8; Self::BYTES]`.
    type Bytes: ByteArray;

    /// The value in its packed form.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep, Debug, PartialEq)]
    /// struct Point { x: u8, y: u8 }
    ///
    /// let packed = Point { x: 1, y: 2 }.pack();
    /// assert_eq!(packed.y(), 2);
    /// assert_eq!(packed.as_bytes(), [1, 2]);
    /// ```
    ///
    /// # Panics
    ///
    /// If a `validate` refuses the value.
    #[inline]
    fn pack(&self) -> Packed<Self> {
        Packed::new(self)
    }

    /// The value's bytes.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep)]
    /// #[rep(endian = big)]
    /// struct Port(u16);
    ///
    /// assert_eq!(Port(0x1f90).to_bytes(), [0x1f, 0x90]);
    /// ```
    ///
    /// # Panics
    ///
    /// If a `validate` refuses the value.
    #[inline]
    fn to_bytes(&self) -> Self::Bytes {
        Packed::new(self).into_bytes()
    }
}

/// A [`Rep`] whose `target` is an integer.
///
/// ```
/// use rig_rep::{int::u7, prelude::*};
///
/// #[derive(Rep, Debug, PartialEq)]
/// #[rep(target = u8)]
/// struct Pin { number: u7, is_output: bool }
///
/// let pin = Pin { number: u7::new(5), is_output: true };
/// assert_eq!(pin.to_bits(), 0b1_0000101);
/// assert_eq!(Pin::from_bits(0b1_0000101), Ok(pin));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no integer as its target",
    label = "this needs to implement `Bits`",
    note = "if `{Self}` is yours, give it one, as in `#[rep(target = u2)]`"
)]
pub trait Bits: Rep {
    /// The target.
    type Word: Integer;

    /// The layout as one integer. Byte order plays no part.
    ///
    /// # Panics
    ///
    /// If a `validate` refuses the value.
    #[inline]
    fn to_bits(&self) -> Self::Word {
        if const { Self::__FLAGS.has(Flags::VALIDATES) } {
            require_valid(self);
        }
        Self::Word::__wrap(entry::to_raw(self))
    }

    /// The value that has these bits.
    ///
    /// ```
    /// use rig_rep::{int::u2, prelude::*};
    ///
    /// #[derive(Rep, Debug, PartialEq)]
    /// #[rep(target = u2)]
    /// enum Parity { None = 0, Even = 2, Odd = 3 }
    ///
    /// assert_eq!(Parity::from_bits(u2::new(2)), Ok(Parity::Even));
    /// assert!(Parity::from_bits(u2::new(1)).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// If there is none.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_bits(word: Self::Word) -> Result<Self, Error> {
        narrow!(Result, entry::from_bits::<Self>, word.__value())
    }
}

/// A [`Rep`] whose `target` is another Rust type: the embedding-projection pair itself.
///
/// ```
/// use rig_rep::prelude::*;
///
/// #[derive(Rep, Debug, PartialEq)]
/// struct Stored { level: u16 }
///
/// #[derive(Rep, Debug, PartialEq)]
/// #[rep(target = Stored, via = auto)]
/// struct Small { level: u8 }
///
/// assert_eq!(Small { level: 7 }.embed(), Stored { level: 7 });
/// assert_eq!(Small::project(Stored { level: 7 }), Ok(Small { level: 7 }));
/// assert!(Small::project(Stored { level: 300 }).is_err());
/// ```
pub trait Embed: Rep {
    /// The target.
    type Target: Rep;

    /// The target's value that stands for this one. Both pack to the same bytes.
    ///
    /// # Panics
    ///
    /// If a `validate` refuses the value.
    #[inline]
    fn embed(&self) -> Self::Target {
        require_valid(self);
        self.__embed()
    }

    /// The value that `target`, given by value or by reference, stands for.
    ///
    /// # Errors
    ///
    /// If no value embeds as `target`.
    #[inline]
    fn project(target: impl Borrow<Self::Target>) -> Result<Self, Error> {
        let fault = &mut Fault::none();
        Self::__project::<Validated>(target.borrow(), fault).ok_or_else(|| Error::__new::<Self>(fault))
    }

    /// The same as `embed`, whatever `validate` says.
    #[doc(hidden)]
    fn __embed(&self) -> Self::Target;

    /// An impl for a type that inlines others could not prove a bound that names `Self::Target`.
    #[doc(hidden)]
    fn __project<M: Mode>(target: &Self::Target, fault: &mut Fault) -> Option<Self>;
}
