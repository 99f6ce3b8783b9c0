//! Random types that derive `Thin`, with what the oracle makes of each.

// Each module uses only those before it.
#[path = "../../../rig-core/tests/support/kraft.rs"]
mod kraft;

mod dice;
pub mod feature;

mod plain;
mod pointer;

pub mod item;

pub mod random;
pub mod source;

use fastrand::Rng;
use feature::Feature;
use item::Item;

/// How many types are drawn, to choose the one that has most of the features that are missing.
const CANDIDATES: usize = 20;

/// Past this many more types, a feature is taken to be out of reach. A test then fails.
const MOST_EXTRA_TYPES: usize = 100;

/// Types with many variants are slow to compile, so there is one among so many.
const TYPES_FOR_EACH_LONG_ONE: usize = 30;

/// `count` types, and unless that is zero, more until each feature occurs.
pub fn choose(seed: u64, count: usize, usize_bits: u32) -> Vec<Item> {
    let mut rng = Rng::with_seed(seed);
    let mut missing = if count == 0 { Default::default() } else { Feature::all(usize_bits) };
    let mut items = Vec::new();
    while items.len() < count || (!missing.is_empty() && items.len() < count + MOST_EXTRA_TYPES) {
        let is_long = items.len() % TYPES_FOR_EACH_LONG_ONE == 0;
        let draws = if missing.is_empty() || is_long { 1 } else { CANDIDATES };
        let fitting = std::iter::repeat_with(|| random::item(rng.u64(..), is_long, usize_bits)).flatten();
        let gain = |item: &Item| item.features().intersection(&missing).count();
        let item = fitting.take(draws).max_by_key(gain).expect("there is a draw");

        if items.len() < count || gain(&item) > 0 || rng.u8(..10) == 0 {
            missing = &missing - &item.features();
            items.push(item);
        }
    }
    items
}
