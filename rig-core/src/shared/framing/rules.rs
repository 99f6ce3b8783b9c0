//! The checker's rules that depend on the extents of the fields' types.

use super::{Ending, Plan, Slot, Tagging, Whole};
use crate::shared::arith::Message;
use crate::{Endian, Format};

/// The result of the first of some rules that is broken.
macro_rules! first_of {
    ($($rule:expr),+ $(,)?) => {{
        $(if let Some(message) = $rule { return Some(message); })+
        None
    }};
}

const fn about(name: &str, fact: &str, numbers: &[u128]) -> Option<Message> {
    Some(Message::new("`", &[]).and(name).and("`").and(Message::new(fact, numbers).as_str()))
}

impl Plan<'_> {
    /// What is wrong with a slot, if anything is.
    pub const fn misfit(&self, arm: usize, index: usize) -> Option<Message> {
        let slot = &self.arms[arm].slots[index];
        if let Some(flaw) = slot.of.flaw {
            return about(slot.name, flaw.text(), &[]);
        }
        first_of!(
            self.run_is_whole_bytes(arm, index),
            self.own_order_has_own_bytes(arm, index),
            self.format_can_be_inherited(slot),
            self.rest_comes_last(arm, index),
            self.checksum_covers_bytes(arm, index),
            option_is_spelled_out(slot),
            sizes_are_possible(slot),
            terminator_can_be_found(slot),
            index_can_be_solved(slot),
        )
    }

    /// What is wrong with an arm's tag, if anything is.
    pub const fn tag_misfit(&self, arm: usize) -> Option<Message> {
        let own = &self.arms[arm];
        let bits = self.joined_tag();
        if bits == 0 || !matches!(self.tagging, Tagging::Bits(_)) {
            None
        } else if self.is_backwards() && arm == 0 {
            about(
                own.name,
                " shares a byte with its tag, which this `order` would put after the fields\nhelp: remove `order`, or make the tag whole bytes",
                &[],
            )
        } else if own.slots.is_empty() || own.slots[0].packed_bits().is_none() {
            about(
                own.name,
                " has a tag of {} bits, and nothing to fill the rest of that byte\nhelp: begin it with a field of {} bits, such as a `Const`",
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
        let mut message = Message::new(if run.lead > 0 { "the tag and " } else { "" }, &[]);
        if run.first < run.last {
            message = message.and("the fields from `").and(slots[run.first].name).and("` to ");
        }
        let verb = if run.lead > 0 || run.first < run.last { "` take " } else { "` takes " };
        let rest = "{} bits, but neighbouring fields of fixed size must fill whole bytes\nnote: a `bool` takes 1 bit, or a byte if it is `opaque`, and an `Option` without `when` or `rest` has a tag of 1 bit\nhelp: put `pad_before = {}` or `pad_after` where the spare bits are, or change a field's width";
        Some(message.and("`").and(slots[index].name).and(verb).and(Message::new(rest, &numbers).as_str()))
    }

    const fn own_order_has_own_bytes(&self, arm: usize, index: usize) -> Option<Message> {
        let slot = &self.arms[arm].slots[index];
        let run = self.run(arm, index);
        let Some(bits) = slot.of.bits else { return None };
        let is_like_the_run = match (self.stated, slot.of.stated, slot.endian) {
            (Some(run), Some(Format { endian, .. }), None) | (Some(run), None, Some(endian)) => {
                run.is_big_endian() == matches!(endian, Endian::Big)
                    && (slot.of.stated.is_some() || !slot.of.keeps_bytes)
            }
            _ => false,
        };
        if !(slot.of.keeps_bytes || slot.endian.is_some())
            || is_like_the_run
            || (run.before % 8 == 0 && bits % 8 == 0)
        {
            return None;
        }
        let fact = " has a byte order of its own, but takes {} bits from bit {} of a byte\nhelp: store it as a number with `word`, make it whole bytes on a byte boundary, or remove `endian` and `order` from it";
        about(slot.name, fact, &[bits as u128, run.before as u128 % 8])
    }

    /// A type is compiled for the two usual formats alone, or each `List` would need four readers.
    const fn format_can_be_inherited(&self, slot: &Slot<'_>) -> Option<Message> {
        if !self.is_backwards() || slot.of.bits.is_some() || !slot.inherits() {
            return None;
        }
        about(
            slot.name,
            " varies in size, so it cannot inherit an `order` that goes against the byte order\nhelp: put `endian` on the field, or state the format on its type",
            &[],
        )
    }

    const fn rest_comes_last(&self, arm: usize, index: usize) -> Option<Message> {
        let slot = &self.arms[arm].slots[index];
        let mut later = self.arms[arm].slots.split_at(index + 1).1;
        if slot.align.is_some() && slot.region.is_none() && !slot.content().is_delimited {
            return about(
                slot.name,
                " takes all that is left, so `align` could not tell its zeros from data\nhelp: give it `bytes`, `count` or `until`",
                &[],
            );
        }
        while let ([next, rest @ ..], false) = (later, slot.extent().is_delimited) {
            if !matches!(next.extent().max, Some(0)) {
                let message = Message::new("`", &[]).and(slot.name).and("` takes all that is left, but `");
                return Some(message.and(next.name).and("` comes after it\nhelp: move it to the end, or say where it ends with `bytes`, `count` or `until`"));
            }
            later = rest;
        }
        None
    }

    const fn checksum_covers_bytes(&self, arm: usize, index: usize) -> Option<Message> {
        let slot = &self.arms[arm].slots[index];
        let Some((first, last)) = slot.covers else { return None };
        let is_inside = first <= index && index <= last;
        if slot.of.bits.is_none() {
            about(
                slot.name,
                " is a checksum, so it needs a fixed size\nhelp: use an integer or an array of bytes",
                &[],
            )
        } else if !self.is_boundary(arm, first, false) || !self.is_boundary(arm, last, true) {
            about(
                slot.name,
                " is a checksum of fields that do not begin and end on byte boundaries\nhelp: extend the range to whole bytes",
                &[],
            )
        } else if is_inside && !(self.is_boundary(arm, index, false) && self.is_boundary(arm, index, true)) {
            about(
                slot.name,
                " is a checksum inside its own range, so it must have its bytes to itself\nhelp: make it whole bytes on a byte boundary",
                &[],
            )
        } else {
            None
        }
    }

    /// Whether the start or the end of a slot parts the bytes before it from those after it.
    const fn is_boundary(&self, arm: usize, index: usize, is_end: bool) -> bool {
        let (Some(bits), run) = (self.arms[arm].slots[index].packed_bits(), self.run(arm, index)) else {
            return true;
        };
        let is_in_order = !self.is_backwards() || run.first == run.last;
        is_in_order && (run.before + if is_end { bits } else { 0 }) % 8 == 0
    }
}

/// The derive knows an `Option` by its name.
const fn option_is_spelled_out(slot: &Slot<'_>) -> Option<Message> {
    if !slot.takes_rest || slot.is_optional || !slot.of.is_option {
        return None;
    }
    about(
        slot.name,
        " is an `Option` by another name, which could be absent at the end or have a tag\nhelp: for the first, write its type as `Option<..>`; for the second, remove `rest`",
        &[],
    )
}

const fn sizes_are_possible(slot: &Slot<'_>) -> Option<Message> {
    let content = slot.content();
    let is_count_impossible = matches!(slot.ending, Some((Ending::Count(count), _)) if count.is_impossible());
    if is_count_impossible || matches!(slot.region, Some(region) if region.is_impossible()) {
        return about(
            slot.name,
            " has a constant size that is negative or too large\nhelp: correct the expression",
            &[],
        );
    }
    if matches!(slot.align, Some(0)) {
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
        (Some(size), Some(max)) if size > max => about(
            slot.name,
            " takes at most {} bytes, but `bytes` gives it {} to use up\nhelp: change one of the two, or use `align` for zeros after it",
            &[max as u128, size as u128],
        ),
        _ => None,
    }
}

const fn terminator_can_be_found(slot: &Slot<'_>) -> Option<Message> {
    let Some((Ending::Terminator { bits, .. }, element)) = slot.ending else { return None };
    if bits == 0 || bits % 8 != 0 {
        about(
            slot.name,
            " ends at a constant of {} bits\nhelp: use a constant of one or more whole bytes",
            &[bits as u128],
        )
    } else if bits / 8 > element.min && element.exact().is_none() {
        let fact = " ends at a constant of {} bytes, but an element may be as short as {}\nhelp: use a shorter constant, or make it a field and name that in `until`";
        about(slot.name, fact, &[bits as u128 / 8, element.min as u128])
    } else {
        None
    }
}

const fn index_can_be_solved(slot: &Slot<'_>) -> Option<Message> {
    if slot.is_flag && !matches!(slot.of.bits, Some(1)) {
        about(
            slot.name,
            " says whether an `Option` is there, but has more values than two\nhelp: make it an `Implied<bool>`, or a plain field",
            &[],
        )
    } else if matches!(slot.coefficient, Some(None | Some(Whole::ZERO))) {
        about(
            slot.name,
            " is multiplied by zero or by too much, so it cannot be worked out from its data\nhelp: correct the expression",
            &[],
        )
    } else {
        None
    }
}
