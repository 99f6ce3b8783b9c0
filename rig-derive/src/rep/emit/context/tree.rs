//! A layout's nodes, with the Rust type whose parts they place.

use super::nodes::{has_unmarked_catch_all, is_filled_by};
use crate::rep::lower::shape::{Shape, ShapeKind};
use rig_rep_core::model::Base;
use rig_rep_core::model::layout::{Arm, Coding, Node, Place, Span};
use std::fmt::Write;

#[derive(Clone, Copy)]
pub struct Tree<'a> {
    /// The item, or else its target.
    pub shape: &'a Shape,
    pub nodes: &'a [Node],
}

/// Two names as one path, such as `a.b` or `a[0]`.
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
        let array = start.checked_sub(1).map(|each| self.shape_at(&Place(place.0[..each].to_vec())));
        let outer: &Shape = match array.map(|array| &array.kind) {
            Some(ShapeKind::Array(element, _)) => element,
            _ => self.shape,
        };

        let mut name = String::new();
        outer.at(&place.0[start..], &mut |part| {
            let _ = write!(name, ".{part}");
        });
        name.trim_start_matches('.').replace(".[", "[")
    }

    /// The name of an arm of the sum at `place`, in the same way.
    pub fn arm_name(&self, place: &Place, arm: usize) -> String {
        join(&self.name(place), &self.shape_at(place).arm_name(arm))
    }

    /// The arms of the type's own choice and whether it is direct, if no other node is around it.
    pub fn root_choice(&self) -> Option<(&'a [Arm], bool)> {
        self.nodes.iter().find_map(|node| match node {
            Node::Choice { place, arms, direct } if *place == Place::ROOT => Some((&arms[..], *direct)),
            _ => None,
        })
    }

    /// Those arms, whatever is around them.
    pub fn variant_arms(&self) -> Option<&'a [Arm]> {
        let mut pending = vec![self.nodes];
        while let Some(nodes) = pending.pop() {
            for node in nodes {
                match node {
                    Node::Choice { place, arms, .. } if *place == Place::ROOT => return Some(arms),
                    _ => pending.extend(node.lists()),
                }
            }
        }
        None
    }

    /// Whether it has a catch-all that takes the words which the other variants refuse.
    pub fn takes_refused_words(&self) -> bool {
        matches!(self.nodes, [only] if has_unmarked_catch_all(only))
    }

    /// Whether a node is a leaf of a type whose layout only the compiler knows.
    pub fn is_nested_type(&self, node: &Node) -> bool {
        node.place().is_some_and(|place| matches!(self.shape_at(place).kind, ShapeKind::Opaque(_)))
    }

    /// The type and the bits of a leaf that takes any bits.
    pub fn total_leaf<'n>(&self, node: &'n Node) -> Option<(Base, &'n Span)> {
        let Node::Leaf { place, at, coding: Coding::Plain } = node else { return None };
        let ShapeKind::Base(base) = self.shape_at(place).kind else { return None };
        let is_total = is_filled_by(at, base) || (base == Base::Bool && at.width.is(1));
        is_total.then_some((base, at))
    }
}
