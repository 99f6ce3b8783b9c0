//! A checked term as the parts that the rules on sizes work on.

use super::{Checked, Choice, Clause, Expr, Extent, Iso, Until};
use crate::framing::{Arm, Ending, Part, Plan, Size, Tagging};
use crate::model::{CheckError, Opaque, prelude::*};

/// What is known of the names in a term.
pub trait Leaves {
    /// The extent of a type, of a tag, or of a terminator.
    fn extent(&self, leaf: &Opaque) -> Extent;
    /// The extent of an enum whose tag is an earlier field.
    fn untagged_extent(&self, leaf: &Opaque) -> Extent;
    /// The extent of a sequence's elements.
    fn element(&self, leaf: &Opaque) -> Extent;
    /// The value of a constant.
    fn constant(&self, name: &Opaque) -> Option<i128>;
}

impl Checked {
    /// What the type takes, given what its leaves do.
    ///
    /// # Errors
    ///
    /// If fields do not fill whole bytes, something follows what takes the rest, or an element does not
    /// delimit itself or may be empty.
    pub fn extent(&self, leaves: &dyn Leaves) -> Result<Extent, CheckError> {
        self.planned(leaves, |plan| plan.extent())
    }

    /// The same for an enum whose tag is an earlier field.
    ///
    /// # Errors
    ///
    /// As [`extent`](Self::extent).
    pub fn untagged_extent(&self, leaves: &dyn Leaves) -> Result<Extent, CheckError> {
        self.planned(leaves, |plan| plan.untagged_extent())
    }

    fn planned(&self, leaves: &dyn Leaves, answer: fn(&Plan<'_>) -> Extent) -> Result<Extent, CheckError> {
        let term = self.term();
        let parts: Vec<Vec<_>> = (term.arms.iter().enumerate())
            .map(|(arm, own)| (0..own.binders.len()).map(|index| self.part(arm, index, leaves)).collect())
            .collect();
        let arms: Vec<_> =
            term.arms.iter().zip(&parts).map(|(arm, parts)| Arm { name: &arm.name, parts }).collect();
        let tagging = match &term.choice {
            Choice::Untagged => Tagging::None,
            Choice::Tagged(tag) => Tagging::Bits(leaves.extent(tag).bits.unwrap_or(0)),
        };
        let (plan, mut faults) = (Plan { stated: term.format, tagging, arms: &arms }, Vec::new());
        for (arm, own) in term.arms.iter().enumerate() {
            let parts =
                own.binders.iter().enumerate().map(|(index, binder)| (plan.misfit(arm, index), binder.mark));
            for (message, mark) in parts.chain([(plan.tag_misfit(arm), own.mark)]) {
                faults.extend(message.map(|message| CheckError::new(message.as_str().into(), mark)));
            }
        }
        CheckError::all(faults).map(|()| answer(&plan))
    }

    fn part(&self, arm: usize, index: usize, leaves: &dyn Leaves) -> Part<'_> {
        let own = &self.term().arms[arm];
        let (binder, dropped) =
            (&own.binders[index], self.dropped(arm).iter().find(|own| own.index == index));
        let value = |expr: &Expr| expr.evaluate(&|name| leaves.constant(name));
        let size = |Clause { value: expr, .. }: &Clause<Expr>| {
            if expr.is_constant() { Size::Is(value(expr)) } else { Size::Varies }
        };
        let ending = binder.count.as_ref().map(|count| Ending::Count(size(count))).or_else(|| {
            binder.until.as_ref().map(|until| match &until.value {
                Until::Constant(constant) => Ending::Terminator(leaves.extent(constant).bits.unwrap_or(0)),
                Until::Field(_) => Ending::Next,
            })
        });
        let of = if binder.tag.is_some() {
            leaves.untagged_extent(&binder.leaf)
        } else {
            leaves.extent(&binder.leaf)
        };
        Part {
            endian: binder.endian,
            is_optional: own.may_be_absent(index),
            takes_rest: binder.rest.is_some(),
            region: binder.bytes.as_ref().map(size),
            ending: ending.map(|ending| (ending, leaves.element(&binder.leaf))),
            has_outer_tag: binder.tag.is_some(),
            align: binder.align.as_ref().map(|align| Part::alignment(value(&align.value))),
            is_flag: dropped.is_some_and(|dropped| dropped.iso == Iso::Option),
            coefficient: dropped.and_then(|dropped| Some(value(&dropped.measure.as_ref()?.coefficient))),
            covers: binder.checksum.as_ref().map(|checksum| (checksum.value.first, checksum.value.last)),
            ..Part::new(&binder.name, of)
        }
    }
}
