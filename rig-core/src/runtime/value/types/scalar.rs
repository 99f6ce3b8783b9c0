//! Types that are one number. Each takes all the bits that it is given, which may be fewer than
//! the type has, as for a one-bit `bool`, or more, as for a widened integer.

use super::int::Integer;
use super::int::sealed::Sealed;
use super::{ConstFns, HasConstFns, through_const_fns};
use crate::runtime::bits::{ByteString, Position, Sink, Source, char_of_code};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Kind, Node, Scalar};
use crate::runtime::value::error::{Fault, Names, Reason};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::packed::store::ByteArray;
use crate::runtime::value::{Pack, Rep};
use crate::shared::arith::{ones, sign_extend};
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

/// Implements `Rep` for a type that is one number, with the bodies in its `const fn`s.
macro_rules! scalar {
    ([$($generics:tt)*] $ty:ty: $name:expr, $scalar:expr, $(blank $blank:expr,)?
     |$value:ident, $sink:ident| $write:expr, |$source:ident, $fault:pat_param| $read:expr $(, { $($more:tt)* })?) => {
        impl<$($generics)*> ConstFns<$ty> {
            #[inline(always)]
            #[allow(clippy::unnecessary_cast)]
            pub const fn __const_write<P: Position>(&$value: &$ty, $sink: &mut Sink<'_>) {
                $write
            }

            #[inline(always)]
            #[allow(clippy::unnecessary_cast)]
            pub const fn __const_read<P: Position>($source: &Source<'_>, $fault: &mut Fault) -> Option<$ty> {
                $read
            }
        }

        scalar!(@ [$($generics)*] $ty $(, $blank)?);

        impl<$($generics)*> HasConstFns for $ty {
            type ConstFns = ConstFns<Self>;
        }

        impl<$($generics)*> Rep for $ty {
            const BITS: usize = $scalar.bits;
            const LAYOUT: &'static Layout =
                &Layout::new($name, <Self as Rep>::BITS, $scalar.order(), &[Node::Scalar(&$scalar)]);
            const __NAMES: &'static Names = &Names::of_scalar::<Self>();
            type __Fields<B: Copy> = NoFields<B>;
            type __FieldsMut<B> = NoFields<B>;

            through_const_fns!();
            $($($more)*)?
        }
    };
    (@ $generics:tt $ty:ty) => {};
    (@ [$($generics:tt)*] $ty:ty, $blank:expr) => {
        impl<$($generics)*> super::Blank for $ty {
            const BLANK: Self = $blank;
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

scalar!([] bool: "bool", const { Scalar::new(Kind::Bool, 8).at_most(1) }, blank false,
|value, sink| sink.set_u8::<P>(value as u8),
|source, fault| match source.u8::<P>() {
    2.. if P::IS_CHECKED => source.refuse::<P, _>(fault, Reason::LIMIT),
    raw => Some(raw & 1 == 1),
});
scalar!([] Char8: "Char8", const { Scalar::new(Kind::Char, 8) }, blank Char8(0),
    |value, sink| sink.set_u8::<P>(value.0), |source, _| Some(Char8(source.u8::<P>())));
scalar!([] f32: "f32", const { Scalar::new(Kind::Float, 32) }, blank 0.0,
    |value, sink| sink.set_u32::<P>(value.to_bits()), |source, _| Some(f32::from_bits(source.u32::<P>())));
scalar!([] f64: "f64", const { Scalar::new(Kind::Float, 64) }, blank 0.0,
    |value, sink| sink.set_u64::<P>(value.to_bits()), |source, _| Some(f64::from_bits(source.u64::<P>())));
scalar!([] char: "char", const { Scalar::new(Kind::Char, 32).at_most(char::MAX as i128).without(0xd800, 0xdfff) }, blank '\0',
|value, sink| sink.set_u32::<P>(value as u32),
|source, fault| match char_of_code(source.u32::<P>(), P::IS_CHECKED) {
    None => source.refuse::<P, _>(fault, Reason::LIMIT),
    found => found,
});
machine_sized!(bool, Char8, f32, f64, char);

/// The low `bits` bits of an integer, as a wider range of `width` bits holds them.
#[inline(always)]
const fn widened(value: u128, width: usize, kind: Kind, bits: usize) -> u128 {
    match kind {
        Kind::Signed => sign_extend(value, bits) as u128 & ones(width),
        _ => value & ones(bits),
    }
}

/// Implements everything for an integer that is kept in a `$int`, from its conversions to and from that.
macro_rules! integer {
    ([$($generics:tt)*] $ty:ty: $name:expr, $kind:ident, $bits:expr, $int:ident $get:ident $set:ident,
     |$value:ident| $unwrap:expr, |$raw:ident| $wrap:expr $(, { $($more:tt)* })?) => {
        impl<$($generics)*> ConstFns<$ty> {
            #[inline(always)]
            #[allow(clippy::unnecessary_cast)]
            pub const fn value($value: $ty) -> u128 {
                $unwrap as u128
            }

            #[inline(always)]
            #[allow(clippy::unnecessary_cast)]
            pub const fn wrap(raw: u128) -> $ty {
                let $raw = raw as $int;
                $wrap
            }
        }

        scalar!([$($generics)*] $ty: $name, const { Scalar::new(Kind::$kind, $bits) }, blank ConstFns::<Self>::wrap(0),
            |$value, sink| if const { P::BITS > $bits } {
                sink.set_u128::<P>(widened($unwrap as u128, P::BITS, Kind::$kind, $bits));
            } else {
                sink.$set::<P>($unwrap as $get);
            },
            |source, fault| {
                if const { P::IS_CHECKED && P::BITS > $bits }
                    && widened(source.u128::<P>(), P::BITS, Kind::$kind, $bits) != source.u128::<P>()
                {
                    return source.refuse::<P, _>(fault, Reason::LIMIT);
                }
                let $raw = source.$get::<P>() as $int;
                Some($wrap)
            }, {
                #[inline(always)]
                #[allow(clippy::unnecessary_cast)]
                fn __get<P: Position>(source: &Source<'_>) -> Self {
                    let $raw = source.$get::<P>() as $int;
                    $wrap
                }

                $($($more)*)?
            });

        impl<$($generics)*> Sealed for $ty {}

        impl<$($generics)*> Integer for $ty {
            const __SCALAR: Scalar = Scalar::new(Kind::$kind, $bits);

            #[inline(always)]
            #[allow(clippy::unnecessary_cast)]
            fn __value(self) -> u128 {
                let $value = self;
                $unwrap as u128
            }

            #[inline(always)]
            fn __wrap(raw: u128) -> Self {
                ConstFns::<Self>::wrap(raw)
            }
        }
    };
}

macro_rules! integers {
    ($($kind:ident $odd:ident $ty:ident $get:ident $set:ident $({ $($more:tt)* })?,)*) => {$(
        integer!([] $ty: stringify!($ty), $kind, $ty::BITS as usize, $ty $get $set, |value| value, |raw| raw $(, { $($more)* })?);
        integer!([const N: usize] $odd<$ty, N>: name(Kind::$kind, N), $kind, N, $ty $get $set, |value| value.value(),
            |raw| <$odd<$ty, N>>::new(raw << ($ty::BITS - N as u32) % $ty::BITS >> ($ty::BITS - N as u32) % $ty::BITS));
        scalar!([] NonZero<$ty>: concat!("NonZero<", stringify!($ty), ">"),
            const { Scalar::new(Kind::$kind, $ty::BITS as usize).without(0, 0) },
            |value, sink| ConstFns::<$ty>::__const_write::<P>(&value.get(), sink),
            |source, fault| match NonZero::new(source.$get::<P>() as $ty) {
                None if P::IS_CHECKED => source.refuse::<P, _>(fault, Reason::LIMIT),
                None => Some(NonZero::<$ty>::MAX),
                found => found,
            });
        machine_sized!($ty, NonZero<$ty>);

        impl<const N: usize> Pack for $odd<$ty, N> where Width<N>: InBytes {
            type Bytes = <Width<N> as InBytes>::Bytes;
        }
    )*};
}
integers! {
    Unsigned UInt u8 u8 set_u8 {
        #[inline(always)]
        fn __read_bytes<P: Position, const N: usize>(source: &Source<'_>) -> Option<[Self; N]> {
            Some(ByteString::<P>::read(source))
        }

        #[inline(always)]
        fn __write_bytes<P: Position, const N: usize>(bytes: &[Self; N], sink: &mut Sink<'_>) -> bool {
            ByteString::<P>::write(bytes, sink);
            true
        }
    },
    Unsigned UInt u16 u16 set_u16,
    Unsigned UInt u32 u32 set_u32,
    Unsigned UInt u64 u64 set_u64,
    Unsigned UInt u128 u128 set_u128,
    Signed Int i8 u8 set_u8,
    Signed Int i16 u16 set_u16,
    Signed Int i32 u32 set_u32,
    Signed Int i64 u64 set_u64,
    Signed Int i128 u128 set_u128,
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
