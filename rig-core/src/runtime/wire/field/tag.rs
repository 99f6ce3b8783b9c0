//! Reading and writing an enum's tag.

use crate::runtime::value::Rep;
use crate::runtime::value::int::Integer;
use crate::runtime::wire::context::{Cursor, MagicOf, Mode, Out, show};
use crate::runtime::wire::error::{Cause, Fault, Wording};
use crate::runtime::wire::number::{from_raw, to_raw};
use crate::runtime::wire::traits::{Placed, Start, Tagged, Wire, clear};
use crate::shared::framing::{Place, Whole, Width};
use core::marker::PhantomData;

/// The tag of the enum `W`, where `BIG` is the byte order of whatever stores it.
#[derive(Debug)]
pub struct Tag<'a, W, const BIG: bool>(PhantomData<fn(&'a ()) -> W>);

impl<'a, W: Tagged<'a>, const BIG: bool> Placed for Tag<'a, W, BIG> {
    const PLACE: Place = Place::first(W::Tag::BITS, W::__PLAN.tag_format(BIG));
}

impl<'a, W: Tagged<'a>, const BIG: bool> Tag<'a, W, BIG> {
    const BITS: usize = W::Tag::BITS;
    const WIDTH: Width = Width { bits: Self::BITS, is_signed: W::IS_SIGNED };
    const BYTES: usize = W::Tag::BYTES;
    /// One that is not whole bytes is left for the variant's first run to pass.
    const ADVANCE: usize = if Self::BITS % 8 == 0 { Self::BYTES } else { 0 };
    const SPELLED: &'static Wording = &Wording::spelled_tag(Self::BYTES);
    const NO_MAGIC: Cause = Cause::Rare(&Wording::magic(W::MAGIC), 0, 0);

    /// Reads the tag, and then its variant.
    #[inline(always)]
    pub fn take<M: Mode>(cursor: &mut Cursor<'a, M>, args: W::Args) -> Option<W> {
        if const { !W::MAGIC.is_empty() } {
            show!(cursor, MagicOf<Self>);
            let found = cursor.take(W::MAGIC.len())?;
            if M::CHECKS && found != W::MAGIC {
                return cursor.fault.raise(Self::NO_MAGIC, found);
            }
        }

        show!(cursor, Self);
        let bytes = cursor.peek(Self::BYTES)?;
        let tag = match W::Tag::__take_bits::<Self, M>(bytes, cursor) {
            None if W::IS_SPELLED => return cursor.fail(Self::SPELLED.of_bytes(bytes)),
            tag => tag?,
        };
        cursor.go_to(cursor.rest().get(Self::ADVANCE..)?);
        W::take_body::<BIG, M>(tag, cursor, args)
    }

    /// Writes the tag, and then its variant.
    #[inline(always)]
    pub fn put<const REAL: bool>(
        value: &W,
        out: &mut Out<'_>,
        args: W::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        if const { !W::MAGIC.is_empty() } {
            out.extend::<REAL>(W::MAGIC, fault)?;
        }
        if REAL {
            let bytes = out.next(Self::BYTES, fault)?;
            clear::<Self>(bytes);
            value.tag().__put_bits::<Self>(bytes);
        }
        out.skip::<REAL>(Self::ADVANCE);
        value.put_body::<BIG, REAL>(out, args, fault)
    }

    /// Whether the bytes begin with the tag of some variant.
    #[inline(always)]
    pub fn begins<M: Mode>(cursor: &mut Cursor<'a, M>) -> Start {
        if const { W::MAGIC.is_empty() } {
            return W::Tag::__has_bits::<Self, M>(cursor);
        }

        let all = cursor.rest();
        let Some((found, after)) = all.split_at_checked(W::MAGIC.len()) else {
            return Start::Short(W::MAGIC.len() - all.len());
        };
        if found != W::MAGIC {
            cursor.fail::<()>(Self::NO_MAGIC);
            return Start::No;
        }
        cursor.go_to(after);
        let start = W::Tag::__has_bits::<Self, M>(cursor);
        cursor.go_to(all);
        start
    }

    /// What is wrong with a number that is the tag of no variant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn unknown(number: Whole) -> Cause {
        match Self::WIDTH.fit(number) {
            Some(bits) if W::IS_SPELLED && const { Self::PLACE.format.is_big_endian() } => {
                Self::SPELLED.of_bytes(bits.to_be_bytes().split_at(16 - Self::BYTES).1)
            }
            Some(bits) if W::IS_SPELLED => Self::SPELLED.of_bytes(bits.to_le_bytes().split_at(Self::BYTES).0),
            _ => Cause::Tag(number.bits() as u64),
        }
    }

    /// The tag that is written for the variant which has this one, perhaps among its `also`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn usual(number: Option<Whole>) -> Option<Whole> {
        if const { !W::__PLAN.is_tag_lossy } {
            return number;
        }
        let tag = Self::of_number(number?);
        tag.map_or(number, |tag| Some(Self::WIDTH.number(to_raw::<_, false>(&tag))))
    }

    /// The tag that has the same bytes in the other order.
    #[inline(always)]
    pub(super) fn reversed(number: Whole) -> Option<Whole> {
        let bits = Self::WIDTH.fit(number)?;
        let reversed = bits.swap_bytes() >> (128 - Self::BITS);
        Some(Self::WIDTH.number(reversed))
    }

    /// The tag of a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn number(value: &W) -> Option<Whole> {
        Some(Self::WIDTH.number(to_raw::<_, false>(&value.tag())))
    }

    /// The tag that has this number, if one does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of_number(number: Whole) -> Option<W::Tag> {
        from_raw::<_, false>(Self::WIDTH.fit(number)?)
    }
}

/// Whether a tag of `width` bits is negative, given the bits that `as` makes of it. At 128 bits those cannot
/// tell.
pub const fn is_negative(bits: u128, width: usize, has_minus: bool) -> bool {
    (bits as i128) < 0 && (width < 128 || has_minus)
}

/// Whether a catch-all's raw tag can be negative.
pub const fn is_signed<R: Integer>() -> bool {
    R::__SCALAR.is_signed()
}
