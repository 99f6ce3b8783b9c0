//! Integers that take fewer bytes the smaller they are.

use super::error::{Cause, Fault, Names};
use super::number::Index;
use super::traits::Out;
use super::{Extent, Implied, Number, Wire, WireLayout};
use crate::int::{Integer, Limit, Limited, u62};
use crate::{Layout, Rep};
use core::fmt;
use sealed::Scheme;
pub(super) use sealed::Value;

/// An integer in groups of seven bits, the lowest first, as in DWARF, WebAssembly, Protocol Buffers and MQTT.
///
/// For a signed `T` it is signed LEB128, which extends the sign. `T` may be limited, as in `Leb128<NonZero<u28>>`.
/// It refuses a padded form: see [`AnyWidth`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Leb128<T>(T);

/// An unsigned integer in groups of seven bits, the highest first, as in MIDI files, which use a `Vlq<u28>`.
///
/// It refuses a padded form: see [`AnyWidth`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vlq<T>(T);

/// An integer below 2⁶² in 1, 2, 4 or 8 bytes, as in QUIC (RFC 9000, section 16).
///
/// It refuses a padded form: see [`AnyWidth`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct QuicInt(u64);

/// A varint that may be padded, up to the width of its largest value. It keeps its width, and so writes back
/// the bytes that it was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AnyWidth<V> {
    varint: V,
    width: u8,
}

/// [`Leb128`], [`Vlq`] or [`QuicInt`].
pub trait Varint: Number + Copy + Scheme {
    /// The integer that it holds.
    type Value;

    #[doc(hidden)]
    fn __get(self) -> Self::Value;
}

mod sealed {
    use super::{Fault, Integer, Layout, Limit, Limited, Rep};

    #[diagnostic::on_unimplemented(
        message = "a varint holds an integer or a limited one, and `{Self}` is neither"
    )]
    pub trait Value: Rep + Copy {
        type Int: Integer;

        fn int(self) -> Self::Int;

        fn of(int: Self::Int) -> Option<Self>;
    }

    impl<T: Integer> Value for T {
        type Int = T;

        fn int(self) -> T {
            self
        }

        fn of(int: T) -> Option<T> {
            Some(int)
        }
    }

    impl<T: Integer, L: Limit> Value for Limited<T, L> {
        type Int = T;

        fn int(self) -> T {
            self.get()
        }

        fn of(int: T) -> Option<Self> {
            Self::new(int)
        }
    }

    pub trait Scheme: Sized {
        const NAME: &'static str;
        const BITS: usize;
        /// That of the integer.
        const LAYOUT: &'static Layout;
        const MAX_WIDTH: usize = <Self as Scheme>::BITS.div_ceil(7);

        /// The value at the start of the bytes, and its width.
        fn decode(bytes: &[u8], fault: &mut Fault) -> Option<(Self, usize)>;

        /// Fills the bytes, which are of a width that it can take.
        fn encode(&self, bytes: &mut [u8]);

        fn has_width(width: usize) -> bool {
            (1..=Self::MAX_WIDTH).contains(&width)
        }

        /// The least width that it can take from `least` up, which may be past the most.
        fn width_from(&self, least: usize) -> usize;
    }
}

macro_rules! around_an_integer {
    ($($name:ident)*) => {$(
        impl<T: Value> $name<T> {
            /// The varint for this integer.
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
            #[inline(always)]
            fn to_number(&self) -> Option<i128> {
                self.0.to_number()
            }

            #[inline(always)]
            fn from_number(number: i128) -> Option<Self> {
                T::from_number(number).map(Self)
            }
        }

        impl<T: Value> Varint for $name<T> {
            type Value = T;

            fn __get(self) -> T {
                self.0
            }
        }
    )*};
}
around_an_integer!(Leb128 Vlq);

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

/// The value of the varint that begins `bytes`.
#[inline(always)]
fn held<T: Value>(raw: u128, bytes: &[u8], fault: &mut Fault) -> Option<T> {
    T::of(Integer::__wrap(raw)).or_else(|| fault.raise(Cause::LimitedVarint, bytes))
}

const MORE: u8 = 0x80;

/// The bytes of a varint in groups of seven bits.
#[inline(always)]
fn groups<'a>(bytes: &'a [u8], most: usize, fault: &mut Fault) -> Option<&'a [u8]> {
    match bytes.iter().take(most).position(|byte| byte & MORE == 0) {
        Some(last) => bytes.get(..=last),
        None => fault.raise(if bytes.len() < most { Cause::Short(1) } else { Cause::LargeVarint }, bytes),
    }
}

/// Whether the highest group of a varint of the greatest width has bits that a `T` lacks.
#[inline(always)]
fn overflows<T: Integer>(top: u8, is_signed: bool) -> bool {
    let (top, used) = (top & !MORE, (T::BITS - 1) % 7 + 1);
    if is_signed {
        top >> (used - 1) != 0 && top >> (used - 1) != 0x7f >> (used - 1)
    } else {
        top >> used != 0
    }
}

#[inline(always)]
#[allow(clippy::unnecessary_cast)]
fn groups_in<T: Integer>(value: T, is_signed: bool) -> usize {
    in_word!(|Word, Signed| {
        let word = value.__value() as Word;
        let magnitude = if is_signed && (word as Signed) < 0 { !word } else { word };
        (((Word::BITS - magnitude.leading_zeros()) as usize + usize::from(is_signed)).div_ceil(7)).max(1)
    })
}

#[allow(clippy::unnecessary_cast)]
impl<T: Value> Scheme for Leb128<T> {
    const NAME: &'static str = "Leb128";
    const BITS: usize = T::BITS;
    const LAYOUT: &'static Layout = T::LAYOUT;

    #[inline]
    fn decode(bytes: &[u8], fault: &mut Fault) -> Option<(Self, usize)> {
        let own = groups(bytes, Self::MAX_WIDTH, fault)?;
        let top = *own.last()?;
        if own.len() == Self::MAX_WIDTH && overflows::<T::Int>(top, const { T::Int::__SCALAR.is_signed() }) {
            return fault.raise(Cause::LargeVarint, bytes);
        }
        let raw = in_word!(|Word, Signed| {
            let sign = if const { T::Int::__SCALAR.is_signed() } && top & 0x40 != 0 { Word::MAX } else { 0 };
            own.iter().rfold(sign, |word, byte| word << 7 | Word::from(byte & !MORE)) as u128
        });
        held(raw, bytes, fault).map(|value| (Self(value), own.len()))
    }

    #[inline]
    fn encode(&self, bytes: &mut [u8]) {
        in_word!(|Word, Signed| {
            let (mut word, len) = (self.0.int().__value() as Word, bytes.len());
            for (index, byte) in bytes.iter_mut().enumerate() {
                *byte = word as u8 & !MORE | if index + 1 < len { MORE } else { 0 };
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

    #[inline]
    fn decode(bytes: &[u8], fault: &mut Fault) -> Option<(Self, usize)> {
        let own = groups(bytes, Self::MAX_WIDTH, fault)?;
        if own.len() == Self::MAX_WIDTH && overflows::<T::Int>(*own.first()?, false) {
            return fault.raise(Cause::LargeVarint, bytes);
        }
        let raw = in_word!(|Word, Signed| own
            .iter()
            .fold(0, |word: Word, byte| word << 7 | Word::from(byte & !MORE))
            as u128);
        held(raw, bytes, fault).map(|value| (Self(value), own.len()))
    }

    #[inline]
    fn encode(&self, bytes: &mut [u8]) {
        in_word!(|Word, Signed| {
            let (mut word, mut more) = (self.0.int().__value() as Word, 0);
            for byte in bytes.iter_mut().rev() {
                *byte = word as u8 & !MORE | more;
                (word, more) = (word >> 7, MORE);
            }
        })
    }

    #[inline(always)]
    fn width_from(&self, least: usize) -> usize {
        groups_in(self.0.int(), false).max(least)
    }
}

impl QuicInt {
    /// The varint for this integer, if it is below 2⁶².
    pub const fn new(value: u64) -> Option<Self> {
        if value >> <Self as Scheme>::BITS == 0 { Some(Self(value)) } else { None }
    }

    /// The integer.
    pub const fn get(self) -> u64 {
        self.0
    }
}

impl From<u32> for QuicInt {
    fn from(value: u32) -> Self {
        Self(value.into())
    }
}

impl fmt::Display for QuicInt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Number for QuicInt {
    #[inline(always)]
    fn to_number(&self) -> Option<i128> {
        Some(self.0.into())
    }

    #[inline(always)]
    fn from_number(number: i128) -> Option<Self> {
        Self::new(number.try_into().ok()?)
    }
}

impl Varint for QuicInt {
    type Value = u64;

    fn __get(self) -> u64 {
        self.0
    }
}

impl Scheme for QuicInt {
    const NAME: &'static str = "QuicInt";
    const LAYOUT: &'static Layout = u62::LAYOUT;
    const BITS: usize = 62;
    const MAX_WIDTH: usize = 8;

    fn has_width(width: usize) -> bool {
        matches!(width, 1 | 2 | 4 | 8)
    }

    #[inline]
    fn decode(mut bytes: &[u8], fault: &mut Fault) -> Option<(Self, usize)> {
        let width = 1 << bytes.first().map_or(0, |first| first >> 6);
        let (first, rest) = fault.take(&mut bytes, width)?.split_first()?;
        Some((
            Self(rest.iter().fold(u64::from(first & 0x3f), |word, byte| word << 8 | u64::from(*byte))),
            width,
        ))
    }

    #[inline]
    fn encode(&self, bytes: &mut [u8]) {
        let mut word = self.0
            | u64::from(bytes.len().trailing_zeros()).wrapping_shl((8 * bytes.len() as u32).wrapping_sub(2));
        for byte in bytes.iter_mut().rev() {
            (*byte, word) = (word as u8, word >> 8);
        }
    }

    #[inline(always)]
    fn width_from(&self, least: usize) -> usize {
        ((66 - self.0.leading_zeros() as usize).div_ceil(8)).max(least.min(16)).next_power_of_two()
    }
}

impl<V: Varint> AnyWidth<V> {
    /// The varint in its shortest form.
    pub fn new(varint: V) -> Self {
        Self { varint, width: varint.width_from(0) as u8 }
    }

    /// The varint padded to `width` bytes, if it has such a form.
    pub fn with_width(varint: V, width: usize) -> Option<Self> {
        (V::has_width(width) && varint.width_from(width) == width)
            .then_some(Self { varint, width: width as u8 })
    }

    /// The integer.
    pub fn get(self) -> V::Value {
        self.varint.__get()
    }

    /// How many bytes it takes.
    pub const fn width(self) -> usize {
        self.width as usize
    }
}

impl<V: Varint> Implied<AnyWidth<V>> {
    /// One that is written in at least `width` bytes, if the varint has such a width.
    pub fn with_width(width: usize) -> Option<Self> {
        V::has_width(width).then_some(Self::keeping(width as u8))
    }
}

impl<V: Varint + Default> Default for AnyWidth<V> {
    fn default() -> Self {
        Self::new(V::default())
    }
}

impl<V: Varint> From<V> for AnyWidth<V> {
    fn from(varint: V) -> Self {
        Self::new(varint)
    }
}

impl<V: fmt::Display> fmt::Display for AnyWidth<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.varint.fmt(f)
    }
}

impl<V: Varint> Index for AnyWidth<V> {
    /// The width if it is padded, or else zero. Data that shrinks then gets a shorter length.
    type Kept = u8;
    const NOTHING: u8 = 0;
    const IS_NUMBER: bool = true;

    #[inline(always)]
    fn value<const BIG: bool>(&self) -> Option<i128> {
        self.varint.to_number()
    }

    #[inline(always)]
    fn kept(&self) -> u8 {
        if self.width() == self.varint.width_from(0) { 0 } else { self.width }
    }

    #[inline(always)]
    fn rebuild<const BIG: bool>(number: i128, width: u8) -> Option<Self> {
        let varint = V::from_number(number)?;
        Some(Self { varint, width: varint.width_from(width.into()) as u8 })
    }
}

macro_rules! wires {
    ($([$($generics:tt)*] $ty:ty, $scheme:ty, $is_padded:literal, |$varint:ident, $width:ident| $build:expr, |$own:ident| $parts:expr;)*) => {$(
        impl<'a, $($generics)*> Wire<'a> for $ty {
            type Args = ();

            const WIRE_NAME: &'static str = <$scheme>::NAME;
            const EXTENT: Extent = Extent::new(1, Some(<$scheme>::MAX_WIDTH)).in_any_format();
            const WIRE_LAYOUT: &'static WireLayout =
                &WireLayout::varint(Self::WIRE_NAME, Self::EXTENT, <$scheme as Scheme>::LAYOUT, $is_padded);

            crate::__wire_by_hidden_methods!('a);

            const __WIRE_NAMES: &'static Names = &Names::new(Self::WIRE_NAME, &[]);

            #[inline(always)]
            fn __take<const BIG: bool, const CHECK: bool>(input: &mut &'a [u8], (): (), fault: &mut Fault) -> Option<Self> {
                let ($varint, $width) = <$scheme>::decode(input, fault)?;
                if CHECK && !$is_padded && $width > 1 && $width != $varint.width_from(0) {
                    return fault.raise(Cause::PaddedVarint, input);
                }
                fault.take(input, $width).map(|_| $build)
            }

            #[inline(always)]
            fn __put<const BIG: bool, const REAL: bool>(&self, out: &mut Out<'_>, (): (), fault: &mut Fault) -> Option<()> {
                let $own = self;
                let (varint, width) = $parts;
                out.push::<REAL>(width, fault, |bytes| varint.encode(bytes))
            }
        }
    )*};
}
wires! {
    [T: Value] Leb128<T>, Self, false, |varint, width| varint, |own| (own, own.width_from(0));
    [T: Value] Vlq<T>, Self, false, |varint, width| varint, |own| (own, own.width_from(0));
    [] QuicInt, Self, false, |varint, width| varint, |own| (own, own.width_from(0));
    [V: Varint] AnyWidth<V>, V, true, |varint, width| Self { varint, width: width as u8 }, |own| (own.varint, own.width());
}
