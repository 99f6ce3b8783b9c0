//! Writing an index: a length, a count, a flag or a tag that describes a later field.
//!
//! An implied index gets its room first, and its number once the data is written. A plain one is checked
//! against the data.

use super::Site;
use crate::runtime::wire::context::{Out, Room};
use crate::runtime::wire::error::{Cause, Fault, Measure};
use crate::runtime::wire::number::Index;
use crate::runtime::wire::traits::{Placed, Wire};
use crate::runtime::wire::types::Implied;
use crate::shared::arith::shr;
use crate::shared::framing::{Operator, Whole};

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// A copy, so that an error links none of the plan.
    const NAME: &'static str = Self::SLOT.name;

    /// The fewest bytes that an index takes.
    const LEAST: usize = Self::SLOT.of.min();
    /// Whether its width is noted in a deep value. The note needs a byte of the index to lie in.
    const HAS_NOTE: bool = Self::LEAST > 0 && Self::SLOT.of.may_move;

    /// Leaves room for an index: what has been noted for it, or else the least that it takes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reserve<const REAL: bool>(&self, out: &mut Out<'_>, fault: &mut Fault) -> Option<Room> {
        let at = out.at;
        if const { !Self::IS_FIXED } {
            let note = if Self::HAS_NOTE { out.take_note::<REAL>() } else { 0 };
            let len = if REAL { Self::LEAST + note } else { Self::LEAST };
            self.blame(out.push::<REAL>(len, fault, |_| ()), fault)?;
            return Some(Room { at, note });
        }

        if REAL {
            self.run(out, fault)?;
        }
        out.skip::<REAL>(Self::ADVANCE);
        Some(Room { at, note: 0 })
    }

    /// Writes an index in its room, and gives how far that moved the bytes after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn patch<T: Wire<'a, Args = ()>, const REAL: bool>(
        &self,
        value: &T,
        room: Room,
        out: &mut Out<'_>,
        fault: &mut Fault,
    ) -> Option<usize> {
        let at = room.at;
        if const { Self::IS_FIXED } {
            let bytes = out.bytes.get_mut(at..).and_then(|run| run.get_mut(Self::START..Self::END));
            let is_written = !REAL || bytes.is_some_and(|bytes| value.__put_bits::<Self>(bytes));
            return if is_written { Some(0) } else { fault.raise_at(Cause::REFUSED, at) };
        }

        let counter = &mut Out::new(&mut [], 0);
        if value.__put::<BIG, false>(counter, (), fault).is_none() {
            return fault.moved_to(at);
        }
        let reserved = if REAL { Self::LEAST + room.note } else { Self::LEAST };
        let Some(growth) = counter.at.checked_sub(reserved) else {
            let cause = Cause::Custom("its index is shorter than that type's `EXTENT` or its count said");
            return fault.raise_at(cause, at);
        };

        let end = out.at;
        out.push::<REAL>(growth, fault, |_| ())?;
        if REAL {
            if growth > 0 {
                out.bytes.copy_within(at + reserved..end, at + reserved + growth);
            }
            let bytes = out.bytes.get_mut(..at + counter.at)?;
            if value.__put::<BIG, true>(&mut Out::new(bytes, at), (), fault).is_none() {
                return fault.moved_to(at);
            }
        } else if Self::HAS_NOTE {
            out.leave_note(room.note, growth);
        }
        Some(growth)
    }

    /// The whole number `x` for which `coefficient * x + offset` is `measure`. One that is far too large for
    /// this index may come out as another that is too large.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn solve(
        &self,
        measure: Option<Whole>,
        coefficient: Option<Whole>,
        offset: Option<Whole>,
    ) -> Option<Whole> {
        // Where the numbers are small enough, machine words do in place of exact arithmetic.
        const SMALL: u128 = isize::MAX as u128 / 2;
        let most = const { if Self::IS_FIXED { shr(SMALL, Self::PLACE.bits) } else { 0 } };
        if coefficient?.magnitude() > most || offset?.magnitude() > SMALL {
            let product = Operator::Sub.apply(measure, offset);
            let is_exact = Operator::Rem.apply(product, coefficient)?.is_zero();
            return Operator::Div.apply(product, coefficient).filter(|_| is_exact);
        }

        // The product of a solution is small, and one that wraps is not.
        let product = measure?.to_isize()?.wrapping_sub(offset?.bits() as isize);
        let coefficient = coefficient?.bits() as isize;
        if product.checked_rem(coefficient)? == 0 {
            Some(Whole::signed((product / coefficient) as i128))
        } else {
            None
        }
    }

    /// Patches in the index that has this number, where the data measures `measured`. The fault is left for
    /// the data's own slot to take.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn settle<T: Wire<'a, Args = ()> + Index, const REAL: bool>(
        &self,
        (implied, number): (Implied<T>, Option<Whole>),
        (measure, measured): (Measure, Option<Whole>),
        room: Room,
        out: &mut Out<'_>,
        fault: &mut Fault,
    ) -> Option<usize> {
        match number.and_then(|number| T::rebuild::<BIG>(number, implied.kept())) {
            Some(value) => self.patch::<T, REAL>(&value, room, out, fault),
            None if REAL => {
                let measured = measured.map_or(u64::MAX, |measured| measured.bits() as u64);
                fault.raise_at(Cause::Unfit(measure, measured, &Self::NAME), self.start(room.at))
            }
            None => Some(0),
        }
    }

    /// Checks what the data that begins `at` measures against what plain fields say.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn agrees(
        &self,
        (measure, measured): (Measure, Option<Whole>),
        stated: Option<Whole>,
        at: usize,
        fault: &mut Fault,
    ) -> Option<()> {
        // A condition holds for any number but zero.
        let stated = if measure == Measure::Presence {
            stated.map(|holds| Whole::signed((!holds.is_zero()).into()))
        } else {
            stated
        };

        match (measured, stated) {
            (Some(measured), Some(stated)) if measured == stated => Some(()),
            (Some(measured), Some(stated)) => {
                let stated = stated.to_i128().and_then(|stated| stated.try_into().ok());
                self.fail(Cause::Contradicts(measure, measured.bits() as u64, stated), at, fault)
            }
            _ => self.fail(Cause::Overflow, at, fault),
        }
    }
}
