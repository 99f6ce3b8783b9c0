//! A checked term as the slots that the rules on sizes work on.
//!
//! [`Checked::slot`] is the one translation.
//! The derive prints what it gives, and [`Checked::extent`] evaluates it.

use super::{Allowance, Checked, Choice, Expr, Extent, Iso, Layer, Measure, Role, Shape, Whole};
use crate::model::check::CheckError;
use crate::model::number::Opaque;
use crate::model::prelude::*;
use crate::shared::arith::Message;
use crate::shared::framing::{Plan, Row, Slot, Tagging};

/// An extent that a binder's slot is made from.
#[derive(Clone, Copy, Debug)]
#[allow(clippy::exhaustive_enums, reason = "whatever evaluates it must handle a new case")]
pub enum ExtentOf<'a> {
    /// That of its type.
    Type,
    /// The same for an index, which keeps no more of its bytes than their number and what an `Implied` holds.
    Implied,
    /// The same for one that has no field to keep anything in.
    Prefix,
    /// That of its enum, without the tag.
    Untagged,
    /// That of its sequence's elements.
    Element,
    /// That of this constant.
    Terminator(&'a Opaque),
}

/// A slot, before its extents and constants are known.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SlotTerm<'a> {
    /// What is stored.
    pub of: ExtentOf<'a>,
    /// What is around that.
    pub layers: Vec<Layer<ExtentOf<'a>, &'a Expr>>,
}

impl<E, N> Layer<E, N> {
    /// The same layer, with other extents and constants.
    pub fn map<F, M>(self, extent: &dyn Fn(E) -> F, number: &dyn Fn(N) -> M) -> Layer<F, M> {
        match self {
            Self::Endian(endian) => Layer::Endian(endian),
            Self::Optional => Layer::Optional,
            Self::Rest => Layer::Rest,
            Self::Region(size) => Layer::Region(size.map(number)),
            Self::Counted(count, element) => Layer::Counted(count.map(number), extent(element)),
            Self::Terminated(terminator, element) => Layer::Terminated(extent(terminator), extent(element)),
            Self::UpToNext(element) => Layer::UpToNext(extent(element)),
            Self::OuterTag => Layer::OuterTag,
            Self::Aligned(bytes, is_ignored) => Layer::Aligned(number(bytes), is_ignored),
            Self::Flag => Layer::Flag,
            Self::Coefficient(coefficient) => Layer::Coefficient(number(coefficient)),
            Self::Covers(first, last) => Layer::Covers(first, last),
        }
    }
}

/// What is known of the names in a term.
pub trait Leaves {
    /// The extent of a type, of a tag, or of a terminator.
    fn extent(&self, leaf: &Opaque) -> Extent;
    /// The extent of an enum whose tag is an earlier field.
    fn untagged_extent(&self, leaf: &Opaque) -> Extent;
    /// The extent of a sequence's elements.
    fn element(&self, leaf: &Opaque) -> Extent;
    /// The value of a constant.
    fn constant(&self, name: &Opaque) -> Option<Whole>;
}

fn constant(measure: &Measure) -> Option<&Expr> {
    Some(&measure.expr).filter(|expr| expr.is_constant())
}

impl Checked {
    /// The slot of a binder.
    pub fn slot(&self, arm: usize, index: usize) -> SlotTerm<'_> {
        let telescope = &self.term().arms[arm];
        let binder = &telescope.binders[index];
        let shape = self.shape(arm, index);

        let mut layers = Vec::new();
        layers.push_some(binder.endian.map(Layer::Endian));
        layers.push_all(shape.layers().filter_map(|shape| self.layer(shape)));
        if binder.role == Role::Prefix && telescope.may_be_absent(index) {
            layers.push(Layer::Optional);
        }
        if let Some(dropped) = self.dropped(arm).iter().find(|dropped| dropped.index == index) {
            if dropped.iso == Iso::Option {
                layers.push(Layer::Flag);
            }
            if let Some(linear) = &dropped.measure {
                layers.push(Layer::Coefficient(&linear.coefficient));
            }
        }
        if let Some(checksum) = &binder.checksum {
            layers.push(Layer::Covers(checksum.value.first, checksum.value.last));
        }

        let of = match (binder.role, shape.content()) {
            (Role::Implied, _) => ExtentOf::Implied,
            (Role::Prefix, _) => ExtentOf::Prefix,
            (_, Shape::Tagged(_)) => ExtentOf::Untagged,
            _ => ExtentOf::Type,
        };
        SlotTerm { of, layers }
    }

    /// What the outside of a shape says of its slot.
    fn layer<'a>(&self, shape: &'a Shape) -> Option<Layer<ExtentOf<'a>, &'a Expr>> {
        Some(match shape {
            Shape::Bare => return None,
            Shape::Tagged(_) => Layer::OuterTag,
            Shape::Counted(count) => Layer::Counted(constant(count), ExtentOf::Element),
            Shape::Terminated(name) => Layer::Terminated(ExtentOf::Terminator(name), ExtentOf::Element),
            Shape::UpTo(_) => Layer::UpToNext(ExtentOf::Element),
            Shape::Region(size, _) => Layer::Region(constant(size)),
            Shape::Aligned(bytes, _) => Layer::Aligned(bytes, self.term().ignores_padding),
            Shape::Last(_) => Layer::Rest,
            Shape::Optional(..) => Layer::Optional,
        })
    }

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

    fn evaluated(&self, arm: usize, index: usize, leaves: &dyn Leaves) -> Slot<'_> {
        let binder = &self.term().arms[arm].binders[index];
        let extent = |of| match of {
            ExtentOf::Type | ExtentOf::Implied | ExtentOf::Prefix => leaves.extent(&binder.leaf),
            ExtentOf::Untagged => leaves.untagged_extent(&binder.leaf),
            ExtentOf::Element => leaves.element(&binder.leaf),
            ExtentOf::Terminator(name) => leaves.extent(name),
        };
        let number = |expr: &Expr| expr.evaluate(&|name| leaves.constant(name));
        let SlotTerm { of, layers } = self.slot(arm, index);
        let layers = layers.into_iter().map_to_vec(|layer| layer.map(&extent, &number));
        Slot::new(&binder.name, extent(of), &layers)
    }

    fn planned(&self, leaves: &dyn Leaves, answer: fn(&Plan<'_>) -> Extent) -> Result<Extent, CheckError> {
        let term = self.term();
        let mut slots = Vec::new();
        for (arm, telescope) in term.arms.iter().enumerate() {
            slots.push_all((0..telescope.binders.len()).map(|index| self.evaluated(arm, index, leaves)));
        }
        let mut arms = Vec::new();
        let mut first = 0;
        for telescope in &term.arms {
            arms.push(Row::new(&telescope.name, &slots, first, telescope.binders.len()));
            first += telescope.binders.len();
        }

        let tagging = match &term.choice {
            Choice::Untagged => Tagging::None,
            Choice::Tagged(tag) => Tagging::Bits(leaves.extent(tag).bits.unwrap_or(0)),
        };
        let allowance = |bytes: &Expr| Allowance::of(bytes.evaluate(&|name| leaves.constant(name)));
        let memory = term.max_memory.as_ref().map(allowance);
        let plan = Plan { stated: term.format, tagging, memory, arms: &arms };

        self.follows_rules(&plan)?;
        Ok(answer(&plan))
    }

    fn follows_rules(&self, plan: &Plan<'_>) -> Result<(), CheckError> {
        let mut faults = Vec::new();
        let mut report = |misfit: Option<Message>, mark| {
            faults.push_some(misfit.map(|message| CheckError::new(message.as_str().into(), mark)));
        };
        for (arm, telescope) in self.term().arms.iter().enumerate() {
            for (index, binder) in telescope.binders.iter().enumerate() {
                report(plan.misfit(arm, index), binder.mark);
            }
            report(plan.tag_misfit(arm), telescope.mark);
        }
        CheckError::all(faults)
    }
}
