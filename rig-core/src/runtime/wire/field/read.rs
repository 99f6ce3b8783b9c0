//! Reading one field.

use super::{Site, Tag};
use crate::runtime::wire::Wire;
use crate::runtime::wire::error::{Cause, Fault, Measure};
use crate::runtime::wire::fixed::{Placed, with_bytes};
use crate::runtime::wire::number::Index;
use crate::runtime::wire::sequence::{End, Sequence, Terminator};
use crate::runtime::wire::traits::{Start, Tagged};
use crate::{Codec, Rep};

/// How many parts of a run an error can tell apart, if the input ends in it.
const LISTED: usize = 32;

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// Where this part and those after it end, but for the run's last.
    const ENDS: [u8; LISTED] = {
        let (mut ends, mut index) = ([u8::MAX; LISTED], 0);
        while index < LISTED && INDEX + index < W::__PLAN.arms[ARM].parts.len() {
            match W::__PLAN.place(ARM, INDEX + index, OUTER) {
                Some(place) if !place.closes && place.start + place.len < 255 => {
                    ends[index] = (place.start + place.len) as u8
                }
                _ => break,
            }
            index += 1;
        }
        ends
    };

    /// Blames the first part of the run that the input does not have.
    #[inline(always)]
    fn cut<T>(input: &[u8], fault: &mut Fault) -> Option<T> {
        let (mut step, mut rest) = (Self::STEP, input);
        if const { Self::PLACE.opens && Self::ENDS[0] != u8::MAX } {
            for end in const { &Self::ENDS }.iter().take_while(|end| **end != u8::MAX) {
                let Some(after) = input.get(usize::from(*end)..) else { break };
                (step, rest) = (step + 1, after);
            }
        }
        fault.raise::<()>(Cause::Short(Self::RUN - input.len()), rest);
        fault.within(step, Self::STEP_WIDTH)
    }

    /// Reads a value. Within a run, the input stays at the run's start until the last part is read.
    #[inline(always)]
    pub fn take<T: Wire<'a>, const CHECK: bool>(
        &self,
        input: &mut &'a [u8],
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<T> {
        if const { !Self::IS_FIXED } {
            return self.blame(T::__take::<BIG, CHECK>(input, args, fault), fault);
        }
        let run = self.step(input, fault)?;
        self.blame(T::__take_bits::<Self, CHECK>(run.get(Self::START..Self::END)?, fault), fault)
    }

    /// Steps over a part of fixed size, and gives the input to read it from later.
    #[inline(always)]
    pub fn pass(&self, input: &mut &'a [u8], fault: &mut Fault) -> Option<&'a [u8]> {
        const {
            assert!(
                Self::IS_FIXED,
                "this type has the name of a number, but no fixed size: put `#[rep(opaque)]` on the field"
            )
        };
        self.step(input, fault)
    }

    #[inline(always)]
    fn step(&self, input: &mut &'a [u8], fault: &mut Fault) -> Option<&'a [u8]> {
        let Some(run) = input.get(..Self::RUN) else { return Self::cut(input, fault) };
        *input = input.get(Self::ADVANCE..)?;
        Some(run)
    }

    /// Whether the bytes at the start of its arm have this part as they must.
    #[inline(always)]
    pub fn heads<T: Wire<'a>, const WHY: bool>(&self, bytes: &[u8], fault: &mut Fault) -> Start {
        if const { !W::__PLAN.is_in_head(ARM, INDEX) } {
            return Start::Yes;
        }
        let start = self.begins::<T, WHY>(bytes, fault);
        if WHY && start == Start::No {
            self.blame(None::<()>, fault);
        }
        start
    }

    #[inline(always)]
    fn begins<T: Wire<'a>, const WHY: bool>(&self, bytes: &[u8], fault: &mut Fault) -> Start {
        if const { Self::IS_FIXED } {
            T::__has_bits::<Self, WHY>(bytes, fault)
        } else {
            T::__begins::<BIG, WHY>(bytes, fault)
        }
    }

    /// Whether the part can begin at these bytes, and so end the sequence before it.
    #[inline(always)]
    pub fn follows<T: Wire<'a>>(&self, bytes: &[u8]) -> Start {
        if const { Self::PART.is_optional } && bytes.is_empty() {
            Start::Yes
        } else {
            self.begins::<T, false>(bytes, &mut Fault::none())
        }
    }

    /// Whether the part is a `Rep` and all of its arm. To ask if that begins the input would decode it twice.
    #[inline(always)]
    pub fn is_whole_head(&self) -> bool {
        const { Self::IS_FIXED && W::__PLAN.arms[ARM].parts.len() == 1 && Self::PART.packed_bits().is_some() }
    }

    #[inline(always)]
    fn refuse<T>(&self, cause: Cause, at: usize, fault: &mut Fault) -> Option<T> {
        self.blame(fault.raise_at(cause, at), fault)
    }

    /// Whether a condition holds. In this and those below, `at` is the address to blame.
    #[inline(always)]
    pub fn holds(&self, condition: Option<i128>, at: usize, fault: &mut Fault) -> Option<bool> {
        match condition {
            Some(condition) => Some(condition != 0),
            None => self.refuse(Cause::Overflow, at, fault),
        }
    }

    /// A length or a count.
    #[inline(always)]
    pub fn size(
        &self,
        measure: Measure,
        number: Option<i128>,
        at: usize,
        fault: &mut Fault,
    ) -> Option<usize> {
        match number.map(|number| (usize::try_from(number), number)) {
            Some((Ok(size), _)) => Some(size),
            Some((_, number @ ..0)) => {
                self.refuse(Cause::Negative(measure, number.unsigned_abs() as u64), at, fault)
            }
            _ => self.refuse(Cause::Overflow, at, fault),
        }
    }

    /// Checks that an implied index has the one value that is written for an absent field. If only a lack of bytes
    /// makes it absent, it `could_come` at the end of the input.
    #[inline(always)]
    pub fn is_nothing(
        &self,
        (measure, number): (Measure, Option<i128>),
        at: usize,
        could_come: Option<&[u8]>,
        fault: &mut Fault,
    ) -> Option<()> {
        match (number, could_come) {
            (Some(0), _) => Some(()),
            (Some(number), Some(end)) if number > 0 || measure == Measure::Tag => {
                self.blame(fault.raise(Cause::Short(1), end), fault)
            }
            (Some(number), _) if number > 0 || measure == Measure::Tag => {
                self.refuse(Cause::Absent(measure, number as u64), at, fault)
            }
            _ => self.size(measure, number, at, fault).map(drop),
        }
    }

    #[inline(always)]
    pub fn region(
        &self,
        input: &mut &'a [u8],
        len: Option<i128>,
        at: usize,
        fault: &mut Fault,
    ) -> Option<&'a [u8]> {
        // As a `usize`, a negative length is longer than any input, so one test serves for both.
        let narrow = len.and_then(|len| isize::try_from(len).ok()).unwrap_or(-1);
        let Some((own, rest)) = input.split_at_checked(narrow as usize) else {
            let needed = self.size(Measure::Bytes, len, at, fault)?.wrapping_sub(input.len());
            return self.blame(fault.raise(Cause::Short(needed), input), fault);
        };
        *input = rest;
        Some(own)
    }

    /// What came of reading a region, of which `left` is left.
    #[inline(always)]
    pub fn close<T, const CHECK: bool>(&self, value: Option<T>, left: &[u8], fault: &mut Fault) -> Option<T> {
        match value {
            _ if !CHECK => value,
            Some(_) => self.blame(fault.close(value, left), fault),
            None => fault.close(value, left),
        }
    }

    /// Checks that a field with `rest` has left nothing.
    #[inline(always)]
    pub fn is_last<const CHECK: bool>(&self, left: &[u8], fault: &mut Fault) -> Option<()> {
        self.close::<(), CHECK>(Some(()), left, fault)
    }

    #[inline(always)]
    pub fn take_until<S: Sequence<'a>, const CHECK: bool>(
        &self,
        input: &mut &'a [u8],
        end: impl End,
        args: S::Args,
        fault: &mut Fault,
    ) -> Option<S> {
        self.blame(S::take_until::<BIG, CHECK>(input, end, args, fault), fault)
    }

    #[inline(always)]
    pub fn take_terminated<S: Sequence<'a>, C: Rep, const CHECK: bool>(
        &self,
        input: &mut &'a [u8],
        terminator: &C,
        args: S::Args,
        fault: &mut Fault,
    ) -> Option<S> {
        let value = with_bytes::<C, BIG, _>(terminator, |bytes| {
            self.take_until::<S, CHECK>(input, Terminator(bytes), args, fault)
        })?;
        self.blame(fault.take(input, C::BYTES), fault).map(|_| value)
    }

    #[inline(always)]
    pub fn take_tagged<T: Tagged<'a>, const INDEX_BIG: bool, const CHECK: bool>(
        &self,
        input: &mut &'a [u8],
        (tag, at): (Option<i128>, usize),
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<T> {
        let Some(tag) = tag else { return self.refuse(Cause::Overflow, at, fault) };
        match Tag::<T, INDEX_BIG>::of_number(tag) {
            Some(tag) => self.blame(T::take_body::<BIG, CHECK>(tag, input, args, fault), fault),
            None => self.refuse(Cause::Tag(tag as u64), at, fault),
        }
    }

    /// Reads the zeros after a field that began `before`.
    #[inline(always)]
    pub fn take_alignment<const CHECK: bool>(
        &self,
        input: &mut &'a [u8],
        before: &[u8],
        fault: &mut Fault,
    ) -> Option<()> {
        let zeros =
            self.blame(fault.take(input, Self::padding(before.len().wrapping_sub(input.len()))), fault)?;
        match zeros.iter().position(|byte| CHECK && *byte != 0) {
            Some(index) => self.refuse(Cause::Alignment, zeros.as_ptr().addr() + index, fault),
            None => Some(()),
        }
    }

    #[inline(always)]
    pub fn decode<C: Codec<T>, T>(&self, repr: C::Repr, at: usize, fault: &mut Fault) -> Option<T> {
        match C::decode(repr) {
            None => self.refuse(Cause::Refused, at, fault),
            value => value,
        }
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
        fault: &mut Fault,
    ) -> Option<()> {
        if *found == computed {
            return Some(());
        }
        let shown = |sum: &T| u64::try_from(sum.value::<BIG>()?).ok();
        self.refuse(Cause::Checksum(shown(found).zip(shown(&computed))), at, fault)
    }
}

impl Fault {
    /// Blames a type's `validate`.
    #[inline(always)]
    pub fn refuse<T>(&mut self, at: usize) -> Option<T> {
        self.raise_at(Cause::Refused, at)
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
