//! From a checked derivation to the place of every bit.
//!
//! The derivation is run once, on a symbolic value whose leaves are places in the source. The
//! result is laid out as the paper's `rep` says. Only a [`Checked`] makes a [`Layout`], and the
//! derive emits code from nothing else.

mod choice;
mod codes;
mod eval;
mod lay;
mod node;
mod pieces;
mod reset;
mod sym;

pub use node::{Arm, Coding, Digit, Node, Piece, Place, Powers, Role, Span};

use super::{CheckError, Checked, Num, Placement, Proof, Rule, Step, Tag, TagRange, Term, prelude::*};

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
    /// The tag and the ranges of tags of each arm of that sum, where it has a catch-all.
    tags: &'a [(Option<Num>, Vec<TagRange>)],
    /// Whether the outermost sum is joined from patterns, whose arms must stay whole.
    joined: bool,
    fuel: &'a core::cell::Cell<usize>,
}

/// How many cases a run may visit, and nodes it may copy. Only a derivation that multiplies out many sums comes near.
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
        let (catch_all, tags) = match (source.tags(), join) {
            (Some(tags), _) => {
                let own =
                    |(arm, tag): (usize, &Tag)| (tag.value.clone(), tags.ranges_of(arm).cloned().collect());
                (tags.catch_all(), tags.tags.iter().enumerate().map(own).collect())
            }
            (_, Some((arms, catch_all))) => (catch_all, arms.iter().map(tag_of).collect()),
            _ => (None, Vec::new()),
        };
        let builder =
            Builder { source, padding, catch_all, tags: &tags, joined: join.is_some(), fuel: &FUEL.into() };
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

fn tag_of(arm: &Placement) -> (Option<Num>, Vec<TagRange>) {
    let tags = arm.tag().and_then(|piece| piece.source.tags());
    tags.map(|(own, ranges)| (own.cloned(), ranges.to_vec())).unwrap_or_default()
}

impl Builder<'_> {
    fn spend(self) -> Built<()> {
        let left = self.fuel.get().checked_sub(1).ok_or_else(|| {
            let help = "distribute fewer sums, or use `compact`, which never multiplies cases out";
            CheckError::new(
                format!("the derivation splits this type into too many cases\nhelp: {help}"),
                None,
            )
        })?;
        self.fuel.set(left);
        Ok(())
    }

    /// Inside a code, a spare bit that could be anything would be another code.
    fn strict(self) -> Self {
        Self { padding: Padding::Check, ..self }
    }
}
