//! The field types of `wire` under `serde`, so that its traits can be derived beside `Wire`.

mod list;
pub mod list_as_bytes;
mod width;

use super::fields::as_numbers;
use crate::runtime::wire::types::varint::Value;
#[cfg(feature = "bit_stream")]
use crate::runtime::wire::{ByteBoundary, ExpGolomb};
use crate::runtime::wire::{Implied, Leb128, Number, ProtoInt, QuicInt, Vlq, ZigZag};
use serde_core::de::{Deserialize, Deserializer, Error};
use serde_core::{Serialize, Serializer};

as_numbers! {
    [T: Value] Leb128<T>: T,
    get: |value| value.get(),
    new: |raw| Ok(Self::new(raw));

    [T: Value] Vlq<T>: T,
    get: |value| value.get(),
    new: |raw| Ok(Self::new(raw));

    [T: Value] ZigZag<T>: T,
    get: |value| value.get(),
    new: |raw| Ok(Self::new(raw));

    [T: Value] ProtoInt<T>: T,
    get: |value| value.get(),
    new: |raw| Ok(Self::new(raw));

    [] QuicInt: u64,
    get: |value| value.get(),
    new: |raw| Self::new(raw).ok_or_else(|| Error::custom("a `QuicInt` must be below 2 to the power of 62"));
}

#[cfg(feature = "bit_stream")]
as_numbers! {
    [T: Value] ExpGolomb<T>: T,
    get: |value| value.get(),
    new: |raw| Ok(Self::new(raw));
}

/// As `None`, and not as a unit, since a field may then be left out, and TOML has no unit.
impl<T: Number> Serialize for Implied<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_none()
    }
}

/// From `None`, or from a missing field.
impl<'de, T: Number> Deserialize<'de> for Implied<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Option::<NoValue>::deserialize(deserializer).map(|_| Self::new())
    }
}

/// As an `Implied` is.
#[cfg(feature = "bit_stream")]
impl Serialize for ByteBoundary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_none()
    }
}

#[cfg(feature = "bit_stream")]
impl<'de> Deserialize<'de> for ByteBoundary {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Option::<NoValue>::deserialize(deserializer).map(|_| Self)
    }
}

/// What such a field holds. A number that was given for it would be lost.
enum NoValue {}

impl<'de> Deserialize<'de> for NoValue {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Err(Error::custom("this field is worked out from the others, so it takes no value: leave it out"))
    }
}
