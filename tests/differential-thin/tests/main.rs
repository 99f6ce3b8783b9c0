//! A `Thin` against the plain type and against the oracle, on random types.
//!
//! `RIG_SEED` and `RIG_THIN_TYPES` choose the seed and how many types to make, when this is built. More are
//! added until each feature occurs. `RIG_THIN_STEPS` sets the steps for each type, when this is run. A
//! failure prints the type.

#![allow(dead_code, reason = "the build script uses the rest of the generator, and there may be no types")]

#[path = "../../../rig-core/tests/support/floor.rs"]
mod floor;
#[path = "../generator/mod.rs"]
mod generator;

// Each module uses only those before it.
mod ledger;

mod subject;

mod holders;
mod parts;
mod pointees;

mod steps;

mod floors;

mod sequence;

#[allow(clippy::all, unreachable_patterns, unused)]
mod types {
    use crate::{parts::*, pointees::*, sequence::Case, steps::Tables, subject::*};
    use rig_rep::{OneNan, Rep, int::*, thin::Thin};
    use rig_rep_core::model::Value;
    use std::{marker::PhantomData, ptr::NonNull, rc::Rc, sync::Arc, time::Duration};

    include!(concat!(env!("OUT_DIR"), "/types.rs"));
}

use fastrand::Rng;
use floors::Floors;
use sequence::{Case, Sequence};
use std::panic::{AssertUnwindSafe, catch_unwind};
use types::{CASES, MISSING, SEED};

fn steps() -> usize {
    std::env::var("RIG_THIN_STEPS")
        .map_or(2000, |steps| steps.parse().expect("RIG_THIN_STEPS must be a number"))
}

/// Checks every type, even after one has failed.
fn for_each_case(check: impl Fn(&Case)) {
    let mut failed = Vec::new();
    for (index, case) in CASES.iter().enumerate() {
        if catch_unwind(AssertUnwindSafe(|| check(case))).is_err() {
            println!("in\n{}", case.declaration);
            failed.push(format!("T{index}"));
            ledger::take_events();
        }
    }
    let source = concat!(env!("OUT_DIR"), "/types.rs");
    assert!(failed.is_empty(), "with RIG_SEED={SEED}, {failed:?} in {source} have failed");
}

#[test]
fn sequences_agree_with_the_plain_type() {
    let floors = Floors::new();
    for_each_case(|case| Sequence::run(case, None, &floors, &mut Rng::with_seed(case.seed), steps()));
}

#[test]
fn words_agree_with_the_oracle() {
    let floors = Floors::none();
    for_each_case(|case| {
        let item = generator::random::item(case.seed, case.is_long, usize::BITS);
        let oracle = item.expect("the build script has drawn it").definition();
        Sequence::run(case, Some(&oracle), &floors, &mut Rng::with_seed(!case.seed), steps() / 4);
    });
}

#[test]
fn a_thin_and_its_option_have_the_size_that_the_manual_gives() {
    for_each_case(|case| assert_eq!(case.sizes, [case.word_bytes; 2]));
}

/// Where pointers have 32 bits, both sizes of word are features.
#[test]
fn every_feature_has_a_type() {
    assert!(MISSING.is_empty() || CASES.is_empty(), "no type has {MISSING:?}");
}
