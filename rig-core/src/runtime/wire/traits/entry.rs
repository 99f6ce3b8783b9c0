//! Reading and writing a value that is not inside another.

use super::Wire;
use super::soundness::require_alone;
use crate::runtime::bits::IS_TUNED;
use crate::runtime::wire::context::{Checked, Cursor, Out, Window};
use crate::runtime::wire::error::{Cause, Fault, WireError};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// Reads a value from the start of `bytes`, or from `ALL` of them.
#[inline(always)]
pub(super) fn read<'a, T: Wire<'a>, const ALL: bool>(
    bytes: &'a [u8],
    args: T::Args,
) -> Result<(T, &'a [u8]), WireError> {
    const { require_alone::<T>() };

    let cursor = &mut Cursor::new(Window::new(bytes, const { T::EXTENT.memory }));
    match read_once::<T, ALL>(cursor, args) {
        Some(value) => Ok((value, cursor.rest())),
        // What an error might need would crowd the registers of the loops, so it comes from a second reading.
        None if const { IS_TUNED && T::EXTENT.max().is_none() } => Err(find_error::<T, ALL>(bytes, args)),
        None => Err(cursor.error(T::__WIRE_NAMES)),
    }
}

#[inline(always)]
fn read_once<'a, T: Wire<'a>, const ALL: bool>(cursor: &mut Cursor<'a, Checked>, args: T::Args) -> Option<T> {
    let value = if const { T::__IS_BIG_ALONE } {
        T::__take::<true, _>(cursor, args)?
    } else {
        T::__take::<false, _>(cursor, args)?
    };
    if ALL { cursor.close(Some(value)) } else { Some(value) }
}

/// Reads again bytes that were refused, for the error.
#[cold]
#[inline(never)]
fn find_error<'a, T: Wire<'a>, const ALL: bool>(bytes: &'a [u8], args: T::Args) -> WireError {
    let cursor = &mut Cursor::new(Window::new(bytes, const { T::EXTENT.memory }));
    if read_once::<T, ALL>(cursor, args).is_some() {
        let cause = Cause::Custom("it was refused once, and accepted when it was read again");
        cursor.fault.raise::<()>(cause, bytes);
    }
    cursor.error(T::__WIRE_NAMES)
}

/// How many bytes a value takes, unless counting them shows that it cannot be written.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn measure<'a, T: Wire<'a>>(value: &T, args: T::Args) -> Result<usize, WireError> {
    let counter = &mut Out::new(&mut [], 0);
    let fault = &mut Fault::none();
    match put::<T, false>(value, counter, args, fault) {
        Some(()) => Ok(counter.at),
        None => Err(WireError::new(T::__WIRE_NAMES, fault, 0)),
    }
}

/// Adds a value to `bytes`, and gives its length. On failure they are as they were.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn append<'a, T: Wire<'a>>(
    value: &T,
    bytes: &mut Vec<u8>,
    args: T::Args,
) -> Result<usize, WireError> {
    let len = measure(value, args)?;
    let start = bytes.len();
    // A value can repeat one slice until it fits in no memory. Writing then finds the buffer too short.
    if bytes.try_reserve(len).is_ok() {
        bytes.resize(start + len, 0);
    }

    let written = value.write_wire_with(&mut bytes[start..], args);
    bytes.truncate(start + written.unwrap_or(0));
    written
}

/// Writes a value that is not inside another, or unless the output is `REAL` only counts its bytes.
#[inline(always)]
pub(super) fn put<'a, T: Wire<'a>, const REAL: bool>(
    value: &T,
    out: &mut Out<'_>,
    args: T::Args,
    fault: &mut Fault,
) -> Option<()> {
    if const { T::__IS_BIG_ALONE } {
        value.__put::<true, REAL>(out, args, fault)?;
    } else {
        value.__put::<false, REAL>(out, args, fault)?;
    }

    // What a reader would refuse may not be written.
    #[cfg(feature = "alloc")]
    if out.memory.most() > const { T::EXTENT.memory }.limit(out.at) {
        return fault.raise_at(Cause::MEMORY, 0);
    }
    Some(())
}
