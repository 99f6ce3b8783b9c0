//! Proves that no bytes begin two variants, or both an element and what ends its sequence.

use super::{Derived, Kind, WireLayout};
use crate::runtime::layout::facts::{Head, Witness};
use crate::shared::arith::Message;
use crate::shared::format::{Endian, Format};
use crate::shared::framing::{Ending, Place};

/// A type in a byte order, or one of its arms. It has one head, or one for each arm that it may begin with.
#[derive(Clone, Copy)]
struct Subject {
    of: &'static WireLayout,
    is_big: bool,
    arm: Option<usize>,
}

/// What a subject begins with.
#[allow(clippy::large_enum_variant)]
enum Opening {
    Head(Head),
    Nested(Subject),
    /// One of so many arms.
    Arms(usize),
}

impl Derived {
    const fn nested(&self, arm: usize, index: usize, is_big: bool) -> Subject {
        let is_big = match self.plan.arms[arm].slots[index].endian {
            Some(endian) => matches!(endian, Endian::Big),
            None => self.plan.format(is_big).is_big_endian(),
        };
        Subject { of: self.detail(arm, index).of, is_big, arm: None }
    }

    /// Adds a slot to a head, if it is a `Rep`.
    const fn add(&self, head: &mut Head, arm: usize, index: usize, is_big: bool) -> bool {
        let (Some(place), Kind::Fixed(layout)) =
            (self.plan.place(arm, index, is_big), self.detail(arm, index).of.kind)
        else {
            return false;
        };
        head.add(layout, &place);
        true
    }

    /// What one slot begins with, where its run starts.
    const fn opening_of(&self, arm: usize, index: usize, is_big: bool) -> Opening {
        let mut head = Head::ANY;
        if self.add(&mut head, arm, index, is_big) {
            Opening::Head(head)
        } else {
            Opening::Nested(self.nested(arm, index, is_big))
        }
    }

    const fn opening(&self, arm: usize, is_big: bool) -> Opening {
        let mut head = Head::ANY;
        let mut index = 0;
        while index < self.plan.arms[arm].slots.len() && self.plan.is_in_head(arm, index) {
            if !self.add(&mut head, arm, index, is_big) {
                return Opening::Nested(self.nested(arm, index, is_big));
            }
            index += 1;
        }
        Opening::Head(head)
    }
}

impl Subject {
    const fn opening(&self) -> Opening {
        let mut head = Head::ANY;
        let format = Format::of(if self.is_big { Endian::Big } else { Endian::Little });
        match (self.of.kind, self.arm) {
            (Kind::Fixed(layout), _) => head.add(
                layout,
                &Place::first(layout.bits, if let Some(own) = layout.stated { own } else { format }),
            ),
            (Kind::Derived(Derived { plan, tag: Some(tag), .. }), _) => {
                head.add(tag, &Place::first(tag.bits, plan.format(self.is_big)))
            }
            (Kind::Derived(derived), Some(arm)) => return derived.opening(arm, self.is_big),
            (Kind::Derived(derived), None) => return Opening::Arms(derived.plan.arms.len()),
            _ => {}
        }
        Opening::Head(head)
    }

    /// Bytes that begin both this and `other`, which is taken apart once this is a head.
    const fn meets(self, other: &Opening) -> Option<Witness> {
        match (self.opening(), other) {
            (Opening::Nested(nested), _) => nested.meets(other),
            (Opening::Arms(mut arm), _) => {
                while arm > 0 {
                    arm -= 1;
                    if let Some(witness) = (Self { arm: Some(arm), ..self }).meets(other) {
                        return Some(witness);
                    }
                }
                None
            }
            (Opening::Head(own), Opening::Head(other)) => own.meets(other),
            (own, Opening::Nested(other)) => other.meets(&own),
            (_, Opening::Arms(_)) => None,
        }
    }
}

impl Derived {
    /// Bytes that begin both an arm and an earlier one.
    const fn rival(&self, of: &'static WireLayout, arm: usize, is_big: bool) -> Option<Message> {
        let own = Opening::Nested(Subject { of, is_big, arm: Some(arm) });
        let mut earlier = 0;
        while earlier < arm && self.tag.is_none() {
            if let Some(witness) = (Subject { of, is_big, arm: Some(earlier) }).meets(&own) {
                let message =
                    Message::new("variants `", &[]).and(self.plan.arms[earlier].name).and("` and `");
                let message = witness
                    .after(message.and(self.plan.arms[arm].name).and("` overlap: both can begin with "));
                return Some(message.and(
                    "\nhelp: begin each with a `Const` or a `Ranged` of its own, within the first 16 bytes",
                ));
            }
            earlier += 1;
        }
        None
    }

    /// Bytes that begin both an element of a slot and the next slot.
    const fn false_end(&self, arm: usize, index: usize, is_big: bool) -> Option<Message> {
        let slots = self.plan.arms[arm].slots;
        let sequence = self.nested(arm, index, is_big);
        let (Some((Ending::Next, _)), Kind::Sequence { element, .. }) =
            (slots[index].ending, sequence.of.kind)
        else {
            return None;
        };
        let Some(witness) =
            (Subject { of: element, ..sequence }).meets(&self.opening_of(arm, index + 1, is_big))
        else {
            return None;
        };
        let message =
            Message::new("`", &[]).and(slots[index].name).and("` runs up to `").and(slots[index + 1].name);
        let message = witness.after(message.and("`, but both that and an element can begin with "));
        Some(message.and("\nhelp: rule the end out of the element's first field, with `Except` or `Ranged`, or with a variant in place of a catch-all"))
    }
}

impl WireLayout {
    /// What overlaps in it in this byte order, among what was left until that is known.
    pub(crate) const fn overlap(&'static self, is_big: bool) -> Option<Message> {
        let derived = match &self.kind {
            Kind::Sequence { element, .. } if self.extent.awaits_proof => return element.overlap(is_big),
            Kind::Derived(derived) if self.extent.awaits_proof => derived,
            _ => return None,
        };
        let mut arm = 0;
        while arm < derived.plan.arms.len() {
            let slots = derived.plan.arms[arm].slots;
            let mut index = 0;
            let mut found = derived.rival(self, arm, is_big);
            while found.is_none() && index < slots.len() {
                found = derived.false_end(arm, index, is_big);
                if found.is_none() && slots[index].endian.is_none() {
                    if let Some(message) = derived.detail(arm, index).of.overlap(is_big) {
                        return Some(message);
                    }
                }
                index += 1;
            }
            if let Some(message) = found {
                let order = if is_big { "` is read as big-endian" } else { "` is read as little-endian" };
                return Some(
                    message
                        .and("\nnote: that is where `")
                        .and(self.name)
                        .and(order)
                        .and("; if it is not meant to be, state its `endian`"),
                );
            }
            arm += 1;
        }
        None
    }
}

/// Fails constant evaluation if an arm overlaps an earlier one, or, given a slot, if that has no clear end. Where
/// that depends on the byte order, it is left for `WireLayout::overlap`.
#[track_caller]
pub const fn require_apart(layout: &'static WireLayout, arm: usize, slot: Option<usize>) {
    const fn found(
        layout: &'static WireLayout,
        arm: usize,
        slot: Option<usize>,
        is_big: bool,
    ) -> Option<Message> {
        match (&layout.kind, slot) {
            (Kind::Derived(derived), Some(index)) => derived.false_end(arm, index, is_big),
            (Kind::Derived(derived), None) => derived.rival(layout, arm, is_big),
            _ => None,
        }
    }
    if let Some(message) = found(layout, arm, slot, false) {
        assert!(
            layout.extent.awaits_proof && found(layout, arm, slot, true).is_none(),
            "{}",
            message.as_str()
        );
    }
}
