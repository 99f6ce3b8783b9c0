//! The start of a file. Users keep such files, so nothing here may change.

use super::FileError;
use crate::runtime::collections::PackedSlice;
use crate::runtime::value::Rep;
use core::cmp::Ordering;
use crc32fast::{Hasher, hash};

/// The high bit and the line feed are lost if the file is mistaken for text.
const MAGIC: [u8; 8] = *b"\x89RIGREP\n";
const VERSION: u32 = 1;
/// Where the header's own checksum is. Every version keeps it there, so that a reader can tell a newer
/// version from a damaged number.
const CHECKED: usize = 36;

#[derive(Clone, Copy)]
pub(super) struct Header {
    bits: u32,
    len: u64,
    schema: u64,
    /// That of the stream after the header.
    checksum: u32,
}

impl Header {
    pub(super) const BYTES: usize = CHECKED + 4;

    /// That of a file without elements.
    const fn empty<T: Rep>() -> Self {
        assert!(T::BITS as u64 <= u32::MAX as u64, "the elements of a file must each take under 512 MiB");
        Self { bits: T::BITS as u32, len: 0, schema: T::LAYOUT.schema(), checksum: 0 }
    }

    pub(super) fn of<T: Rep>(slice: PackedSlice<'_, T>) -> Self {
        let mut hasher = Hasher::new();
        slice.for_each_piece(|piece| hasher.update(piece));
        Self { len: slice.len() as u64, checksum: hasher.finalize(), ..const { Self::empty::<T>() } }
    }

    /// This header, for other elements of that type and number.
    pub(super) fn over(self, body: &[u8]) -> Self {
        Self { checksum: hash(body), ..self }
    }

    pub(super) fn to_bytes(self) -> [u8; Self::BYTES] {
        let mut bytes = [0; Self::BYTES];
        bytes[..8].copy_from_slice(&MAGIC);
        bytes[8..12].copy_from_slice(&VERSION.to_le_bytes());
        bytes[12..16].copy_from_slice(&self.bits.to_le_bytes());
        bytes[16..24].copy_from_slice(&self.len.to_le_bytes());
        bytes[24..32].copy_from_slice(&self.schema.to_le_bytes());
        bytes[32..CHECKED].copy_from_slice(&self.checksum.to_le_bytes());
        let header_checksum = hash(&bytes[..CHECKED]);
        bytes[CHECKED..].copy_from_slice(&header_checksum.to_le_bytes());
        bytes
    }

    /// Reads the header that `file` starts with.
    pub(super) fn read(file: &[u8]) -> Result<Self, FileError> {
        let has_magic = file.iter().zip(MAGIC).all(|(byte, magic)| *byte == magic);
        let Some(mut bytes) = file.first_chunk::<{ Self::BYTES }>().copied() else {
            let cut_short = FileError::CutShort { expected: Self::BYTES as u64, found: file.len() as u64 };
            return Err(if has_magic { cut_short } else { FileError::UnknownFormat });
        };

        // If the checksum holds once the magic is put right, this was a header before the magic was damaged.
        bytes[..8].copy_from_slice(&MAGIC);
        let narrow = |at: usize| u32::from_le_bytes(core::array::from_fn(|index| bytes[at + index]));
        let wide = |at: usize| u64::from(narrow(at)) | u64::from(narrow(at + 4)) << 32;
        let has_checksum = hash(&bytes[..CHECKED]) == narrow(CHECKED);
        let version = narrow(8);
        match (has_magic, has_checksum, version) {
            (true, true, VERSION) => {
                Ok(Self { bits: narrow(12), len: wide(16), schema: wide(24), checksum: narrow(32) })
            }
            (true, true, version) if version > VERSION => Err(FileError::NewerVersion { version }),
            (false, false, _) => Err(FileError::UnknownFormat),
            _ => Err(FileError::DamagedHeader),
        }
    }

    /// Reads the header of a file that must hold `T`s, and gives their number too. The header gets today's
    /// schema, so an edit brings an older one up to date.
    pub(super) fn read_as<T: Rep>(file: &[u8]) -> Result<(Self, usize), FileError> {
        let header = Self::read(file)?;
        let expected = const { Self::empty::<T>() };
        let schemas = [expected.schema, const { T::LAYOUT.former_schema() }];
        if header.bits != expected.bits || !schemas.contains(&header.schema) {
            return Err(FileError::OtherType {
                expected_bits: expected.bits,
                found_bits: header.bits,
                expected_schema: expected.schema,
                found_schema: header.schema,
            });
        }

        match usize::try_from(header.len) {
            Ok(len) if len.checked_mul(T::BITS).is_some() => {
                Ok((Self { schema: expected.schema, ..header }, len))
            }
            _ => Err(FileError::TooLarge { len: header.len }),
        }
    }

    /// The bytes that follow the header.
    pub(super) fn body_len(self) -> Result<u64, FileError> {
        let bits = self.len.checked_mul(self.bits.into()).ok_or(FileError::TooLarge { len: self.len })?;
        Ok(bits.div_ceil(8))
    }

    /// Checks that `found` bytes follow the header.
    pub(super) fn require_body_len(self, found: usize) -> Result<(), FileError> {
        let expected = self.body_len()? + Self::BYTES as u64;
        let found = found as u64 + Self::BYTES as u64;
        match found.cmp(&expected) {
            Ordering::Less => Err(FileError::CutShort { expected, found }),
            Ordering::Equal => Ok(()),
            Ordering::Greater => Err(FileError::TrailingBytes { expected, found }),
        }
    }

    /// The stream of the `file` that it was read from.
    pub(super) fn body(self, file: &[u8]) -> Result<&[u8], FileError> {
        let body = &file[Self::BYTES..];
        self.require_body_len(body.len()).map(|()| body)
    }

    pub(super) fn verify(self, body: &[u8]) -> Result<(), FileError> {
        if hash(body) == self.checksum { Ok(()) } else { Err(FileError::DamagedElements) }
    }
}
