//! The code that packs and unpacks a whole value. Each type has one body for each, which `const fn`s,
//! trait methods and other types all call.
//!
//! A [`Packer`] gives the statements that write a list of nodes, and an [`Unpacker`] those that read it.

mod admission;
mod array;
mod choice;
mod clear;
mod const_fn;
mod embed;
mod failure;
mod forms;
mod leaf;
mod lookup;
mod methods;
mod ranges;
mod read;
mod rewrite;
mod whole;
mod wipe;
mod write;

pub use admission::{admits, require_valid};
pub use choice::Choice;
pub use clear::clear_parts;
pub use const_fn::const_fns;
pub use embed::{converted_items, embedding, scratch_source};
pub use failure::Failure;
pub use forms::{Form, Forms};
pub use methods::methods;
pub use ranges::{Tags, ranges};
pub use read::{Case, Checks, Goal, Members, Unpacker, common};
pub use whole::trusted_read;
pub use write::Packer;

use super::context::{Context, Position, Values};
use crate::rep::lower::shape::ShapeKind;
use proc_macro2::TokenStream;
use rig_rep_core::model::layout::Place;
use std::cell::OnceCell;

/// What all the packers and unpackers of one item share.
pub struct Generator<'a> {
    pub cx: &'a Context<'a>,
    strategies: Strategies,
    /// Those of the item's own variants.
    pub forms: Option<Forms<'a>>,
    /// The step of an error's path that names the first of those.
    first_variant: OnceCell<u32>,
}

/// Faster code for some choices. Each function is given the plain code, which it falls back on.
#[derive(Clone, Copy)]
pub struct Strategies {
    /// The expression for a tuple of the value, from the statements that find arm `__arm` and the
    /// expression that reads it.
    pub read: fn(&Unpacker<'_>, Choice<'_>, &TokenStream, &TokenStream) -> Option<TokenStream>,
    pub write: fn(&Packer<'_>, Choice<'_>, &TokenStream) -> Option<TokenStream>,
    /// The same for the operands of variants that come in forms, whose tags have been written.
    pub write_forms: fn(&Packer<'_>, Choice<'_>, &TokenStream) -> Option<TokenStream>,
    pub screen: fn(&Unpacker<'_>) -> Option<Screen>,
}

/// One test that stands for checks of a whole enum, and is made before its variant is found.
pub struct Screen {
    /// The expression for whether one of those checks would fail.
    pub is_bad: TokenStream,
    /// Whether it stands for the checks in the arms, and not only for those after them.
    pub covers_arms: bool,
}

impl<'a> Generator<'a> {
    pub fn new(cx: &'a Context<'a>, strategies: Strategies) -> Self {
        let forms = match (&cx.tree.shape.kind, cx.tree.root_choice()) {
            (ShapeKind::Adt(adt), Some((arms, _))) if adt.is_enum => Forms::new(adt, &Place::ROOT, arms),
            _ => None,
        };
        Self { cx, strategies, forms, first_variant: OnceCell::new() }
    }

    /// Reads bits that are known to be valid.
    pub fn trusting(&self, values: Values<'a>, at: Position, goal: Goal<'a>) -> Unpacker<'_> {
        let failure = Failure::impossible(self.cx);
        Unpacker { generator: self, values, at, goal, checks: Checks::None, failure }
    }

    /// Reads or checks the item at `__P`, and says what is wrong with it.
    fn checking(&self, goal: Goal<'a>) -> Unpacker<'_> {
        Unpacker {
            generator: self,
            values: self.cx.values(),
            at: Position::parameter(),
            goal,
            checks: if matches!(goal, Goal::Check) { Checks::All } else { Checks::ByMode },
            failure: Failure::reported(),
        }
    }

    pub fn packer(&self, values: Values<'a>, at: Position) -> Packer<'_> {
        Packer { generator: self, values, at }
    }
}
