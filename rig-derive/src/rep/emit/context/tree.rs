//! A layout's nodes, with the Rust type whose parts they place.

use crate::rep::lower::shape::{Kind, Shape};
use rig_rep_core::model::Base;
use rig_rep_core::model::layout::{Arm, Coding, Node, Place, Role, Span};
use std::fmt::Write;

#[derive(Clone, Copy)]
pub struct Tree<'a> {
    /// The item, or else its target.
    pub shape: &'a Shape,
    pub nodes: &'a [Node],
}

/// The places whose variables a list of nodes defines for the code after it.
pub fn defined<'n>(nodes: impl IntoIterator<Item = &'n Node>) -> Vec<Place> {
    let mut places = Vec::new();
    for node in nodes {
        places.extend(node.place().cloned());
        match node {
            // Cases that were moved outwards define the same things in every arm.
            Node::Choice { place, arms, .. } => places.extend(beside(place, arms)),
            Node::Array { .. } | Node::Powers { .. } => {}
            _ => places.extend(defined(node.lists().into_iter().flatten())),
        }
    }
    places
}

/// What the arms of a choice define apart from its own parts.
pub fn beside(place: &Place, arms: &[Arm]) -> Vec<Place> {
    let outside =
        |arm: &Arm| defined(&arm.nodes).into_iter().filter(|other| !other.is_in(place)).collect::<Vec<_>>();
    // An array may be unrolled in one arm only, and is then built there.
    arms.iter().filter(|arm| arm.is_live()).take(8).map(outside).min_by_key(Vec::len).unwrap_or_default()
}

/// The index of the catch-all among some arms, if there is one that has values.
pub fn live_catch_all(arms: &[Arm]) -> Option<usize> {
    arms.iter().position(|arm| arm.catch_all && arm.is_live())
}

/// Whether any bits of a span are a value of `base`, which takes all of them.
pub fn is_filled_by(at: &Span, base: Base) -> bool {
    base.is_full() && at.width.is(base.bits() as u128)
}

/// Whether a node is a choice with a catch-all that no tag marks.
pub fn has_unmarked_catch_all(node: &Node) -> bool {
    matches!(node, Node::Choice { arms, direct: false, .. } if arms.iter().any(|arm| arm.catch_all))
}

/// Whether a node accepts other bits than it writes.
pub fn is_loose(node: &Node) -> bool {
    matches!(
        node,
        Node::Padding { ignored: true, .. }
            | Node::Fixed { role: Role::Ignored, .. }
            | Node::Fixed { role: Role::Tags(_), mask: 1.., .. }
    )
}

pub fn join(outer: &str, inner: &str) -> String {
    if outer.is_empty() || inner.is_empty() || inner.starts_with('[') {
        format!("{outer}{inner}")
    } else {
        format!("{outer}.{inner}")
    }
}

impl<'a> Tree<'a> {
    pub fn new(shape: &'a Shape, nodes: &'a [Node]) -> Self {
        Self { shape, nodes }
    }

    /// The leaf, sum or array at a place.
    pub fn shape_at(&self, place: &Place) -> &'a Shape {
        self.shape.at(&place.0, &mut |_| {})
    }

    /// Whether `test` holds of any node, however deep.
    pub fn any(&self, mut test: impl FnMut(&Node) -> bool) -> bool {
        self.nodes.iter().any(|node| node.any(&mut test))
    }

    /// How many steps of a place lead to the innermost array element that is in a loop.
    pub fn outer_steps(place: &Place) -> usize {
        place.0.iter().rposition(|step| *step == Place::EACH).map_or(0, |each| each + 1)
    }

    /// The name of a place, from the type or the array element around it.
    pub fn name(&self, place: &Place) -> String {
        let start = Self::outer_steps(place);
        let outer: &Shape =
            match start.checked_sub(1).map(|each| &self.shape_at(&Place(place.0[..each].to_vec())).kind) {
                Some(Kind::Array(element, _)) => element,
                _ => self.shape,
            };
        let mut name = String::new();
        outer.at(&place.0[start..], &mut |part| {
            let _ = write!(name, ".{part}");
        });
        name.trim_start_matches('.').replace(".[", "[")
    }

    /// The arms of the type's own choice and whether it is direct, if no other node is around it.
    pub fn root_choice(&self) -> Option<(&'a [Arm], bool)> {
        self.nodes.iter().find_map(|node| match node {
            Node::Choice { place, arms, direct } if *place == Place::ROOT => Some((&arms[..], *direct)),
            _ => None,
        })
    }

    /// Whether it has a catch-all that takes the words which the other variants refuse.
    pub fn takes_refused_words(&self) -> bool {
        matches!(self.nodes, [only] if has_unmarked_catch_all(only))
    }

    /// The type and the bits of a leaf that takes any bits.
    pub fn total_leaf<'n>(&self, node: &'n Node) -> Option<(Base, &'n Span)> {
        let Node::Leaf { place, at, coding: Coding::Plain } = node else { return None };
        let Kind::Base(base) = self.shape_at(place).kind else { return None };
        let is_total = is_filled_by(at, base) || (base == Base::Bool && at.width.is(1));
        is_total.then_some((base, at))
    }
}
