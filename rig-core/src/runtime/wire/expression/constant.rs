//! The values of the constants in attributes, for the schema.
//!
//! Constant evaluation cannot call a trait's methods. So each type that can be seen names a [`Lens`], which
//! has an inherent `const fn __see`. The digests here go into the schema, so they may not change.

use crate::runtime::value::Const;
use crate::runtime::value::int::{Int, Integer, Limit, Limited, UInt};
use crate::runtime::wire::layout::{Seen, mix_number};
use crate::shared::framing::{Whole, Width};
use core::marker::PhantomData;

/// A type whose constants can be [`Seen`].
pub trait Visible {
    type Lens: Lens;
}

/// A type with a method `const fn __see(self, &T) -> Seen`.
pub trait Lens {
    const NEW: Self;
}

/// The lens that a closure would give, which is not called.
pub const fn lens<T, L: Lens>(_: &T, _: fn(&T) -> L) -> L {
    L::NEW
}

/// The lens of any other type.
#[derive(Debug)]
pub struct Blind;

impl Lens for Blind {
    const NEW: Self = Self;
}

impl Blind {
    pub const fn __see<T>(self, _: &T) -> Seen {
        Seen::Hidden
    }
}

/// The lens of a type from this crate or from `core`.
#[derive(Debug)]
pub struct Plain<T>(PhantomData<T>);

impl<T> Lens for Plain<T> {
    const NEW: Self = Self(PhantomData);
}

/// Gives each type the lens [`Plain`], which sees a value as the closure does.
macro_rules! visible {
    ($([$($generics:tt)*] $ty:ty, |$value:pat_param| $seen:expr;)*) => {$(
        impl<$($generics)*> Visible for $ty {
            type Lens = Plain<Self>;
        }

        impl<$($generics)*> Plain<$ty> {
            pub const fn __see(self, $value: &$ty) -> Seen {
                $seen
            }
        }
    )*};
}

const fn integer<T: Integer>(bits: u128) -> Seen {
    let is_signed = T::__SCALAR.is_signed();
    Seen::Integer(Whole::of_bits(bits, is_signed), Width { bits: T::BITS, is_signed })
}

/// Makes each primitive visible, with the integers of other widths that it holds, limited or not.
macro_rules! integers {
    ($($ty:ident $odd:ident),*) => {$(
        visible! {
            [] $ty, |value| integer::<$ty>(*value as u128);
            [L: Limit] Limited<$ty, L>, |value| integer::<$ty>(value.get() as u128);
            [const N: usize] $odd<$ty, N>, |value| integer::<$odd<$ty, N>>(value.value() as u128);
            [const N: usize, L: Limit] Limited<$odd<$ty, N>, L>, |value| {
                integer::<$odd<$ty, N>>(value.get().value() as u128)
            };
        }
    )*};
}
integers!(u8 UInt, u16 UInt, u32 UInt, u64 UInt, u128 UInt);
integers!(i8 Int, i16 Int, i32 Int, i64 Int, i128 Int);

/// Makes the arrays of each type visible.
macro_rules! arrays {
    ($($ty:ident)*) => {$(
        visible! {
            [const N: usize] [$ty; N], |array| {
                let mut digest = 2;
                let mut index = 0;
                while index < N {
                    digest = mix_number(digest, array[index] as u128);
                    index += 1;
                }
                Seen::Digest(digest, None)
            };
        }
    )*};
}
arrays!(bool u16 u32 u64 usize i8 i16 i32 i64);

visible! {
    [] bool, |value| Seen::Truth(*value);
    [] char, |value| integer::<u32>(*value as u128);
    [] usize, |value| integer::<u64>(*value as u128);
    [] isize, |value| integer::<i64>(*value as u128);
    [] f32, |value| Seen::Digest(value.to_bits() as u64, None);
    [] f64, |value| Seen::Digest(value.to_bits(), None);
    [T: Integer, const VALUE: i128] Const<T, VALUE>, |_| integer::<T>(VALUE as u128);
    [const N: usize] [u8; N], |bytes| Seen::bytes(bytes);
    ['c, const N: usize] &'c [u8; N], |bytes| Seen::bytes(*bytes);
    ['c] &'c [u8], |bytes| Seen::bytes(bytes);
    ['c] &'c str, |text| Seen::bytes(text.as_bytes());
}

/// A constant. An integer that nothing gives a type would be an `i32`, and is an `i128` here.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_constant {
    ($value:expr) => {{
        let __value = $value;
        let _ = || {
            use $crate::support::{OtherNumber as _, SingleNumber as _};
            $crate::support::Undecided(&__value).__kind()
        };
        __value
    }};
}

/// What can be [`Seen`] of a constant.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_see {
    ($value:expr) => {{
        use $crate::wire::__private::{Otherwise as _, Probe, lens};
        let __value = $crate::__wire_constant!($value);
        let __seen = lens(&__value, |__value| Probe::<_>::of(__value).__lens()).__see(&__value);
        ::core::mem::forget(__value);
        __seen
    }};
}
