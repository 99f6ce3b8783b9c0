//! Writing one field.
//!
//! A value is written in one pass. An implied index gets its room first, and its number once the data is
//! written. Where the bytes are only counted, nothing is checked.

use super::Site;
use crate::runtime::value::codec::Adapted;
use crate::runtime::value::{Codec, Rep};
use crate::runtime::wire::array::Array;
use crate::runtime::wire::error::{Cause, Fault, Measure};
use crate::runtime::wire::fixed::{Placed, clear, with_bytes};
use crate::runtime::wire::number::Index;
use crate::runtime::wire::out::Out;
use crate::runtime::wire::sequence::{Keeping, Sequence, write_elements};
use crate::runtime::wire::traits::Tagged;
use crate::runtime::wire::{Implied, Wire};
use crate::shared::arith::shr;
use crate::shared::framing::{Operator, Whole};

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// A copy, so that an error links none of the plan.
    const NAME: &'static str = Self::SLOT.name;

    /// The bytes of the run, with those cleared that this slot is the first to touch.
    #[inline(always)]
    fn run<'o>(&self, out: &'o mut Out<'_>, fault: &mut Fault) -> Option<&'o mut [u8]> {
        let run = self.blame(out.next(Self::RUN, fault), fault)?;
        clear::<Self>(run);
        Some(run)
    }

    #[inline(always)]
    fn fail<T>(&self, cause: Cause, at: usize, fault: &mut Fault) -> Option<T> {
        self.blame(fault.raise_at(cause, at), fault)
    }

    #[inline(always)]
    pub fn put<T: Wire<'a>, const REAL: bool>(
        &self,
        value: &T,
        out: &mut Out<'_>,
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        if const { !Self::IS_FIXED } {
            return self.blame(value.__put::<BIG, REAL>(out, args, fault), fault);
        }
        if REAL && !value.__put_bits::<Self>(self.run(out, fault)?.get_mut(Self::START..Self::END)?) {
            return self.fail(Cause::REFUSED, out.at + Self::START, fault);
        }
        out.skip::<REAL>(Self::ADVANCE);
        Some(())
    }

    #[inline(always)]
    pub fn put_array<A, T: Wire<'a>, const N: usize, const REAL: bool>(
        &self,
        array: &[T; N],
        out: &mut Out<'_>,
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<()>
    where
        A: Array<T, N, Stored: Wire<'a, Args = T::Args>>,
    {
        match A::as_stored(array) {
            Some(stored) => self.put::<_, REAL>(stored, out, args, fault),
            None => self
                .blame(write_elements::<T, BIG, REAL>(array, Keeping::InPlace, &[], out, args, fault), fault),
        }
    }

    /// Leaves the least room that an index takes, and gives where the cursor was.
    #[inline(always)]
    pub fn reserve<const REAL: bool>(&self, out: &mut Out<'_>, fault: &mut Fault) -> Option<usize> {
        let at = out.at;
        if const { !Self::IS_FIXED } {
            self.blame(out.push::<REAL>(const { Self::SLOT.of.min() }, fault, |_| ()), fault)?;
            return Some(at);
        } else if REAL {
            self.run(out, fault)?;
        }
        out.skip::<REAL>(Self::ADVANCE);
        Some(at)
    }

    /// Writes an index in the room that it was left `at`, and gives how far that moved the bytes after it.
    #[inline(always)]
    pub fn patch<T: Wire<'a, Args = ()>, const REAL: bool>(
        &self,
        value: &T,
        at: usize,
        out: &mut Out<'_>,
        fault: &mut Fault,
    ) -> Option<usize> {
        if const { Self::IS_FIXED } {
            let own = out.bytes.get_mut(at..).and_then(|run| run.get_mut(Self::START..Self::END));
            let is_written = !REAL || own.is_some_and(|own| value.__put_bits::<Self>(own));
            return if is_written { Some(0) } else { fault.raise_at(Cause::REFUSED, at) };
        }
        let counter = &mut Out::new(&mut [], 0);
        let least = const { Self::SLOT.of.min() };
        let end = out.at;
        value.__put::<BIG, false>(counter, (), fault)?;
        let Some(growth) = counter.at.checked_sub(least) else {
            return fault.raise_at(Cause::Custom("its index is shorter than that type's `EXTENT` says"), at);
        };
        out.push::<REAL>(growth, fault, |_| ())?;
        if REAL {
            if growth > 0 {
                out.bytes.copy_within(at + least..end, at + least + growth);
            }
            let bytes = out.bytes.get_mut(..at + counter.at)?;
            value.__put::<BIG, true>(&mut Out::new(bytes, at), (), fault)?;
        }
        Some(growth)
    }

    /// The whole number `x` for which `coefficient * x + offset` is `measure`. One that is far too large for this index
    /// may come out as another that is too large.
    #[inline(always)]
    pub fn solve(
        &self,
        measure: Option<Whole>,
        coefficient: Option<Whole>,
        offset: Option<Whole>,
    ) -> Option<Whole> {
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
    #[inline(always)]
    pub fn settle<T: Wire<'a, Args = ()> + Index, const REAL: bool>(
        &self,
        (implied, number): (Implied<T>, Option<Whole>),
        (measure, measured): (Measure, Option<Whole>),
        at: usize,
        out: &mut Out<'_>,
        fault: &mut Fault,
    ) -> Option<usize> {
        match number.and_then(|number| T::rebuild::<BIG>(number, implied.kept())) {
            Some(value) => self.patch::<T, REAL>(&value, at, out, fault),
            None if REAL => {
                let cause = Cause::Unfit(
                    measure,
                    measured.map_or(u64::MAX, |measured| measured.bits() as u64),
                    &Self::NAME,
                );
                fault.raise_at(cause, self.start(at))
            }
            None => Some(0),
        }
    }

    /// Checks what the data that begins `at` measures against what plain fields say.
    #[inline(always)]
    pub fn agrees(
        &self,
        (measure, measured): (Measure, Option<Whole>),
        stated: Option<Whole>,
        at: usize,
        fault: &mut Fault,
    ) -> Option<()> {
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

    /// What an expression came to, unless it has no value.
    #[inline(always)]
    pub fn given<T>(&self, value: Option<T>, out: &Out<'_>, fault: &mut Fault) -> Option<T> {
        if value.is_some() { value } else { self.fail(Cause::Overflow, out.at, fault) }
    }

    /// Checks that an `Option` with `rest`, which began `at`, will be seen.
    #[inline(always)]
    pub fn is_seen<const REAL: bool>(&self, at: usize, out: &Out<'_>, fault: &mut Fault) -> Option<()> {
        if REAL && out.at == at { self.fail(Cause::EMPTY_SOME, at, fault) } else { Some(()) }
    }

    #[inline(always)]
    pub fn put_terminated<S: Sequence<'a>, C: Rep, const REAL: bool>(
        &self,
        value: &S,
        terminator: &C,
        out: &mut Out<'_>,
        args: S::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        let written = with_bytes::<C, BIG, _>(terminator, |terminator| {
            let start = out.at;
            let stride = const { S::ELEMENT.exact() };
            value.put_without::<BIG, REAL>(
                if stride.is_some() { &[] } else { terminator },
                out,
                args,
                fault,
            )?;
            let end = out.at;
            out.extend::<REAL>(terminator, fault)?;
            // A terminator may span several elements, and run on into the real one.
            let (Some(stride @ 1..), true) = (stride, REAL) else { return Some(()) };
            let early = out
                .between(start, out.at)
                .windows(terminator.len().max(1))
                .step_by(stride)
                .position(|bytes| bytes == terminator);
            match early.map(|index| start + index * stride) {
                Some(at) if at < end => fault.raise_at(Cause::TERMINATOR, at),
                _ => Some(()),
            }
        });
        self.blame(written, fault)
    }

    #[inline(always)]
    pub fn put_tagged<T: Tagged<'a>, const REAL: bool>(
        &self,
        value: &T,
        out: &mut Out<'_>,
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        self.blame(value.put_body::<BIG, REAL>(out, args, fault), fault)
    }

    /// Writes the zeros after a field that began `at`.
    #[inline(always)]
    pub fn put_alignment<const REAL: bool>(
        &self,
        at: usize,
        out: &mut Out<'_>,
        fault: &mut Fault,
    ) -> Option<()> {
        let len = Self::padding(out.at.wrapping_sub(at));
        self.blame(out.push::<REAL>(len, fault, |zeros| zeros.fill(0)), fault)
    }

    #[inline(always)]
    pub fn encode<C: Codec<T>, T, const REAL: bool>(
        &self,
        value: &T,
        out: &Out<'_>,
        fault: &mut Fault,
    ) -> Option<C::Repr> {
        if REAL && !Adapted::<C, T>::admits(value) {
            return self.fail(Cause::REFUSED, self.start(out.at), fault);
        }
        Some(C::encode(value))
    }
}
