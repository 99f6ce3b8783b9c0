//! Recursive types, as least fixed points.
//!
//! A type's extent cannot be made from itself, so a recursive field has a stand-in for the type that it
//! holds. The stand-in claims the best of that type, and names it. Once a type of that name has taken in all
//! its fields, the cycle is closed and the claims are the type's own. The rules here check the rest.

use super::rules::{about, first_of, sizes_are_possible, terminator_can_be_found};
use super::{Extent, Plan, Slot, Whole};
use crate::shared::arith::Message;

/// Whether an extent has seen all the types in its type's cycles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cycle {
    /// It has, or there are none.
    Closed,
    /// It has not seen the type whose name has this hash.
    Awaits(u32),
    /// It has not seen several, and no longer knows which.
    Lost,
}

/// FNV-1a.
const fn hash(name: &str) -> u32 {
    let mut hash = 0x811c_9dc5_u32;
    let mut bytes = name.as_bytes();
    while let [byte, rest @ ..] = bytes {
        hash = (hash ^ *byte as u32).wrapping_mul(0x0100_0193);
        bytes = rest;
    }
    hash
}

impl Cycle {
    /// Whether some type in it has not been seen, and so may be lossy or may allocate.
    pub const fn is_open(self) -> bool {
        matches!(self, Self::Awaits(_) | Self::Lost)
    }

    /// That of two parts of one type.
    pub(super) const fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Closed, cycle) | (cycle, Self::Closed) => cycle,
            (Self::Awaits(one), Self::Awaits(other)) if one == other => self,
            _ => Self::Lost,
        }
    }

    /// The same, as a part of the type with this name.
    pub(super) const fn within(self, name: &str) -> Self {
        match self {
            Self::Awaits(awaited) if awaited == hash(name) => Self::Closed,
            _ => self,
        }
    }
}

/// How many recursive fields may lie one inside another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Depth(pub u32);

impl Depth {
    pub const DEFAULT: Self = Self(128);

    /// What `max_depth` comes to.
    ///
    /// # Panics
    ///
    /// If that is no depth.
    #[track_caller]
    pub const fn of(levels: Option<Whole>) -> Self {
        match levels {
            Some(levels) if !levels.is_negative() && matches!(levels.bits(), 1..=100_000) => {
                Self(levels.bits() as u32)
            }
            _ => panic!("`max_depth` is out of range\nhelp: give a number of levels from 1 to 100,000"),
        }
    }
}

impl Extent {
    /// What is taken for that of the type with this name, in a field that closes a cycle.
    #[doc(hidden)]
    pub const fn stand_in(name: &str) -> Self {
        Self { cycle: Cycle::Awaits(hash(name)), may_recur_at_once: true, ..Self::new(0, None) }
    }

    /// A stand-in that takes a byte, as an element must.
    #[doc(hidden)]
    pub const fn as_element(self) -> Self {
        Self { min: 1, ..self }
    }
}

impl Plan<'_> {
    /// What is wrong with a recursive slot, given the `real` one, which has no stand-in.
    pub const fn cycle_misfit(&self, arm: usize, index: usize, real: &Slot<'_>) -> Option<Message> {
        if let Some(flaw) = real.of.flaw {
            return about(real.name, flaw.text(), &[]);
        }
        let real = &Slot { is_recursive: false, ..*real };
        first_of!(
            self.cycle_takes_a_byte(arm, index, real),
            self.stand_in_was_right(arm, index, real),
            sizes_are_possible(real),
            terminator_can_be_found(real),
        )
    }

    /// On any way round, a byte lies before this field in its own arm, or else before the next such field.
    const fn cycle_takes_a_byte(&self, arm: usize, index: usize, real: &Slot<'_>) -> Option<Message> {
        if !real.of.may_recur_at_once || self.extent_between(arm, 0, index).min > 0 {
            return None;
        }
        about(
            real.name,
            " can lead back to a recursive field without taking a byte, so reading might never end\n\
             help: put a tag, a length or another field that is always there before it",
            &[],
        )
    }

    const fn stand_in_was_right(&self, arm: usize, index: usize, real: &Slot<'_>) -> Option<Message> {
        let assumed = self.arms[arm].slots[index].extent();
        let is_delimited = real.extent().is_delimited && !real.is_stripped();
        let was_delimited = assumed.is_delimited && !self.arms[arm].slots[index].is_stripped();
        if was_delimited && !is_delimited {
            return about(
                real.name,
                " holds a type that takes all that is left\nhelp: say so with `rest`, or give it `bytes`",
                &[],
            );
        }
        if self.arms[arm].slots[index].takes_bytes() && !real.takes_bytes() {
            return about(
                real.name,
                " holds a type that may take no bytes\nhelp: give that type a field that is always there",
                &[],
            );
        }

        let claimed = self.extent();
        if claimed.is_delimited() && real.extent().may_be_cut {
            return about(
                real.name,
                " holds a type with `unpadded_end`, which needs a region around it\nhelp: give it `bytes`",
                &[],
            );
        }

        let is_worse =
            (claimed.is_canonical && !real.of.is_canonical) || (real.of.allocates && !claimed.allocates);
        if is_worse && !claimed.cycle.is_open() {
            return about(
                real.name,
                " holds another type that has the name of this one\n\
                 help: rename one of the two, or remove `recursive` if the field closes no cycle",
                &[],
            );
        }
        None
    }
}
