//! A whole type's slots: what they take together, and where those of fixed size lie.
//!
//! Nothing here panics on a plan that breaks the [rules](super::rules), so that a mistake gives one error.

use super::{Allowance, Extent, Flaw, Slot, Unit};
use crate::{Endian, Format};

/// A struct, as one arm, or an enum.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    /// That of the type, by which its cycles come back to it.
    pub name: &'a str,
    pub unit: Unit,
    pub stated: Option<Format>,
    /// Whether its byte order is chosen at run time.
    pub chooses_order: bool,
    /// How many constant bytes come before its tag.
    pub magic: usize,
    pub tagging: Tagging,
    /// Whether its tags are strings of bytes.
    pub is_tag_spelled: bool,
    /// Whether some variant has other tags than the one that is written.
    pub is_tag_lossy: bool,
    /// What `max_memory` says.
    pub memory: Option<Allowance>,
    pub arms: &'a [Row<'a>],
}

/// How the arms are told apart.
#[derive(Clone, Copy, Debug)]
pub enum Tagging {
    /// By how they begin, if there are several.
    None,
    /// By a tag of so many bits.
    Bits(usize),
}

/// The slots of a struct or of one variant, in order.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    pub name: &'a str,
    pub slots: &'a [Slot<'a>],
    /// How many slots the earlier arms have.
    pub slots_before: usize,
}

impl<'a> Row<'a> {
    /// The row that has `len` of a type's slots, from the slot `first` on.
    pub const fn new(name: &'a str, slots: &'a [Slot<'a>], first: usize, len: usize) -> Self {
        Self { name, slots: slots.split_at(first).1.split_at(len).0, slots_before: first }
    }
}

/// Neighbouring slots of fixed size, which pack as one integer.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) first: usize,
    pub(super) last: usize,
    /// The bits of the tag that come before the first.
    pub(super) lead: usize,
    /// The bits before the slot that was asked about.
    pub(super) before: usize,
    pub(super) bits: usize,
}

/// Where a slot of fixed size lies in its run.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The bytes of the run.
    pub run: usize,
    /// Whether the run starts with it.
    pub opens: bool,
    /// The bytes of the run that it is the first to touch.
    pub fresh: (usize, usize),
    /// Whether the run ends with it.
    pub closes: bool,
    /// The bytes that it touches.
    pub start: usize,
    pub len: usize,
    /// Its lowest bit in the integer of those bytes.
    pub shift: usize,
    pub bits: usize,
    pub format: Format,
}

impl Place {
    /// That of a slot which is a run by itself, or the start of one.
    pub const fn first(bits: usize, format: Format) -> Self {
        Self::in_run(Run { first: 0, last: 0, lead: 0, before: 0, bits }, 0, bits, format)
    }

    const fn in_run(run: Run, index: usize, bits: usize, format: Format) -> Self {
        let bytes = run.bits.div_ceil(8);
        let lowest = if format.is_msb_first() { 8 * bytes - run.before - bits } else { run.before };
        let len = if bits == 0 { 0 } else { (lowest % 8 + bits).div_ceil(8) };

        let from = run.before.div_ceil(8);
        let to = (run.before + bits).div_ceil(8);
        let fresh = if runs_backwards(format) { (bytes - to, bytes - from) } else { (from, to) };
        Self {
            run: bytes,
            opens: index == run.first,
            fresh,
            closes: index == run.last && run.bits % 8 == 0,
            start: if format.is_big_endian() { bytes - lowest / 8 - len } else { lowest / 8 },
            len,
            shift: if bits == 0 { 0 } else { lowest % 8 },
            bits,
            format,
        }
    }

    /// The end of the bytes that it touches.
    pub const fn end(&self) -> usize {
        self.start + self.len
    }

    /// Whether it is loaded and stored as one word, whatever its bytes held.
    pub const fn is_word(&self) -> bool {
        self.shift == 0 && self.bits % 8 == 0 && self.bits <= 64
    }
}

impl Plan<'_> {
    /// That of a type which does not derive `Wire`.
    pub const EMPTY: Self = Self {
        name: "",
        unit: Unit::Byte,
        stated: None,
        chooses_order: false,
        magic: 0,
        tagging: Tagging::None,
        is_tag_spelled: false,
        is_tag_lossy: false,
        memory: None,
        arms: &[],
    };

    /// Its format, where the one around it is big-endian or not.
    pub const fn format(&self, is_big: bool) -> Format {
        match self.stated {
            Some(format) => format,
            None => Format::of(if is_big { Endian::Big } else { Endian::Little }),
        }
    }

    /// That of its tag. A string of bytes is the same in each order that the type may be given.
    pub const fn tag_format(&self, is_big: bool) -> Format {
        self.format(is_big || self.is_tag_spelled)
    }

    /// Whether it states a format that [runs backwards](runs_backwards).
    pub(super) const fn is_backwards(&self) -> bool {
        matches!(self.stated, Some(format) if runs_backwards(format))
    }

    /// The bits of a tag that shares a byte with the arms' fields, or else zero.
    pub const fn joined_tag(&self) -> usize {
        let (Tagging::Bits(bits), Unit::Byte) = (self.tagging, self.unit) else { return 0 };
        let [Row { slots: slots @ [first, ..], .. }, ..] = self.arms else { return 0 };
        let leaves_room = first.packed_bits().is_some() && run(slots, 0, 0).bits % 8 != 0;
        if bits % 8 != 0 && leaves_room { bits } else { 0 }
    }

    pub(super) const fn run(&self, arm: usize, index: usize) -> Run {
        run(self.arms[arm].slots, index, self.joined_tag())
    }

    /// Where a slot lies, if its type is a `Rep`.
    pub const fn place(&self, arm: usize, index: usize, is_big: bool) -> Option<Place> {
        self.place_in(arm, index, is_big, self.arms[arm].slots[index].endian)
    }

    /// The same, given the slot's own byte order if it has one.
    pub const fn place_in(
        &self,
        arm: usize,
        index: usize,
        is_big: bool,
        slot_endian: Option<Endian>,
    ) -> Option<Place> {
        let slot = &self.arms[arm].slots[index];
        let Some(bits) = slot.of.bits else { return None };
        let place = Place::in_run(self.run(arm, index), index, bits, self.format(is_big));
        Some(match (slot.of.stated, slot_endian) {
            (Some(format), _) if place.shift == 0 && bits % 8 == 0 => Place { format, ..place },
            // The type's own code takes its format on from that of the run.
            (Some(_), _) => place,
            (None, Some(endian)) => Place { format: Format::of(endian), ..place },
            (None, None) => place,
        })
    }

    /// Whether a slot belongs to what its arm begins with: the first run, or else the first slot.
    pub const fn is_in_head(&self, arm: usize, index: usize) -> bool {
        self.arms[arm].slots[index].is_direct() && self.run(arm, index).first == 0
    }

    /// What the slots of an arm take, from `first` up to `end`.
    pub(crate) const fn extent_between(&self, arm: usize, first: usize, end: usize) -> Extent {
        self.extent_of(self.arms[arm].slots.split_at(end).0.split_at(first).1, 0)
    }

    /// The bytes of the slots after this one, if they always have the same size.
    pub(crate) const fn footer(&self, arm: usize, index: usize) -> Option<usize> {
        self.extent_between(arm, index + 1, self.arms[arm].slots.len()).exact()
    }

    /// What some slots take, with a tag of `tag_bits` that shares a byte with them.
    const fn extent_of(&self, mut slots: &[Slot<'_>], tag_bits: usize) -> Extent {
        let mut extent = whole_bytes(0);
        let mut packed_bits = tag_bits;
        while let [slot, rest @ ..] = slots {
            let mut next = slot.extent();
            next.cycle = next.cycle.within(self.name);
            next.may_recur_at_once &= packed_bits == 0;
            // The bytes of the runs are counted at the end, all together.
            if let Some(bits) = slot.packed_bits() {
                packed_bits = packed_bits.saturating_add(bits);
                next = next.sized(0, Some(0));
                next.inherits |= bits % 8 != 0;
            }
            extent = extent.then(next);
            slots = rest;
        }
        extent.then(whole_bytes(packed_bits.div_ceil(8)))
    }

    /// What any arm takes after a tag of its own bytes.
    const fn arms_extent(&self) -> Extent {
        let [first, others @ ..] = self.arms else { return whole_bytes(0) };
        let tag_bits = self.joined_tag();
        let mut extent = self.extent_of(first.slots, tag_bits);
        let mut others = others;
        while let [row, rest @ ..] = others {
            extent = extent.or(self.extent_of(row.slots, tag_bits));
            others = rest;
        }
        extent.lossy_if(self.is_tag_lossy)
    }

    /// What the type takes.
    pub const fn extent(&self) -> Extent {
        if let Unit::Bit = self.unit {
            return self.bit_extent(true);
        }
        let mut extent = whole_bytes(self.magic).then(self.arms_extent());
        if let (Tagging::Bits(bits), 0) = (self.tagging, self.joined_tag()) {
            let inherits = bits > 8 && !self.is_tag_spelled;
            extent = Extent { inherits, ..whole_bytes(bits.div_ceil(8)) }.then(extent);
            extent.flaw = if bits % 8 != 0 { Some(Flaw::TagNeedsField) } else { None };
        }
        self.in_own_format(extent)
    }

    /// What an enum takes where its tag is an earlier field.
    pub const fn untagged_extent(&self) -> Extent {
        if let Unit::Bit = self.unit {
            return self.bit_extent(false);
        }
        let flaw = match (self.joined_tag(), self.magic) {
            (1.., _) => Some(Flaw::TagIsJoined),
            (_, 1..) => Some(Flaw::TagHasMagic),
            _ => None,
        };
        self.in_own_format(Extent { flaw, ..self.arms_extent() })
    }

    pub(super) const fn in_own_format(&self, mut extent: Extent) -> Extent {
        if let Some(memory) = self.memory {
            extent.memory = memory;
        }
        if self.stated.is_some() || self.chooses_order || !extent.inherits {
            return extent.in_any_format();
        }
        let has_rivals = matches!(self.tagging, Tagging::None) && self.arms.len() > 1;
        Extent { awaits_proof: extent.awaits_proof || has_rivals, ..extent }
    }
}

/// Whether the fields of a run lie in its bytes from last to first.
const fn runs_backwards(format: Format) -> bool {
    format.is_big_endian() != format.is_msb_first()
}

const fn whole_bytes(bytes: usize) -> Extent {
    Extent::new(bytes, Some(bytes)).in_any_format()
}

/// The run that has the slot `index`. One that does not pack with its neighbours is alone in it.
const fn run(slots: &[Slot<'_>], index: usize, tag: usize) -> Run {
    let mut first = index;
    let mut last = index;
    let mut before = 0;
    let Some(mut after) = slots[index].packed_bits() else {
        let bits = if let Some(bits) = slots[index].of.bits { bits } else { 0 };
        return Run { first, last, lead: 0, before, bits };
    };
    while first > 0 {
        let Some(bits) = slots[first - 1].packed_bits() else { break };
        first -= 1;
        before += bits;
    }
    while last + 1 < slots.len() {
        let Some(bits) = slots[last + 1].packed_bits() else { break };
        last += 1;
        after += bits;
    }
    let lead = if first == 0 { tag } else { 0 };
    Run { first, last, lead, before: lead + before, bits: lead + before + after }
}
