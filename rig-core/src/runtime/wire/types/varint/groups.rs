//! The varints that come in groups of seven bits.

use super::scheme::{Scheme, Value, Varint};
use crate::runtime::layout::Layout;
use crate::runtime::value::int::Integer;
use crate::runtime::wire::context::{Cursor, Mode};
use crate::runtime::wire::error::Cause;
use crate::runtime::wire::number::{Number, by_wholes};
use crate::shared::framing::{Whole, Width};
use core::fmt;

/// An integer in groups of seven bits, the lowest first, as in DWARF, WebAssembly and MQTT.
///
/// For a signed `T` it is signed LEB128, which extends the sign. Protocol Buffers has only the unsigned form,
/// and its signed integers are [`ProtoInt`](super::ProtoInt) and [`ZigZag`](super::ZigZag).
///
/// `T` may be limited, as in `Leb128<NonZero<u28>>`. It refuses a padded form: see
/// [`AnyWidth`](super::AnyWidth).
///
/// ```
/// use rig_rep::wire::{Leb128, Wire, WireError};
///
/// // These are from the tables of the DWARF standard.
/// assert_eq!(Leb128::new(12857u32).to_wire()?, [0xb9, 0x64]);
/// assert_eq!(Leb128::<i32>::from_wire(&[0x80, 0x7f])?.get(), -128);
/// # Ok::<(), WireError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Leb128<T>(T);

/// An unsigned integer in groups of seven bits, the highest first, as in MIDI files, which use a `Vlq<u28>`.
///
/// It refuses a padded form: see [`AnyWidth`](super::AnyWidth).
///
/// ```
/// use rig_rep::int::u28;
/// use rig_rep::wire::{Vlq, Wire, WireError};
///
/// // These are from the specification of Standard MIDI Files.
/// assert_eq!(Vlq::new(u28::new(0x2000)).to_wire()?, [0xc0, 0x00]);
/// assert_eq!(Vlq::<u28>::from_wire(&[0xff, 0xff, 0xff, 0x7f])?.get().value(), 0x0fff_ffff);
/// # Ok::<(), WireError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vlq<T>(T);

/// Implements what the codes that wrap an integer `T` have in common.
macro_rules! around_an_integer {
    ($($name:ident)*) => {$(
        impl<T: Value> $name<T> {
            /// The code for this integer.
            pub const fn new(value: T) -> Self {
                Self(value)
            }

            /// The integer.
            pub const fn get(self) -> T {
                self.0
            }
        }

        impl<T: Value> From<T> for $name<T> {
            fn from(value: T) -> Self {
                Self(value)
            }
        }

        impl<T: fmt::Display> fmt::Display for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        impl<T: Value> Number for $name<T> {
            const __WIDTH: Option<Width> = T::__WIDTH;

            by_wholes!();

            #[inline(always)]
            fn __to_whole<const BIG: bool>(&self) -> Option<Whole> {
                self.0.__to_whole::<BIG>()
            }

            #[inline(always)]
            fn __from_whole<const BIG: bool>(number: Whole) -> Option<Self> {
                T::__from_whole::<BIG>(number).map(Self)
            }
        }
    )*};
}
pub(crate) use around_an_integer;

/// The same, for those that are varints.
macro_rules! varint_around_an_integer {
    ($($name:ident)*) => {$(
        super::groups::around_an_integer!($name);

        impl<T: Value> Varint for $name<T> {
            type Value = T;

            fn __get(self) -> T {
                self.0
            }
        }
    )*};
}
pub(super) use varint_around_an_integer;

varint_around_an_integer!(Leb128 Vlq);

/// Runs `$body` with `$word` and `$signed` as the narrowest integers that hold a `T`.
macro_rules! in_word {
    (|$word:ident, $signed:ident| $body:expr) => {
        in_word!($word $signed $body, u32 i32, u64 i64, u128 i128)
    };
    ($word:ident $signed:ident $body:expr, $($unsigned_int:ident $signed_int:ident),*) => {
        $(if const { T::BITS <= $unsigned_int::BITS as usize } {
            type $word = $unsigned_int;
            #[allow(dead_code)]
            type $signed = $signed_int;
            $body
        } else)* {
            unreachable!()
        }
    };
}
pub(super) use in_word;

/// The bit of a byte which says that another group follows.
pub(super) const MORE: u8 = 0x80;
/// The highest bit of a group. In the highest group of a signed varint, it is the sign.
const SIGN: u8 = 0x40;

/// The `T` that has these bits. If it is outside its limits, the varint at the cursor is blamed.
#[inline(always)]
pub(super) fn within_limits<T: Value>(raw: u128, cursor: &mut Cursor<'_, impl Mode>) -> Option<T> {
    T::of(Integer::__wrap(raw)).or_else(|| cursor.fail(Cause::LIMITED_VARINT))
}

/// The bytes of the varint at the cursor, which stays. It has at `most` so many.
#[inline(always)]
pub(super) fn groups<'a>(cursor: &mut Cursor<'a, impl Mode>, most: usize) -> Option<&'a [u8]> {
    let bytes = cursor.rest();
    match bytes.iter().take(most).position(|byte| byte & MORE == 0) {
        Some(last) => bytes.get(..=last),
        None => cursor.fail(if bytes.len() < most { Cause::Short(1) } else { Cause::LARGE_VARINT }),
    }
}

/// Whether the highest group of a varint of the greatest width has bits that a `T` lacks.
#[inline(always)]
pub(super) fn overflows<T: Integer>(top: u8, is_signed: bool) -> bool {
    let top = top & !MORE;
    let used = (T::BITS - 1) % 7 + 1;
    if is_signed {
        // The sign and the bits above it must all be alike.
        let signs = top >> (used - 1);
        signs != 0 && signs != 0x7f >> (used - 1)
    } else {
        top >> used != 0
    }
}

/// How many groups a value needs.
#[inline(always)]
#[allow(clippy::unnecessary_cast)]
pub(super) fn groups_in<T: Integer>(value: T, is_signed: bool) -> usize {
    in_word!(|Word, Signed| {
        let word = value.__value() as Word;
        let magnitude = if is_signed && (word as Signed) < 0 { !word } else { word };
        let bits = (Word::BITS - magnitude.leading_zeros()) as usize + usize::from(is_signed);
        bits.div_ceil(7).max(1)
    })
}

#[allow(clippy::unnecessary_cast)]
impl<T: Value> Scheme for Leb128<T> {
    const NAME: &'static str = "Leb128";
    const BITS: usize = T::BITS;
    const LAYOUT: &'static Layout = T::LAYOUT;

    #[inline(always)]
    fn decode<M: Mode>(cursor: &mut Cursor<'_, M>) -> Option<(Self, usize)> {
        let is_signed = const { T::Int::__SCALAR.is_signed() };
        let bytes = groups(cursor, Self::MAX_WIDTH)?;
        let top = *bytes.last()?;
        if bytes.len() == Self::MAX_WIDTH && overflows::<T::Int>(top, is_signed) {
            return cursor.fail(Cause::LARGE_VARINT);
        }

        let raw = in_word!(|Word, Signed| {
            let sign = if const { T::Int::__SCALAR.is_signed() } && top & SIGN != 0 { Word::MAX } else { 0 };
            bytes.iter().rfold(sign, |word, byte| word << 7 | Word::from(byte & !MORE)) as u128
        });
        let value = within_limits(raw, cursor)?;
        Some((Self(value), bytes.len()))
    }

    #[inline]
    fn encode(&self, bytes: &mut [u8]) {
        in_word!(|Word, Signed| {
            let mut word = self.0.int().__value() as Word;
            let len = bytes.len();
            for (index, byte) in bytes.iter_mut().enumerate() {
                let more = if index + 1 < len { MORE } else { 0 };
                *byte = word as u8 & !MORE | more;
                word = if const { T::Int::__SCALAR.is_signed() } {
                    (word as Signed >> 7) as Word
                } else {
                    word >> 7
                };
            }
        })
    }

    #[inline(always)]
    fn width_from(&self, least: usize) -> usize {
        groups_in(self.0.int(), const { T::Int::__SCALAR.is_signed() }).max(least)
    }
}

#[allow(clippy::unnecessary_cast)]
impl<T: Value> Scheme for Vlq<T> {
    const NAME: &'static str = "Vlq";
    const LAYOUT: &'static Layout = T::LAYOUT;
    const BITS: usize = {
        assert!(!T::Int::__SCALAR.is_signed(), "a `Vlq` has no sign: use an unsigned integer, or `Leb128`");
        T::BITS
    };

    #[inline(always)]
    fn decode<M: Mode>(cursor: &mut Cursor<'_, M>) -> Option<(Self, usize)> {
        let bytes = groups(cursor, Self::MAX_WIDTH)?;
        if bytes.len() == Self::MAX_WIDTH && overflows::<T::Int>(*bytes.first()?, false) {
            return cursor.fail(Cause::LARGE_VARINT);
        }

        let raw = in_word!(|Word, Signed| {
            bytes.iter().fold(0, |word: Word, byte| word << 7 | Word::from(byte & !MORE)) as u128
        });
        let value = within_limits(raw, cursor)?;
        Some((Self(value), bytes.len()))
    }

    #[inline]
    fn encode(&self, bytes: &mut [u8]) {
        in_word!(|Word, Signed| {
            let mut word = self.0.int().__value() as Word;
            let mut more = 0;
            for byte in bytes.iter_mut().rev() {
                *byte = word as u8 & !MORE | more;
                word >>= 7;
                more = MORE;
            }
        })
    }

    #[inline(always)]
    fn width_from(&self, least: usize) -> usize {
        groups_in(self.0.int(), false).max(least)
    }
}
