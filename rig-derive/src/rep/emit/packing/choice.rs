//! A choice that is being read or written, and how emitted code numbers its arms.

use crate::rep::emit::context::{Context, Tree, literal};
use crate::rep::lower::shape::Shape;
use proc_macro2::Literal;
use rig_rep_core::model::layout::{Arm, Place};
use rig_rep_core::model::light::Gather;

/// A sum, or a `bool`.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub shape: &'a Shape,
    pub place: &'a Place,
    pub arms: &'a [Arm],
    /// Whether the tags and ranges at the top of its arms tell them apart.
    pub direct: bool,
}

impl<'a> Choice<'a> {
    pub fn new(tree: Tree<'a>, place: &'a Place, arms: &'a [Arm], direct: bool) -> Self {
        Self { shape: tree.shape_at(place), place, arms, direct }
    }

    /// Whether it is among the item's own variants.
    pub fn is_of_item(self, cx: &Context<'_>) -> bool {
        cx.is_item(self.shape) && *self.place == Place::ROOT
    }

    pub fn has_catch_all(self) -> bool {
        self.arms.iter().any(|arm| arm.catch_all)
    }

    /// What `__arm` is for an arm. A catch-all is what is left, so it has the number after the last.
    pub fn number(self, arm: usize) -> Literal {
        let number = if self.arms[arm].catch_all { self.arms.len() } else { arm };
        literal(number as u128)
    }

    /// Each arm that has values, as a group of its own.
    pub fn singly(self) -> Vec<Vec<usize>> {
        (0..self.arms.len()).filter(|&arm| self.arms[arm].is_live()).map_to_vec(|arm| vec![arm])
    }
}
