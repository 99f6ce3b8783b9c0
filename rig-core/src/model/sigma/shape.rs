//! The checked form of a binder: its clauses as a tree, from the outermost in.

use super::{Binder, Clause, Dropped, Expr, Iso, Linear, Operator, Role, Telescope, Until};
use crate::model::number::Opaque;
use crate::model::prelude::*;

/// How a binder's bytes lie around those of its type.
#[derive(Clone, Debug)]
#[allow(clippy::exhaustive_enums, reason = "whatever walks it must handle a new shape")]
pub enum Shape {
    /// As the type reads itself.
    Bare,
    /// An enum without its tag.
    Tagged(Measure),
    /// A sequence of so many elements.
    Counted(Measure),
    /// A sequence, and then this constant.
    Terminated(Opaque),
    /// A sequence that ends where this binder can begin.
    UpTo(usize),
    /// A shape that takes exactly so many bytes.
    Region(Measure, Box<Shape>),
    /// A shape in a slot of so many bytes, whose rest this constant fills. A terminator needs no room in it.
    Filled(Measure, Opaque, Box<Shape>),
    /// A shape, and then padding up to a multiple of this number.
    Aligned(Expr, Box<Shape>),
    /// A shape that leaves nothing of its region but the binders after it, which have one size.
    Last(Box<Shape>),
    /// A shape or nothing. The binder's prefix is there only with it.
    Optional(Presence, Box<Shape>),
}

/// What a clause says of a payload.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measure {
    /// What of the payload it measures.
    pub iso: Iso,
    /// The number.
    pub expr: Expr,
    /// The index that a writer solves it for, and how. Without one, a writer checks it.
    pub solves: Option<(usize, Linear)>,
}

/// When an optional binder is there.
#[derive(Clone, Debug)]
#[allow(clippy::exhaustive_enums, reason = "whatever walks it must handle a new case")]
pub enum Presence {
    /// Where the condition holds. It may determine a flag.
    When(Measure),
    /// While bytes are left.
    BytesLeft,
    /// Where the condition holds and bytes are left. If the binder can be empty, the condition alone decides.
    Both(Measure),
}

impl Measure {
    /// That of a clause of the binder `by`.
    fn new(iso: Iso, expr: &Expr, by: usize, dropped: &[Dropped]) -> Self {
        let solved = dropped.iter().find(|dropped| dropped.by == by && dropped.iso == iso);
        let solves = solved.and_then(|dropped| Some((dropped.index, dropped.measure.clone()?)));
        let expr = match expr.as_flag() {
            // A flag is checked to have one bit, so it needs no width for `!`.
            Some((flag, false)) if solves.is_some() && iso == Iso::Option => {
                Expr::field(flag).with(Operator::Eq, 0.into())
            }
            _ => expr.clone(),
        };
        Self { iso, expr, solves }
    }
}

impl Shape {
    pub(super) fn of(arm: &Telescope, index: usize, dropped: &[Dropped]) -> Self {
        let Binder { when, rest, bytes, count, until, tag, align, fill, is_optional, .. } =
            &arm.binders[index];
        let measure = |iso: Iso, clause: &Clause<Expr>| Measure::new(iso, &clause.value, index, dropped);

        let mut shape = match (tag, count, until.as_ref().map(|until| &until.value)) {
            (Some(tag), ..) => Self::Tagged(measure(Iso::Sum, tag)),
            (_, Some(count), _) => Self::Counted(measure(Iso::List, count)),
            (.., Some(Until::Constant(terminator))) => Self::Terminated(terminator.clone()),
            (.., Some(Until::Field(next))) => Self::UpTo(*next),
            (None, None, None) => Self::Bare,
        };
        if let Some(bytes) = bytes {
            let size = measure(Iso::Region, bytes);
            shape = match fill {
                Some(fill) => Self::Filled(size, fill.value.clone(), shape.into()),
                None => Self::Region(size, shape.into()),
            };
        }
        if let Some(align) = align {
            shape = Self::Aligned(align.value.clone(), shape.into());
        }
        if rest.is_some() {
            shape = Self::Last(shape.into());
        }
        if !is_optional {
            return shape;
        }

        let presence = match when.as_ref().map(|when| measure(Iso::Option, when)) {
            None => Presence::BytesLeft,
            Some(condition) if rest.is_some() && condition.solves.is_none() => Presence::Both(condition),
            Some(condition) => Presence::When(condition),
        };
        Self::Optional(presence, shape.into())
    }

    /// It, and the shapes inside it.
    pub fn layers(&self) -> impl Iterator<Item = &Self> {
        core::iter::successors(Some(self), |shape| match shape {
            Self::Region(_, inner)
            | Self::Filled(.., inner)
            | Self::Aligned(_, inner)
            | Self::Last(inner)
            | Self::Optional(_, inner) => Some(inner),
            Self::Bare | Self::Tagged(_) | Self::Counted(_) | Self::Terminated(_) | Self::UpTo(_) => None,
        })
    }

    /// The innermost shape, which says how the type itself is read.
    pub fn content(&self) -> &Self {
        self.layers().last().unwrap_or(self)
    }

    /// Whether the type is read as a sequence that is told where it ends.
    pub fn has_ending(&self) -> bool {
        matches!(self.content(), Self::Counted(_) | Self::Terminated(_) | Self::UpTo(_))
    }

    /// The tag, the count and the size that determine an `Implied` field, in the order in which they are
    /// solved. Each comes to zero where the binder is absent.
    pub fn implying(&self, arm: &Telescope) -> Vec<&Measure> {
        let mut implying = Vec::new();
        for shape in self.layers() {
            let (Self::Tagged(measure) | Self::Counted(measure) | Self::Region(measure, _)) = shape else {
                continue;
            };
            if matches!(measure.solves, Some((index, _)) if arm.binders[index].role == Role::Implied) {
                implying.insert(0, measure);
            }
        }
        implying
    }
}
