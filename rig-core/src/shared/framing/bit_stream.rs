//! The plan of a bit stream, in which every extent counts bits and no field waits for a byte boundary.

use super::file_rules::magic_has_bytes;
use super::rules::{about, first_of, index_can_be_solved, sizes_are_possible};
use super::{Ending, Extent, Flaw, Plan, Size, Slot, Tagging};
use crate::Format;
use crate::shared::arith::Message;

/// What the extents in a [`Plan`] count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::exhaustive_enums, reason = "whatever walks a plan must handle a new unit")]
pub enum Unit {
    /// Bytes.
    Byte,
    /// Bits, under `bit_stream`.
    Bit,
}

/// The widest constant that can end a sequence.
const LONGEST_TERMINATOR: usize = 128;

impl Extent {
    /// The same in a bit stream, where a `Rep` takes its bits and no more.
    #[doc(hidden)]
    pub const fn in_bits(self) -> Self {
        match self.bits {
            Some(bits) => Self { min: bits, max: Some(bits), ..self },
            None => self,
        }
    }

    /// That of a bit stream which is padded to whole bytes.
    #[doc(hidden)]
    pub const fn in_whole_bytes(self) -> Self {
        let max = if let Some(max) = self.max { Some(max.div_ceil(8)) } else { None };
        let padded = self.sized(self.min.div_ceil(8), max);
        Self {
            is_delimited: self.is_delimited,
            memory: self.memory,
            flaw: self.flaw,
            may_move: false,
            ..padded
        }
    }

    /// That of a field which a conversion stores as this, given the extent that it would have among bytes.
    #[doc(hidden)]
    pub const fn converted(self, in_bytes: Self) -> Self {
        match self.bits {
            Some(bits) => Self { bits: Some(bits), ..in_bytes }.in_bits(),
            None => self.lossy_if(!in_bytes.is_canonical),
        }
    }

    /// That of `count` of these in a bit stream, or of any number.
    #[doc(hidden)]
    pub const fn repeated_in_bits(self, count: Option<usize>) -> Self {
        let element = Self { bits: None, ..self };
        let all = if let Some(count) = count { element.times(count) } else { element.repeated() };
        Self { stated: self.stream_format(), ..all }
    }

    /// The format of a bit stream that states one.
    pub(crate) const fn stream_format(&self) -> Option<Format> {
        if self.bits.is_none() { self.stated } else { None }
    }

    /// That of a number which `bits` gives this width.
    const fn narrowed(self, width: Size) -> Self {
        match width.known() {
            Some(bits) => self.sized(bits, Some(bits)),
            None => self.sized(0, self.max),
        }
    }
}

impl Slot<'_> {
    /// The extent of its elements, or else of its type.
    const fn item(&self) -> Extent {
        if let Some((_, element)) = self.ending { element } else { self.of }
    }

    /// The bits that it takes in all.
    const fn bit_extent(&self) -> Extent {
        let mut item = self.item().in_bits();
        if let Some(width) = self.width {
            item = item.narrowed(width);
        }

        let slot = match self.ending {
            Some((ending, _)) => Self { ending: Some((ending, item)), ..*self },
            None => Self { of: item, ..*self },
        };
        let mut extent = slot.extent();
        if let (Some((Ending::Terminator { bits, .. }, _)), false) = (self.ending, self.is_optional) {
            extent.min = bits;
        }
        extent
    }
}

impl Plan<'_> {
    /// The bits that the type takes, with its tag or without.
    pub(super) const fn bit_extent(&self, with_tag: bool) -> Extent {
        let mut extent = self.arm_in_bits(0);
        let mut arm = 1;
        while arm < self.arms.len() {
            extent = extent.or(self.arm_in_bits(arm));
            arm += 1;
        }

        if let (Tagging::Bits(tag), true) = (self.tagging, with_tag) {
            let bits = 8 * self.magic + tag;
            extent = Extent::new(bits, Some(bits)).then(extent);
        }
        let flaw = if self.magic > 0 && !with_tag { Some(Flaw::TagHasMagic) } else { None };
        Extent { stated: self.stated, flaw, ..self.in_own_format(extent.lossy_if(self.is_tag_lossy)) }
    }

    const fn arm_in_bits(&self, arm: usize) -> Extent {
        let mut extent = Extent::new(0, Some(0));
        let mut slots = if arm < self.arms.len() { self.arms[arm].slots } else { &[] };
        while let [slot, rest @ ..] = slots {
            extent = extent.then(slot.bit_extent());
            slots = rest;
        }
        extent
    }

    /// The bits from the start of its run to a slot.
    pub const fn bits_before(&self, arm: usize, index: usize) -> usize {
        self.run(arm, index).before
    }

    /// What is wrong with a slot of a bit stream, if anything is.
    pub(super) const fn bit_misfit(&self, arm: usize, index: usize) -> Option<Message> {
        let slot = &self.arms[arm].slots[index];
        first_of!(
            self.stream_has_one_order(slot),
            self.own_order_is_whole_bytes(slot),
            self.rest_comes_last(arm, index),
            magic_has_bytes(slot),
            width_is_possible(slot),
            sizes_are_possible(slot),
            end_can_be_found(slot),
            index_can_be_solved(slot),
        )
    }

    /// Two orders would take the bits of one byte from both of its ends.
    const fn stream_has_one_order(&self, slot: &Slot<'_>) -> Option<Message> {
        let Some(inner) = slot.of.stream_format() else { return None };
        let fact = match (self.stated, inner.is_big_endian()) {
            (Some(outer), is_big) if outer.is_big_endian() == is_big => return None,
            (Some(_), _) => {
                " is a bit stream in the other order, but the bits of a byte are read from one end\n\
                 help: give both types the same `endian`, or remove it from the inner one"
            }
            (None, true) => {
                " is a big-endian bit stream, but this one may be read in either order\n\
                 help: state `endian = big` on this type too"
            }
            (None, false) => {
                " is a little-endian bit stream, but this one may be read in either order\n\
                 help: state `endian = little` on this type too"
            }
        };
        about(slot.name, fact, &[])
    }

    const fn own_order_is_whole_bytes(&self, slot: &Slot<'_>) -> Option<Message> {
        let item = slot.item();
        let Some(bits) = item.bits else { return None };
        // The proof that an element is not the end places it by its own format.
        let is_proved_apart = matches!(slot.ending, Some((Ending::Next, _))) && item.stated.is_some();
        let has_own_order = item.keeps_bytes || is_proved_apart;
        if !has_own_order || bits % 8 == 0 || self.is_like_the_run(&Slot { of: item, ..*slot }) {
            return None;
        }
        about(
            slot.name,
            " has a byte order of its own, but its {} bits are not whole bytes\n\
             help: put `word` on its type to store it as a number, or remove `endian` and `order` from it",
            &[bits as u128],
        )
    }
}

const fn width_is_possible(slot: &Slot<'_>) -> Option<Message> {
    let Some(width) = slot.width else { return None };
    let Some(most) = slot.item().bits else {
        return about(
            slot.name,
            " varies in size, so `bits` cannot give it a width\n\
             help: make it an integer or a `Vec` of integers, or remove `bits`",
            &[],
        );
    };
    match width.known() {
        None if width.is_impossible() => about(
            slot.name,
            " has a constant width that is negative or too large\nhelp: correct the expression",
            &[],
        ),
        Some(bits) if bits > most => about(
            slot.name,
            " is given {} bits, but its type holds {}\nhelp: use a wider integer",
            &[bits as u128, most as u128],
        ),
        Some(0) if slot.ending.is_some() => about(
            slot.name,
            " has elements of no bits, so no input can say how many there are\nhelp: write 1 or more",
            &[],
        ),
        _ => None,
    }
}

const fn end_can_be_found(slot: &Slot<'_>) -> Option<Message> {
    match slot.ending {
        Some((Ending::Terminator { bits, .. }, _)) if bits == 0 || bits > LONGEST_TERMINATOR => about(
            slot.name,
            " ends at a constant of {} bits\nhelp: use a constant of 1 to {} bits",
            &[bits as u128, LONGEST_TERMINATOR as u128],
        ),
        _ => None,
    }
}
