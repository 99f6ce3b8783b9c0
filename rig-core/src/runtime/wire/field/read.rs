//! Reading one field.

use super::{Site, Tag};
use crate::runtime::value::Rep;
use crate::runtime::wire::context::{Cursor, Mode, show, traced};
use crate::runtime::wire::error::Cause;
use crate::runtime::wire::traits::{Placed, Tagged, Wire};
use crate::runtime::wire::types::sequence::{End, Sequence, Terminator, with_bytes};
use crate::shared::framing::Whole;

/// How many slots of a run an error can tell apart, if the input ends in it.
const LISTED: usize = 32;

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// Where this slot and those after it end, but for the run's last. The entries after those are `u8::MAX`.
    const ENDS: [u8; LISTED] = {
        let mut ends = [u8::MAX; LISTED];
        let mut index = 0;
        while index < LISTED && INDEX + index < W::__PLAN.arms[ARM].slots.len() {
            match W::__PLAN.place(ARM, INDEX + index, OUTER) {
                Some(place) if !place.closes && place.end() < 255 => ends[index] = place.end() as u8,
                _ => break,
            }
            index += 1;
        }
        ends
    };

    /// Blames the first slot of the run that the input does not have.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cut<T>(cursor: &mut Cursor<'a, impl Mode>) -> Option<T> {
        let input = cursor.rest();
        let mut step = Self::STEP;
        let mut rest = input;
        if const { Self::PLACE.opens && Self::ENDS[0] != u8::MAX } {
            for end in const { &Self::ENDS }.iter().take_while(|end| **end != u8::MAX) {
                let Some(after) = input.get(usize::from(*end)..) else { break };
                step += 1;
                rest = after;
            }
        }

        cursor.fault.raise::<()>(Cause::Short(Self::RUN - input.len()), rest);
        cursor.fault.within(step, Self::STEP_WIDTH)
    }

    /// Blames the byte at the address `at`, as do the other methods that take one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn refuse<T>(&self, cause: Cause, at: usize, cursor: &mut Cursor<'a, impl Mode>) -> Option<T> {
        self.blame(cursor.fault.raise_at(cause, at), &mut cursor.fault)
    }

    /// Reads a value. Within a run, the cursor stays at the run's start until the last slot is read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take<T: Wire<'a>, M: Mode>(&self, cursor: &mut Cursor<'a, M>, args: T::Args) -> Option<T> {
        if const { !Self::IS_FIXED } {
            let value = traced!(cursor, Self, T, T::__take::<BIG, M>(cursor, args));
            return self.blame(value, &mut cursor.fault);
        }
        let run = self.step(cursor)?;
        self.load(run, cursor)
    }

    /// Steps over a slot of fixed size, and gives the run to [`load`](Self::load) it from later.
    #[inline(always)]
    pub fn pass(&self, cursor: &mut Cursor<'a, impl Mode>) -> Option<&'a [u8]> {
        const {
            assert!(
                Self::IS_FIXED,
                "this type has the name of a number, but no fixed size: put `#[rep(opaque)]` on the field"
            )
        };
        self.step(cursor)
    }

    /// Reads a `Rep` from the bytes of its run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn load<T: Wire<'a>, M: Mode>(&self, run: &[u8], cursor: &mut Cursor<'a, M>) -> Option<T> {
        self.blame(T::__take_bits::<Self, M>(run, cursor), &mut cursor.fault)
    }

    /// Checks that the input has the whole run, and gives that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step<M: Mode>(&self, cursor: &mut Cursor<'a, M>) -> Option<&'a [u8]> {
        show!(cursor, Self);
        let Some(run) = cursor.rest().get(..Self::RUN) else { return Self::cut(cursor) };
        cursor.go_to(cursor.rest().get(Self::ADVANCE..)?);
        Some(run)
    }

    /// What an expression came to, unless it has no value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn evaluated<T>(&self, value: Option<T>, at: usize, cursor: &mut Cursor<'a, impl Mode>) -> Option<T> {
        if value.is_some() { value } else { self.refuse(Cause::Overflow, at, cursor) }
    }

    /// Reads a sequence up to this end.
    #[inline(always)]
    pub fn take_until<S: Sequence<'a>, M: Mode>(
        &self,
        end: impl End<'a>,
        cursor: &mut Cursor<'a, M>,
        args: S::Args,
    ) -> Option<S> {
        let value = traced!(cursor, Self, S, S::take_until::<BIG, M>(cursor, end, args));
        self.blame(value, &mut cursor.fault)
    }

    /// Reads a sequence and the constant that ends it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_terminated<S: Sequence<'a>, M: Mode, C: Rep>(
        &self,
        terminator: &C,
        cursor: &mut Cursor<'a, M>,
        args: S::Args,
    ) -> Option<S> {
        let value = with_bytes::<C, BIG, _>(terminator, |bytes| {
            self.take_until::<S, M>(Terminator(bytes), cursor, args)
        })?;
        self.blame(cursor.take(C::BYTES), &mut cursor.fault)?;
        Some(value)
    }

    /// Reads an enum whose tag was found earlier.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_tagged<T: Tagged<'a>, M: Mode>(
        &self,
        (tag, at): (Option<Whole>, usize),
        cursor: &mut Cursor<'a, M>,
        args: T::Args,
    ) -> Option<T> {
        let number = self.evaluated(tag, at, cursor)?;
        match Tag::<T, BIG>::of_number(number) {
            Some(tag) => {
                let value =
                    traced!(cursor, Self, T, T::take_body::<BIG, M>(tag, cursor, args), number.bits());
                self.blame(value, &mut cursor.fault)
            }
            None => self.refuse(Tag::<T, BIG>::unknown(number), at, cursor),
        }
    }

    /// Puts what was read in a `Box`, which counts against the limit on memory.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn boxed<T>(&self, value: T, cursor: &mut Cursor<'a, impl Mode>) -> Option<alloc::boxed::Box<T>> {
        self.blame(cursor.spend(size_of::<T>()), &mut cursor.fault)?;
        Some(value.into())
    }
}
