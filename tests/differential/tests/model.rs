//! Rust values as the model's, and the user's code that the random types call.

use core::convert::Infallible;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::net::Ipv4Addr;
use core::num::NonZero;
use rig_rep::__private::Known;
use rig_rep::int::{Int, Integer, Limit, Limited, UInt};
use rig_rep::{Char8, Codec, Const, Pack, Packed, Rep, Unknown};
use rig_rep_core::model::Value;

pub trait Model {
    fn to_value(&self) -> Value;

    fn from_value(value: &Value) -> Self
    where
        Self: Sized;

    /// Whether every `validate` and `Codec` in it accepts its part.
    fn is_admitted(&self) -> bool {
        true
    }
}

pub fn ill_typed() -> ! {
    panic!("the reference gave a value that the Rust type does not have")
}

fn product(parts: &[&dyn Model]) -> Value {
    match parts {
        [only] => only.to_value(),
        _ => Value::tuple(parts.iter().map(|part| part.to_value())),
    }
}

fn parts(value: &Value) -> &[Value] {
    if let Value::Tuple(parts) = value { parts } else { ill_typed() }
}

fn factor(value: &Value, index: usize, count: usize) -> &Value {
    if count == 1 { value } else { &parts(value)[index] }
}

/// The value of a variant's fields. That of a catch-all is its raw value times the rest.
pub fn payload(fields: &[&dyn Model], catch_all: bool) -> Value {
    if catch_all { Value::tuple([fields[0].to_value(), product(&fields[1..])]) } else { product(fields) }
}

/// One of the `count` fields in a [`payload`].
pub fn field<T: Model>(payload: &Value, index: usize, count: usize, catch_all: bool) -> T {
    T::from_value(match (catch_all, index) {
        (false, _) => factor(payload, index, count),
        (true, 0) => &parts(payload)[0],
        (true, _) => factor(&parts(payload)[1], index - 1, count - 1),
    })
}

pub fn arm_of(value: &Value) -> (usize, &Value) {
    if let Value::Arm(arm, payload) = value { (*arm, payload) } else { ill_typed() }
}

pub fn all_admitted(parts: &[&dyn Model]) -> bool {
    parts.iter().all(|part| part.is_admitted())
}

/// True of about seven values in eight.
pub fn is_lucky(value: &dyn Model) -> bool {
    let mut hasher = std::hash::DefaultHasher::new();
    value.to_value().hash(&mut hasher);
    hasher.finish() % 8 != 7
}

/// The same for a `const fn`, which has only a value's bytes to go by.
#[allow(dead_code, reason = "a small suite may have no `const_fn` with `validate`")]
pub const fn are_lucky(mut bytes: &[u8]) -> bool {
    let mut hash = 0u32;
    while let [byte, rest @ ..] = bytes {
        hash = (hash ^ *byte as u32).wrapping_mul(0x9e37_79b9).rotate_left(5);
        bytes = rest;
    }
    hash % 8 != 7
}

/// The first bytes of a value, for its `validate`, which packing would call again. A transcript does without,
/// since the first release's `const fn`s pack some types wrongly.
#[allow(unused_macros, reason = "a small suite may have no `const_fn` with `validate`")]
macro_rules! unchecked_bytes {
    ($value:expr) => {{
        let mut bytes = [0; 64];
        #[cfg(today)]
        if let Some((room, _)) = bytes.split_at_mut_checked(<Self as Rep>::BYTES) {
            let sink = &mut rig_rep::__private::Sink::bytes(room);
            Self::__const_write::<rig_rep::__private::Storing<Self>>($value, sink);
            sink.finish::<rig_rep::__private::Storing<Self>>();
        }
        #[cfg(not(today))]
        let _ = $value.pack_into(&mut bytes);
        bytes
    }};
}

#[allow(unused_imports, reason = "the same")]
pub(crate) use unchecked_bytes;

/// What a value embeds as, whatever `validate` says.
pub fn embedded<T: rig_rep::Embed>(value: &T) -> T::Target {
    #[cfg(today)]
    return value.__embed();
    #[cfg(not(today))]
    return value.embed();
}

pub fn integer<T: Integer>(value: T) -> u128 {
    value.__value() & u128::MAX >> (128 - T::BITS)
}

macro_rules! scalars {
    ($([$($generics:tt)*] $ty:ty: |$value:ident| $to:expr, |$bits:ident| $from:expr;)*) => {$(
        impl<$($generics)*> Model for $ty {
            fn to_value(&self) -> Value {
                let $value = *self;
                Value::Bits($to)
            }

            fn from_value(value: &Value) -> Self {
                let Value::Bits($bits) = *value else { ill_typed() };
                $from
            }
        }
    )*};
}

/// The low `width` bits of a value.
fn low(value: i128, width: usize) -> u128 {
    (value as u128) << (128 - width) >> (128 - width)
}

fn signed(bits: u128, width: usize) -> i128 {
    (bits as i128) << (128 - width) >> (128 - width)
}

macro_rules! integers {
    ($($unsigned:ident $signed:ident)*) => {$(scalars! {
        [] $unsigned: |value| value.into(), |bits| bits as _;
        [] $signed: |value| (value as $unsigned).into(), |bits| bits as _;
        [const N: usize] UInt<$unsigned, N>: |value| value.value().into(), |bits| Self::new(bits as _);
        [const N: usize] Int<$signed, N>: |value| low(value.value().into(), N),
            |bits| Self::new(signed(bits, N) as _);
        [] NonZero<$unsigned>: |value| value.get().into(), |bits| Self::new(bits as _).unwrap();
        [] NonZero<$signed>: |value| (value.get() as $unsigned).into(), |bits| Self::new(bits as _).unwrap();
    })*};
}

integers!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128);

scalars! {
    [] bool: |value| value.into(), |bits| bits == 1;
    [] char: |value| value.into(), |bits| char::from_u32(bits as u32).unwrap();
    [] Char8: |value| value.0.into(), |bits| Char8(bits as u8);
    [] f32: |value| value.to_bits().into(), |bits| f32::from_bits(bits as u32);
    [] f64: |value| value.to_bits().into(), |bits| f64::from_bits(bits as u64);
}

#[cfg(checked)]
scalars! {
    [] rig_rep::OneNan<f32>: |value| value.get().to_bits().into(),
        |bits| Self::new(f32::from_bits(bits as u32));
    [] rig_rep::OneNan<f64>: |value| value.get().to_bits().into(),
        |bits| Self::new(f64::from_bits(bits as u64));
}

/// Implements `Model` from the value's conversions and, if it has any, its parts.
macro_rules! models {
    ($(
        [$($generics:tt)*] $ty:ty:
            |$typed:pat_param| $to:expr,
            |$value:pat_param| $from:expr
            $(, $admitted:expr)?;
    )*) => {$(
        impl<$($generics)*> Model for $ty {
            fn to_value(&self) -> Value {
                let $typed = self;
                $to
            }

            fn from_value($value: &Value) -> Self {
                $from
            }

            $(fn is_admitted(&self) -> bool {
                let admitted: fn(&Self) -> bool = $admitted;
                admitted(self)
            })?
        }
    )*};
}

models! {
    [] (): |_| Value::UNIT, |_| {};
    [T] PhantomData<T>: |_| Value::UNIT, |_| PhantomData;
    [] Infallible: |typed| match *typed {}, |_| ill_typed();
    [T: Integer, const V: i128] Const<T, V>: |_| Value::UNIT, |_| Self::new();
    [T: Integer + Model, L: Limit] Limited<T, L>: |typed| typed.get().to_value(),
        |value| Self::new(T::from_value(value)).expect("the limit allows it");
    [E: Known<R>, R: Integer + Model] Unknown<E, R>: |typed| typed.get().to_value(),
        |value| Self::new(R::from_value(value)).expect("no variant has it");
    [A: Model] (A,): |(a,)| a.to_value(), |value| (A::from_value(value),), |(a,)| a.is_admitted();
    [A: Model, B: Model] (A, B): |(a, b)| product(&[a, b]),
        |value| (field(value, 0, 2, false), field(value, 1, 2, false)), |(a, b)| all_admitted(&[a, b]);
    [A: Model, B: Model, C: Model] (A, B, C): |(a, b, c)| product(&[a, b, c]),
        |value| (field(value, 0, 3, false), field(value, 1, 3, false), field(value, 2, 3, false)),
        |(a, b, c)| all_admitted(&[a, b, c]);
    [T: Model, const N: usize] [T; N]: |typed| Value::tuple(typed.iter().map(T::to_value)),
        |value| core::array::from_fn(|index| T::from_value(&parts(value)[index])),
        |typed| typed.iter().all(T::is_admitted);
    [T: Model] Option<T>:
        |typed| match typed { None => Value::arm(0, ()), Some(some) => Value::arm(1, some.to_value()) },
        |value| match arm_of(value) { (0, _) => None, (_, some) => Some(T::from_value(some)) },
        |typed| match typed { None => true, Some(some) => some.is_admitted() };
    [T: Model, E: Model] Result<T, E>:
        |typed| match typed {
            Ok(ok) => Value::arm(0, ok.to_value()),
            Err(err) => Value::arm(1, err.to_value()),
        },
        |value| match arm_of(value) { (0, ok) => Ok(T::from_value(ok)), (_, err) => Err(E::from_value(err)) },
        |typed| match typed { Ok(ok) => ok.is_admitted(), Err(err) => err.is_admitted() };
    [T: Model] Checked<T>: |typed| typed.0.to_value(), |value| Self(T::from_value(value)),
        |typed| is_lucky(typed) && typed.0.is_admitted();
    [T: Model] Foreign<T>: |typed| typed.0.to_value(), |value| Self(T::from_value(value)),
        |typed| is_lucky(typed) && typed.0.is_admitted();
    [T: Pack + Model] Packed<T>: |typed| typed.unpack().to_value(), |value| T::from_value(value).pack();
    [] Ipv4Addr: |typed| typed.octets().to_value(), |value| <[u8; 4]>::from_value(value).into();
    [] Spare: |_| Value::UNIT, |_| Self;
    [] Parity: |typed| typed.0.to_value(), |value| Self(bool::from_value(value));
    [] Even: |typed| typed.0.to_value(), |value| Self(u8::from_value(value)), |typed| typed.0 % 2 == 0;
}

/// A type with a layout written by hand, which refuses some values.
#[derive(Clone, Copy)]
pub struct Checked<T>(T);

impl<T: Rep + Model + Copy> Codec for Checked<T> {
    type Repr = T;

    fn encode(value: &Self) -> T {
        value.0
    }

    fn decode(repr: T) -> Option<Self> {
        is_lucky(&repr).then_some(Self(repr))
    }
}

/// A type that has a layout only through [`Picky`].
#[derive(Clone, Copy)]
pub struct Foreign<T>(T);

pub struct Picky;

impl<T: Rep + Model + Copy> Codec<Foreign<T>> for Picky {
    type Repr = T;

    fn encode(value: &Foreign<T>) -> T {
        value.0
    }

    fn decode(repr: T) -> Option<Foreign<T>> {
        is_lucky(&repr).then_some(Foreign(repr))
    }
}

/// A type for `As<u8>`.
#[derive(Clone, Copy)]
pub struct Even(u8);

impl From<Even> for u8 {
    fn from(value: Even) -> Self {
        value.0
    }
}

impl TryFrom<u8> for Even {
    type Error = ();

    fn try_from(value: u8) -> Result<Self, ()> {
        if value % 2 == 0 { Ok(Self(value)) } else { Err(()) }
    }
}

/// A type for `AsLossy<u8>`.
#[derive(Clone, Copy)]
pub struct Parity(bool);

impl From<Parity> for u8 {
    fn from(value: Parity) -> Self {
        value.0.into()
    }
}

impl From<u8> for Parity {
    fn from(value: u8) -> Self {
        Self(value % 2 == 1)
    }
}

/// The type of a field with `skip`.
#[derive(Clone, Copy, Default)]
pub struct Spare;
