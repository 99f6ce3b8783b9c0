//! Proves that no bytes begin two variants, or both an element and what ends its sequence.

use super::{Derived, Structure, WireLayout};
use crate::runtime::layout::facts::{Head, Witness};
use crate::shared::arith::Message;
use crate::shared::format::{Endian, Format};
use crate::shared::framing::{Ending, Place, Plan};

/// A type in a byte order, or one of its arms. It has one head, or one for each arm that it may begin with.
#[derive(Clone, Copy)]
struct Subject {
    of: &'static WireLayout,
    is_big: bool,
    arm: Option<usize>,
    /// Whether `is_big` holds even for a type that chooses its byte order.
    is_order_chosen: bool,
}

/// What a subject begins with.
#[allow(clippy::large_enum_variant)]
enum Opening {
    Head(Head),
    Nested(Subject),
    /// One of so many arms.
    Arms(usize),
    /// Its head in either byte order.
    Orders,
}

impl Derived {
    /// The type that a slot stores, in the slot's byte order.
    const fn nested(&self, arm: usize, index: usize, is_big: bool) -> Subject {
        Subject::new(self.detail(arm, index).of, self.is_slot_big(arm, index, is_big))
    }

    /// Adds a slot to a head if it is a `Rep`, and tells whether it is.
    const fn add(&self, head: &mut Head, arm: usize, index: usize, is_big: bool) -> bool {
        let Some(place) = self.plan.place(arm, index, is_big) else { return false };
        let Structure::Fixed(layout) = self.detail(arm, index).of.structure else { return false };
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

    /// What an arm begins with.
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
    const fn new(of: &'static WireLayout, is_big: bool) -> Self {
        Self { of, is_big, arm: None, is_order_chosen: false }
    }

    /// One arm of a type, in the byte order that its fields have.
    const fn arm(of: &'static WireLayout, is_big: bool, arm: usize) -> Self {
        Self { of, is_big, arm: Some(arm), is_order_chosen: true }
    }

    const fn in_order(self, is_big: bool) -> Self {
        Self { is_big, is_order_chosen: true, ..self }
    }

    const fn opening(&self) -> Opening {
        let mut head = Head::ANY;
        match (self.of.structure, self.arm) {
            (Structure::Fixed(layout), _) => {
                let format = match layout.stated {
                    Some(stated) => stated,
                    None if self.is_big => Format::of(Endian::Big),
                    None => Format::of(Endian::Little),
                };
                head.add(layout, &Place::first(layout.bits, format));
            }
            (Structure::Derived(Derived { plan, .. }), _) if plan.chooses_order && !self.is_order_chosen => {
                return Opening::Orders;
            }
            (Structure::Derived(Derived { plan, tag: Some(tag), magic, .. }), _) => {
                if let Some(magic) = magic {
                    head.add(magic, &Place::first(magic.bits, Format::LITTLE));
                }
                let place = Place::first(tag.bits, plan.tag_format(self.is_big));
                head.add(tag, &Place { start: plan.magic + place.start, ..place });
            }
            (Structure::Derived(derived), Some(arm)) => return derived.opening(arm, self.is_big),
            (Structure::Derived(derived), None) => return Opening::Arms(derived.plan.arms.len()),
            _ => {}
        }
        Opening::Head(head)
    }

    /// Bytes that begin both this and `other`, which is taken apart once this is a head.
    const fn meets(self, other: &Opening) -> Option<Witness> {
        match (self.opening(), other) {
            (Opening::Nested(nested), _) => nested.meets(other),
            (Opening::Orders, _) => match self.in_order(false).meets(other) {
                None => self.in_order(true).meets(other),
                witness => witness,
            },
            (Opening::Arms(mut arm), _) => {
                while arm > 0 {
                    arm -= 1;
                    if let Some(witness) = (Self { arm: Some(arm), ..self }).meets(other) {
                        return Some(witness);
                    }
                }
                None
            }
            (Opening::Head(head), Opening::Head(other)) => head.meets(other),
            (head, Opening::Nested(other)) => other.meets(&head),
            (_, Opening::Arms(_) | Opening::Orders) => None,
        }
    }
}

impl Derived {
    /// The error for bytes that begin both an arm and an earlier one.
    const fn rival(&self, of: &'static WireLayout, arm: usize, is_big: bool) -> Option<Message> {
        if self.tag.is_some() {
            return None;
        }

        let opening = Opening::Nested(Subject::arm(of, is_big, arm));
        let mut earlier = 0;
        while earlier < arm {
            let rival = Subject::arm(of, is_big, earlier);
            if let Some(witness) = rival.meets(&opening) {
                let message = Message::new("variants `", &[])
                    .and(self.plan.arms[earlier].name)
                    .and("` and `")
                    .and(self.plan.arms[arm].name)
                    .and("` overlap: both can begin with ");
                let help = "\nhelp: begin each with a `magic`, a `Const` or a `Ranged` of its own, \
                    within the first 16 bytes";
                return Some(witness.after(message).and(help));
            }
            earlier += 1;
        }
        None
    }

    /// The error for bytes that begin both an element of a slot and the next slot, which ends it.
    const fn false_end(&self, arm: usize, index: usize, is_big: bool) -> Option<Message> {
        if self.plan.arms[arm].slots[index].is_recursive {
            return None;
        }
        self.false_end_of(self.detail(arm, index).of, arm, index, is_big)
    }

    /// The same, given the layout of the slot's `sequence`.
    const fn false_end_of(
        &self,
        sequence: &WireLayout,
        arm: usize,
        index: usize,
        is_big: bool,
    ) -> Option<Message> {
        let slots = self.plan.arms[arm].slots;
        let Some((Ending::Next, _)) = slots[index].ending else { return None };
        let Structure::Sequence { element, .. } = sequence.structure else { return None };

        let element = Subject::new(element, self.is_slot_big(arm, index, is_big));
        let end = self.opening_of(arm, index + 1, is_big);
        let Some(witness) = element.meets(&end) else { return None };

        let message = Message::quoted(slots[index].name)
            .and(" runs up to `")
            .and(slots[index + 1].name)
            .and("`, but both that and an element can begin with ");
        let help = "\nhelp: rule the end out of the element's first field, with `Except` or `Ranged`, \
                    or with a variant in place of a catch-all";
        Some(witness.after(message).and(help))
    }
}

impl WireLayout {
    /// What overlaps in it in this byte order, among what was left until that is known.
    pub(crate) const fn overlap(&'static self, is_big: bool) -> Option<Message> {
        let derived = match &self.structure {
            _ if !self.extent.awaits_proof => return None,
            Structure::Sequence { element, .. } => return element.overlap(is_big),
            Structure::Derived(derived) => derived,
            _ => return None,
        };

        let mut arm = 0;
        while arm < derived.plan.arms.len() {
            if let Some(message) = derived.rival(self, arm, is_big) {
                return Some(self.note_order(message, is_big));
            }

            let slots = derived.plan.arms[arm].slots;
            let mut index = 0;
            while index < slots.len() {
                if let Some(message) = derived.false_end(arm, index, is_big) {
                    return Some(self.note_order(message, is_big));
                }
                if !slots[index].has_own_order() {
                    if let Some(message) = derived.detail(arm, index).of.overlap(is_big) {
                        return Some(message);
                    }
                }
                index += 1;
            }
            arm += 1;
        }
        None
    }

    /// Adds to an error the byte order in which it arises.
    const fn note_order(&self, message: Message, is_big: bool) -> Message {
        message
            .and("\nnote: that is where `")
            .and(self.name)
            .and(if is_big { "` is read as big-endian" } else { "` is read as little-endian" })
            .and("; if it is not meant to be, state its `endian`")
    }

    /// The error if an arm overlaps an earlier one, or, given a slot, if that has no clear end.
    const fn overlap_at(&'static self, arm: usize, slot: Option<usize>, is_big: bool) -> Option<Message> {
        let Structure::Derived(derived) = &self.structure else { return None };
        match slot {
            Some(index) => derived.false_end(arm, index, is_big),
            None => derived.rival(self, arm, is_big),
        }
    }
}

/// Fails constant evaluation if an arm overlaps an earlier one, or, given a slot, if that has no clear end.
/// Where that depends on the byte order, it is left for `WireLayout::overlap`.
#[track_caller]
pub const fn require_apart(layout: &'static WireLayout, arm: usize, slot: Option<usize>) {
    if let Some(message) = layout.overlap_at(arm, slot, false) {
        let may_be_sound_as_big = layout.extent.awaits_proof && layout.overlap_at(arm, slot, true).is_none();
        assert!(may_be_sound_as_big, "{}", message.as_str());
    }
    if let Structure::Derived(Derived { plan: Plan { chooses_order: true, .. }, .. }) = layout.structure {
        if let Some(message) = layout.overlap_at(arm, slot, true) {
            panic!("{}", message.as_str());
        }
    }
}

/// Fails constant evaluation if a recursive slot, whose real layout is `sequence`, has no clear end. A later
/// proof would see only its stand-in, so this one is for both byte orders.
#[track_caller]
pub(crate) const fn require_end_of_cycle(
    layout: &WireLayout,
    arm: usize,
    index: usize,
    sequence: &WireLayout,
) {
    let Structure::Derived(derived) = &layout.structure else { return };
    let little = derived.false_end_of(sequence, arm, index, false);
    if let (Some(message), _) | (_, Some(message)) =
        (little, derived.false_end_of(sequence, arm, index, true))
    {
        panic!("{}", message.as_str());
    }
}
