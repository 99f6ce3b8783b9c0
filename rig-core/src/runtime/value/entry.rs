//! Whole values to and from their own bytes or integer.

use super::error::Fault;
use super::positions::{Bulk, Raw, Stored, Storing};
use super::{Error, Rep};
use crate::runtime::bits::{
    BYTES, BigLsbFirst, BigMsbFirst, Cursor, Frame, IS_TUNED, LittleLsbFirst, LittleMsbFirst, Position, Sink,
    Source, StatedFormat, Trusted, Validated, Wide, positions,
};
use crate::shared::flags::Flags;
use crate::shared::format::Format;

/// The most bytes that are written into a local array first.
const LOCAL_BYTES: usize = 256;

/// Whether to write a `T` into a local array, which the optimiser keeps in registers, so that bit fields are
/// merged without stores.
const fn merges_locally<T: Rep>() -> bool {
    IS_TUNED && Storing::<T>::CARRIER == BYTES && T::__FLAGS.has(Flags::BIT_FIELDS) && T::BYTES <= LOCAL_BYTES
}

/// Writes `value` over `bytes`, which are `T::BYTES` long.
#[inline(always)]
pub fn store<T: Rep>(value: &T, bytes: &mut [u8]) {
    #[inline(always)]
    fn over_zeros<T: Rep>(value: &T, bytes: &mut [u8]) {
        let mut sink = Sink::bytes(bytes);
        value.__write::<Storing<T>>(&mut sink);
        sink.finish::<Storing<T>>();
    }

    let () = T::__CHECK;
    if const { merges_locally::<T>() } {
        let local = &mut [0; LOCAL_BYTES][..T::BYTES];
        over_zeros(value, local);
        return bytes.copy_from_slice(local);
    }
    if const { Storing::<T>::CARRIER == BYTES } {
        bytes.fill(0);
    }
    over_zeros(value, bytes);
}

/// Reads from `bytes`, which are `T::BYTES` long and valid.
#[inline(always)]
pub fn load<T: Rep>(bytes: &[u8]) -> Wide<T> {
    let () = T::__CHECK;
    T::__get_wide::<Stored<T, Trusted>>(&Source::stored::<Stored<T, Trusted>>(bytes))
}

/// The integer of a type of at most 128 bits.
#[inline(always)]
pub fn to_raw<T: Rep>(value: &T) -> u128 {
    let () = T::__CHECK;
    let mut sink = Sink::zero();
    value.__write::<Raw<T, Trusted>>(&mut sink);
    sink.word
}

/// The `Result` of reading a whole `$ty` from `$source`, at the outermost position `$position`.
///
/// It is a macro since `const fn`s share it. `$read` and `$verify` are expressions in `$fault`, and
/// `$has_slack` says whether the source is the type's bytes and not its integer.
#[doc(hidden)]
#[macro_export]
macro_rules! __checked_read {
    ($ty:ty, $position:ty, $source:ident, $has_slack:expr, |$fault:ident| $read:expr, $verify:expr) => {{
        let () = <$ty as $crate::Rep>::__CHECK;
        let $fault = &mut $crate::support::Fault::none();
        let __has_valid_slack = !$has_slack || $source.has_valid_slack::<$ty, $position>($fault);
        match if __has_valid_slack { $read } else { $crate::support::None } {
            $crate::support::Some(__value) => $crate::support::Ok(__value),
            $crate::support::None => {
                // The slack and the user's code are blamed only for bits that are otherwise in order.
                if !__has_valid_slack
                    || (const { <$ty as $crate::Rep>::__FLAGS.has($crate::support::Flags::GUARD) }
                        && $fault.is_refusal())
                {
                    let __blamed = *$fault;
                    if $verify.is_some() {
                        *$fault = __blamed;
                    }
                }
                $crate::support::Err($crate::Error::__new::<$ty>($fault))
            }
        }
    }};
}

#[inline(always)]
fn read<T: Rep, P: Position>(source: &Source<'_>, has_slack: bool) -> Result<Wide<T>, Error> {
    __checked_read!(
        T,
        P,
        source,
        has_slack,
        |fault| T::__read_wide::<P>(source, fault),
        T::__verify::<P>(source, fault)
    )
}

/// Reads as `Rep::unpack` does.
#[inline(always)]
pub(crate) fn unpack<T: Rep>(bytes: &[u8]) -> Result<Wide<T>, Error> {
    if bytes.len() != T::BYTES {
        return Err(Error::__length::<T>(bytes.len()));
    }
    read::<T, Stored<T, Validated>>(&Source::stored::<Stored<T, Validated>>(bytes), true)
}

/// Reads one of many values that go into a slice, from `T::BYTES` bytes.
#[inline(always)]
pub(crate) fn unpack_in_bulk<T: Rep>(bytes: &[u8]) -> Result<Wide<T>, Error> {
    read::<T, Bulk<T>>(&Source::stored::<Bulk<T>>(bytes), true)
}

/// Reads the integer of a `T`.
#[inline(always)]
pub(crate) fn from_bits<T: Rep>(word: u128) -> Result<Wide<T>, Error> {
    read::<T, Raw<T, Validated>>(&Source::word(word), false)
}

/// Checks the `T` at the outermost position `P`. No value is built, unless the user's code must see it.
#[inline(always)]
pub(crate) fn validate<T: Rep, P: Position>(source: &Source<'_>, has_slack: bool) -> Result<(), Error> {
    if const { T::__FLAGS.has(Flags::GUARD) } {
        return read::<T, P>(source, has_slack).map(drop);
    }
    __checked_read!(
        T,
        P,
        source,
        has_slack,
        |fault| T::__verify::<P>(source, fault),
        T::__verify::<P>(source, fault)
    )
}

/// Checks bytes as `Rep::unpack` does.
#[inline(always)]
pub(crate) fn validate_bytes<T: Rep>(bytes: &[u8]) -> Result<(), Error> {
    if bytes.len() != T::BYTES {
        return Err(Error::__length::<T>(bytes.len()));
    }
    validate::<T, Stored<T, Validated>>(&Source::stored::<Stored<T, Validated>>(bytes), true)
}

/// Reads a `T` of at most 128 bits that inherits `format`, for a `Layout`'s guard.
pub fn guard<T: Rep>(raw: u128, format: Format) -> Option<T> {
    positions! {
        Inheriting<T: Rep, F: StatedFormat> =
            Raw::<T, Validated>::CURSOR.at(Frame::new(T::BITS, F::FORMAT));
    }

    let read = match format {
        _ if const { T::BITS > 128 || !cfg!(feature = "arbitrary") } => return None,
        Format::LITTLE => T::__read::<Inheriting<T, LittleLsbFirst>>,
        Format::BIG => T::__read::<Inheriting<T, BigMsbFirst>>,
        _ if format.is_big_endian() => T::__read::<Inheriting<T, BigLsbFirst>>,
        _ => T::__read::<Inheriting<T, LittleMsbFirst>>,
    };
    read(&Source::word(raw), &mut Fault::none())
}
