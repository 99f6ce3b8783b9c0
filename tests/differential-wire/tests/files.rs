//! The parts of the random types that the second release cannot compile.

use crate::build::Build;
use crate::generator::arm_of;
use rig_rep::wire::convert::Convert;
pub use rig_rep::wire::convert::Utf16;
use rig_rep::wire::{Leb128, ProtoInt, Wire, ZigZag};
use rig_rep::{Endian, prelude::*};
use rig_rep_core::model::Value;

pub const SIGNATURE: [u8; 3] = *b"SIG";
pub const BORROWED_SIGNATURE: &[u8; 2] = b"\xfe\0";

/// A field that chooses a byte order.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(tag_bits = 8)]
pub enum Mark {
    Intel,
    Motorola,
}

impl From<Mark> for Endian {
    fn from(mark: Mark) -> Self {
        order_of(mark as u8)
    }
}

/// A field whose member does.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    pub version: u8,
    pub mark: Mark,
}

pub fn order_of(number: u8) -> Endian {
    if number % 2 == 1 { Endian::Big } else { Endian::Little }
}

/// A type that is no `Wire`, and that `Wrap` stores as what it holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Wrapped<T>(T);

pub struct Wrap;

impl<'a, T: Wire<'a> + Clone> Convert<'a, Wrapped<T>> for Wrap {
    type Stored = T;

    fn to_stored(value: &Wrapped<T>) -> Result<T, &'static str> {
        Ok(value.0.clone())
    }

    fn from_stored(stored: T) -> Result<Wrapped<T>, &'static str> {
        Ok(Wrapped(stored))
    }
}

/// Stores a number as `ZigZag` does, so that the number of what is stored is another.
pub struct Folded;

impl Convert<'_, i32> for Folded {
    type Stored = Leb128<u32>;

    fn to_stored(number: &i32) -> Result<Leb128<u32>, &'static str> {
        Ok(Leb128::new((number << 1 ^ number >> 31) as u32))
    }

    fn from_stored(stored: Leb128<u32>) -> Result<i32, &'static str> {
        Ok((stored.get() >> 1) as i32 ^ -((stored.get() & 1) as i32))
    }
}

/// A conversion that borrows, is lossy, and refuses some text each way.
pub struct Fussy;

impl<'a> Convert<'a, String> for Fussy {
    type Stored = &'a str;
    const LOSSY: bool = true;

    fn to_stored(text: &'a String) -> Result<&'a str, &'static str> {
        if text.contains('€') { Err("it is about money") } else { Ok(text) }
    }

    fn from_stored(text: &'a str) -> Result<String, &'static str> {
        if text.contains('z') { Err("it is asleep") } else { Ok(text.replace('b', "a")) }
    }
}

impl Build for Mark {
    fn build(value: &Value) -> Self {
        [Self::Intel, Self::Motorola][arm_of(value).0]
    }
}

impl Build for Stamp {
    fn build(value: &Value) -> Self {
        let (version, mark) = Build::build(value);
        Self { version, mark }
    }
}

impl<T: Build> Build for Wrapped<T> {
    fn build(value: &Value) -> Self {
        Self(T::build(value))
    }
}

macro_rules! signed_varints {
    ($($ty:ty)*) => {$(
        impl Build for $ty {
            fn build(value: &Value) -> Self {
                Self::new(Build::build(value))
            }
        }
    )*};
}

signed_varints!(ZigZag<i8> ZigZag<i32> ZigZag<i64> ProtoInt<i32> ProtoInt<i64>);
