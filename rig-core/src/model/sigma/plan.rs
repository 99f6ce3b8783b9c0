//! A checked term as the slots that the rules on sizes work on.
//!
//! [`Checked::slot`] is the one translation.
//! The derive prints what it gives, and [`Checked::extent`] evaluates it.

use super::{Allowance, Checked, Choice, Expr, Extent, Iso, Layer, Measure, Role, Shape, Whole};
use crate::model::check::CheckError;
use crate::model::number::Opaque;
use crate::model::prelude::*;
use crate::model::term::Mark;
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
    /// That of this constant, which ends a sequence or fills a slot.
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
            Self::ChosenOrder => Layer::ChosenOrder,
            Self::ChoosesOrder => Layer::ChoosesOrder,
            Self::UnpaddedEnd => Layer::UnpaddedEnd,
            Self::Magic => Layer::Magic,
            Self::Recursive => Layer::Recursive,
            Self::Filled(fill, is_ignored) => Layer::Filled(extent(fill), is_ignored),
            Self::Optional => Layer::Optional,
            Self::Rest => Layer::Rest,
            Self::Region(size) => Layer::Region(size.map(number)),
            Self::Narrowed(bits) => Layer::Narrowed(bits.map(number)),
            Self::Counted(count, element) => Layer::Counted(count.map(number), extent(element)),
            Self::Terminated(terminator, element) => Layer::Terminated(extent(terminator), extent(element)),
            Self::UpToNext(element) => Layer::UpToNext(extent(element)),
            Self::OuterTag => Layer::OuterTag,
            Self::Aligned(bytes, is_ignored) => Layer::Aligned(bytes.map(number), is_ignored),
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
    /// The name of the type that is asked about, by which its cycles come back to it.
    fn name(&self) -> &str {
        ""
    }
    /// The name of the type that a recursive binder's box or sequence holds.
    fn held(&self, leaf: &Opaque) -> Opaque {
        leaf.clone()
    }
    /// The value of a constant.
    fn constant(&self, name: &Opaque) -> Option<Whole>;
}

/// What is asked of a plan that follows the rules.
type Answer<'a> = dyn Fn(&Plan<'_>) -> Result<Extent, CheckError> + 'a;

fn as_error(message: &Message, mark: Option<Mark>) -> CheckError {
    CheckError::new(message.as_str().into(), mark)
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
        layers.push_some(binder.order.as_ref().map(|_| Layer::ChosenOrder));
        layers.push_some(self.term().is_ordered_by(index).then_some(Layer::ChoosesOrder));
        layers.push_some((binder.role == Role::Magic).then_some(Layer::Magic));
        layers.push_some(binder.unpadded_end.as_ref().map(|_| Layer::UnpaddedEnd));
        layers.push_some(binder.recursive.as_ref().map(|_| Layer::Recursive));
        if let Some(bits) = &binder.bits {
            layers.push(Layer::Narrowed(Some(&bits.value).filter(|bits| bits.is_constant())));
        }
        for shape in shape.layers() {
            layers.push_some(self.layer(shape));
            if let Shape::Filled(_, fill, _) = shape {
                layers.push(Layer::Filled(ExtentOf::Terminator(fill), self.term().ignores_padding));
            }
        }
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
            Shape::Region(size, _) | Shape::Filled(size, ..) => Layer::Region(constant(size)),
            Shape::Aligned(bytes, _) => {
                Layer::Aligned(Some(bytes).filter(|bytes| bytes.is_constant()), self.term().ignores_padding)
            }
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
        self.planned(leaves, &|plan| Ok(plan.extent()))
    }

    /// The same for an enum whose tag is an earlier field.
    ///
    /// # Errors
    ///
    /// As [`extent`](Self::extent).
    pub fn untagged_extent(&self, leaves: &dyn Leaves) -> Result<Extent, CheckError> {
        self.planned(leaves, &|plan| Ok(plan.untagged_extent()))
    }

    /// Checks each recursive binder, once `leaves` knows the extents of the types in its cycle.
    ///
    /// # Errors
    ///
    /// If a cycle can take no bytes, or what it holds cannot lie where the binder does.
    pub fn cycles(&self, leaves: &dyn Leaves) -> Result<(), CheckError> {
        let check = |plan: &Plan<'_>| {
            let mut faults = Vec::new();
            for (arm, telescope) in self.term().arms.iter().enumerate() {
                for (index, binder) in telescope.binders.iter().enumerate() {
                    if binder.recursive.is_some() {
                        let misfit = plan.cycle_misfit(arm, index, &self.evaluated(arm, index, leaves, None));
                        faults.push_some(misfit.map(|message| as_error(&message, binder.mark)));
                    }
                }
            }
            CheckError::all(faults).map(|()| plan.extent())
        };
        self.planned(leaves, &check).map(drop)
    }

    /// The slot of a binder. With a `stand_in`, that takes the place of the type in its box or its sequence.
    fn evaluated(&self, arm: usize, index: usize, leaves: &dyn Leaves, stand_in: Option<Extent>) -> Slot<'_> {
        let binder = &self.term().arms[arm].binders[index];
        let extent = |of| match (of, stand_in) {
            (ExtentOf::Terminator(name), _) => leaves.extent(name),
            (ExtentOf::Element, Some(stand_in)) => stand_in.as_element(),
            (_, Some(stand_in)) if binder.is_sequence => stand_in.as_element().repeated(),
            (_, Some(stand_in)) => stand_in,
            (ExtentOf::Type, None) => leaves.extent(&binder.leaf),
            (ExtentOf::Implied | ExtentOf::Prefix, None) => leaves.extent(&binder.leaf).as_index(false),
            (ExtentOf::Untagged, None) => leaves.untagged_extent(&binder.leaf),
            (ExtentOf::Element, None) => leaves.element(&binder.leaf),
        };
        let number = |expr: &Expr| expr.evaluate(&|name| leaves.constant(name));
        let SlotTerm { of, layers } = self.slot(arm, index);
        let layers = layers.into_iter().map_to_vec(|layer| layer.map(&extent, &number));
        Slot::new(&binder.name, extent(of), &layers)
    }

    fn planned(&self, leaves: &dyn Leaves, answer: &Answer<'_>) -> Result<Extent, CheckError> {
        let term = self.term();
        let mut slots = Vec::new();
        for (arm, telescope) in term.arms.iter().enumerate() {
            for (index, binder) in telescope.binders.iter().enumerate() {
                let held = binder.recursive.as_ref().map(|_| leaves.held(&binder.leaf));
                let stand_in = held.map(|held| Extent::stand_in(&held.name));
                slots.push(self.evaluated(arm, index, leaves, stand_in));
            }
        }
        let mut arms = Vec::new();
        let mut first = 0;
        for telescope in &term.arms {
            arms.push(Row::new(&telescope.name, &slots, first, telescope.binders.len()));
            first += telescope.binders.len();
        }

        let tag = match &term.choice {
            Choice::Untagged => None,
            Choice::Tagged(tag) => Some(leaves.extent(tag)),
        };
        let allowance = |bytes: &Expr| Allowance::of(bytes.evaluate(&|name| leaves.constant(name)));
        let plan = Plan {
            name: leaves.name(),
            unit: self.unit(),
            stated: term.format,
            chooses_order: term.order.is_some(),
            magic: term.magic.as_ref().map_or(0, |magic| leaves.extent(magic).min()),
            tagging: tag.map_or(Tagging::None, |tag| Tagging::Bits(tag.bits.unwrap_or(0))),
            // It changes no size.
            is_tag_spelled: false,
            is_tag_lossy: tag.is_some_and(|tag| !tag.is_canonical()),
            memory: term.max_memory.as_ref().map(allowance),
            arms: &arms,
        };

        self.follows_rules(&plan)?;
        answer(&plan)
    }

    fn follows_rules(&self, plan: &Plan<'_>) -> Result<(), CheckError> {
        let mut faults = Vec::new();
        let mut report = |misfit: Option<Message>, mark| {
            faults.push_some(misfit.map(|message| as_error(&message, mark)));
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
