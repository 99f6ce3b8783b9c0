//! The causes that few types can raise. Each comes with the function that prints it.

use super::Cause;
use super::message::counted;
use crate::runtime::value::ErrorKind;
use crate::runtime::value::error::hex;
use core::fmt::{Formatter, Result, Write};

/// How a cause and its two numbers are put in words.
#[derive(Debug)]
pub(crate) struct Wording {
    pub(super) kind: ErrorKind,
    /// The bytes that were expected.
    pub(crate) bytes: &'static [u8],
    pub(super) write: fn(&Self, u64, u64, &mut Formatter<'_>) -> Result,
}

/// No two share both a kind and its bytes.
impl PartialEq for Wording {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.bytes == other.bytes
    }
}

impl Eq for Wording {}

/// Writes `before`, and then some bytes as text in quotes.
pub(crate) fn quoted(f: &mut Formatter<'_>, before: &str, bytes: &[u8]) -> Result {
    f.write_str(before)?;
    f.write_char('"')?;
    bytes.escape_ascii().try_for_each(|byte| f.write_char(byte.into()))?;
    f.write_char('"')
}

impl Wording {
    /// With what was found, and what the bytes come to.
    pub(crate) const CHECKSUM: &Self = &Self {
        kind: ErrorKind::Checksum,
        bytes: &[],
        write: |_, found, computed, f| {
            hex(f, ": the checksum is ", found)?;
            hex(f, ", but the bytes come to ", computed)
        },
    };

    /// With what was found, and what its `equals` comes to.
    pub(crate) const UNEQUAL: &Self = &Self {
        kind: ErrorKind::Value,
        bytes: &[],
        write: |_, found, computed, f| {
            counted(f, ": it is ", found, "")?;
            counted(f, ", but must equal ", computed, "")
        },
    };

    /// For these bytes, which did not come. It has no numbers.
    pub(crate) const fn magic(bytes: &'static [u8]) -> Self {
        let write =
            |wording: &Self, _, _, f: &mut Formatter<'_>| quoted(f, ": expected the bytes ", wording.bytes);
        Self { kind: ErrorKind::Value, bytes, write }
    }

    /// For a tag of `len` bytes that no variant has. Of its own bytes, only their number counts.
    pub(crate) const fn spelled_tag(len: usize) -> Self {
        let write = |wording: &Self, low, high, f: &mut Formatter<'_>| {
            let found = (u128::from(high) << 64 | u128::from(low)).to_le_bytes();
            quoted(f, ": no variant has the tag ", found.get(..wording.bytes.len()).unwrap_or(&found))
        };
        let bytes = if let Some((bytes, _)) = [0; 16].split_at_checked(len) { bytes } else { &[] };
        Self { kind: ErrorKind::Tag, bytes, write }
    }

    /// The cause for a [spelled tag](Self::spelled_tag) that is these bytes.
    #[inline(always)]
    pub(crate) fn of_bytes(&'static self, found: &[u8]) -> Cause {
        let number = found.iter().rfold(0, |number, byte| number << 8 | u128::from(*byte));
        Cause::Rare(self, number as u64, (number >> 64) as u64)
    }
}
