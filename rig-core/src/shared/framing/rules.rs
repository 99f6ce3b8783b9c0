//! The checker's rules that depend on the extents of the fields' types.

use super::file_rules::{fill_can_be_told_apart, magic_has_bytes};
use super::{Ending, Plan, Size, Slot, Unit, Whole};
use crate::shared::arith::Message;
use crate::shared::own_order;
use crate::{Endian, Format};

/// The result of the first of some rules that is broken.
macro_rules! first_of {
    ($($rule:expr),+ $(,)?) => {{
        $(if let Some(message) = $rule { return Some(message); })+
        None
    }};
}
pub(super) use first_of;

pub(super) const fn about(name: &str, fact: &str, numbers: &[u128]) -> Option<Message> {
    Some(Message::quoted(name).and(Message::new(fact, numbers).as_str()))
}

impl Plan<'_> {
    /// What is wrong with a slot, if anything is.
    pub const fn misfit(&self, arm: usize, index: usize) -> Option<Message> {
        let slot = &self.arms[arm].slots[index];
        if let Some(flaw) = slot.of.flaw {
            return about(slot.name, flaw.text(), &[]);
        }
        if let Unit::Bit = self.unit {
            return self.bit_misfit(arm, index);
        }
        first_of!(
            self.run_is_whole_bytes(arm, index),
            self.own_order_has_own_bytes(arm, index),
            self.format_can_be_inherited(slot),
            self.rest_comes_last(arm, index),
            self.checksum_covers_bytes(arm, index),
            self.order_can_be_read_first(arm, index),
            magic_has_bytes(slot),
            self.magic_comes_first(arm, index),
            option_is_spelled_out(slot),
            fill_can_be_told_apart(slot),
            sizes_are_possible(slot),
            terminator_can_be_found(slot),
            index_can_be_solved(slot),
        )
    }

    /// What is wrong with an arm's tag, if anything is.
    pub const fn tag_misfit(&self, arm: usize) -> Option<Message> {
        let row = &self.arms[arm];
        let bits = self.joined_tag();
        if bits == 0 {
            None
        } else if self.is_backwards() && arm == 0 {
            about(
                row.name,
                " shares a byte with its tag, which this `order` would put after the fields\n\
                 help: remove `order`, or make the tag whole bytes",
                &[],
            )
        } else if row.slots.is_empty() || row.slots[0].packed_bits().is_none() {
            about(
                row.name,
                " has a tag of {} bits, and nothing to fill the rest of that byte\n\
                 help: begin it with a field of {} bits, such as a `Const`",
                &[bits as u128, 8 - bits as u128 % 8],
            )
        } else {
            None
        }
    }

    const fn run_is_whole_bytes(&self, arm: usize, index: usize) -> Option<Message> {
        let slots = self.arms[arm].slots;
        let run = self.run(arm, index);
        if index != run.last || run.bits % 8 == 0 {
            return None;
        }
        let numbers = [run.bits as u128, 8 - run.bits as u128 % 8];
        if slots[index].packed_bits().is_none() {
            return about(
                slots[index].name,
                " takes {} bits, but with these attributes it must be whole bytes\nhelp: widen its type by {} bits",
                &numbers,
            );
        }

        let has_tag = run.lead > 0;
        let has_several = run.first < run.last;
        let mut message = Message::new(if has_tag { "the tag and " } else { "" }, &[]);
        if has_several {
            message = message.and("the fields from `").and(slots[run.first].name).and("` to ");
        }
        message = message.and("`").and(slots[index].name);
        message = message.and(if has_tag || has_several { "` take " } else { "` takes " });
        let rest = "{} bits, but neighbouring fields of fixed size must fill whole bytes\n\
            note: a `bool` takes 1 bit, or a byte if it is `opaque`, and an `Option` without `when` or \
            `rest` has a tag of 1 bit\n\
            help: put `pad_before = {}` or `pad_after` where the spare bits are, or change a field's width";
        Some(message.and(Message::new(rest, &numbers).as_str()))
    }

    const fn own_order_has_own_bytes(&self, arm: usize, index: usize) -> Option<Message> {
        let slot = &self.arms[arm].slots[index];
        let Some(bits) = slot.of.bits else { return None };
        let has_own_order = slot.of.keeps_bytes || slot.endian.is_some();
        if !has_own_order || self.is_like_the_run(slot) {
            return None;
        }
        let offset = self.run(arm, index).before;
        if own_order::fits(bits, offset) { None } else { Some(own_order::unaligned(slot.name, bits, offset)) }
    }

    /// Whether all of a slot is known to have the byte order that the type states.
    pub(super) const fn is_like_the_run(&self, slot: &Slot<'_>) -> bool {
        let Some(format) = self.stated else { return false };
        let endian = match (slot.of.stated, slot.endian) {
            (Some(Format { endian, .. }), None) => endian,
            (None, Some(endian)) if !slot.of.keeps_bytes => endian,
            _ => return false,
        };
        format.is_big_endian() == matches!(endian, Endian::Big)
    }

    /// A type is compiled for the two usual formats alone, or each `List` would need four readers.
    const fn format_can_be_inherited(&self, slot: &Slot<'_>) -> Option<Message> {
        if !self.is_backwards() || slot.of.bits.is_some() || !slot.inherits() {
            return None;
        }
        about(
            slot.name,
            " varies in size, so it cannot inherit an `order` that goes against the byte order\n\
             help: put `endian` on the field, or state the format on its type",
            &[],
        )
    }

    pub(super) const fn rest_comes_last(&self, arm: usize, index: usize) -> Option<Message> {
        let slot = &self.arms[arm].slots[index];
        if slot.align.is_some() && slot.region.is_none() && !slot.content().is_delimited {
            return about(
                slot.name,
                " takes all that is left, so `align` could not tell its zeros from data\n\
                 help: give it `bytes`, `count` or `until`",
                &[],
            );
        }
        if slot.extent().is_delimited {
            return None;
        }

        if slot.takes_rest && self.footer(arm, index).is_some() {
            return self.footer_is_not_searched(arm, index);
        }

        let (_, mut later) = self.arms[arm].slots.split_at(index + 1);
        while let [next, rest @ ..] = later {
            if !matches!(next.extent().max, Some(0)) {
                let fact = Message::quoted(slot.name).and(" takes all that is left, but `").and(next.name);
                let help = "\nhelp: move it to the end, \
                    or say where it ends with `bytes`, `count` or `until`\n\
                    note: a field with `rest` may be followed by fields that always have the same size";
                return Some(fact.and("` comes after it").and(help));
            }
            later = rest;
        }
        None
    }

    const fn checksum_covers_bytes(&self, arm: usize, index: usize) -> Option<Message> {
        let slot = &self.arms[arm].slots[index];
        let Some((first, last)) = slot.covers else { return None };
        let is_inside = first <= index && index <= last;
        if slot.of.exact().is_none() {
            about(
                slot.name,
                " is a checksum, so it needs a fixed size\nhelp: use an integer or an array of bytes",
                &[],
            )
        } else if !self.is_boundary(arm, first, false) || !self.is_boundary(arm, last, true) {
            about(
                slot.name,
                " is a checksum of fields that do not begin and end on byte boundaries\n\
                 help: extend the range to whole bytes",
                &[],
            )
        } else if is_inside && !(self.is_boundary(arm, index, false) && self.is_boundary(arm, index, true)) {
            about(
                slot.name,
                " is a checksum inside its own range, so it must have its bytes to itself\n\
                 help: make it whole bytes on a byte boundary",
                &[],
            )
        } else {
            None
        }
    }

    /// Whether the start or the end of a slot parts the bytes before it from those after it.
    pub(super) const fn is_boundary(&self, arm: usize, index: usize, is_end: bool) -> bool {
        let Some(bits) = self.arms[arm].slots[index].packed_bits() else { return true };
        let run = self.run(arm, index);
        let is_in_order = !self.is_backwards() || run.first == run.last;
        let bit = if is_end { run.before + bits } else { run.before };
        is_in_order && bit % 8 == 0
    }
}

/// The derive knows an `Option` by its name.
const fn option_is_spelled_out(slot: &Slot<'_>) -> Option<Message> {
    if !slot.takes_rest || slot.is_optional || !slot.of.is_option {
        return None;
    }
    about(
        slot.name,
        " is an `Option` by another name, which could be absent at the end or have a tag\n\
         help: for the first, write its type as `Option<..>`; for the second, remove `rest`",
        &[],
    )
}

pub(super) const fn sizes_are_possible(slot: &Slot<'_>) -> Option<Message> {
    let content = slot.content();
    let is_count_impossible = matches!(slot.ending, Some((Ending::Count(count), _)) if count.is_impossible());
    if is_count_impossible || matches!(slot.region, Some(region) if region.is_impossible()) {
        return about(
            slot.name,
            " has a constant size that is negative or too large\nhelp: correct the expression",
            &[],
        );
    }
    if matches!(slot.align, Some(align @ Size::Is(_)) if !matches!(align.known(), Some(1..))) {
        return about(
            slot.name,
            " has an alignment that no field can have\nhelp: write 1 or more, or remove `align`",
            &[],
        );
    }

    let Some(region) = slot.region else { return None };
    match (region.known(), content.max) {
        (Some(size), _) if size < content.min => about(
            slot.name,
            " takes at least {} bytes, but `bytes` gives it {}\nhelp: change one of the two",
            &[content.min as u128, size as u128],
        ),
        (Some(size), Some(max)) if size > max && slot.fill.is_none() => about(
            slot.name,
            " takes at most {} bytes, but `bytes` gives it {} to use up\n\
             help: change one of the two, or add `fill = 0u8` for zeros after it",
            &[max as u128, size as u128],
        ),
        _ => None,
    }
}

pub(super) const fn terminator_can_be_found(slot: &Slot<'_>) -> Option<Message> {
    let Some((Ending::Terminator { bits, .. }, element)) = slot.ending else { return None };
    if bits == 0 || bits % 8 != 0 {
        about(
            slot.name,
            " ends at a constant of {} bits\nhelp: use a constant of one or more whole bytes",
            &[bits as u128],
        )
    } else if bits / 8 > element.min && element.exact().is_none() && !slot.is_recursive {
        let fact = " ends at a constant of {} bytes, but an element may be as short as {}\n\
            help: use a shorter constant, or make it a field and name that in `until`";
        about(slot.name, fact, &[bits as u128 / 8, element.min as u128])
    } else {
        None
    }
}

pub(super) const fn index_can_be_solved(slot: &Slot<'_>) -> Option<Message> {
    if slot.is_flag && !matches!(slot.of.bits, Some(1)) {
        about(
            slot.name,
            " says whether an `Option` is there, but has more values than two\n\
             help: make it an `Implied<bool>`, or a plain field",
            &[],
        )
    } else if matches!(slot.coefficient, Some(None | Some(Whole::ZERO))) {
        about(
            slot.name,
            " is multiplied by zero or by too much, so it cannot be worked out from its data\n\
             help: correct the expression",
            &[],
        )
    } else {
        None
    }
}
