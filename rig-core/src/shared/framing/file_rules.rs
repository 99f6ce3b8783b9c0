//! The rules on footers, chosen byte orders, magic bytes and fills.

use super::rules::about;
use super::{Ending, Plan, Slot};
use crate::shared::arith::Message;

impl Plan<'_> {
    /// A sequence that runs up to an absent field would take the footer for its elements.
    pub(super) const fn footer_is_not_searched(&self, arm: usize, index: usize) -> Option<Message> {
        let slots = self.arms[arm].slots;
        let is_sought = index > 0 && matches!(slots[index - 1].ending, Some((Ending::Next, _)));
        if !is_sought || matches!(self.footer(arm, index), Some(0)) {
            return None;
        }
        about(
            slots[index].name,
            " ends the sequence before it, so no footer can follow its `rest`\n\
             help: move both fields into a struct, and put `rest` on the struct's field",
            &[],
        )
    }

    pub(super) const fn order_can_be_read_first(&self, arm: usize, index: usize) -> Option<Message> {
        let slot = &self.arms[arm].slots[index];
        if !slot.chooses_order {
            None
        } else if self.extent_between(arm, 0, index).exact().is_none() {
            about(
                slot.name,
                " chooses the byte order of the whole type, but what lies before it varies in size\n\
                 help: put `endian` on each later field in place of the type",
                &[],
            )
        } else if !self.is_boundary(arm, index, false) || !self.is_boundary(arm, index, true) {
            about(
                slot.name,
                " chooses the byte order, which also decides where a field of a few bits lies\n\
                 help: move the fields of its byte into a type that states `endian`, \
                 and name a member of that",
                &[],
            )
        } else if slot.inherits() {
            about(
                slot.name,
                " chooses the byte order, so it cannot be read in the order that it chooses\n\
                 help: put `endian = big` or `endian = little` on the field",
                &[],
            )
        } else {
            None
        }
    }

    pub(super) const fn magic_comes_first(&self, arm: usize, index: usize) -> Option<Message> {
        let slot = &self.arms[arm].slots[index];
        if !slot.is_magic {
            None
        } else if self.is_backwards() {
            about(
                slot.name,
                " comes first, but this `order` puts the first of some fields last\n\
                 help: remove `order`, or move the other fields into a type of their own",
                &[],
            )
        } else if !self.is_boundary(arm, index, false) {
            about(
                slot.name,
                " would begin {} bits into a byte\nhelp: fill that byte with `pad_after` on the field before",
                &[self.run(arm, index).before as u128 % 8],
            )
        } else {
            None
        }
    }
}

pub(super) const fn magic_has_bytes(slot: &Slot<'_>) -> Option<Message> {
    let is_empty = slot.is_magic && matches!(slot.of.bits, Some(0));
    if is_empty { about(slot.name, " has no bytes\nhelp: remove it", &[]) } else { None }
}

pub(super) const fn fill_can_be_told_apart(slot: &Slot<'_>) -> Option<Message> {
    let Some(fill) = slot.fill else { return None };
    let bits = if let Some(bits) = fill.bits { bits } else { 0 };
    if bits == 0 || bits % 8 != 0 {
        return about(
            slot.name,
            " is filled with a constant of {} bits\nhelp: use a constant of one or more whole bytes",
            &[bits as u128],
        );
    }
    match slot.of.stride {
        _ if !slot.is_stripped() => None,
        Some(stride) if stride % fill.min == 0 => None,
        Some(stride) => about(
            slot.name,
            " has elements of {} bytes, which a fill of {} does not divide\nhelp: use a shorter constant",
            &[stride as u128, fill.min as u128],
        ),
        None => about(
            slot.name,
            " takes all that is left and has no elements of one size, so its fill could be data\n\
             help: say where it ends with `until` or `count`",
            &[],
        ),
    }
}
