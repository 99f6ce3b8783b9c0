//! The reference's values as Rust values. What they borrow is leaked.

use crate::generator::{arm_of, bits_of, parts_of};
use crate::parts::*;
use rig_rep::__private::{Known, wire::Index};
use rig_rep::int::{Int, Integer, Limit, Limited, UInt};
use rig_rep::wire::{AnyWidth, Implied, Leb128, List, QuicInt, Varint, Vlq};
use rig_rep::{Bits, Const, Unknown};
use rig_rep_core::model::Value;
use std::borrow::Cow;

pub trait Build: Sized + 'static {
    fn build(value: &Value) -> Self;
}

/// The variant of a derived type, and its fields.
pub fn fields_of(value: &Value) -> (usize, &[Value]) {
    let (arm, fields) = arm_of(value);
    (arm, parts_of(fields))
}

macro_rules! builds {
    ($([$($generics:tt)*] $ty:ty: |$value:pat_param| $built:expr;)*) => {$(
        impl<$($generics)*> Build for $ty {
            fn build($value: &Value) -> Self {
                $built
            }
        }
    )*};
}

macro_rules! integers {
    ($($unsigned:ident $signed:ident)*) => {$(builds! {
        [] $unsigned: |value| bits_of(value) as _;
        [] $signed: |value| bits_of(value) as _;
        [const N: usize] UInt<$unsigned, N>: |value| Self::new(bits_of(value) as _);
        [const N: usize] Int<$signed, N>:
            |value| Self::new(((bits_of(value) as i128) << (128 - N) >> (128 - N)) as _);
    })*};
}

integers!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128);

fn part<T: Build>(value: &Value, index: usize) -> T {
    T::build(&parts_of(value)[index])
}

builds! {
    [] (): |_| ();
    [] bool: |value| bits_of(value) == 1;
    [] char: |value| Self::from_u32(u32::build(value)).expect("it is no surrogate");
    [A: Build, B: Build] (A, B): |value| (part(value, 0), part(value, 1));
    [T: Integer + 'static, const V: i128] Const<T, V>: |_| Self::new();
    [T: Integer + Build, L: Limit + 'static] Limited<T, L>:
        |value| Self::new(T::build(value)).expect("the limit allows it");
    [E: Known<R> + 'static, R: Integer + Build] Unknown<E, R>:
        |value| Self::new(R::build(value)).expect("no variant has it");
    [T: Build, const N: usize] [T; N]: |value| core::array::from_fn(|index| part(value, index));
    [T: Build] Option<T>: |value| (arm_of(value).0 == 1).then(|| T::build(arm_of(value).1));
    [T: Build] Box<T>: |value| Self::new(T::build(value));

    [T: Build] Vec<T>: |value| parts_of(value).iter().map(T::build).collect();
    [T: Build] Box<[T]>: |value| Vec::build(value).into();
    [T: Build, A: 'static] List<'static, T, A>: |value| Self::new(Vec::build(value).leak());
    [] &'static [u8]: |value| Vec::build(value).leak();
    [] Cow<'static, [u8]>: |value| Self::Owned(Vec::build(value));
    [] String: |value| Self::from_utf8(Vec::build(value)).expect("text is UTF-8");
    [] Box<str>: |value| String::build(value).into();
    [] &'static str: |value| String::build(value).leak();
    [] Cow<'static, str>: |value| Self::Owned(String::build(value));

    [T: Integer + Build] Leb128<T>: |value| Self::new(T::build(value));
    [T: Integer + Build] Vlq<T>: |value| Self::new(T::build(value));
    [] QuicInt: |value| Self::new(u64::build(value)).expect("it has 62 bits");
    [V: Varint + Build] AnyWidth<V>:
        |value| Self::with_width(part(value, 0), part::<u8>(value, 1).into()).expect("it has that form");
    [T: Index + Build] Implied<T>: |value| match value {
        // The width of an `AnyWidth` can only be read, or given through what the derive calls.
        Value::Bits(_) => Self::__of(&T::build(&Value::tuple([0u8.into(), value.clone()]))),
        _ => Self::new(),
    };

    [] Mode: |value| [Self::Off, Self::Slow, Self::Fast][arm_of(value).0];
    [] Nibble: |value| Self(Build::build(value));
    [] Offset: |value| Self(Build::build(value));
    [] Port: |value| Self(Build::build(value));
    [] Flags: |value| Self::from(u16::build(value));
    [] Id: |value| Self::from_bits(Build::build(value)).expect("it takes every word");
    [] Plain: |value| Self::from_bits(Build::build(value)).expect("it takes every word");
    [] Skipped: |_| Self;
    [] Even: |value| Self(Build::build(value));
    [] Parity: |value| Self(Build::build(value));
    [] Halves: |value| Self(part(value, 0), part(value, 1));
    [] Pair: |value| Self { low: part(value, 0), high: part(value, 1) };
}
