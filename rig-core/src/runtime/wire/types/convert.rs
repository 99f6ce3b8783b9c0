//! Storing a field as another type, of any size.
//!
//! Name a [`Convert`] in `#[rep(with = ..)]`. The field's other attributes, such as `bytes`, `count` and
//! `until`, then apply to what is stored.

use crate::runtime::value::codec::Adapted;
use crate::runtime::value::{Codec, Rep};
use crate::runtime::wire::error::REFUSAL;
use crate::runtime::wire::traits::Wire;
use crate::shared::framing::Extent;
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

/// Stores a `T` as a [`Wire`] type. `'a` is the lifetime of the input in reading, and of the value in
/// writing, so neither direction has to copy.
///
/// `from_stored(to_stored(v))` must be `v`, which [`check_law`](crate::wire::check_law) can test. Every
/// [`Codec`] is a `Convert` too.
///
/// ```
/// use rig_rep::wire::{Wire, WireError, convert::Convert};
///
/// /// A number as decimal digits, with no zeros before them.
/// struct Decimal;
///
/// impl Convert<'_, u32> for Decimal {
///     type Stored = String;
///
///     fn to_stored(number: &u32) -> Result<String, &'static str> {
///         Ok(number.to_string())
///     }
///
///     fn from_stored(digits: String) -> Result<u32, &'static str> {
///         let number = digits.parse::<u32>().ok();
///         number.filter(|number| number.to_string() == digits).ok_or("it is not a plain number")
///     }
/// }
///
/// #[derive(Wire, Debug, PartialEq)]
/// struct Line(#[rep(with = Decimal, until = b"\r\n")] u32);
///
/// assert_eq!(Line(250).to_wire()?, b"250\r\n");
/// assert_eq!(Line::from_wire(b"7\r\n")?, Line(7));
/// # Ok::<(), WireError>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not say how to store a `{T}`",
    label = "`with` needs a type that implements `Convert<'_, {T}>` or `Codec<{T}>`",
    note = "`wire::convert::Convert` stores it as any `Wire`, and `Codec` as a `Rep`",
    note = "`As<R>` serves for a `Copy` type with `Into<R>` and `TryFrom<R>`"
)]
pub trait Convert<'a, T> {
    /// What is on the wire.
    type Stored: Wire<'a>;

    /// Set this if [`from_stored`](Self::from_stored) takes several values to the same `T`. The type around
    /// the field is then not [canonical](Extent::is_canonical).
    const LOSSY: bool = false;

    #[doc(hidden)]
    const __EXTENT: Extent = Self::Stored::EXTENT.lossy_if(Self::LOSSY);

    /// Makes a value for a stream's skim, which then need not convert the field again on each try.
    #[doc(hidden)]
    const __HOLLOW: Option<fn() -> T> = None;

    /// What stands for `value`. It is also called to count the bytes, so it must answer alike each time.
    ///
    /// # Errors
    ///
    /// The reason, if nothing does.
    fn to_stored(value: &'a T) -> Result<Self::Stored, &'static str>;

    /// The value that `stored` stands for.
    ///
    /// # Errors
    ///
    /// The reason, if it stands for none.
    fn from_stored(stored: Self::Stored) -> Result<T, &'static str>;

    /// Whether `value` may be written, where a count need not know.
    #[doc(hidden)]
    #[inline(always)]
    fn __admits(_: &T) -> bool {
        true
    }
}

#[diagnostic::do_not_recommend]
impl<'a, T, C: Codec<T>> Convert<'a, T> for C {
    type Stored = C::Repr;

    const LOSSY: bool = <C as Codec<T>>::LOSSY;
    const __EXTENT: Extent = Extent::fixed(C::Repr::BITS, Adapted::<C, T>::FLAGS);

    #[inline(always)]
    fn to_stored(value: &T) -> Result<C::Repr, &'static str> {
        Ok(C::encode(value))
    }

    #[inline(always)]
    fn from_stored(stored: C::Repr) -> Result<T, &'static str> {
        C::decode(stored).ok_or(REFUSAL)
    }

    #[inline(always)]
    fn __admits(value: &T) -> bool {
        Adapted::<C, T>::admits(value)
    }
}

/// Stores a `String` as UTF-16, in the field's byte order. `count` counts its units of 16 bits.
///
/// Reading refuses half of a surrogate pair. A byte order mark is a character like any other.
///
/// ```
/// use rig_rep::wire::{Wire, WireError, convert::Utf16};
///
/// #[derive(Wire, Debug, PartialEq)]
/// #[rep(endian = little)]
/// struct Label(#[rep(with = Utf16, bytes = 8, fill = 0u16)] String);
///
/// assert_eq!(Label("EFI".into()).to_wire()?, b"E\0F\0I\0\0\0");
/// # Ok::<(), WireError>(())
/// ```
#[cfg(feature = "alloc")]
#[derive(Debug)]
pub struct Utf16;

#[cfg(feature = "alloc")]
impl Convert<'_, String> for Utf16 {
    type Stored = Vec<u16>;

    const __HOLLOW: Option<fn() -> String> = Some(String::new);

    fn to_stored(text: &String) -> Result<Vec<u16>, &'static str> {
        Ok(text.encode_utf16().collect())
    }

    fn from_stored(units: Vec<u16>) -> Result<String, &'static str> {
        String::from_utf16(&units).map_err(|_| "the text is not UTF-16")
    }
}

/// Stores a [`Bytes`](bytes::Bytes) or a [`BytesMut`](bytes::BytesMut) as a `&[u8]`. Reading copies the
/// bytes.
///
/// ```
/// use bytes::Bytes;
/// use rig_rep::wire::{Wire, WireError, convert::CopiedBytes};
///
/// #[derive(Wire)]
/// struct Frame(#[rep(with = CopiedBytes, bytes = prefix(u8))] Bytes);
///
/// assert_eq!(Frame::from_wire(b"\x02hi")?.0, "hi");
/// # Ok::<(), WireError>(())
/// ```
#[cfg(feature = "bytes")]
#[derive(Debug)]
pub struct CopiedBytes;
