//! Finding an enum's variant.

use crate::Rep;
use crate::arith::sign_extend;
use crate::framing::Place;
use crate::runtime::bits::cold_path;
use crate::runtime::wire::Wire;
use crate::runtime::wire::error::{Cause, Fault};
use crate::runtime::wire::fixed::{Placed, clear, fitted, from_raw, to_raw};
use crate::runtime::wire::out::Out;
use crate::runtime::wire::traits::{Start, Tagged};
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
            clear::<Self>(bytes);
            value.tag().__put_bits::<Self>(bytes);
        }
        out.skip::<REAL>(Self::ADVANCE);
        value.put_body::<BIG, REAL>(out, args, fault)
    }

    #[inline(always)]
    pub fn begins<const WHY: bool>(bytes: &[u8], fault: &mut Fault) -> Start {
        W::Tag::__has_bits::<Self, WHY>(bytes, fault)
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

/// Reads a variant of an untagged enum. It gives nothing if the input is not of that variant.
#[inline(always)]
pub fn attempt<'a, T>(
    input: &mut &'a [u8],
    fault: &mut Fault,
    is_whole_head: bool,
    begins: impl FnOnce(&[u8], &mut Fault) -> Start,
    read: impl FnOnce(&mut &'a [u8], &mut Fault) -> Option<T>,
) -> Option<Option<T>> {
    if is_whole_head {
        let mut rest = *input;
        let value = read(&mut rest, &mut Fault::none())?;
        *input = rest;
        return Some(Some(value));
    }
    if begins(input, &mut Fault::none()) == Start::Yes { Some(read(input, fault)) } else { None }
}

/// Says why no variant of an untagged enum was read.
#[inline(always)]
pub fn unmatched<'a, W: Wire<'a>, const BIG: bool, T>(input: &[u8], fault: &mut Fault) -> Option<T> {
    cold_path();
    match W::__begins::<BIG, true>(input, fault) {
        Start::Short(needed) => fault.raise(Cause::Short(needed), input),
        Start::Yes => fault.raise(Cause::Refused, input),
        Start::No => None,
    }
}

/// Whether some bytes begin any of the arms that have been asked.
#[derive(Debug)]
pub struct Rivals<'a, const WHY: bool> {
    bytes: &'a [u8],
    start: Start,
    /// How far the best of them got. It is blamed, unless another got as far.
    furthest: usize,
}

impl<'a, const WHY: bool> Rivals<'a, WHY> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8], fault: &mut Fault) -> Self {
        if WHY {
            fault.raise::<()>(Cause::NoStart, bytes);
        }
        Self { bytes, start: Start::No, furthest: 0 }
    }

    #[inline(always)]
    pub fn or(mut self, fault: &mut Fault, begins: impl FnOnce(&[u8], &mut Fault) -> Start) -> Self {
        if self.start == Start::Yes {
            return self;
        }
        let own = &mut Fault::none();
        match (begins(self.bytes, own), self.start) {
            (Start::No, _) if !WHY || own.offset_in(self.bytes) < self.furthest => {}
            (Start::No, _) if own.offset_in(self.bytes) == self.furthest => {
                fault.raise_at::<()>(Cause::NoStart, self.bytes.as_ptr().addr() + self.furthest);
            }
            (Start::No, _) => (self.furthest, *fault) = (own.offset_in(self.bytes), *own),
            (Start::Short(own), Start::Short(other)) => self.start = Start::Short(own.min(other)),
            (start, _) => self.start = start,
        }
        self
    }

    #[inline(always)]
    pub const fn start(self) -> Start {
        self.start
    }
}
