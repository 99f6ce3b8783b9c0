//! The layouts of integers: the primitive ones, their `NonZero`s, and those of `arbitrary-int`.

use super::int::Integer;
use super::int::sealed::Sealed;
use super::scalar::{machine_sized, scalar};
use super::{Blank, ConstFns, HasConstFns, through_const_fns};
use crate::runtime::bits::{ByteString, Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Node, Scalar, ScalarKind};
use crate::runtime::value::error::{Fault, Names, Reason};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::packed::store::ByteArray;
use crate::runtime::value::{Pack, Rep};
use crate::shared::arith::{ones, sign_extend};
use arbitrary_int::{Int, UInt};
use core::num::NonZero;

/// The low `bits` bits of an integer, as a wider range of `width` bits holds them.
#[inline(always)]
const fn widened(value: u128, width: usize, kind: ScalarKind, bits: usize) -> u128 {
    match kind {
        ScalarKind::Signed => sign_extend(value, bits) as u128 & ones(width),
        _ => value & ones(bits),
    }
}

/// Implements `Rep` and `Integer` for a type that is kept in an `$int`, from its conversions to and from
/// that. `$get` and `$set` are the methods of a source and a sink for that width.
macro_rules! integer {
    (
        [$($generics:tt)*] $ty:ty,
        name: $name:expr,
        scalar: $kind:ident $bits:expr,
        kept_in: $int:ident $get:ident $set:ident,
        unwrap: |$value:ident| $unwrap:expr,
        wrap: |$raw:ident| $wrap:expr,
        $({ $($items:tt)* })?
    ) => {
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

        scalar! {
            [$($generics)*] $ty,
            name: $name,
            scalar: const { Scalar::new(ScalarKind::$kind, $bits) },
            blank: ConstFns::<Self>::wrap(0),
            write: |$value, sink| if const { P::BITS > $bits } {
                sink.set_u128::<P>(widened($unwrap as u128, P::BITS, ScalarKind::$kind, $bits));
            } else {
                sink.$set::<P>($unwrap as $get);
            },
            read: |source, fault| {
                if const { P::IS_CHECKED && P::BITS > $bits }
                    && widened(source.u128::<P>(), P::BITS, ScalarKind::$kind, $bits) != source.u128::<P>()
                {
                    return source.refuse::<P, _>(fault, Reason::LIMIT);
                }
                let $raw = source.$get::<P>() as $int;
                Some($wrap)
            },
            {
                #[inline(always)]
                #[allow(clippy::unnecessary_cast)]
                fn __get<P: Position>(source: &Source<'_>) -> Self {
                    let $raw = source.$get::<P>() as $int;
                    $wrap
                }

                #[inline(always)]
                #[allow(clippy::unnecessary_cast)]
                fn __of_extracted<P: Position>(word: u64) -> Self {
                    let $raw = word as $int;
                    $wrap
                }

                #[inline(always)]
                #[allow(clippy::unnecessary_cast)]
                fn __to_extracted<P: Position>(&self) -> u64 {
                    let $value = *self;
                    if const { P::BITS > $bits } {
                        return widened($unwrap as u128, P::BITS, ScalarKind::$kind, $bits) as u64;
                    }
                    $unwrap as u64 & P::MASK as u64
                }

                $($($items)*)?
            }
        }

        impl<$($generics)*> Sealed for $ty {}

        impl<$($generics)*> Integer for $ty {
            const __SCALAR: Scalar = Scalar::new(ScalarKind::$kind, $bits);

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

/// Implements everything for a primitive integer, for the odd widths that are kept in it, and for its
/// `NonZero`.
macro_rules! integers {
    ($($kind:ident $odd:ident $ty:ident $get:ident $set:ident $({ $($items:tt)* })?,)*) => {$(
        integer! {
            [] $ty,
            name: stringify!($ty),
            scalar: $kind $ty::BITS as usize,
            kept_in: $ty $get $set,
            unwrap: |value| value,
            wrap: |raw| raw,
            $({ $($items)* })?
        }

        integer! {
            [const N: usize] $odd<$ty, N>,
            name: name(ScalarKind::$kind, N),
            scalar: $kind N,
            kept_in: $ty $get $set,
            unwrap: |value| value.value(),
            // The two shifts cut the number to its width, and extend its sign.
            wrap: |raw| <$odd<$ty, N>>::new(
                raw << ($ty::BITS - N as u32) % $ty::BITS >> ($ty::BITS - N as u32) % $ty::BITS
            ),
        }

        scalar! {
            [] NonZero<$ty>,
            name: concat!("NonZero<", stringify!($ty), ">"),
            scalar: const { Scalar::new(ScalarKind::$kind, $ty::BITS as usize).without(0, 0) },
            write: |value, sink| ConstFns::<$ty>::__const_write::<P>(&value.get(), sink),
            read: |source, fault| match NonZero::new(source.$get::<P>() as $ty) {
                None if P::IS_CHECKED => source.refuse::<P, _>(fault, Reason::LIMIT),
                None => Some(NonZero::<$ty>::MAX),
                found => found,
            },
        }

        machine_sized!($ty, NonZero<$ty>);

        impl<const N: usize> Pack for $odd<$ty, N>
        where
            Width<N>: InBytes,
        {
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

        const fn name(kind: ScalarKind, bits: usize) -> &'static str {
            const NAMES: [[&str; 2]; 128] = [$([concat!("u", $bits), concat!("i", $bits)]),*];
            NAMES[bits.saturating_sub(1)][matches!(kind, ScalarKind::Signed) as usize]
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
