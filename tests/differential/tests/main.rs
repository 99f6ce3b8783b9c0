//! Derived code against the reference encoder and decoder, on random types.
//!
//! These choose the types when this is built. A failure prints the type.
//!
//! | variable | meaning |
//! | --- | --- |
//! | `RIG_SEED`, `RIG_TYPES` | The seed, and how many types to make at random. A few of rare kinds follow |
//! | `RIG_PAIRS` | Add types until every pair of features is covered |
//! | `RIG_PART` | Check only a share of the types, such as `1/2`, to save the compiler's memory |
//! | `RIG_RELEASE` | Use only what the release on that line of `.ci/releases` has |
//! | `RIG_TRANSCRIPT` | Check nothing, and write each type's bytes and hashes to this file |
//!
//! Past the first release, a transcript also has files and serde's forms, and needs the feature `stored`.

#![cfg_attr(transcript, allow(dead_code, unused_imports, unused_macros))]

mod checks;
#[cfg_attr(not(checked), allow(dead_code))]
mod floors;
// The build script uses the rest.
#[allow(dead_code, unused_imports)]
#[path = "../generator/mod.rs"]
mod generator;
#[cfg(checked)]
mod hardware;
mod holders;
mod kinship;
mod layouts;
#[allow(dead_code, reason = "a small suite may not use every helper")]
mod model;
#[cfg(not(transcript))]
mod namesakes;
#[cfg(today)]
#[allow(dead_code, unused_macros, unused_imports, reason = "a small suite may not use every helper")]
mod niches;
#[cfg(stored)]
mod stored;
#[allow(dead_code, unused_macros, reason = "a small suite may not use every helper")]
mod subject;
#[cfg(today)]
#[allow(dead_code, unused_macros, unused_imports, reason = "a small suite may have no enum")]
mod tags;
#[cfg(transcript)]
mod transcript;

#[allow(unused_imports, reason = "a small suite may not name the library so")]
use rig_rep as library;

#[allow(clippy::all, dead_code, deprecated, non_snake_case, unreachable_code, unused)]
mod types {
    use crate::generator::{Attempt, Features, Release, Set::*};
    use crate::model::*;
    use crate::subject::*;
    #[cfg(today)]
    use crate::{niches::*, tags::*};
    use core::{convert::Infallible, marker::PhantomData, net::Ipv4Addr, num::*};
    #[cfg(checked)]
    use rig_rep::register::Lenient;
    use rig_rep::{int::*, prelude::*, *};
    use rig_rep_core::model::Value;

    include!(concat!(env!("OUT_DIR"), "/types.rs"));
}

use floors::Floors;
use generator::{Goal, Suite};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

fn suite() -> Suite {
    Suite::new(types::PLAN, types::RELEASE)
}

/// A debug build copies a value of many kilobytes dozens of times in one call.
const STACK_BYTES: usize = 32 << 20;

fn on_a_large_stack(test: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        let thread = builder.spawn_scoped(scope, test).expect("a thread starts");
        thread.join().unwrap_or_else(|panic| resume_unwind(panic));
    });
}

/// Checks every other type, from `first` on, so that two threads share the work.
fn check_half(first: usize, floors: &Floors) {
    let suite = suite();
    let fails = |&index: &usize| {
        let mut trial = checks::Trial::new(&suite, index, floors);
        let case = &suite.cases[index];
        let failed = catch_unwind(AssertUnwindSafe(|| trial.run())).is_err();
        if failed {
            println!("in {}:\n{}", case.item.ty(), case.declaration(suite.release));
        }
        failed
    };
    let can_run = |&index: &usize| {
        let traits = suite.cases[index].description.traits;
        floors.runnable.count(suite.release.survives_refusal_by(traits))
    };
    let in_this_part = (0..suite.cases.len()).filter(|&index| types::SUBJECTS[index].is_some());
    let failed: Vec<usize> = in_this_part.skip(first).step_by(2).filter(can_run).filter(fails).collect();
    assert!(
        failed.is_empty(),
        "with RIG_SEED={}, the types {failed:?} differ from the reference",
        types::SEED
    );
}

#[cfg(not(transcript))]
#[test]
fn types_agree_with_the_reference() {
    let floors = &Floors::new();
    std::thread::scope(|scope| {
        for first in [0, 1] {
            scope.spawn(move || on_a_large_stack(|| check_half(first, floors)));
        }
    });
}

#[test]
#[cfg_attr(not(pairs), ignore = "needs RIG_PAIRS=1, which takes minutes to compile")]
fn every_pair_of_features_has_a_type() {
    let suite = suite();
    let mut missing = Goal::all(types::RELEASE);
    missing.retain(|goal| !suite.cases.iter().any(|case| goal.is_met_by(case)));
    assert!(missing.is_empty(), "no type has {missing:?}");
}
