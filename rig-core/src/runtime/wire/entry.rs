//! Reading a type that is not inside another, and what must hold of it.

use super::cursor::{Checked, Cursor, Window};
use super::error::{Cause, Fault};
use super::out::Out;
use super::{Wire, WireError, WireLayout};
use crate::runtime::bits::IS_TUNED;
use crate::shared::arith::Message;

/// `T::WIRE_LAYOUT`, which a constant that calls this does not evaluate unasked.
pub(super) const fn wire_layout<'a, T: Wire<'a>>() -> &'static WireLayout {
    T::WIRE_LAYOUT
}

/// What overlaps in a `T` in this byte order. Its layout is evaluated only if something may.
pub(super) const fn overlap<'a, T: Wire<'a>>(is_big: bool) -> Option<Message> {
    if T::EXTENT.awaits_proof { wire_layout::<T>().overlap(is_big) } else { None }
}

/// Fails constant evaluation if a `T` cannot be read in any byte order.
#[track_caller]
pub(super) const fn require_readable<'a, T: Wire<'a>>() {
    if let Some(flaw) = T::EXTENT.flaw {
        panic!("{}", Message::new("`", &[]).and(T::WIRE_NAME).and("`").and(flaw.text()).as_str());
    }
}

/// The same for a `T` that is not inside another type, and so is little-endian.
#[track_caller]
pub(super) const fn require_alone<'a, T: Wire<'a>>() {
    require_readable::<T>();
    if let Some(message) = overlap::<T>(false) {
        panic!("{}", message.as_str());
    }
}

/// Reads a value from the start of `bytes`, or from `ALL` of them.
#[inline(always)]
pub(super) fn read<'a, T: Wire<'a>, const ALL: bool>(
    bytes: &'a [u8],
    args: T::Args,
) -> Result<(T, &'a [u8]), WireError> {
    #[inline(always)]
    fn once<'a, T: Wire<'a>, const ALL: bool>(cursor: &mut Cursor<'a, Checked>, args: T::Args) -> Option<T> {
        let value = if const { T::__IS_BIG_ALONE } {
            T::__take::<true, _>(cursor, args)?
        } else {
            T::__take::<false, _>(cursor, args)?
        };
        if ALL { cursor.close(Some(value)) } else { Some(value) }
    }

    #[cold]
    #[inline(never)]
    fn explain<'a, T: Wire<'a>, const ALL: bool>(bytes: &'a [u8], args: T::Args) -> WireError {
        let cursor = &mut Cursor::new(Window::new(bytes, const { T::EXTENT.memory }));
        if once::<T, ALL>(cursor, args).is_some() {
            let cause = Cause::Custom("it was refused once, and accepted when it was read again");
            cursor.fault.raise::<()>(cause, bytes);
        }
        cursor.error(T::__WIRE_NAMES)
    }

    const { require_alone::<T>() };
    let cursor = &mut Cursor::new(Window::new(bytes, const { T::EXTENT.memory }));
    match once::<T, ALL>(cursor, args) {
        Some(value) => Ok((value, cursor.rest())),
        // What an error might need would crowd the registers of the loops, so it comes from a second reading.
        None if const { IS_TUNED && T::EXTENT.max().is_none() } => Err(explain::<T, ALL>(bytes, args)),
        None => Err(cursor.error(T::__WIRE_NAMES)),
    }
}

/// Writes a value that is not inside another, or unless it `WRITES` only counts its bytes.
#[inline(always)]
pub(super) fn put<'a, T: Wire<'a>, const WRITES: bool>(
    value: &T,
    out: &mut Out<'_>,
    args: T::Args,
    fault: &mut Fault,
) -> Option<()> {
    if const { T::__IS_BIG_ALONE } {
        value.__put::<true, WRITES>(out, args, fault)?;
    } else {
        value.__put::<false, WRITES>(out, args, fault)?;
    }
    #[cfg(feature = "alloc")]
    if out.memory.most() > const { T::EXTENT.memory }.limit(out.at) {
        return fault.raise_at(Cause::MEMORY, 0);
    }
    Some(())
}
