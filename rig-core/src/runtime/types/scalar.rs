//! Types that are one number. Each takes the whole of its frame, which may be narrower than the
//! type, as for a one-bit `bool`, or wider, as for a widened integer.

use super::int::{Integer, sealed::Sealed};
use super::{Twin, Twinned};
use crate::arith::{ones, sign_extend};
use crate::runtime::layout::node::{Kind, Node, Scalar};
use crate::runtime::packed::held::{ByteArray, NoFields};
use crate::runtime::wire::{Bytes, BytesMut, Frame, Sink, Source};
use crate::{Layout, Pack, Rep};
use arbitrary_int::{Int, UInt};
use core::num::NonZero;

/// The paper's 8-bit character. Every byte is one, read as Latin-1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Char8(pub u8);

impl From<Char8> for char {
    fn from(value: Char8) -> Self {
        value.0.into()
    }
}

impl TryFrom<char> for Char8 {
    type Error = core::char::TryFromCharError;

    fn try_from(value: char) -> Result<Self, Self::Error> {
        value.try_into().map(Self)
    }
}

/// Implements `Rep` and its `const` twin from a type's two conversions.
macro_rules! scalar {
    ([$($generics:tt)*] $ty:ty: $name:expr, $scalar:expr,
     |$value:ident, $width:pat_param| $encode:expr, |$raw:pat_param, $frame:pat_param| $decode:expr) => {
        impl<$($generics)*> Twin<$ty> {
            #[inline(always)]
            const fn encode($value: $ty, $width: usize) -> u128 {
                $encode
            }

            #[inline(always)]
            const fn decode($raw: u128, $frame: Frame) -> Option<$ty> {
                $decode
            }

            #[inline(always)]
            pub const fn __const_write(value: &$ty, sink: &mut BytesMut<'_>, frame: Frame) {
                sink.set(frame, Self::encode(*value, frame.bits));
            }

            #[inline(always)]
            pub const fn __const_read(source: &Bytes<'_>, frame: Frame) -> Option<$ty> {
                Self::decode(source.get(frame), frame)
            }
        }

        // A non-zero type has no such value, and the derive never asks it for one.
        impl<$($generics)*> crate::__private::Blank for $ty {
            const BLANK: Self = Twin::<Self>::decode(0, Frame::new(0, crate::Format::LITTLE, false)).unwrap();
        }

        impl<$($generics)*> Twinned for $ty {
            type Twin = Twin<Self>;
        }

        impl<$($generics)*> Rep for $ty {
            const BITS: usize = $scalar.bits;
            const LAYOUT: &'static Layout =
                &Layout { name: $name, bits: <Self as Rep>::BITS, nodes: &[Node::Scalar(&$scalar)], ..Layout::NEW };
            type __Fields<B: Copy> = NoFields<B>;

            #[inline(always)]
            fn __write<S: Sink>(&self, sink: &mut S, frame: Frame) {
                sink.set(frame, Twin::<Self>::encode(*self, frame.bits));
            }

            #[inline(always)]
            fn __read<S: Source>(source: &S, frame: Frame) -> Option<Self> {
                Twin::<Self>::decode(source.get(frame), frame)
            }
        }
    };
}

macro_rules! machine_sized {
    ($($ty:ty),*) => {$(
        impl Pack for $ty {
            type Bytes = [u8; size_of::<$ty>()];
        }
    )*};
}

scalar!([] bool: "bool", const { Scalar::new(Kind::Bool, 8).at_most(1) }, |value, _| value as u128,
    |raw, frame| if frame.checked && raw > 1 { None } else { Some(raw & 1 == 1) });
scalar!([] Char8: "Char8", const { Scalar::new(Kind::Char, 8) }, |value, _| value.0 as u128, |raw, _| Some(Char8(raw as u8)));
scalar!([] f32: "f32", const { Scalar::new(Kind::Float, 32) }, |value, _| value.to_bits() as u128, |raw, _| Some(f32::from_bits(raw as u32)));
scalar!([] f64: "f64", const { Scalar::new(Kind::Float, 64) }, |value, _| value.to_bits() as u128, |raw, _| Some(f64::from_bits(raw as u64)));
scalar!([] char: "char", const { Scalar::new(Kind::Char, 32).at_most(char::MAX as i128).without(0xd800, 0xdfff) }, |value, _| value as u128,
|raw, frame| match char::from_u32(raw as u32) {
    None if !frame.checked => Some('\0'),
    found => found,
});
machine_sized!(bool, Char8, f32, f64, char);

/// The low `bits` bits of an integer, as a frame of `width` holds them. Safe methods of
/// `arbitrary-int` can leave further bits set, which must not reach another field.
#[inline(always)]
const fn stored(value: u128, width: usize, kind: Kind, bits: usize) -> u128 {
    match kind {
        Kind::Signed if width > bits => sign_extend(value, bits) as u128 & ones(width),
        _ => value & ones(bits),
    }
}

/// Whether a frame that may be wider than an integer holds one of its values.
#[inline(always)]
const fn fits(raw: u128, frame: Frame, kind: Kind, bits: usize) -> bool {
    !frame.checked || frame.bits <= bits || stored(raw, frame.bits, kind, bits) == raw
}

/// Implements everything for an integer, from its conversions to and from 128 bits.
macro_rules! integer {
    ([$($generics:tt)*] $ty:ty: $name:expr, $kind:ident, $bits:expr, |$value:ident| $widen:expr, |$raw:ident| $wrap:expr) => {
        impl<$($generics)*> Twin<$ty> {
            #[inline(always)]
            #[allow(clippy::unnecessary_cast)]
            pub const fn value($value: $ty) -> u128 {
                $widen as u128
            }

            #[inline(always)]
            #[allow(clippy::unnecessary_cast)]
            pub const fn wrap($raw: u128) -> $ty {
                $wrap
            }
        }

        scalar!([$($generics)*] $ty: $name, const { Scalar::new(Kind::$kind, $bits) },
            |value, width| stored(Self::value(value), width, Kind::$kind, $bits),
            |raw, frame| if fits(raw, frame, Kind::$kind, $bits) { Some(Self::wrap(raw)) } else { None });

        impl<$($generics)*> Sealed for $ty {}

        impl<$($generics)*> Integer for $ty {
            const __SCALAR: Scalar = Scalar::new(Kind::$kind, $bits);

            #[inline(always)]
            fn __value(self) -> u128 {
                Twin::<Self>::value(self)
            }

            #[inline(always)]
            fn __wrap(raw: u128) -> Self {
                Twin::<Self>::wrap(raw)
            }
        }
    };
}

macro_rules! integers {
    ($($kind:ident $ty:ident $odd:ident |$raw:ident| $narrow:expr;)*) => {$(
        integer!([] $ty: stringify!($ty), $kind, $ty::BITS as usize, |value| value, |raw| raw as $ty);
        integer!([const N: usize] $odd<$ty, N>: name(Kind::$kind, N), $kind, N, |value| value.value(), |$raw| <$odd<$ty, N>>::new($narrow as $ty));
        scalar!([] NonZero<$ty>: concat!("NonZero<", stringify!($ty), ">"),
            const { Scalar::new(Kind::$kind, $ty::BITS as usize).without(0, 0) },
            |value, width| Twin::<$ty>::encode(value.get(), width),
            |raw, frame| match NonZero::new(Twin::<$ty>::wrap(raw)) {
                None if !frame.checked => Some(NonZero::<$ty>::MAX),
                found => found,
            });
        machine_sized!($ty, NonZero<$ty>);

        impl<const N: usize> Pack for $odd<$ty, N> where Width<N>: InBytes {
            type Bytes = <Width<N> as InBytes>::Bytes;
        }
    )*};
}
integers! {
    Unsigned u8 UInt |raw| raw & ones(N);
    Unsigned u16 UInt |raw| raw & ones(N);
    Unsigned u32 UInt |raw| raw & ones(N);
    Unsigned u64 UInt |raw| raw & ones(N);
    Unsigned u128 UInt |raw| raw & ones(N);
    Signed i8 Int |raw| sign_extend(raw, N);
    Signed i16 Int |raw| sign_extend(raw, N);
    Signed i32 Int |raw| sign_extend(raw, N);
    Signed i64 Int |raw| sign_extend(raw, N);
    Signed i128 Int |raw| sign_extend(raw, N);
}

/// A width in bits, as a type.
pub struct Width<const N: usize>;

/// Rounds a width up to bytes, which a generic constant cannot.
pub trait InBytes {
    type Bytes: ByteArray;
}

macro_rules! widths {
    ($($bits:literal)*) => {
        $(impl InBytes for Width<$bits> {
            type Bytes = [u8; usize::div_ceil($bits, 8)];
        })*

        const fn name(kind: Kind, bits: usize) -> &'static str {
            const NAMES: [[&str; 2]; 128] = [$([concat!("u", $bits), concat!("i", $bits)]),*];
            NAMES[bits.saturating_sub(1)][matches!(kind, Kind::Signed) as usize]
        }
    };
}
widths!(
    1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26
    27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52
    53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78
    79 80 81 82 83 84 85 86 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 104
    105 106 107 108 109 110 111 112 113 114 115 116 117 118 119 120 121 122 123 124 125 126 127 128
);
