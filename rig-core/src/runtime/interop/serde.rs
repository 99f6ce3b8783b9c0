//! The packed forms as `serde` byte strings, validated on the way in.
//!
//! Some text formats have no byte strings, so there they are lists of numbers, as JSON makes them.

use crate::runtime::collections::{PackedSlice, PackedSliceMut};
use crate::runtime::value::packed::store::ByteArray;
use crate::runtime::value::{Pack, Packed, Rep, View};
use crate::shared::flags::Flags;
use base64::prelude::{BASE64_STANDARD, Engine};
use core::{fmt, marker::PhantomData};
use serde_core::de::{Deserialize, Deserializer, Error, IgnoredAny, SeqAccess, Visitor};
use serde_core::ser::{self, Serialize, SerializeSeq, Serializer};

struct ByteString<'a>(&'a [u8]);

impl Serialize for ByteString<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_seq(self.0)
        } else {
            serializer.serialize_bytes(self.0)
        }
    }
}

/// Some formats lend bytes only from a buffer of their own, which holds this many in ciborium.
const MOST_LENT: usize = 4096;

/// Asks for what [`ByteString`] wrote, which may be up to `len` bytes. Asking for a buffer of
/// our own allocates, so it is done only for more than can be lent.
fn byte_string<'de, D: Deserializer<'de>, V: Visitor<'de>>(
    deserializer: D,
    len: usize,
    visitor: V,
) -> Result<V::Value, D::Error> {
    if deserializer.is_human_readable() {
        deserializer.deserialize_any(visitor)
    } else if len <= MOST_LENT {
        deserializer.deserialize_bytes(visitor)
    } else {
        deserializer.deserialize_byte_buf(visitor)
    }
}

/// The `len` bytes that a string stands for: its own, or else its base64, which is always longer.
/// Format version 1 wrote byte strings in text formats too, and RON before 0.9 made those base64.
fn from_text<'a>(text: &'a str, len: usize, room: &'a mut [u8]) -> &'a [u8] {
    match BASE64_STANDARD.decode_slice(text, room) {
        Ok(decoded) if decoded == len => &room[..len],
        _ => text.as_bytes(),
    }
}

/// As its bytes.
impl<T: Pack> Serialize for Packed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if const { T::__FLAGS.has(Flags::CODEC) } {
            View::<T>::new(self.as_bytes()).map_err(ser::Error::custom)?;
        }
        ByteString(self.as_bytes()).serialize(serializer)
    }
}

/// As a pair of its length and its bytes, just as a `PackedVec` is.
impl<T: Rep> Serialize for PackedSlice<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.require_loadable().map_err(ser::Error::custom)?;
        match self.try_as_bytes() {
            Some(bytes) => (self.len(), ByteString(bytes)).serialize(serializer),
            None => (self.len(), Part(*self)).serialize(serializer),
        }
    }
}

/// As a `PackedSlice` is.
impl<T: Rep> Serialize for PackedSliceMut<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_slice().serialize(serializer)
    }
}

/// The stream of elements that share a byte with others.
struct Part<'a, T>(PackedSlice<'a, T>);

impl<T: Rep> Serialize for Part<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // A byte string must be in one piece. Without an allocator, it can only be a list.
        #[cfg(feature = "alloc")]
        if !serializer.is_human_readable() {
            let mut bytes = alloc::vec::Vec::with_capacity(self.0.stream_len());
            self.0.for_each_piece(|piece| bytes.extend_from_slice(piece));
            return serializer.serialize_bytes(&bytes);
        }
        let mut list = serializer.serialize_seq(Some(self.0.stream_len()))?;
        self.0.try_for_each_piece(|piece| piece.iter().try_for_each(|byte| list.serialize_element(byte)))?;
        list.end()
    }
}

/// From its bytes, which are validated.
impl<'de, T: Pack> Deserialize<'de> for Packed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        byte_string(deserializer, T::BYTES, One(PhantomData))
    }
}

struct One<T>(PhantomData<T>);

impl<'de, T: Pack> Visitor<'de> for One<T> {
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
        let mut len = T::BYTES;
        for (index, byte) in bytes.as_mut().iter_mut().enumerate() {
            *byte = items.next_element()?.ok_or_else(|| A::Error::invalid_length(index, &self))?;
        }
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

#[cfg(feature = "alloc")]
mod vec {
    use alloc::vec::Vec;
    use core::{fmt, marker::PhantomData};
    use serde_core::de::{Deserialize, DeserializeSeed, Deserializer, Error, SeqAccess, Visitor};
    use serde_core::{Serialize, Serializer};
    use {crate::runtime::collections::PackedVec, crate::runtime::value::Rep};

    /// As a pair of its length and its bytes.
    impl<T: Rep> Serialize for PackedVec<T> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.as_slice().serialize(serializer)
        }
    }

    /// From its length and its bytes, which are validated. Memory is taken only for bytes that
    /// have arrived, whatever length the input claims.
    impl<'de, T: Rep> Deserialize<'de> for PackedVec<T> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_tuple(2, Pair(PhantomData))
        }
    }

    struct Pair<T>(PhantomData<T>);

    impl<'de, T: Rep> Visitor<'de> for Pair<T> {
        type Value = PackedVec<T>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "the length and the bytes of a PackedVec<{}>", T::__NAMES.name)
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<PackedVec<T>, A::Error> {
            let len = items.next_element()?.ok_or_else(|| A::Error::invalid_length(0, &self))?;
            items
                .next_element_seed(Elements(len, PhantomData))?
                .ok_or_else(|| A::Error::invalid_length(1, &self))
        }
    }

    /// The bytes of this many elements.
    struct Elements<T>(usize, PhantomData<T>);

    impl<'de, T: Rep> DeserializeSeed<'de> for Elements<T> {
        type Value = PackedVec<T>;

        fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<PackedVec<T>, D::Error> {
            super::byte_string(deserializer, usize::MAX, self)
        }
    }

    impl<'de, T: Rep> Visitor<'de> for Elements<T> {
        type Value = PackedVec<T>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "the bytes of {} packed values of {}", self.0, T::__NAMES.name)
        }

        fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<PackedVec<T>, E> {
            PackedVec::from_bytes(bytes, self.0).map_err(E::custom)
        }

        fn visit_str<E: Error>(self, text: &str) -> Result<PackedVec<T>, E> {
            let len = self.0.saturating_mul(T::BITS).div_ceil(8);
            let mut room = alloc::vec![0; text.len()];
            self.visit_bytes(super::from_text(text, len, &mut room))
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<PackedVec<T>, A::Error> {
            let mut bytes = Vec::new();
            while let Some(byte) = items.next_element()? {
                bytes.push(byte);
            }
            self.visit_bytes(&bytes)
        }
    }
}
