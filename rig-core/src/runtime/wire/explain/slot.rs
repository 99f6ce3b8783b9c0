//! How a slot of a derived type is named and shown.

use super::line::Value;
use super::path::Step;
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Node, Scalar, ScalarKind};
use crate::runtime::wire::context::SlotOf;
use crate::runtime::wire::layout::Detail;
use crate::shared::flags::Flags;
use crate::shared::framing::{Ending, Slot};

/// A `bool` among bit fields, whose slot stores a `u1`.
const FLAG: &Layout =
    &Layout::new("bool", 1, Flags::NONE, &[Node::Scalar(&Scalar::new(ScalarKind::Bool, 1))]);

/// What the bits of a slot of fixed size are.
#[derive(Clone, Copy)]
pub(super) enum Held {
    /// A value in the format around it.
    Value(&'static Layout),
    /// A value as its own integer.
    Word(&'static Layout),
    /// Bits that have no parts.
    Plain(Value),
}

impl Held {
    /// That of a `Rep`, which may be one of those that stand for an attribute.
    #[inline]
    pub(super) fn of(stored: &'static Layout) -> Self {
        match (stored.name, stored.nodes) {
            ("padding", [Node::Padding { .. }]) => Self::Plain(Value::Nothing),
            ("magic", [Node::Fixed { .. }, ..]) => Self::Plain(Value::Bytes),
            _ => Self::Value(stored),
        }
    }
}

impl SlotOf {
    /// Its position among the slots of all the arms, and what is known of it.
    #[inline]
    fn facts(&self) -> Option<(usize, &'static Slot<'static>, &'static Detail)> {
        let (plan, details) = self.owner.slots()?;
        let arm = plan.arms.get(self.arm)?;
        let position = arm.slots_before + self.index;
        Some((position, arm.slots.get(self.index)?, details.get(position)?))
    }

    #[inline]
    pub(super) fn step(&self) -> Step {
        let Some((position, slot, _)) = self.facts() else { return Step::NONE };
        let label = self.names.label(position).unwrap_or("");
        // A prefix has the label of its field, which comes next.
        if slot.name == "prefix" && self.names.label(position + 1) == Some(label) {
            Step::Prefix(label)
        } else {
            Step::Label(label)
        }
    }

    #[inline]
    pub(super) fn held(&self) -> Option<Held> {
        let (.., detail) = self.facts()?;
        let stored = detail.of.as_fixed()?;
        let declared = detail.text.split(',').next();
        Some(match (detail.word, declared) {
            (Some(word), _) => Held::Word(word),
            (_, Some("bool" | "Implied<bool>")) if stored.bits == 1 => Held::Value(FLAG),
            _ => Held::of(stored),
        })
    }

    /// How many bits of a terminator follow its elements.
    #[inline]
    pub(super) fn terminator_bits(&self) -> u64 {
        match self.facts().and_then(|(_, slot, _)| slot.ending) {
            Some((Ending::Terminator { bits, .. }, _)) => bits as u64,
            _ => 0,
        }
    }

    /// Whether `bits` gives its elements their width.
    #[inline]
    pub(super) fn is_narrowed(&self) -> bool {
        self.facts().is_some_and(|(_, slot, _)| slot.width.is_some())
    }

    #[inline]
    pub(super) fn has_outer_tag(&self) -> bool {
        self.facts().is_some_and(|(_, slot, _)| slot.has_outer_tag)
    }

    /// The next slot of its run, unless only the reader can tell its byte order.
    #[inline]
    pub(super) fn next_in_run(&self) -> Option<Self> {
        let (plan, _) = self.owner.slots()?;
        let index = self.index + 1;
        if self.place.closes || plan.arms.get(self.arm)?.slots.get(index)?.has_chosen_order {
            return None;
        }
        Some(Self { index, place: plan.place(self.arm, index, self.is_big)?, ..*self })
    }
}
