//! The packed forms as `serde` byte strings, validated on the way in.
//!
//! Some text formats have no byte strings, so there they are lists of numbers, as JSON makes them.

mod fields;
mod packed;
mod slice;
#[cfg(feature = "alloc")]
mod vec;
#[cfg(feature = "wire")]
mod wire;

#[cfg(feature = "wire")]
pub use wire::list_as_bytes;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_core::de::{Deserializer, Visitor};
use serde_core::ser::{Serialize, Serializer};

/// Bytes, in the form that suits the format.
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
