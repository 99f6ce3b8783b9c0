//! From a checked derivation to the place of every bit.
//!
//! The derivation is run once, on a symbolic value whose leaves are places in the source. The
//! result is laid out as the paper's `rep` says. Only a [`Checked`] makes a [`Layout`], and the
//! derive emits code from nothing else.

mod choice;
mod codes;
mod eval;
mod lay;
mod location;
mod node;
mod pieces;
mod reset;
mod sym;

pub use location::{Located, Locator, Run, Share, runs_of_ones};
pub use node::{Arm, Coding, Digit, Node, Piece, Place, Powers, Role, Span};

use crate::model::check::{CheckError, Checked, Proof, Step};
use crate::model::derivation::{Placement, Rule};
use crate::model::number::Num;
use crate::model::prelude::*;
use crate::model::term::{TagRange, Term};
use core::cell::Cell;

/// Where each part of a source value is stored.
#[derive(Clone, Debug)]
pub struct Layout {
    bits: Num,
    nodes: Vec<Node>,
}

/// What is done with padding when reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Padding {
    Check,
    Ignore,
}

/// The state of one run.
#[derive(Clone, Copy)]
struct Builder<'a> {
    source: &'a Term,
    padding: Padding,
    /// The catch-all arm of the outermost sum.
    catch_all: Option<usize>,
    /// The tags of each arm of that sum, where it has a catch-all.
    tags: &'a [ArmTags],
    /// Whether the outermost sum is joined from patterns, whose arms must stay whole.
    joined: bool,
    fuel: &'a Cell<usize>,
}

/// What selects one arm of a sum. A catch-all has neither.
#[derive(Default)]
struct ArmTags {
    written: Option<Num>,
    ranges: Vec<TagRange>,
}

/// How many cases a run may visit, and nodes it may copy.
/// Only a derivation that multiplies out many sums comes near.
const FUEL: usize = 400_000;

type Built<T> = Result<T, CheckError>;

impl Layout {
    /// # Errors
    ///
    /// If the derivation makes too many cases to write code for.
    pub fn of(checked: &Checked, padding: Padding) -> Built<Self> {
        let source = checked.source();
        let target = checked.target();

        let join = join_of(checked.proof());
        let mut catch_all = None;
        let mut tags = Vec::new();
        if let Some(table) = source.tags() {
            catch_all = table.catch_all();
            tags.push_all((0..table.tags.len()).map(|arm| ArmTags::of_sum(source, arm)));
        } else if let Some((arms, joined_catch_all)) = join {
            catch_all = joined_catch_all;
            tags.push_all(arms.iter().map(ArmTags::of_placement));
        }
        let fuel = &Cell::new(FUEL);
        let builder = Builder { source, padding, catch_all, tags: &tags, joined: join.is_some(), fuel };

        let value = builder.eval(checked.proof(), &sym::Sym::of(source, Place::ROOT))?;
        let nodes = node::tidy(builder.lay_frame(&value, target)?);
        let bits = if source.inhabited().is(0) { None } else { target.size() };
        Ok(Self { bits: bits.unwrap_or_else(|| 0.into()), nodes })
    }

    pub fn bits(&self) -> &Num {
        &self.bits
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }
}

/// The arms and the catch-all of the join that a proof ends in, if it ends in one.
fn join_of(proof: &Proof) -> Option<(&[Placement], Option<usize>)> {
    match &proof.step {
        Step::Rule(Rule::Join { arms, catch_all, .. }) => Some((arms, *catch_all)),
        Step::Trans(steps) => join_of(steps.last()?),
        _ => None,
    }
}

impl ArmTags {
    fn of_sum(sum: &Term, arm: usize) -> Self {
        let Some(table) = sum.tags() else {
            return Self { written: Some(Num::from(arm as u128)), ranges: Vec::new() };
        };
        Self { written: table.tags[arm].value.clone(), ranges: table.ranges_of(arm).cloned().collect_vec() }
    }

    fn of_placement(arm: &Placement) -> Self {
        match arm.tag().and_then(|piece| piece.source.tags()) {
            Some((written, ranges)) => Self { written: written.cloned(), ranges: ranges.to_vec() },
            None => Self::default(),
        }
    }
}

impl Builder<'_> {
    fn spend(self) -> Built<()> {
        let Some(left) = self.fuel.get().checked_sub(1) else {
            let fact = "the derivation splits this type into too many cases";
            let help = "distribute fewer sums, or use `compact`, which never multiplies cases out";
            return Err(CheckError::new(fact.into(), None).help(help));
        };
        self.fuel.set(left);
        Ok(())
    }

    /// Inside a code, a spare bit that could be anything would be another code.
    fn strict(self) -> Self {
        Self { padding: Padding::Check, ..self }
    }
}
