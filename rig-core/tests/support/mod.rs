//! Seeded generators of terms, values and derivations.

// Each test binary uses its own part of this.
#![allow(dead_code, unused_imports)]

mod derivations;
mod floor;
mod kraft;
mod notation;
mod placements;
mod terms;

pub use derivations::{derivation, isomorphism, numbered};
pub use floor::Floor;
pub use kraft::{Demand, Kraft};
pub use notation::{SETTINGS, on_macro_stack, refusal, run, run_with, term};
pub use placements::{constant, factor, join, piece, place, placement};
pub use terms::{Terms, catch_all, fin, int, leaf, leaves, tag, uint};

use fastrand::Rng;
use rig_rep_core::model::{Checked, Definition, Derivation, Environment, Term, Value, check};
use rig_rep_core::{Endian, Format, Order};

pub const FORMATS: [Format; 4] = [
    Format::LITTLE,
    Format::BIG,
    Format { endian: Endian::Little, order: Order::MsbFirst },
    Format { endian: Endian::Big, order: Order::LsbFirst },
];

/// How many random cases to try. Set `RIG_REP_FUZZ` to a number to try that many times more.
pub fn rounds(usual: usize) -> usize {
    usual * std::env::var("RIG_REP_FUZZ").map_or(1, |factor| factor.parse().unwrap())
}

/// Checks a derivation that must hold.
pub fn checked(source: &Term, derivation: &Derivation) -> Checked {
    check(source, derivation).unwrap_or_else(|error| panic!("{error}\nfrom {source}\nby {derivation:?}"))
}

/// The type that a derivation defines.
pub fn define(env: &Environment, source: &Term, derivation: impl Into<Derivation>) -> Definition {
    let checked = checked(source, &derivation.into());
    Definition::new(&checked, env).unwrap_or_else(|error| panic!("{error}\nin {checked:?}"))
}

/// Every value of `term` if it has at most `most`, and otherwise that many at random.
pub fn values(rng: &mut Rng, env: &Environment, term: &Term, most: usize) -> Vec<Value> {
    let sample = |_| env.sample(term, &mut || rng.u128(..)).unwrap();
    env.values(term, most).unwrap().unwrap_or_else(|| (0..most).filter_map(sample).collect())
}

/// Asserts that `f(a) = a'` exactly when `g(a') = a`, on up to `most` values of each side.
///
/// It says whether it found a value to try in each direction.
#[must_use]
pub fn assert_partial_isomorphism(rng: &mut Rng, env: &Environment, checked: &Checked, most: usize) -> bool {
    let source = checked.source();
    let target = checked.target();
    let pair = Definition::new(checked, env).unwrap_or_else(|error| panic!("{error}: {source} in {target}"));
    let sample = |_| pair.sample(&mut || rng.u128(..));
    let sources = pair.values(most).unwrap_or_else(|| (0..most).filter_map(sample).collect());
    let has_embedded = !sources.is_empty();
    for value in sources {
        let image = pair.embed(&value).unwrap_or_else(|error| panic!("{error}: {value:?} by {checked:?}"));
        assert_eq!(pair.project(&image), Ok(Some(value)), "{source} in {target}, at {image:?}");
    }

    let mut has_projected = false;
    for image in values(rng, env, target, most) {
        if let Some(value) = pair.project(&image).unwrap() {
            assert_eq!(pair.embed(&value), Ok(image), "{source} in {target}, at {value:?}");
            has_projected = true;
        }
    }
    has_embedded && has_projected
}

/// Asserts that the checker refuses a derivation, with `wanted` in its message.
#[track_caller]
pub fn fails(source: &Term, derivation: impl Into<Derivation>, wanted: &str) {
    match check(source, &derivation.into()) {
        Ok(proof) => panic!("{source} was embedded in {}, where the error is: {wanted}", proof.target()),
        Err(error) => assert!(error.to_string().contains(wanted), "{error}\nlacks: {wanted}"),
    }
}

/// Asserts that two derivations have one target, and agree on some values of their source.
///
/// It says whether the source had a value.
#[must_use]
pub fn assert_same_function(rng: &mut Rng, env: &Environment, first: &Checked, second: &Checked) -> bool {
    assert_eq!(first.target(), second.target(), "from {}", first.source());
    let [a, b] = [first, second].map(|checked| Definition::new(checked, env).unwrap());
    let sample = |_| a.sample(&mut || rng.u128(..));
    let sources = a.values(16).unwrap_or_else(|| (0..16).filter_map(sample).collect());
    for value in &sources {
        assert_eq!(a.embed(value), b.embed(value), "at {value:?} by {first:?}");
    }
    !sources.is_empty()
}
