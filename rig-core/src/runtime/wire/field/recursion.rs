//! Entering and leaving a field that closes a cycle.

use super::Site;
use crate::runtime::wire::context::{Cursor, Mode, Nesting, Out};
use crate::runtime::wire::error::{Cause, Fault, WireError};
use crate::runtime::wire::traits::{Input, OVERLAP, Output, Wire, overlap};
use crate::shared::framing::{Depth, Extent};
use core::convert::Infallible;
use core::marker::PhantomData;

/// From this depth on, the widths of varint indices are worked out first. Above it, to move the data again is
/// quicker than to count it.
const NOTED_FROM: u32 = 4;

/// Takes the place of `T`, or of a sequence of those, in the constants of a type that `T` holds in turn. It
/// has no values.
#[derive(Debug)]
pub struct StandIn<T, const IS_SEQUENCE: bool>(Infallible, PhantomData<T>);

impl<'a, T: Wire<'a>, const IS_SEQUENCE: bool> StandIn<T, IS_SEQUENCE> {
    /// The extent of an element.
    pub const ELEMENT: Extent = Extent::stand_in(T::WIRE_NAME).as_element();
}

impl<'a, T: Wire<'a>, const IS_SEQUENCE: bool> Wire<'a> for StandIn<T, IS_SEQUENCE> {
    type Args = ();

    const WIRE_NAME: &'static str = T::WIRE_NAME;
    const EXTENT: Extent =
        if IS_SEQUENCE { Self::ELEMENT.repeated() } else { Extent::stand_in(T::WIRE_NAME) };

    fn decode_wire(input: &mut Input<'a>, (): ()) -> Result<Self, WireError> {
        Err(input.error("it has no values"))
    }

    fn encode_wire(&self, _: &mut Output<'_>, (): ()) -> Result<(), WireError> {
        match self.0 {}
    }
}

/// What a writer goes back to when it leaves a recursive field.
#[derive(Debug)]
pub struct Outside {
    nesting: Nesting,
    had_notes: bool,
}

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// The nesting inside the slot, which stores a `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inside<T: Wire<'a>>(outside: Nesting, limit: Depth) -> Result<Nesting, Cause> {
        // A proof that waits for the byte order does not pass a stand-in, so its turn is here.
        if const { overlap::<T>(BIG).is_some() } {
            return Err(Cause::Custom(OVERLAP));
        }
        outside.deeper(limit)
    }

    /// Has `read` read the slot, one level deeper.
    #[inline(always)]
    pub fn take_nested<T: Wire<'a>, M: Mode>(
        &self,
        limit: Depth,
        cursor: &mut Cursor<'a, M>,
        read: impl FnOnce(&mut Cursor<'a, M>) -> Option<T>,
    ) -> Option<T> {
        let outside = cursor.window.nesting;
        cursor.window.nesting = match M::CHECKS.then(|| Self::inside::<T>(outside, limit)) {
            Some(Ok(inside)) => inside,
            Some(Err(cause)) => return self.refuse(cause, cursor.here(), cursor),
            None => Nesting::at(outside.depth + 1),
        };
        let value = read(cursor);
        cursor.window.nesting = outside;
        value
    }

    /// Goes one level deeper, to write the slot. `count` counts it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn descend<T: Wire<'a>, const REAL: bool>(
        &self,
        limit: Depth,
        out: &mut Out<'_>,
        fault: &mut Fault,
        count: impl FnOnce(&mut Out<'_>, &mut Fault) -> Option<()>,
    ) -> Option<Outside> {
        let outside = Outside { nesting: out.nesting, had_notes: out.next_note.is_some() };
        out.nesting = match Self::inside::<T>(out.nesting, limit) {
            Ok(inside) => inside,
            Err(cause) => return self.fail(cause, out.at, fault),
        };
        if const { REAL && T::EXTENT.may_move } && !outside.had_notes && out.nesting.depth >= NOTED_FROM {
            let lacking = out.note_widths(fault, count)?;
            if lacking > 0 {
                return self.fail(Cause::Full(lacking), out.at, fault);
            }
        }
        Some(outside)
    }

    /// Undoes [`descend`](Self::descend).
    #[inline(always)]
    pub fn ascend(&self, outside: Outside, out: &mut Out<'_>) {
        out.nesting = outside.nesting;
        if !outside.had_notes {
            out.next_note = None;
        }
    }
}
