//! Derived bit streams against the reference reader and writer, on random types.
//!
//! `RIG_SEED` and `RIG_WIRE_TYPES` choose the seed and how many types to make at random, when this is built.
//! More are added until each feature occurs. A failure prints the type.

mod checks;
#[path = "../../../rig-core/tests/support/floor.rs"]
mod floor;
// The build script uses the rest.
#[allow(dead_code)]
#[path = "../generator/mod.rs"]
mod generator;
#[allow(dead_code, reason = "a suite may have no types")]
mod subject;

#[allow(clippy::all, dead_code, unused)]
mod types {
    use crate::{generator::is_lucky, subject::*};
    use rig_rep::{Const, Unknown, int::*, wire::*};
    use rig_rep_core::model::bit_stream::Datum;

    include!(concat!(env!("OUT_DIR"), "/types.rs"));
}

use checks::{Floors, Trial};
use generator::{FEATURES, Suite};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[test]
fn types_agree_with_the_reference() {
    let suite = Suite::new(types::SEED, types::COUNT);
    assert_eq!(suite.cases.len(), types::SUBJECTS.len());

    let floors = &Floors::new();
    let mut failed = Vec::new();
    for (index, (case, subject)) in (0..).zip(suite.cases.iter().zip(types::SUBJECTS)) {
        let rng = fastrand::Rng::with_seed(types::SEED << 32 | index);
        let mut trial = Trial { lexicon: &suite.lexicon, case, subject, floors, rng };
        if catch_unwind(AssertUnwindSafe(|| trial.run())).is_err() {
            println!("in:\n{}", case.source);
            failed.push(case.name.to_string());
        }
    }

    let source = concat!(env!("OUT_DIR"), "/types.rs");
    let seed = types::SEED;
    assert!(failed.is_empty(), "with RIG_SEED={seed}, {failed:?} in {source} differ from the reference");
}

#[test]
fn every_feature_has_a_type() {
    let suite = Suite::new(types::SEED, types::COUNT);
    for feature in FEATURES.into_iter().filter(|_| !suite.cases.is_empty()) {
        assert!(suite.cases.iter().any(|case| case.features.contains(feature)), "no type has: {feature}");
    }
    let unlisted =
        suite.cases.iter().flat_map(|case| &case.features).find(|feature| !FEATURES.contains(feature));
    assert_eq!(unlisted, None);
}
