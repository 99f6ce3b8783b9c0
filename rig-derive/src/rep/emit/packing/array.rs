//! An array that is being read or written.

use crate::rep::lower::shape::{Shape, ShapeKind};
use rig_rep_core::model::layout::{Coding, Node, Place, Powers, Span};
use rig_rep_core::model::{Base, Num};

/// The parts of a [`Node::Array`].
#[derive(Clone, Copy)]
pub struct Array<'a> {
    pub place: Option<&'a Place>,
    pub at: &'a Span,
    pub stride: &'a Num,
    pub len: &'a Num,
    pub nodes: &'a [Node],
}

/// The parts of a [`Node::Powers`].
#[derive(Clone, Copy)]
pub struct DenseArray<'a> {
    pub place: Option<&'a Place>,
    pub at: &'a Span,
    pub powers: &'a Powers,
    pub nodes: &'a [Node],
}

impl Array<'_> {
    /// Whether its elements are `u8`s in their order, which the runtime copies at once. `shape` is its type.
    pub fn is_byte_string(self, shape: &Shape) -> bool {
        let ShapeKind::Array(element, _) = &shape.kind else { return false };
        matches!(element.kind, ShapeKind::Base(Base::Unsigned(8)))
            && !self.at.absolute
            && self.stride.is(8)
            && matches!(self.nodes, [Node::Leaf { coding: Coding::Plain, .. }])
    }
}
