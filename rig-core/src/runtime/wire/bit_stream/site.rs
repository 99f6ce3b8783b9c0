//! The steps that generated code takes for one field of a bit stream.
//!
//! Each has the name and the parameters of its namesake for bytes, which does the work where no bit is moved.

use super::cursor::BitCursor;
use super::describe::Described;
use super::end::{BitEnd, Constant};
use super::fixed::{number_of, width_of};
use super::out::BitOut;
use super::sequence::{Sequence, avoid, put_elements};
use super::trace::traced;
use super::traits::{BitTagged, BitWire, Coding, Own};
use super::variants::BitTag;
use crate::runtime::value::Rep;
use crate::runtime::wire::context::{Mode, Sight, Silent, Subject};
use crate::runtime::wire::error::{Cause, Fault, Measure, REFUSAL, Wording};
use crate::runtime::wire::field::{Signature, Site};
use crate::runtime::wire::number::Index;
use crate::runtime::wire::traits::Start;
use crate::runtime::wire::types::convert::Convert;
use crate::runtime::wire::types::{Array, Implied};
use crate::shared::framing::{Slot, Whole};
use core::marker::PhantomData;

/// The slot `INDEX` of the arm `ARM` of the bit stream `W`, whose values are stored as `C` says.
///
/// A stream has one order, so `OUTER` and `BIG` are the same. Each method that fails has added the slot to
/// the fault's route.
pub struct BitSite<'a, W, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool, C = Own> {
    bytes: Site<'a, Described<W>, ARM, INDEX, OUTER, BIG>,
    coding: PhantomData<C>,
}

impl<'a, W, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool, C>
    BitSite<'a, W, ARM, INDEX, OUTER, BIG, C>
where
    W: BitWire<'a>,
    C: Coding,
{
    pub const NEW: Self = Self { bytes: Site::NEW, coding: PhantomData };
    /// No variant is tried by reading it.
    pub const IS_WHOLE_HEAD: bool = false;

    const SLOT: &'static Slot<'static> = &W::__PLAN.arms[ARM].slots[INDEX];
    /// A copy, so that an error links none of the plan.
    const NAME: &'static str = Self::SLOT.name;

    #[inline(always)]
    pub fn blame<T>(&self, result: Option<T>, fault: &mut Fault) -> Option<T> {
        self.bytes.blame(result, fault)
    }

    #[inline(always)]
    pub fn number<T: Index>(&self, value: &T) -> Option<Whole> {
        self.bytes.number(value)
    }

    #[inline(always)]
    pub fn respelled<T: BitTagged<'a>>(&self, number: Option<Whole>) -> Option<Whole> {
        let is_reversed = const {
            let is_other = matches!(Self::SLOT.of.stated, Some(format) if format.is_big_endian() != BIG);
            T::IS_SPELLED && is_other && matches!(Self::SLOT.of.bits, Some(9..))
        };
        if is_reversed { BitTag::<T, BIG>::reversed(number?) } else { number }
    }

    #[inline(always)]
    pub fn start(&self, here: usize) -> usize {
        here
    }

    #[inline(always)]
    pub fn take<T: BitWire<'a>, M: Mode>(
        &self,
        cursor: &mut BitCursor<'a, M>,
        args: C::Args<T::Args>,
    ) -> Option<T> {
        let value = traced!(cursor, Self, T, C::take::<T, BIG, M>(cursor, args));
        self.blame(value, &mut cursor.bytes.fault)
    }

    #[inline(always)]
    pub fn evaluated<T>(
        &self,
        value: Option<T>,
        at: usize,
        cursor: &mut BitCursor<'a, impl Mode>,
    ) -> Option<T> {
        self.bytes.evaluated(value, at, &mut cursor.bytes)
    }

    #[inline(always)]
    pub fn size(
        &self,
        measure: Measure,
        number: Option<Whole>,
        at: usize,
        cursor: &mut BitCursor<'a, impl Mode>,
    ) -> Option<usize> {
        self.bytes.size(measure, number, at, &mut cursor.bytes)
    }

    #[inline(always)]
    pub fn is_nothing(
        &self,
        measured: (Measure, Option<Whole>),
        at: usize,
        could_come: bool,
        cursor: &mut BitCursor<'a, impl Mode>,
    ) -> Option<()> {
        self.bytes.is_nothing(measured, at, could_come, &mut cursor.bytes)
    }

    #[inline(always)]
    pub fn take_until<S: Sequence<'a>, M: Mode>(
        &self,
        end: impl BitEnd<'a>,
        cursor: &mut BitCursor<'a, M>,
        args: C::Args<S::Args>,
    ) -> Option<S> {
        let value = traced!(cursor, Self, S, S::take_until::<C, BIG, M>(cursor, end, args));
        self.blame(value, &mut cursor.bytes.fault)
    }

    #[inline(always)]
    fn constant<T: Rep>(terminator: &T) -> Constant {
        Constant { number: number_of::<T, BIG>(terminator), width: const { width_of::<T>() as u32 } }
    }

    #[inline(always)]
    pub fn take_terminated<S: Sequence<'a>, M: Mode, T: Rep>(
        &self,
        terminator: &T,
        cursor: &mut BitCursor<'a, M>,
        args: C::Args<S::Args>,
    ) -> Option<S> {
        let terminator = Self::constant(terminator);
        let value = self.take_until::<S, M>(terminator, cursor, args)?;
        self.blame(cursor.take::<BIG>(terminator.width), &mut cursor.bytes.fault)?;
        Some(value)
    }

    #[inline(always)]
    pub fn take_tagged<T: BitTagged<'a>, M: Mode>(
        &self,
        (tag, at): (Option<Whole>, usize),
        cursor: &mut BitCursor<'a, M>,
        args: T::Args,
    ) -> Option<T> {
        let number = self.evaluated(tag, at, cursor)?;
        let value = match BitTag::<T, BIG>::of_number(number) {
            Some(tag) => traced!(cursor, Self, T, T::take_body::<BIG, M>(tag, cursor, args), number.bits()),
            None => cursor.fail_at(Cause::Tag(number.bits() as u64), at),
        };
        self.blame(value, &mut cursor.bytes.fault)
    }

    #[inline(always)]
    pub fn decode<K: Convert<'a, T>, T>(
        &self,
        stored: K::Stored,
        at: usize,
        cursor: &mut BitCursor<'a, impl Mode>,
    ) -> Option<T> {
        self.bytes.decode::<K, T>(stored, at, &mut cursor.bytes)
    }

    #[inline(always)]
    pub const fn must_convert<K: Convert<'a, T>, T>(&self) -> bool {
        self.bytes.must_convert::<K, T>()
    }

    #[inline(always)]
    pub fn take_magic<T: Rep + Signature, M: Mode>(&self, cursor: &mut BitCursor<'a, M>) -> Option<()> {
        let magic = const { &Wording::magic(<T as Signature>::BYTES) };
        let passed = traced!(cursor, Self, (), cursor.take_magic::<BIG>(magic));
        self.blame(passed, &mut cursor.bytes.fault)
    }

    #[inline(always)]
    pub fn take_equal<M: Mode>(
        &self,
        found: Option<Whole>,
        computed: Option<Whole>,
        at: usize,
        cursor: &mut BitCursor<'a, M>,
    ) -> Option<()> {
        self.bytes.take_equal(found, computed, at, &mut cursor.bytes)
    }

    #[inline(always)]
    pub fn is_at_end(&self, cursor: &BitCursor<'a, impl Mode>) -> bool {
        cursor.remaining() == 0
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn boxed<T>(&self, value: T, cursor: &mut BitCursor<'a, impl Mode>) -> Option<alloc::boxed::Box<T>> {
        self.blame(cursor.spend(size_of::<T>()), &mut cursor.bytes.fault)?;
        Some(value.into())
    }

    /// Whether the bits at the start of its arm have this slot as they must.
    #[inline(always)]
    pub fn heads<T: BitWire<'a>, M: Mode>(&self, cursor: &mut BitCursor<'a, M>) -> Start {
        if const { !W::__PLAN.is_in_head(ARM, INDEX) } {
            return Start::Yes;
        }

        let before = const { W::__PLAN.bits_before(ARM, INDEX) };
        let ahead = &mut cursor.fork::<Silent>();
        if ahead.skip::<BIG>(before).is_none() {
            return Start::Short(cursor.lacking(before + const { T::BIT_EXTENT.min() }));
        }
        cursor.noted(T::__begins::<BIG, _>(ahead))
    }

    #[inline(always)]
    pub fn follows<T: BitWire<'a>>(&self, mut ahead: BitCursor<'a, Silent>) -> Start {
        T::__begins::<BIG, _>(&mut ahead)
    }

    #[inline(always)]
    pub fn put<T: BitWire<'a>, const REAL: bool>(
        &self,
        value: &T,
        out: &mut BitOut<'_>,
        args: C::Args<T::Args>,
        fault: &mut Fault,
    ) -> Option<()> {
        self.blame(C::put::<T, BIG, REAL>(value, out, args, fault), fault)
    }

    #[inline(always)]
    pub fn put_array<A, T: BitWire<'a>, const N: usize, const REAL: bool>(
        &self,
        array: &[T; N],
        out: &mut BitOut<'_>,
        args: C::Args<T::Args>,
        fault: &mut Fault,
    ) -> Option<()>
    where
        A: Array<T, N, Stored: BitWire<'a, Args = T::Args>>,
    {
        match A::as_stored(array) {
            Some(stored) => self.put::<_, REAL>(stored, out, args, fault),
            None => self.blame(put_elements::<T, C, BIG, REAL>(array, out, args, fault), fault),
        }
    }

    #[inline(always)]
    pub fn put_terminated<S: Sequence<'a>, T: Rep, const REAL: bool>(
        &self,
        value: &S,
        terminator: &T,
        _slot: Option<usize>,
        out: &mut BitOut<'_>,
        args: C::Args<S::Args>,
        fault: &mut Fault,
    ) -> Option<()> {
        let terminator = Self::constant(terminator);
        let start = out.counter();
        self.put::<S, REAL>(value, out, args, fault)?;
        self.blame(out.push::<BIG, REAL>(terminator.number, terminator.width, fault), fault)?;
        if !REAL {
            return Some(());
        }
        self.blame(avoid::<_, C, BIG>(terminator, value.elements(), (out.bytes(), start), args, fault), fault)
    }

    #[inline(always)]
    pub fn put_tagged<T: BitTagged<'a>, const REAL: bool>(
        &self,
        value: &T,
        out: &mut BitOut<'_>,
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        self.blame(value.put_body::<BIG, REAL>(out, args, fault), fault)
    }

    #[inline(always)]
    pub fn given<T>(&self, value: Option<T>, out: &BitOut<'_>, fault: &mut Fault) -> Option<T> {
        self.bytes.given(value, out, fault)
    }

    #[inline(always)]
    pub fn encode<'v, K: Convert<'v, T>, T, const REAL: bool>(
        &self,
        value: &'v T,
        out: &BitOut<'_>,
        fault: &mut Fault,
    ) -> Option<K::Stored> {
        let stored = if REAL && !K::__admits(value) { Err(REFUSAL) } else { K::to_stored(value) };
        self.blame(stored.map_or_else(|reason| out.fail(Cause::Custom(reason), fault), Some), fault)
    }

    #[inline(always)]
    pub fn solve(
        &self,
        measure: Option<Whole>,
        coefficient: Option<Whole>,
        offset: Option<Whole>,
    ) -> Option<Whole> {
        self.bytes.solve(measure, coefficient, offset)
    }

    /// The index that has this number, where the data measures `measured`. The fault is left for the data's
    /// own slot to take.
    #[inline(always)]
    pub fn rebuilt<T: Index>(
        &self,
        (implied, number): (Implied<T>, Option<Whole>),
        (measure, measured): (Measure, Option<Whole>),
        out: &BitOut<'_>,
        fault: &mut Fault,
    ) -> Option<T> {
        number.and_then(|number| T::rebuild::<BIG>(number, implied.kept())).or_else(|| {
            let measured = measured.map_or(u64::MAX, |measured| measured.bits() as u64);
            out.fail(Cause::Unfit(measure, measured, &Self::NAME), fault)
        })
    }

    /// The same for an index whose `equals` comes to this number.
    #[inline(always)]
    pub fn equal<T: Index>(
        &self,
        (implied, number): (Implied<T>, Option<Whole>),
        out: &BitOut<'_>,
        fault: &mut Fault,
    ) -> Option<T> {
        let number = self.given(number, out, fault)?;
        T::rebuild::<BIG>(number, implied.kept())
            .or_else(|| self.blame(out.fail(Cause::UNFIT_EQUALS, fault), fault))
    }

    #[inline(always)]
    pub fn agrees(
        &self,
        measured: (Measure, Option<Whole>),
        stated: Option<Whole>,
        at: usize,
        fault: &mut Fault,
    ) -> Option<()> {
        self.bytes.agrees(measured, stated, at, fault)
    }
}

impl<'a, W: BitWire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool, C> Subject
    for BitSite<'a, W, ARM, INDEX, OUTER, BIG, C>
{
    const SIGHT: Sight = Site::<Described<W>, ARM, INDEX, OUTER, BIG>::SIGHT;
}
