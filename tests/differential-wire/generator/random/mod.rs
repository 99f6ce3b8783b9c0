//! Proposes types. Most keep to the rules, and the checker turns down the rest.

mod cycles;
mod files;
mod fixed;
mod indices;
mod items;
mod payloads;

pub use payloads::{MAX_DEPTH, is_element};

use super::formula::{Formula, Id};
use super::item::{Field, Item};
use super::world::{Ty, World};
use super::{Case, Feature, Release, Suite};
use cycles::Step;
use fastrand::Rng;
use std::collections::BTreeSet;

/// How many parameters a type takes.
const PARAMETERS: [usize; 8] = [0, 0, 0, 0, 0, 1, 1, 2];

pub struct Proposal {
    pub item: Item,
    pub features: BTreeSet<Feature>,
    /// How many derived types lie one inside another in it.
    pub depth: usize,
}

/// A type, or the types of a cycle.
pub fn propose(suite: &mut Suite, rng: &mut Rng) -> Vec<Proposal> {
    let first = suite.cases.len();
    if !suite.release.has(Feature::Cycle) || rng.usize(..5) > 0 {
        return vec![propose_one(suite, rng, Item { name: format!("W{first}"), ..Item::default() }, None)];
    }

    let len = 1 + usize::from(rng.usize(..3) == 0);
    let is_measured = rng.usize(..3) == 0;
    let is_marked_twice = len > 1 && rng.usize(..3) == 0;
    let says_self = len == 1 && rng.bool();
    let blank = |place| {
        let parameters = PARAMETERS[rng.usize(..PARAMETERS.len())];
        Item { name: format!("W{}", first + place), parameters, ..Item::default() }
    };
    let items: Vec<_> = (0..len).map(blank).collect();
    let mut proposals = Vec::new();
    for (place, item) in items.iter().enumerate() {
        let Item { name: held, parameters, .. } = items[(place + 1) % len].clone();
        let step = Step { held, parameters, is_marked: place == 0 || is_marked_twice, is_measured };
        let mut proposal = propose_one(suite, rng, item.clone(), Some(step));
        let features = [
            (Feature::Cycle, true),
            (Feature::MutualCycle, len > 1),
            (Feature::CycleMarkedTwice, is_marked_twice),
            (Feature::CycleSaysSelf, says_self),
        ];
        proposal.features.extend(applying(&features));
        proposal.depth += len - 1;
        proposals.push(proposal);
    }
    // A partner would have to pass these on.
    let is_generic = |proposal: &Proposal| proposal.item.generic.is_some() || proposal.item.has_const_generic;
    let is_closed = proposals.iter().all(|proposal| proposal.item.is_in_cycle());
    if !is_closed || len > 1 && proposals.iter().any(is_generic) {
        return Vec::new();
    }
    cycles::close(
        &mut proposals.iter_mut().map(|proposal| &mut proposal.item).collect::<Vec<_>>(),
        says_self,
    );
    proposals
}

fn applying(features: &[(Feature, bool)]) -> impl Iterator<Item = Feature> {
    features.iter().filter_map(|(feature, applies)| applies.then_some(*feature))
}

/// Fills in an item, which makes this `step` if it is in a cycle.
fn propose_one(suite: &mut Suite, rng: &mut Rng, item: Item, step: Option<Step>) -> Proposal {
    let world = &mut suite.world;
    let cases = &suite.cases[..];
    let mut proposer = Proposer {
        world,
        cases,
        release: suite.release,
        rng,
        item,
        step,
        features: BTreeSet::new(),
        depth: 1,
        next_id: 0,
        arm: Draft::default(),
    };
    proposer.item();
    Proposal { item: proposer.item, features: proposer.features, depth: proposer.depth }
}

struct Proposer<'a> {
    world: &'a mut World,
    cases: &'a [Case],
    release: Release,
    rng: &'a mut Rng,
    item: Item,
    step: Option<Step>,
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
    /// How many must stay at the end.
    closed: usize,
    /// Whether it keeps its tag.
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

    /// Notes those of the features that apply.
    fn note(&mut self, features: &[(Feature, bool)]) {
        self.features.extend(applying(features));
    }

    /// Decides on a feature, and notes it. One that the release lacks is never drawn, so that it does not
    /// crowd out the others.
    fn maybe(&mut self, odds: usize, feature: Feature) -> bool {
        self.release.has(feature) && self.one_in(odds) && self.with(feature, true)
    }

    fn field(&mut self, ty: Ty) -> Field {
        self.next_id += 1;
        Field::new(self.next_id, ty)
    }

    /// Puts a field somewhere among those so far, with others to fill its bytes.
    fn insert(&mut self, field: Field) -> Id {
        let id = field.id;
        let at = self.rng.usize(self.arm.pinned..=self.arm.chunks.len() - self.arm.closed);
        let chunk = self.filled(field);
        self.arm.chunks.insert(at, chunk);
        id
    }

    fn plain(&mut self, ty: Ty) -> Formula {
        let field = self.field(ty);
        Formula::Field(self.insert(field))
    }
}
