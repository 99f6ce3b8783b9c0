//! The steps that generated code takes for one field.
//!
//! Most are methods of its [`Site`], in a file for each job. A run is a group of neighbouring slots of fixed
//! size, whose length is checked once.
//!
//! The larger steps are inlined only without debug assertions. An unoptimised build gives each inlined
//! variable its own place on the stack, and a recursive type would pay for them all at each level.

mod align;
mod asserts;
mod checksum;
mod convert;
mod describe;
mod equals;
mod fill;
mod head;
mod magic;
mod order;
mod read;
mod recursion;
mod settle;
mod size;
mod stand_ins;
mod subtree;
mod tag;
mod untagged;
mod validate;
mod write;

pub use asserts::*;
pub use checksum::{sum, sum_around};
pub use describe::{Called, Field, arms, as_field, details, slots, steps};
pub use magic::{Magic, Signature};
pub use order::is_big;
pub use recursion::StandIn;
pub use stand_ins::{AsWord, Bit, Skip, Zeros};
pub use tag::{Tag, is_negative, is_signed};
pub use untagged::{Rivals, attempt, unmatched, unmatched_by};
pub use validate::judge;

use crate::runtime::wire::error::Fault;
use crate::runtime::wire::number::{Index, require_number};
use crate::runtime::wire::traits::{Placed, Tagged, Wire, endian_of};
use crate::shared::format::Format;
use crate::shared::framing::{Place, Slot, Whole};
use core::marker::PhantomData;

/// The slot `INDEX` of the arm `ARM` of a `W`.
///
/// `OUTER` is whether `W` is big-endian, and `BIG` whether this slot is. Each method that fails has added the
/// slot to the fault's route.
#[derive(Debug)]
pub struct Site<'a, W, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>(
    PhantomData<fn(&'a ()) -> W>,
);

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool>
    Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    pub const NEW: Self = Self(PhantomData);

    const SLOT: &'static Slot<'static> = &W::__PLAN.arms[ARM].slots[INDEX];
    /// Whether it stores a `Rep`.
    const IS_FIXED: bool = Self::SLOT.of.bits.is_some();

    /// Its step in a fault's route.
    const STEP: u32 = (W::__PLAN.arms[ARM].slots_before + INDEX + 1) as u32;
    const STEP_WIDTH: u32 = W::__WIRE_NAMES.step_width();

    /// The bytes of its run.
    const RUN: usize = Self::PLACE.run;
    /// Where it starts in the run.
    const START: usize = Self::PLACE.start;
    const END: usize = Self::PLACE.end();
    /// How far it moves the cursor. The last slot of a run moves it for them all.
    const ADVANCE: usize = if Self::PLACE.closes { Self::RUN } else { 0 };

    /// Adds the slot to the route of a result that is a fault.
    #[inline(always)]
    pub fn blame<T>(&self, result: Option<T>, fault: &mut Fault) -> Option<T> {
        if result.is_some() {
            return result;
        }
        if const { W::__WIRE_NAMES.is_deep() } {
            fault.make_room(Self::STEP_WIDTH, const { W::__WIRE_NAMES.behind(Self::STEP) });
        }
        fault.within(Self::STEP, Self::STEP_WIDTH)
    }

    /// The number that an index or a tag has in this slot's bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn number<T: Index>(&self, value: &T) -> Option<Whole> {
        const { require_number::<T>() };
        value.number::<BIG>()
    }

    /// Turns this slot's number into the tag of a `T` that it holds, or back. A tag that is a string of bytes
    /// keeps their order in a slot of either byte order.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn respelled<T: Tagged<'a>>(&self, number: Option<Whole>) -> Option<Whole> {
        let is_reversed = const {
            let is_big = match Self::SLOT.of.stated {
                Some(format) => format.is_big_endian(),
                None => BIG,
            };
            let has_order = matches!(Self::SLOT.of.bits, Some(9..));
            T::IS_SPELLED && has_order && T::__PLAN.tag_format(is_big).is_big_endian() != is_big
        };
        if is_reversed { Tag::<T, BIG>::reversed(number?) } else { number }
    }

    /// Where the slot starts, given where the cursor is before it.
    #[inline(always)]
    pub fn start(&self, cursor: usize) -> usize {
        if const { Self::SLOT.packed_bits().is_some() } { cursor.wrapping_add(Self::START) } else { cursor }
    }

    /// Where the slot ends, given where the cursor is after it.
    #[inline(always)]
    pub fn end(&self, cursor: usize) -> usize {
        if const { Self::SLOT.packed_bits().is_some() } {
            cursor.wrapping_sub(Self::ADVANCE).wrapping_add(Self::END)
        } else {
            cursor
        }
    }

    /// Whether it takes bytes wherever it is there, so that it is absent where none are left.
    #[inline(always)]
    pub fn takes_bytes(&self) -> bool {
        const { Self::SLOT.takes_bytes() }
    }
}

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool> Placed
    for Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    const PLACE: Place = {
        let endian = if Self::SLOT.has_own_order() { Some(endian_of(BIG)) } else { None };
        match W::__PLAN.place_in(ARM, INDEX, OUTER, endian) {
            Some(place) => place,
            None => Place::first(0, Format::LITTLE),
        }
    };
}
