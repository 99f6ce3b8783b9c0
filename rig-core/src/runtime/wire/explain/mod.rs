//! An annotated dump of what a type reads from some bytes.
//!
//! The type's own reader runs in a further mode, whose hooks print each field as it is passed. Everything
//! here is generic or `inline`, so it is compiled only into programs that call it.

// Each uses only those before it.
mod line;
mod path;

mod integer;
mod parts;

mod slot;

mod dump;
mod mode;

use crate::runtime::layout::display;
use crate::runtime::wire::context::{Cursor, Window};
use crate::runtime::wire::traits::{NoArgs, Wire};
use core::cell::RefCell;
use core::fmt::Display;
use dump::Dump;
use mode::Explaining;

/// Shows how [`from_wire`](Wire::from_wire) reads these bytes as a `T`: the offset, the bytes, the path and
/// the value of each field, up to the error if there is one.
///
/// It needs no `Debug` on `T`, and no allocator but for what `T` itself allocates. Long strings are abridged,
/// unless it is printed with `{:#}`.
///
/// ```
/// use rig_rep::int::u7;
/// use rig_rep::wire::{Implied, Wire, explain};
///
/// #[derive(Wire)]
/// #[rep(endian = big)]
/// struct Record<'a> {
///     is_last: bool,
///     len: Implied<u7>,
///     #[rep(bytes = len)]
///     name: &'a str,
///     port: u16,
/// }
///
/// assert_eq!(explain::<Record>(b"\x83rig\x50").to_string(), "\
/// 0  1.......                    Record.is_last = true
/// 0  .0000011                    Record.len = 3
/// 1  72 69 67                    Record.name = \"rig\"
/// 4  50                          (not read) = b\"P\"
/// error: Record.port at byte 4: the input ends at least 1 byte too soon");
/// ```
pub fn explain<'a, T: Wire<'a, Args: NoArgs>>(bytes: &'a [u8]) -> impl Display + use<'a, T> {
    explain_with::<T>(bytes, NoArgs::NONE)
}

/// [`explain`], for a type with parameters.
///
/// ```
/// use rig_rep::wire::{Wire, explain_with};
///
/// #[derive(Wire)]
/// #[rep(params(version: u8))]
/// struct Entry {
///     id: u8,
///     #[rep(when = version >= 2)]
///     flags: Option<u8>,
/// }
///
/// assert!(explain_with::<Entry>(&[7, 8], 2).to_string().ends_with("Entry.flags = 8"));
/// ```
pub fn explain_with<'a, T: Wire<'a>>(bytes: &'a [u8], args: T::Args) -> impl Display + use<'a, T> {
    display::from_fn(move |f| {
        let is_abridged = !f.alternate();
        let dump = RefCell::new(Dump::new(f, bytes, T::WIRE_LAYOUT.name(), is_abridged));

        let cursor = &mut Cursor::new(Window::new(bytes, const { T::EXTENT.memory }));
        cursor.mode = Explaining::new(&dump);
        let is_stopped = mode::read_root::<T, _>(cursor, args).is_none();
        let own_error = is_stopped.then(|| cursor.error(T::__WIRE_NAMES));

        // This mode avoids the shortcuts that decide which of two faults is met first, so the error comes
        // from the reading that the user's program does. But it takes more stack, so it may meet that limit
        // alone.
        let error = T::from_wire_with(bytes, args).err().or(own_error);
        dump.into_inner().finish(error)
    })
}
