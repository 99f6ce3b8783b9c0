//! Adding a value to bytes that have no fixed end: a `Vec`, or a stream.

use crate::runtime::wire::error::WireError;
use crate::runtime::wire::traits::{NoArgs, Wire, append};
use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::io::{self, Write};

/// Adds a value's bytes to the end of a `Vec`, and gives their number.
///
/// ```
/// use rig_rep::wire::{self, Wire, WireError};
///
/// #[derive(Wire)]
/// struct CString<'a>(#[rep(until = 0u8)] &'a str);
///
/// let mut bytes = b"name\0".to_vec();
/// wire::append_to(&mut bytes, &CString("rig"))?;
/// assert!(wire::append_to(&mut bytes, &CString("r\0g")).is_err());
/// assert_eq!(bytes, b"name\0rig\0");
/// # Ok::<(), WireError>(())
/// ```
///
/// # Errors
///
/// If the value would not read back. The `Vec` then has the bytes that it had, and the error's offset counts
/// from their end.
#[inline]
pub fn append_to<'a, T: Wire<'a, Args: NoArgs>>(bytes: &mut Vec<u8>, value: &T) -> Result<usize, WireError> {
    append_to_with(bytes, value, NoArgs::NONE)
}

/// [`append_to`], for a type with parameters.
pub fn append_to_with<'a, T: Wire<'a>>(
    bytes: &mut Vec<u8>,
    value: &T,
    args: T::Args,
) -> Result<usize, WireError> {
    append(value, bytes, args)
}

/// Writes a value's bytes to a stream, with one `write_all`, and gives their number.
///
/// ```
/// use rig_rep::wire::{self, Wire};
///
/// #[derive(Wire)]
/// struct Line<'a>(#[rep(until = b"\r\n")] &'a str);
///
/// let mut socket = Vec::new();
/// wire::write_to(&mut socket, &Line("PING"))?;
/// assert!(wire::write_to(&mut socket, &Line("PING\r\nQUIT")).is_err());
/// assert_eq!(socket, b"PING\r\n");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
///
/// - `InvalidInput` if the value would not read back. It holds a [`WireError`], and nothing has been written.
/// - Any error of the stream itself, which may have taken some of the bytes. For a stream that does not
///   block, [append](append_to) to a queue of your own.
#[cfg(feature = "std")]
#[inline]
pub fn write_to<'a, T: Wire<'a, Args: NoArgs>>(stream: impl Write, value: &T) -> io::Result<usize> {
    write_to_with(stream, value, NoArgs::NONE)
}

/// [`write_to`], for a type with parameters.
#[cfg(feature = "std")]
pub fn write_to_with<'a, T: Wire<'a>>(mut stream: impl Write, value: &T, args: T::Args) -> io::Result<usize> {
    let bytes = value.to_wire_with(args).map_err(refusal)?;
    stream.write_all(&bytes)?;
    Ok(bytes.len())
}

/// The error of a stream that was given a value with no bytes. The fault lies with the caller, and not in
/// data.
#[cfg(feature = "std")]
#[cold]
pub(crate) fn refusal(error: WireError) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, error)
}
