//! Why a file does not open.

use crate::runtime::collections::SliceError;
use core::fmt;

/// Why bytes are not a [file](crate::collections::file) of the values that were asked for.
///
/// ```
/// use rig_rep::{PackedSlice, PackedVec, collections::file::FileError};
///
/// let mut file = Vec::new();
/// PackedVec::<u16>::from([7, 5, 6]).save(&mut file)?;
///
/// assert!(matches!(PackedSlice::<i16>::open(&file), Err(FileError::OtherType { .. })));
/// assert_eq!(PackedSlice::<u16>::open(&file[..45]), Err(FileError::CutShort { expected: 46, found: 45 }));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileError {
    /// It does not start as a file of packed values does.
    UnknownFormat,
    /// A later release wrote it, in a format that this one cannot read.
    NewerVersion {
        /// The version in its header.
        version: u32,
    },
    /// The header does not match its own checksum, so nothing in it can be trusted.
    DamagedHeader,
    /// The elements do not match their checksum.
    DamagedElements,
    /// Its elements have another width or [schema](crate::Layout::schema).
    OtherType {
        /// The width of the type that was asked for.
        expected_bits: u32,
        /// The width in its header.
        found_bits: u32,
        /// The schema of the type that was asked for.
        expected_schema: u64,
        /// The schema in its header.
        found_schema: u64,
    },
    /// It ends too soon.
    CutShort {
        /// The bytes of the whole file, or of the header if it ends inside that.
        expected: u64,
        /// The bytes that it has.
        found: u64,
    },
    /// There are bytes after its last element.
    TrailingBytes {
        /// The bytes of the file, by its header.
        expected: u64,
        /// The bytes that were given.
        found: u64,
    },
    /// A `usize` cannot count the bits of its elements on this target.
    TooLarge {
        /// The number of elements.
        len: u64,
    },
    /// It is as it was saved, but an element is invalid. A `validate` or a `Codec` may have changed since.
    Invalid(SliceError),
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownFormat => f.write_str("this is not a file of packed values"),
            Self::NewerVersion { version } => {
                write!(f, "the file is of version {version}, which needs a newer release of rig-rep")
            }
            Self::DamagedHeader => f.write_str("the file is damaged: its header does not match its checksum"),
            Self::DamagedElements => {
                f.write_str("the file is damaged: its elements do not match their checksum")
            }
            Self::OtherType { expected_bits, found_bits, expected_schema, found_schema } => write!(
                f,
                "the file holds another type: its elements have {found_bits} bits and the schema \
                 {found_schema:#018x}, but this type has {expected_bits} and {expected_schema:#018x}"
            ),
            Self::CutShort { expected, found } => {
                write!(f, "the file is cut short: it needs {expected} bytes, but has {found}")
            }
            Self::TrailingBytes { expected, found } => {
                write!(f, "the file ends after {expected} bytes, but there are {found}")
            }
            Self::TooLarge { len } => write!(f, "the file's {len} elements are too many for this target"),
            Self::Invalid(error) => write!(f, "the file is intact, but not valid: {error}"),
        }
    }
}

impl core::error::Error for FileError {}
