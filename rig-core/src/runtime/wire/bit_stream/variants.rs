//! Finding the variant of an enum in a bit stream, by its tag or by how it begins.

use super::cursor::BitCursor;
use super::out::BitOut;
use super::trace::{Lead, traced};
use super::traits::{BitTagged, BitWire};
use crate::runtime::bits::cold_path;
use crate::runtime::value::Rep;
use crate::runtime::wire::context::{Mode, Silent};
use crate::runtime::wire::error::{Cause, Fault, Wording};
use crate::runtime::wire::number::{from_raw, to_raw};
use crate::runtime::wire::traits::Start;
use crate::shared::framing::{Whole, Width};
use core::marker::PhantomData;

/// The tag of the enum `W`, where `BIG` is the order of the stream.
#[derive(Debug)]
pub struct BitTag<'a, W, const BIG: bool>(PhantomData<fn(&'a ()) -> W>);

impl<'a, W: BitTagged<'a>, const BIG: bool> BitTag<'a, W, BIG> {
    const WIDTH: Width = Width { bits: W::Tag::BITS, is_signed: W::IS_SIGNED };

    /// Reads the tag, and then its variant.
    #[inline(always)]
    pub fn take<M: Mode>(cursor: &mut BitCursor<'a, M>, args: W::Args) -> Option<W> {
        if const { !W::MAGIC.is_empty() } {
            let magic = const { &Wording::magic(W::MAGIC) };
            traced!(cursor, Lead<true>, (), cursor.take_magic::<BIG>(magic))?;
        }
        let tag = traced!(cursor, Lead<false>, W::Tag, W::Tag::__take::<BIG, M>(cursor, ()))?;
        W::take_body::<BIG, M>(tag, cursor, args)
    }

    /// Writes the tag, and then its variant.
    #[inline(always)]
    pub fn put<const REAL: bool>(
        value: &W,
        out: &mut BitOut<'_>,
        args: W::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        for byte in W::MAGIC {
            out.step::<BIG, REAL>((*byte).into(), 8, fault)?;
        }
        value.tag().__put::<BIG, REAL>(out, (), fault)?;
        value.put_body::<BIG, REAL>(out, args, fault)
    }

    /// Whether the bits begin with the tag of some variant.
    #[inline(always)]
    pub fn begins<M: Mode>(cursor: &mut BitCursor<'a, M>) -> Start {
        let lacking = cursor.lacking(const { 8 * W::MAGIC.len() });
        if lacking > 0 {
            return Start::Short(lacking);
        }

        let ahead = &mut cursor.fork::<Silent>();
        let start = ahead
            .take_magic::<BIG>(const { &Wording::magic(W::MAGIC) })
            .map_or(Start::No, |()| W::Tag::__begins::<BIG, _>(ahead));
        cursor.noted(start)
    }

    /// The tag that is written for the variant which has this one, perhaps among its `also`.
    #[inline(always)]
    pub fn usual(number: Option<Whole>) -> Option<Whole> {
        if const { !W::__PLAN.is_tag_lossy } {
            return number;
        }
        Self::of_number(number?).map_or(number, |tag| Self::number_of(&tag))
    }

    /// The tag of a value.
    #[inline(always)]
    pub fn number(value: &W) -> Option<Whole> {
        Self::number_of(&value.tag())
    }

    #[inline(always)]
    fn number_of(tag: &W::Tag) -> Option<Whole> {
        Some(Self::WIDTH.number(to_raw::<_, false>(tag)))
    }

    /// The tag that has this number, if one does.
    #[inline(always)]
    pub(super) fn of_number(number: Whole) -> Option<W::Tag> {
        from_raw::<_, false>(Self::WIDTH.fit(number)?)
    }

    /// The tag that has the same bytes in the other order.
    #[inline(always)]
    pub(super) fn reversed(number: Whole) -> Option<Whole> {
        let bits = Self::WIDTH.fit(number)?;
        Some(Self::WIDTH.number(bits.swap_bytes() >> (128 - Self::WIDTH.bits)))
    }
}

/// Reads a variant of an untagged enum. It gives nothing if the input is not of that variant.
#[inline(always)]
pub fn attempt<'a, M: Mode, T>(
    cursor: &mut BitCursor<'a, M>,
    read: impl FnOnce(&mut BitCursor<'a, Silent>) -> Option<T>,
) -> Option<T> {
    let ahead = &mut cursor.fork();
    let value = read(ahead)?;
    cursor.join(ahead);
    Some(value)
}

/// Says why no variant of an untagged enum was read.
#[inline(always)]
pub fn unmatched<'a, W: BitWire<'a>, const BIG: bool, M: Mode>(cursor: &mut BitCursor<'a, M>) -> Option<W> {
    cold_path();
    match W::__begins::<BIG, Silent>(&mut cursor.fork()) {
        Start::Short(needed) => cursor.fail(Cause::Short(needed)),
        _ => cursor.fail(Cause::NO_START),
    }
}

/// Whether the bits at a cursor begin any of the arms that have been asked.
#[derive(Debug)]
pub struct BitRivals<'c, 'a, M> {
    cursor: &'c mut BitCursor<'a, M>,
    start: Start,
}

impl<'c, 'a, M: Mode> BitRivals<'c, 'a, M> {
    #[inline(always)]
    pub const fn new(cursor: &'c mut BitCursor<'a, M>) -> Self {
        Self { cursor, start: Start::No }
    }

    /// Asks one more arm, unless an earlier one begins the bits.
    #[inline(always)]
    pub fn or(mut self, begins: impl FnOnce(&mut BitCursor<'a, M>) -> Start) -> Self {
        if self.start != Start::Yes {
            self.start = match (begins(self.cursor), self.start) {
                (Start::No, start) => start,
                (Start::Short(needed), Start::Short(least)) => Start::Short(needed.min(least)),
                (start, _) => start,
            };
        }
        self
    }

    /// The answer for all the arms.
    #[inline(always)]
    pub const fn start(self) -> Start {
        self.start
    }
}
