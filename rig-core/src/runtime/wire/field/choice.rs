//! Finding an enum's variant.

use crate::Rep;
use crate::arith::sign_extend;
use crate::framing::Place;
use crate::runtime::wire::Wire;
use crate::runtime::wire::error::{Cause, Fault};
use crate::runtime::wire::fixed::{Placed, fitted, from_raw, to_raw};
use crate::runtime::wire::traits::{Out, Start, Tagged};
use core::marker::PhantomData;

/// The tag of the enum `W`, where `BIG` is the byte order of whatever stores it.
#[derive(Debug)]
pub struct Tag<'a, W, const BIG: bool>(PhantomData<fn(&'a ()) -> W>);

impl<'a, W: Tagged<'a>, const BIG: bool> Placed for Tag<'a, W, BIG> {
    const PLACE: Place = Place::first(W::Tag::BITS, W::__PLAN.format(BIG));
}

impl<'a, W: Tagged<'a>, const BIG: bool> Tag<'a, W, BIG> {
    const BITS: usize = W::Tag::BITS;
    const BYTES: usize = W::Tag::BYTES;
    /// One that is not whole bytes is left for the variant's first run to pass.
    const ADVANCE: usize = if Self::BITS % 8 == 0 { Self::BYTES } else { 0 };

    /// Reads the tag, and then its variant.
    #[inline(always)]
    pub fn take<const CHECK: bool>(input: &mut &'a [u8], args: W::Args, fault: &mut Fault) -> Option<W> {
        let tag = W::Tag::__take_bits::<Self, CHECK>(fault.take(&mut { *input }, Self::BYTES)?, fault)?;
        *input = input.get(Self::ADVANCE..)?;
        W::take_body::<BIG, CHECK>(tag, input, args, fault)
    }

    /// Writes the tag, and then its variant.
    #[inline(always)]
    pub fn put<const REAL: bool>(
        value: &W,
        out: &mut Out<'_>,
        args: W::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        if REAL {
            let bytes = out.next(Self::BYTES, fault)?;
            bytes.fill(0);
            value.tag().__put_bits::<Self>(bytes);
        }
        out.skip::<REAL>(Self::ADVANCE);
        value.put_body::<BIG, REAL>(out, args, fault)
    }

    #[inline(always)]
    pub fn begins(bytes: &[u8]) -> Start {
        match bytes.get(..Self::BYTES) {
            Some(own) if W::Tag::__has_bits::<Self>(own) => Start::Yes,
            Some(_) => Start::No,
            None => Start::Short(Self::BYTES - bytes.len()),
        }
    }

    /// A string of bytes keeps its order in a field of either byte order.
    #[inline(always)]
    fn respelled(raw: u128) -> u128 {
        if const { W::IS_SPELLED && Self::PLACE.format.is_big_endian() != BIG } {
            raw.swap_bytes() >> (128 - Self::BITS)
        } else {
            raw
        }
    }

    /// What an earlier field holds for this value.
    #[inline(always)]
    pub fn number(value: &W) -> Option<i128> {
        let raw = Self::respelled(to_raw::<_, false>(&value.tag()));
        if W::IS_SIGNED { Some(sign_extend(raw, Self::BITS)) } else { raw.try_into().ok() }
    }

    #[inline(always)]
    pub fn of_number(number: i128) -> Option<W::Tag> {
        from_raw::<_, false>(Self::respelled(fitted(number, Self::BITS, W::IS_SIGNED)?))
    }
}

/// The variants of an untagged enum that have been tried, and did not begin the input.
#[derive(Debug)]
pub struct Rivals<'a> {
    input: &'a [u8],
    /// The fewest bytes after which one of them might.
    short: Start,
    /// How far the best of them got, and its fault unless another got as far.
    furthest: (usize, Option<Fault>),
}

impl<'a> Rivals<'a> {
    #[inline(always)]
    pub const fn new(input: &'a [u8]) -> Self {
        Self { input, short: Start::No, furthest: (0, None) }
    }

    /// Tries a variant, and moves the input on only if that succeeds.
    #[inline(always)]
    pub fn attempt<T>(
        &self,
        input: &mut &'a [u8],
        read: impl FnOnce(&mut &'a [u8]) -> Option<T>,
    ) -> Option<T> {
        let mut rest = self.input;
        let value = read(&mut rest)?;
        *input = rest;
        Some(value)
    }

    /// Notes that a variant failed. If it does begin the input, no other can, and its fault stands.
    #[inline(always)]
    pub fn lose(&mut self, start: Start, fault: &Fault) -> Option<()> {
        let offset = fault.offset_in(self.input);
        match start {
            Start::Yes => return None,
            Start::No if offset > self.furthest.0 => self.furthest = (offset, Some(*fault)),
            Start::No if offset == self.furthest.0 => self.furthest.1 = None,
            start => self.short = self.short.or(start),
        }
        Some(())
    }

    #[inline(always)]
    pub fn fail<T>(self, fault: &mut Fault) -> Option<T> {
        match (self.short, self.furthest) {
            (Start::Short(needed), _) => fault.raise(Cause::Short(needed), self.input),
            (_, (_, Some(furthest))) => {
                *fault = furthest;
                None
            }
            (_, (offset, None)) => fault.raise_at(Cause::NoStart, self.input.as_ptr().addr() + offset),
        }
    }
}
