//! Reading one field.

use super::{Site, Tag};
use crate::runtime::value::{Codec, Rep};
use crate::runtime::wire::Wire;
use crate::runtime::wire::cursor::{Cursor, Mode, Silent, Window};
use crate::runtime::wire::error::{Cause, Measure};
use crate::runtime::wire::fixed::{Placed, with_bytes};
use crate::runtime::wire::number::Index;
use crate::runtime::wire::sequence::{End, Sequence, Terminator};
use crate::runtime::wire::traits::{Start, Tagged};
use crate::shared::framing::Whole;

/// How many slots of a run an error can tell apart, if the input ends in it.
const LISTED: usize = 32;

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// Where this slot and those after it end, but for the run's last.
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

    /// Whether the slot is a `Rep` and all of its arm. To ask if that begins the input would decode it twice.
    pub const IS_WHOLE_HEAD: bool =
        W::__PLAN.arms[ARM].slots.len() == 1 && Self::SLOT.packed_bits().is_some();

    /// Blames the first slot of the run that the input does not have.
    #[inline(always)]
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

    /// Blames the byte at the address `at`, as do the methods below that take one.
    #[inline(always)]
    fn refuse<T>(&self, cause: Cause, at: usize, cursor: &mut Cursor<'a, impl Mode>) -> Option<T> {
        self.blame(cursor.fault.raise_at(cause, at), &mut cursor.fault)
    }

    /// Reads a value. Within a run, the cursor stays at the run's start until the last slot is read.
    #[inline(always)]
    pub fn take<T: Wire<'a>, M: Mode>(&self, cursor: &mut Cursor<'a, M>, args: T::Args) -> Option<T> {
        if const { !Self::IS_FIXED } {
            return self.blame(T::__take::<BIG, M>(cursor, args), &mut cursor.fault);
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

    #[inline(always)]
    pub fn load<T: Wire<'a>, M: Mode>(&self, run: &[u8], cursor: &mut Cursor<'a, M>) -> Option<T> {
        self.blame(T::__take_bits::<Self, M>(run, cursor), &mut cursor.fault)
    }

    #[inline(always)]
    fn step(&self, cursor: &mut Cursor<'a, impl Mode>) -> Option<&'a [u8]> {
        let Some(run) = cursor.rest().get(..Self::RUN) else { return Self::cut(cursor) };
        cursor.go_to(cursor.rest().get(Self::ADVANCE..)?);
        Some(run)
    }

    /// Whether the bytes at the start of its arm have this slot as they must.
    #[inline(always)]
    pub fn heads<T: Wire<'a>, M: Mode>(&self, cursor: &mut Cursor<'a, M>) -> Start {
        if const { !W::__PLAN.is_in_head(ARM, INDEX) } {
            return Start::Yes;
        }
        let start = self.begins::<T, M>(cursor);
        if M::EXPLAINS && start == Start::No {
            self.blame(None::<()>, &mut cursor.fault);
        }
        start
    }

    #[inline(always)]
    fn begins<T: Wire<'a>, M: Mode>(&self, cursor: &mut Cursor<'a, M>) -> Start {
        if const { Self::IS_FIXED } {
            T::__has_bits::<Self, M>(cursor)
        } else {
            T::__begins::<BIG, M>(cursor)
        }
    }

    /// Whether the slot can begin at these bytes, and so end the sequence before it.
    #[inline(always)]
    pub fn follows<T: Wire<'a>>(&self, bytes: &'a [u8]) -> Start {
        if const { Self::SLOT.is_optional } && bytes.is_empty() {
            Start::Yes
        } else {
            self.begins::<T, Silent>(&mut Cursor::new(Window::new(bytes, const { T::EXTENT.memory })))
        }
    }

    /// What an expression came to, unless it has no value.
    #[inline(always)]
    pub fn evaluated<T>(&self, value: Option<T>, at: usize, cursor: &mut Cursor<'a, impl Mode>) -> Option<T> {
        if value.is_some() { value } else { self.refuse(Cause::Overflow, at, cursor) }
    }

    /// A length or a count.
    #[inline(always)]
    pub fn size(
        &self,
        measure: Measure,
        number: Option<Whole>,
        at: usize,
        cursor: &mut Cursor<'a, impl Mode>,
    ) -> Option<usize> {
        match number.and_then(Whole::to_i128).map(|number| (usize::try_from(number), number)) {
            Some((Ok(size), _)) => Some(size),
            Some((_, number @ ..0)) => {
                self.refuse(Cause::Negative(measure, number.unsigned_abs() as u64), at, cursor)
            }
            _ => self.refuse(Cause::Overflow, at, cursor),
        }
    }

    /// Checks that an implied index has the one value that is written for an absent field. If only a lack of bytes
    /// makes it absent, it `could_come` at the end of the input.
    #[inline(always)]
    pub fn is_nothing(
        &self,
        (measure, number): (Measure, Option<Whole>),
        at: usize,
        could_come: bool,
        cursor: &mut Cursor<'a, impl Mode>,
    ) -> Option<()> {
        match number {
            Some(number) if number.is_zero() => Some(()),
            Some(number) if !number.is_negative() || measure == Measure::Tag => match could_come {
                true => self.refuse(Cause::Short(1), cursor.here(), cursor),
                false => self.refuse(Cause::Absent(measure, number.bits() as u64), at, cursor),
            },
            _ => self.size(measure, number, at, cursor).map(drop),
        }
    }

    /// Confines the cursor to the next `len` bytes, and gives those after them.
    #[inline(always)]
    pub fn open(
        &self,
        len: Option<Whole>,
        at: usize,
        cursor: &mut Cursor<'a, impl Mode>,
    ) -> Option<&'a [u8]> {
        // As a `usize`, a negative length is longer than any input, so one test serves for both.
        let narrow = len.and_then(Whole::to_isize).unwrap_or(-1);
        let Some((region, after)) = cursor.rest().split_at_checked(narrow as usize) else {
            let needed = self.size(Measure::Bytes, len, at, cursor)?.wrapping_sub(cursor.rest().len());
            return self.refuse(Cause::Short(needed), cursor.here(), cursor);
        };
        cursor.go_to(region);
        Some(after)
    }

    /// What came of reading a region. The cursor goes on with the bytes `after` it.
    #[inline(always)]
    pub fn close<T, M: Mode>(
        &self,
        value: Option<T>,
        after: &'a [u8],
        cursor: &mut Cursor<'a, M>,
    ) -> Option<T> {
        let value = match value {
            _ if !M::CHECKS => value,
            Some(_) => self.blame(cursor.close(value), &mut cursor.fault),
            None => cursor.close(value),
        };
        cursor.go_to(after);
        value
    }

    /// Checks that a field with `rest` has left nothing.
    #[inline(always)]
    pub fn is_last(&self, cursor: &mut Cursor<'a, impl Mode>) -> Option<()> {
        self.close(Some(()), cursor.rest(), cursor)
    }

    #[inline(always)]
    pub fn take_until<S: Sequence<'a>, M: Mode>(
        &self,
        end: impl End<'a>,
        cursor: &mut Cursor<'a, M>,
        args: S::Args,
    ) -> Option<S> {
        self.blame(S::take_until::<BIG, M>(cursor, end, args), &mut cursor.fault)
    }

    #[inline(always)]
    pub fn take_terminated<S: Sequence<'a>, M: Mode, C: Rep>(
        &self,
        terminator: &C,
        cursor: &mut Cursor<'a, M>,
        args: S::Args,
    ) -> Option<S> {
        let value = with_bytes::<C, BIG, _>(terminator, |bytes| {
            self.take_until::<S, M>(Terminator(bytes), cursor, args)
        })?;
        self.blame(cursor.take(C::BYTES), &mut cursor.fault).map(|_| value)
    }

    #[inline(always)]
    pub fn take_tagged<T: Tagged<'a>, M: Mode>(
        &self,
        (tag, at): (Option<Whole>, usize),
        cursor: &mut Cursor<'a, M>,
        args: T::Args,
    ) -> Option<T> {
        let number = self.evaluated(tag, at, cursor)?;
        match Tag::<T, BIG>::of_number(number) {
            Some(tag) => self.blame(T::take_body::<BIG, M>(tag, cursor, args), &mut cursor.fault),
            None => self.refuse(Cause::Tag(number.bits() as u64), at, cursor),
        }
    }

    /// Reads the padding after a field that began at the address `start`.
    #[inline(always)]
    pub fn take_alignment<M: Mode>(&self, start: usize, cursor: &mut Cursor<'a, M>) -> Option<()> {
        let len = Self::padding(cursor.here().wrapping_sub(start));
        let padding = self.blame(cursor.take(len), &mut cursor.fault)?;
        let must_be_zero = const { M::CHECKS && !Self::SLOT.ignores_alignment };
        match padding.iter().position(|byte| must_be_zero && *byte != 0) {
            Some(index) => self.refuse(Cause::ALIGNMENT, padding.as_ptr().addr() + index, cursor),
            None => Some(()),
        }
    }

    #[inline(always)]
    pub fn decode<C: Codec<T>, T>(
        &self,
        repr: C::Repr,
        at: usize,
        cursor: &mut Cursor<'a, impl Mode>,
    ) -> Option<T> {
        match C::decode(repr) {
            None => self.refuse(Cause::REFUSED, at, cursor),
            value => value,
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn boxed<T>(&self, value: T, cursor: &mut Cursor<'a, impl Mode>) -> Option<alloc::boxed::Box<T>> {
        self.blame(cursor.spend(size_of::<T>()), &mut cursor.fault).map(|()| value.into())
    }

    /// The bytes of `all` between two addresses.
    #[inline(always)]
    pub fn between(&self, all: &'a [u8], start: usize, end: usize) -> &'a [u8] {
        let base = all.as_ptr().addr();
        all.get(start.wrapping_sub(base)..end.wrapping_sub(base)).unwrap_or(&[])
    }

    #[inline(always)]
    pub fn verify<T: Index + PartialEq>(
        &self,
        found: &T,
        computed: T,
        at: usize,
        cursor: &mut Cursor<'a, impl Mode>,
    ) -> Option<()> {
        if *found == computed {
            return Some(());
        }
        let shown = |sum: &T| u64::try_from(sum.number::<BIG>()?.to_i128()?).ok();
        let cause = match (shown(found), shown(&computed)) {
            (Some(found), Some(computed)) => Cause::Checksum(found, computed),
            _ => Cause::WIDE_CHECKSUM,
        };
        self.refuse(cause, at, cursor)
    }
}

/// Calls a type's `validate`. If that is a closure, this gives its parameter a type.
#[inline(always)]
pub fn admits<T>(value: &T, validate: impl FnOnce(&T) -> bool) -> bool {
    validate(value)
}

/// The same for a checksum's function.
#[inline(always)]
pub fn sum<T>(function: impl FnOnce(&[u8]) -> T, bytes: &[u8]) -> T {
    function(bytes)
}

/// The same for one that lies in its own range.
#[inline(always)]
pub fn sum_around<T>(function: impl FnOnce(&[u8], &[u8]) -> T, before: &[u8], after: &[u8]) -> T {
    function(before, after)
}
