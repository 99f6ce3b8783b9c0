//! A value in a slot, whose rest `fill` takes up. The constant repeats from the slot's first byte on.

use super::Site;
use crate::runtime::value::Rep;
use crate::runtime::wire::context::{Cursor, Mode, Out};
use crate::runtime::wire::error::{Cause, Fault, Measure};
use crate::runtime::wire::traits::Wire;
use crate::runtime::wire::types::sequence::{Sequence, TerminatorOrRest, with_bytes};
use crate::shared::framing::Whole;

/// The places in a slot, from `start` on, that do not hold what the fill has there.
#[inline(always)]
fn strays<'s>(slot: &'s [u8], start: usize, fill: &'s [u8]) -> impl DoubleEndedIterator<Item = usize> + 's {
    (start..slot.len()).filter(move |at| slot[*at] != fill[*at % fill.len()])
}

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// The bytes of an element, where the fill is stripped from a sequence.
    const STRIDE: usize = if let Some(stride @ 1..) = Self::SLOT.of.stride { stride } else { 1 };

    /// Gives the slot, which is the cursor's region. If nothing else tells where the value ends, the cursor
    /// is left with the elements up to the last that is not all fill.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn strip<C: Rep>(&self, fill: &C, cursor: &mut Cursor<'a, impl Mode>) -> &'a [u8] {
        let slot = cursor.rest();
        if const { Self::SLOT.is_stripped() } && cursor.is_hollow() {
            cursor.go_to(slot.split_at(0).0);
        } else if const { Self::SLOT.is_stripped() } {
            let last = with_bytes::<C, BIG, _>(fill, |fill| strays(slot, 0, fill).next_back());
            let len = last.map_or(0, |last| (last + 1).next_multiple_of(Self::STRIDE));
            cursor.go_to(slot.get(..len).unwrap_or(slot));
        }
        slot
    }

    /// Passes the fill after a value, which was read from the start of its `slot`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_fill<C: Rep, T, M: Mode>(
        &self,
        value: Option<T>,
        fill: &C,
        slot: &'a [u8],
        cursor: &mut Cursor<'a, M>,
    ) -> Option<T> {
        let value = value?;
        let must_check = const { M::VERIFIES && !Self::SLOT.is_stripped() && !Self::SLOT.ignores_padding };
        if must_check {
            let len = slot.len().wrapping_sub(cursor.rest().len());
            if let Some(stray) = with_bytes::<C, BIG, _>(fill, |fill| strays(slot, len, fill).next()) {
                return self.refuse(Cause::FILL, slot.as_ptr().addr() + stray, cursor);
            }
        }
        cursor.go_to(slot.split_at(slot.len()).1);
        Some(value)
    }

    /// Reads a sequence and the constant that ends it, which a full slot lacks.
    #[inline(always)]
    pub fn take_in_slot<S: Sequence<'a>, M: Mode, C: Rep>(
        &self,
        terminator: &C,
        cursor: &mut Cursor<'a, M>,
        args: S::Args,
    ) -> Option<S> {
        let value = with_bytes::<C, BIG, _>(terminator, |bytes| {
            self.take_until::<S, M>(TerminatorOrRest(bytes), cursor, args)
        })?;
        cursor.go_to(cursor.rest().get(C::BYTES..).unwrap_or(cursor.rest()));
        Some(value)
    }

    /// The size of the slot that is about to be written.
    #[inline(always)]
    pub fn slot_size(&self, size: Option<Whole>, out: &Out<'_>, fault: &mut Fault) -> Option<usize> {
        match size.and_then(Whole::to_isize) {
            Some(size @ 0..) => Some(size as usize),
            Some(size) => {
                self.fail(Cause::Negative(Measure::Bytes, size.unsigned_abs() as u64), out.at, fault)
            }
            None => self.fail(Cause::Overflow, out.at, fault),
        }
    }

    /// Fills the rest of a slot of `size` bytes, whose value began `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_fill<C: Rep, const REAL: bool>(
        &self,
        fill: &C,
        size: usize,
        at: usize,
        out: &mut Out<'_>,
        fault: &mut Fault,
    ) -> Option<()> {
        let len = out.at.wrapping_sub(at);
        let Some(spare) = size.checked_sub(len) else {
            let cause = Cause::Contradicts(Measure::Bytes, len as u64, size.try_into().ok());
            return if REAL { self.fail(cause, at, fault) } else { Some(()) };
        };

        let written = with_bytes::<C, BIG, _>(fill, |fill| {
            let last = len.checked_sub(Self::STRIDE).filter(|_| const { REAL && Self::SLOT.is_stripped() });
            if let Some(last) =
                last.filter(|last| strays(out.between(at, out.at), *last, fill).next().is_none())
            {
                return fault.raise_at(Cause::ENDS_IN_FILL, at + last);
            }
            out.push::<REAL>(spare, fault, |room| {
                for (byte, position) in room.iter_mut().zip(len..) {
                    *byte = fill[position % fill.len()];
                }
            })
        });
        self.blame(written, fault)
    }
}
