//! One packed value under `serde`.

use super::{ByteString, byte_string, from_text};
use crate::runtime::bits::{Sink, Source};
use crate::runtime::value::admission::{clears_padding, without_padding};
use crate::runtime::value::packed::store::ByteArray;
use crate::runtime::value::positions::OwnBytes;
use crate::runtime::value::{self, Nichable, Niched, Pack, Packed, Rep, View};
use crate::shared::flags::Flags;
use core::{fmt, marker::PhantomData};
use serde_core::de::{Deserialize, Deserializer, Error, IgnoredAny, SeqAccess, Visitor};
use serde_core::ser::{self, Serialize, Serializer};

/// Room for the bytes of any `Niched`.
type NichedBytes = [u8; 16];

/// As its bytes.
impl<T: Pack> Serialize for Packed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_bytes::<T, S>(self.as_bytes(), serializer)
    }
}

/// As the bytes of its `Packed`.
impl<T: Nichable> Serialize for Niched<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bytes = &mut NichedBytes::default()[..T::BYTES];
        Sink::bytes(bytes).set_u128::<OwnBytes<T>>(Self::integer(self));
        serialize_bytes::<T, S>(bytes, serializer)
    }
}

fn serialize_bytes<T: Rep, S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    if const { T::__FLAGS.has(Flags::CODEC) } {
        View::<T>::new(bytes).map_err(ser::Error::custom)?;
    }
    ByteString(bytes).serialize(serializer)
}

/// From its bytes, which are validated.
impl<'de, T: Pack> Deserialize<'de> for Packed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        byte_string(deserializer, T::BYTES, FormVisitor(PhantomData))
    }
}

/// From the bytes of its `Packed`, which are validated.
impl<'de, T: Nichable> Deserialize<'de> for Niched<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        byte_string(deserializer, T::BYTES, FormVisitor(PhantomData))
    }
}

/// A packed form that owns one value.
trait Form: Sized {
    type Value: Rep;
    /// It has room for the value's bytes.
    type Room: ByteArray;

    fn load(bytes: &[u8]) -> Result<Self, value::Error>;
}

impl<T: Pack> Form for Packed<T> {
    type Value = T;
    type Room = T::Bytes;

    fn load(bytes: &[u8]) -> Result<Self, value::Error> {
        Self::from_bytes(bytes)
    }
}

impl<T: Nichable> Form for Niched<T> {
    type Value = T;
    type Room = NichedBytes;

    fn load(bytes: &[u8]) -> Result<Self, value::Error> {
        let value = T::unpack(bytes)?;
        Ok(if const { clears_padding::<T>() } {
            Self::of_valid(without_padding(&value)?)
        } else {
            Self::assume(Source::bytes(bytes).u128::<OwnBytes<T>>())
        })
    }
}

struct FormVisitor<F>(PhantomData<F>);

impl<'de, F: Form> Visitor<'de> for FormVisitor<F> {
    type Value = F;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} bytes of a packed {}", F::Value::BYTES, F::Value::__NAMES.name)
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<F, E> {
        F::load(bytes).map_err(E::custom)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<F, E> {
        let mut room = F::Room::ZERO;
        self.visit_bytes(from_text(text, F::Value::BYTES, room.as_mut()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<F, A::Error> {
        let mut room = F::Room::ZERO;
        let bytes = &mut room.as_mut()[..F::Value::BYTES];
        for (index, byte) in bytes.iter_mut().enumerate() {
            *byte = items.next_element()?.ok_or_else(|| A::Error::invalid_length(index, &self))?;
        }

        let mut len = bytes.len();
        while items.next_element::<IgnoredAny>()?.is_some() {
            len += 1;
        }
        if len > bytes.len() { Err(A::Error::invalid_length(len, &self)) } else { self.visit_bytes(bytes) }
    }
}
