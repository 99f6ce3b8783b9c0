//! A `PackedVec` under `serde`.

use super::{byte_string, from_text};
use crate::runtime::collections::PackedVec;
use crate::runtime::value::Rep;
use alloc::vec::Vec;
use core::{fmt, marker::PhantomData};
use serde_core::de::{Deserialize, DeserializeSeed, Deserializer, Error, SeqAccess, Visitor};
use serde_core::{Serialize, Serializer};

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
        deserializer.deserialize_tuple(2, PairVisitor(PhantomData))
    }
}

struct PairVisitor<T>(PhantomData<T>);

impl<'de, T: Rep> Visitor<'de> for PairVisitor<T> {
    type Value = PackedVec<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the length and the bytes of a PackedVec<{}>", T::__NAMES.name)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<PackedVec<T>, A::Error> {
        let len = items.next_element()?.ok_or_else(|| A::Error::invalid_length(0, &self))?;
        items
            .next_element_seed(StreamVisitor { len, of: PhantomData })?
            .ok_or_else(|| A::Error::invalid_length(1, &self))
    }
}

/// Takes the bytes of `len` elements.
struct StreamVisitor<T> {
    len: usize,
    of: PhantomData<T>,
}

impl<'de, T: Rep> DeserializeSeed<'de> for StreamVisitor<T> {
    type Value = PackedVec<T>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<PackedVec<T>, D::Error> {
        byte_string(deserializer, usize::MAX, self)
    }
}

impl<'de, T: Rep> Visitor<'de> for StreamVisitor<T> {
    type Value = PackedVec<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the bytes of {} packed values of {}", self.len, T::__NAMES.name)
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<PackedVec<T>, E> {
        PackedVec::from_bytes(bytes, self.len).map_err(E::custom)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<PackedVec<T>, E> {
        let len = self.len.saturating_mul(T::BITS).div_ceil(8);
        let mut room = alloc::vec![0; text.len()];
        self.visit_bytes(from_text(text, len, &mut room))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<PackedVec<T>, A::Error> {
        let mut bytes = Vec::new();
        while let Some(byte) = items.next_element()? {
            bytes.push(byte);
        }
        self.visit_bytes(&bytes)
    }
}
