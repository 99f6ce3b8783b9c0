//! One packed value under `serde`.

use super::{ByteString, byte_string, from_text};
use crate::runtime::value::packed::store::ByteArray;
use crate::runtime::value::{Pack, Packed, View};
use crate::shared::flags::Flags;
use core::{fmt, marker::PhantomData};
use serde_core::de::{Deserialize, Deserializer, Error, IgnoredAny, SeqAccess, Visitor};
use serde_core::ser::{self, Serialize, Serializer};

/// As its bytes.
impl<T: Pack> Serialize for Packed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if const { T::__FLAGS.has(Flags::CODEC) } {
            View::<T>::new(self.as_bytes()).map_err(ser::Error::custom)?;
        }
        ByteString(self.as_bytes()).serialize(serializer)
    }
}

/// From its bytes, which are validated.
impl<'de, T: Pack> Deserialize<'de> for Packed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        byte_string(deserializer, T::BYTES, PackedVisitor(PhantomData))
    }
}

struct PackedVisitor<T>(PhantomData<T>);

impl<'de, T: Pack> Visitor<'de> for PackedVisitor<T> {
    type Value = Packed<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} bytes of a packed {}", T::BYTES, T::__NAMES.name)
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Packed<T>, E> {
        Packed::from_bytes(bytes).map_err(E::custom)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Packed<T>, E> {
        let mut room = T::Bytes::ZERO;
        self.visit_bytes(from_text(text, T::BYTES, room.as_mut()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Packed<T>, A::Error> {
        let mut bytes = T::Bytes::ZERO;
        for (index, byte) in bytes.as_mut().iter_mut().enumerate() {
            *byte = items.next_element()?.ok_or_else(|| A::Error::invalid_length(index, &self))?;
        }

        let mut len = T::BYTES;
        while items.next_element::<IgnoredAny>()?.is_some() {
            len += 1;
        }
        if len > T::BYTES {
            Err(A::Error::invalid_length(len, &self))
        } else {
            self.visit_bytes(bytes.as_ref())
        }
    }
}
