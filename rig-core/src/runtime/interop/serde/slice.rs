//! The packed slices under `serde`, which can only be written.

use super::ByteString;
use crate::runtime::collections::{PackedSlice, PackedSliceMut};
use crate::runtime::value::Rep;
use serde_core::ser::{self, Serialize, SerializeSeq, Serializer};

/// As a pair of its length and its bytes, just as a `PackedVec` is.
impl<T: Rep> Serialize for PackedSlice<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.require_loadable().map_err(ser::Error::custom)?;
        match self.try_as_bytes() {
            Some(bytes) => (self.len(), ByteString(bytes)).serialize(serializer),
            None => (self.len(), ShiftedStream(*self)).serialize(serializer),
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
struct ShiftedStream<'a, T>(PackedSlice<'a, T>);

impl<T: Rep> Serialize for ShiftedStream<'_, T> {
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
