//! The code that packs and unpacks a whole value. Each type has one body for each, which `const fn`s,
//! trait methods and other types all call.

mod admission;
mod clear;
mod const_fn;
mod embed;
mod failure;
mod forms;
mod leaf;
mod lookup;
mod methods;
mod read;
mod rewrite;
mod write;

pub use admission::{admits, require_valid};
pub use clear::clear_parts;
pub use const_fn::const_fns;
pub use embed::{converted_items, embedding, scratch_source};
pub use failure::Failure;
pub use forms::{Form, Forms};
pub use methods::{methods, trusted_read};
pub use read::{Case, Checks, Goal, Members, Unpacker, common};
pub use write::Packer;

use super::context::{Context, Position, Values};
use crate::rep::lower::shape::{Kind, Shape};
use proc_macro2::TokenStream;
use rig_rep_core::model::layout::{Arm, Place};
use std::cell::OnceCell;

pub struct Generator<'a> {
    pub cx: &'a Context<'a>,
    strategies: Strategies,
    /// Those of the item's own variants.
    pub forms: Option<Forms<'a>>,
    /// The step of an error's path that names the first of those.
    first_variant: OnceCell<u32>,
}

/// A sum, or a `bool`, that is being read or written.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub shape: &'a Shape,
    pub place: &'a Place,
    pub arms: &'a [Arm],
    /// Whether the tags and ranges at the top of its arms tell them apart.
    pub direct: bool,
}

/// Faster code for some choices. Each function is given the plain code, which it falls back on.
#[derive(Clone, Copy)]
pub struct Strategies {
    /// The expression for a tuple of the value, from the statements that find arm `__arm` and the
    /// expression that reads it.
    pub read: fn(&Unpacker<'_>, Choice<'_>, &TokenStream, &TokenStream) -> Option<TokenStream>,
    pub write: fn(&Packer<'_>, Choice<'_>, &TokenStream) -> Option<TokenStream>,
}

impl<'a> Generator<'a> {
    pub fn new(cx: &'a Context<'a>, strategies: Strategies) -> Self {
        let forms = match (&cx.tree.shape.kind, cx.tree.root_choice()) {
            (Kind::Adt(adt), Some((arms, _))) if adt.is_enum => Forms::new(adt, &Place::ROOT, arms),
            _ => None,
        };
        Self { cx, strategies, forms, first_variant: OnceCell::new() }
    }

    /// Reads bits that are known to be valid.
    pub fn trusting(
        &self,
        values: Values<'a>,
        at: Position,
        goal: Goal<'a>,
        failure: Failure,
    ) -> Unpacker<'_> {
        Unpacker { generator: self, values, at, goal, checks: Checks::None, failure }
    }

    /// Reads or checks the item at `__P`, and says what is wrong with it.
    fn checking(&self, goal: Goal<'a>) -> Unpacker<'_> {
        let checks = if matches!(goal, Goal::Check) { Checks::All } else { Checks::ByMode };
        Unpacker {
            checks,
            ..self.trusting(self.cx.values(), Position::parameter(), goal, Failure::reported())
        }
    }

    pub fn packer(&self, values: Values<'a>, at: Position) -> Packer<'_> {
        Packer { generator: self, values, at }
    }
}
