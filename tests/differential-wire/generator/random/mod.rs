//! Proposes types. Most keep to the rules, and the checker turns down the rest.

mod fixed;
mod indices;
mod items;
mod payloads;

pub use payloads::{MAX_DEPTH, is_element};

use super::formula::{Formula, Id};
use super::item::{Field, Item};
use super::world::{Ty, World};
use super::{Case, Feature, Suite};
use fastrand::Rng;
use std::collections::BTreeSet;

/// A type, its features and its depth.
pub fn propose(suite: &mut Suite, rng: &mut Rng) -> (Item, BTreeSet<Feature>, usize) {
    let item = Item { name: format!("W{}", suite.cases.len()), ..Item::default() };
    let world = &mut suite.world;
    let cases = &suite.cases[..];
    let mut proposer = Proposer {
        world,
        cases,
        rng,
        item,
        features: BTreeSet::new(),
        depth: 1,
        next_id: 0,
        arm: Draft::default(),
    };
    proposer.item();
    (proposer.item, proposer.features, proposer.depth)
}

struct Proposer<'a> {
    world: &'a mut World,
    cases: &'a [Case],
    rng: &'a mut Rng,
    item: Item,
    features: BTreeSet<Feature>,
    depth: usize,
    next_id: Id,
    arm: Draft,
}

/// The variant that is being made.
#[derive(Default)]
struct Draft {
    /// Fields in groups of whole bytes, between which others may be put.
    chunks: Vec<Vec<Field>>,
    /// How many of those must stay in front.
    pinned: usize,
    /// Whether it is a catch-all.
    has_raw: bool,
    /// The implied fields that an earlier field determines.
    determined: Vec<Id>,
}

impl Proposer<'_> {
    fn one_in(&mut self, odds: usize) -> bool {
        self.rng.usize(..odds) == 0
    }

    fn pick<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.rng.usize(..all.len())].clone()
    }

    /// Gives `value` back, having noted the feature.
    fn with<T>(&mut self, feature: Feature, value: T) -> T {
        self.features.insert(feature);
        value
    }

    /// Decides on a feature, and notes it.
    fn maybe(&mut self, odds: usize, feature: Feature) -> bool {
        self.one_in(odds) && self.with(feature, true)
    }

    fn field(&mut self, ty: Ty) -> Field {
        self.next_id += 1;
        Field::new(self.next_id, ty)
    }

    /// Puts a field somewhere among those so far, with others to fill its bytes.
    fn insert(&mut self, field: Field) -> Id {
        let id = field.id;
        let at = self.rng.usize(self.arm.pinned..=self.arm.chunks.len());
        let chunk = self.filled(field);
        self.arm.chunks.insert(at, chunk);
        id
    }

    fn plain(&mut self, ty: Ty) -> Formula {
        let field = self.field(ty);
        Formula::Field(self.insert(field))
    }
}
