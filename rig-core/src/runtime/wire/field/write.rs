//! Writing one field, in one pass. Where the bytes are only counted, nothing is checked.
//!
//! What is stored may borrow from the value, for a lifetime `'v` that is shorter than the input's.

use super::Site;
use crate::runtime::value::Rep;
use crate::runtime::wire::context::Out;
use crate::runtime::wire::error::{Cause, Fault};
use crate::runtime::wire::traits::{Tagged, Wire, clear};
use crate::runtime::wire::types::Array;
use crate::runtime::wire::types::sequence::{Keeping, Sequence, with_bytes, write_elements};

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    /// The bytes of the run, with those cleared that this slot is the first to touch.
    #[inline(always)]
    pub(super) fn run<'o>(&self, out: &'o mut Out<'_>, fault: &mut Fault) -> Option<&'o mut [u8]> {
        let run = self.blame(out.next(Self::RUN, fault), fault)?;
        clear::<Self>(run);
        Some(run)
    }

    /// Blames the byte at the offset `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fail<T>(&self, cause: Cause, at: usize, fault: &mut Fault) -> Option<T> {
        self.blame(fault.raise_at(cause, at), fault)
    }

    /// Writes a value. Within a run, the output stays at the run's start until the last slot is written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put<'v, T: Wire<'v>, const REAL: bool>(
        &self,
        value: &T,
        out: &mut Out<'_>,
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        if const { !Self::IS_FIXED } {
            return self.blame(value.__put::<BIG, REAL>(out, args, fault), fault);
        }

        if REAL {
            let bytes = self.run(out, fault)?.get_mut(Self::START..Self::END)?;
            if !value.__put_bits::<Self>(bytes) {
                return self.fail(Cause::REFUSED, out.at + Self::START, fault);
            }
        }
        out.skip::<REAL>(Self::ADVANCE);
        Some(())
    }

    /// Writes an array, as one `Rep` if it is one.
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
        if let Some(stored) = A::as_stored(array) {
            return self.put::<_, REAL>(stored, out, args, fault);
        }
        let written = write_elements::<T, BIG, REAL>(array, Keeping::InPlace, &[], out, args, fault);
        self.blame(written, fault)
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

    /// Writes a sequence and the constant that ends it. It fails if a reader would find that constant sooner.
    /// A sequence that takes all the bytes of its `slot` gets none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_terminated<'v, S: Sequence<'v>, C: Rep, const REAL: bool>(
        &self,
        value: &S,
        terminator: &C,
        slot: Option<usize>,
        out: &mut Out<'_>,
        args: S::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        let written = with_bytes::<C, BIG, _>(terminator, |terminator| {
            // Elements whose size varies are each checked as they are written.
            let stride = const { S::ELEMENT.exact() };
            let forbidden = if stride.is_some() { &[] } else { terminator };

            let start = out.at;
            value.put_without::<BIG, REAL>(forbidden, out, args, fault)?;
            let end = out.at;
            if slot.is_none_or(|size| end.wrapping_sub(start) < size) {
                out.extend::<REAL>(terminator, fault)?;
            }

            // The others are checked now, since a terminator may span several and run on into the real one.
            let stride = match stride {
                Some(stride @ 1..) if REAL => stride,
                _ => return Some(()),
            };
            let mut candidates = out.between(start, out.at).windows(terminator.len().max(1)).step_by(stride);
            let first = candidates.position(|bytes| bytes == terminator);
            match first.map(|index| start + index * stride) {
                Some(at) if at < end => fault.raise_at(Cause::TERMINATOR, at),
                _ => Some(()),
            }
        });
        self.blame(written, fault)
    }

    /// Writes an enum whose tag lies elsewhere.
    #[inline(always)]
    pub fn put_tagged<'v, T: Tagged<'v>, const REAL: bool>(
        &self,
        value: &T,
        out: &mut Out<'_>,
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        self.blame(value.put_body::<BIG, REAL>(out, args, fault), fault)
    }
}
