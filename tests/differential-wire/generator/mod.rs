//! Random `Wire` types, each with a meaning for the reference that owes nothing to the derive.
//!
//! `random` proposes an [`Item`], the model's checker may turn it down, and `source` prints it. One seed
//! always gives the same suite.

mod conversions;
pub mod expressions;
mod feature;
mod formula;
mod hash;
mod item;
pub mod memory;
mod random;
mod release;
mod source;
mod world;

pub use feature::Feature;
pub use hash::hash;
pub use item::Item;
pub use release::Release;
pub use world::{World, arm_of, bits_of, parts_of};

use fastrand::Rng;
use random::Proposal;
use rig_rep_core::model::sigma::{Checked, Extent, check};
use rig_rep_core::model::wire::{Meaning, Validate};
use rig_rep_core::model::{Opaque, Value};
use rig_rep_core::shared::flags::Flags;
use std::{collections::BTreeSet, rc::Rc};

/// How many types are proposed before the search for missing features gives up.
const MAX_PROPOSALS: usize = 20_000;
/// How many before it also takes some that bring none.
const PATIENCE: usize = 5_000;

/// What a `validate` with a reason says.
pub const REASON: &str = "the byte is unlucky";

/// What each `validate` asks of a byte.
pub fn is_lucky(byte: u8) -> bool {
    byte % 5 != 4
}

/// From this depth on, a writer works out the widths of varint lengths ahead.
pub const PLANNED_DEPTH: usize = 5;

/// Whether each level of a cycle has a varint length.
pub fn has_varint_cycle(features: &BTreeSet<Feature>) -> bool {
    features.contains(&Feature::CycleOfVarintPrefixes) || features.contains(&Feature::CycleOfImpliedVarints)
}

pub struct Case {
    pub item: Item,
    pub extent: Extent,
    pub features: BTreeSet<Feature>,
    /// How many derived types lie one inside another in it.
    depth: usize,
}

impl Case {
    /// Whether a `List` of it would have to remember the byte order for a tag that a parameter gives.
    fn can_be_spelled_element(&self) -> bool {
        self.features.contains(&Feature::SpelledByParameter)
            && self.item.format.is_none()
            && self.depth < random::MAX_DEPTH
            && random::is_element(self)
    }
}

pub struct Suite {
    pub cases: Vec<Case>,
    pub world: World,
    pub release: Release,
}

impl Suite {
    /// `count` types at random, and then, if it `covers` the features, those that bring one which is still
    /// missing.
    pub fn new(seed: u64, count: usize, covers: bool, release: Release) -> Self {
        let mut suite = Self { cases: Vec::new(), world: World::new(), release };
        let mut rng = Rng::with_seed(seed);
        let mut missing = suite.missing();
        for proposal in 1..MAX_PROPOSALS + 100 * count {
            let is_full = suite.cases.len() >= count;
            if is_full && (!covers || missing.is_empty()) {
                break;
            }
            let proposals = random::propose(&mut suite, &mut rng);
            let features: BTreeSet<_> =
                proposals.iter().flat_map(|proposal| proposal.features.clone()).collect();
            if !features.iter().all(|feature| release.has(*feature)) {
                continue;
            }
            // What is missing may have to nest a kind of type that the suite lacks, such as one with a head.
            let is_starved = proposal > PATIENCE + 100 * count && proposal % 50 == 0;
            if is_full && missing.is_disjoint(&features) && !is_starved {
                continue;
            }
            let Some(extents) = suite.define_all(&proposals) else { continue };
            if proposals.iter().all(|proposal| suite.can_write(proposal, &mut rng)) {
                for (Proposal { item, features, depth }, extent) in proposals.into_iter().zip(extents) {
                    suite.cases.push(Case { item, extent, features, depth });
                }
                missing = suite.missing();
            }
        }
        suite
    }

    /// The features of no type that is tested. One that needs an outer tag is not, until another holds it.
    pub fn missing(&self) -> BTreeSet<Feature> {
        let tested = || self.cases.iter().filter(|case| !case.item.needs_outer_tag);
        let mut missing: BTreeSet<_> = Feature::ALL.iter().copied().collect();
        missing.retain(|feature| !tested().any(|case| case.features.contains(feature)));
        // Later types nest this one, so it is wanted for its own sake.
        if self.cases.iter().any(|case| case.item.needs_outer_tag && case.depth == 1) {
            missing.remove(&Feature::BitTag);
        }
        if !self.cases.iter().any(Case::can_be_spelled_element) {
            missing.insert(Feature::SpelledByParameter);
        }
        missing.retain(|feature| self.release.has(*feature));
        missing
    }

    /// Defines a type or the types of a cycle, and gives their extents, unless the checker refuses one.
    fn define_all(&mut self, proposals: &[Proposal]) -> Option<Vec<Extent>> {
        let defined = proposals.iter().map(|proposal| self.define(&proposal.item));
        let (terms, extents): (Vec<_>, Vec<_>) = defined.collect::<Option<_>>()?;
        for (proposal, checked) in proposals.iter().zip(terms) {
            self.world.checking = proposal.item.name.clone();
            checked.cycles(&self.world).ok()?;
        }
        Some(extents)
    }

    /// Gives the item's name its meaning, unless the checker refuses it.
    fn define(&mut self, item: &Item) -> Option<(Checked, Extent)> {
        let world = &mut self.world;
        world.checking = item.name.clone();
        if let Some(tags) = &item.tags {
            let extent = Extent::fixed(tags.width, Flags::NONE).lossy_if(item.has_also());
            world.define(&item.tags_name(), Meaning::Tags(tags.clone()), extent);
        }
        let checked = check(&item.term(world)).ok()?;
        let extent = checked.extent(world).ok()?;
        let untagged = checked.untagged_extent(world).ok()?;
        let places: Vec<_> = item.variants.iter().map(|variant| variant.validated()).collect();
        let validate: Validate = Rc::new(move |value: &Value| {
            let (arm, fields) = arm_of(value);
            places[arm].is_none_or(|place| is_lucky(bits_of(&parts_of(fields)[place]) as u8))
        });
        let name = world.define(
            &item.name,
            Meaning::Sigma(checked.clone(), item.validates.then_some(validate)),
            extent,
        );
        // A proposal that was turned down may have had this name.
        world.stated.remove(&name);
        if item.format.is_some() || item.order.is_some() {
            world.stated.insert(name.clone(), item.format);
        }
        world.insides.insert(name, untagged);
        Some((checked, extent))
    }

    /// Whether enough of its values have bytes for the tests to say something.
    fn can_write(&self, proposal: &Proposal, rng: &mut Rng) -> bool {
        let item = &proposal.item;
        let glossary = &self.world.glossary;
        let name = Opaque::new(&item.name);
        let mut written_depth = |_| {
            let args = item.sample_args(rng);
            let value = glossary.sample(&name, &args, &mut || rng.u128(..))?;
            glossary.write(&name, &args, &value).ok().map(|_| glossary.depth(&name, &value))
        };
        let least_depth = match item.is_in_cycle() {
            true if has_varint_cycle(&proposal.features) => PLANNED_DEPTH,
            is_in_cycle => is_in_cycle.into(),
        };
        let is_deep = |depth: &usize| *depth >= least_depth;
        item.needs_outer_tag || (0..4).filter_map(&mut written_depth).filter(is_deep).nth(1).is_some()
    }
}

impl Item {
    /// Whether some variant has other tags than the one that it writes.
    fn has_also(&self) -> bool {
        self.tags.iter().any(|tags| tags.ranges.iter().any(|(_, arm)| tags.values[*arm].is_some()))
    }

    pub fn sample_args(&self, rng: &mut Rng) -> Vec<i128> {
        (0..self.parameters).map(|_| rng.i128(0..5)).collect()
    }
}
