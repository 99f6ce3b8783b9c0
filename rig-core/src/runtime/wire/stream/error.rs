//! Why a stream gave no value, and what that is in the terms of `std::io`.

use crate::runtime::wire::error::WireError;
use core::fmt;
#[cfg(feature = "std")]
use {crate::runtime::value::ErrorKind, std::io};

/// Why an `EmbeddedReader` gave no value. None of these loses a byte.
///
/// ```
/// use rig_rep::wire::{EmbeddedReader, StreamError};
///
/// let mut reader = EmbeddedReader::new(&[0u8; 8][..], [0; 4]);
/// assert!(matches!(reader.read::<u64>(), Err(StreamError::TooLong { least: 8, limit: 4, .. })));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StreamError<E> {
    /// The stream itself failed.
    Io(E),
    /// The bytes are wrong, or the stream ended within the value, in which case
    /// [`needed`](WireError::needed) is `Some`. The offset counts from where the reader started.
    Value(WireError),
    /// The value does not fit the buffer.
    TooLong {
        /// How many bytes of the stream came before it.
        position: u64,
        /// How many bytes it needs at least.
        least: usize,
        /// How many it may have.
        limit: usize,
    },
}

impl<E: fmt::Display> fmt::Display for StreamError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Value(error) => error.fmt(f),
            Self::TooLong { position, least, limit } => write!(
                f,
                "the value at byte {position} needs a buffer of at least {least} bytes, \
                 but has one of {limit}"
            ),
        }
    }
}

impl<E: core::error::Error> core::error::Error for StreamError<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            Self::Io(error) => error.source(),
            Self::Value(_) | Self::TooLong { .. } => None,
        }
    }
}

#[cfg(feature = "std")]
impl StreamError<io::Error> {
    /// The error of the reader that has this name.
    #[cold]
    pub(crate) fn into_io(self, reader: &str) -> io::Error {
        match self {
            Self::Io(error) => error,
            Self::Value(error) => error.into(),
            Self::TooLong { position, least, limit } => {
                let message = std::format!(
                    "the value at byte {position} takes at least {least} bytes, but the limit is {limit}: \
                     `{reader}::set_limit` raises it"
                );
                io::Error::new(io::ErrorKind::OutOfMemory, message)
            }
        }
    }
}

/// It holds the `WireError`, which `downcast` gives back.
///
/// | fault | kind |
/// | --- | --- |
/// | The input ends too soon | `UnexpectedEof` |
/// | The buffer is too short to write into | `WriteZero` |
/// | The value is past a limit | `OutOfMemory` |
/// | [`ErrorKind::Unwritable`] | `InvalidInput` |
/// | Any other | `InvalidData` |
///
/// ```
/// use rig_rep::wire::Wire;
/// use std::io;
///
/// fn port(bytes: &[u8]) -> io::Result<u16> {
///     Ok(u16::from_wire(bytes)?)
/// }
///
/// assert_eq!(port(&[80]).unwrap_err().kind(), io::ErrorKind::UnexpectedEof);
/// ```
#[cfg(feature = "std")]
impl From<WireError> for io::Error {
    fn from(error: WireError) -> Self {
        let kind = match error.kind() {
            ErrorKind::Length if error.needed().is_some() => io::ErrorKind::WriteZero,
            _ if error.needed().is_some() => io::ErrorKind::UnexpectedEof,
            ErrorKind::Limit => io::ErrorKind::OutOfMemory,
            ErrorKind::Unwritable => io::ErrorKind::InvalidInput,
            _ => io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
