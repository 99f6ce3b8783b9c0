//! Code from `derive(Wire)` against the reference reader and writer, on random types.
//!
//! `expressions` and `memory` have random types of their own, and rustc is their oracle.
//!
//! `RIG_SEED` and `RIG_WIRE_TYPES` choose the seed and how many types to make at random, when this is built.
//! With `RIG_WIRE_FEATURES=1`, more are added until each feature occurs. A failure prints the type.
//!
//! `RIG_RELEASE` keeps to what the release on that line of `.ci/releases` has. With `RIG_TRANSCRIPT`, the
//! types are not checked, and their bytes and hashes are written to that file.

#![cfg_attr(transcript, allow(dead_code, unused_imports))]

mod build;
#[cfg(not(transcript))]
mod checks;
#[cfg(not(transcript))]
mod dumps;
#[cfg(not(transcript))]
#[allow(dead_code, reason = "a small suite may not use every helper")]
mod expressions;
#[cfg(files)]
#[allow(dead_code, unused_imports, reason = "a small suite may not use every helper")]
mod files;
#[path = "../../../rig-core/tests/support/floor.rs"]
mod floor;
#[cfg(not(transcript))]
#[allow(dead_code, reason = "a suite may have no types")]
mod memory;
// The build script uses the rest.
#[allow(dead_code)]
#[path = "../generator/mod.rs"]
mod generator;
#[allow(dead_code, reason = "a small suite may not use every helper")]
mod parts;
#[cfg(not(transcript))]
#[allow(dead_code, reason = "a suite may have no types")]
mod streams;
#[allow(dead_code, reason = "a suite may have no types")]
mod subject;
#[cfg(transcript)]
mod transcript;

#[allow(clippy::all, dead_code, unreachable_patterns, unused)]
mod types {
    use crate::build::{Build, fields_of};
    #[cfg(files)]
    use crate::files::*;
    use crate::{
        generator::{Release, is_lucky},
        parts::*,
        subject::{Args, Subject},
    };
    use rig_rep::{As, AsLossy, Const, Unknown, int::*, wire::*};
    use rig_rep_core::model::Value;
    use std::borrow::Cow;

    include!(concat!(env!("OUT_DIR"), "/types.rs"));
}

use generator::Suite;
use rig_rep_core::model::wire::Refusal;
use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

fn suite() -> Suite {
    Suite::new(types::SEED, types::COUNT, cfg!(every_feature), types::RELEASE)
}

/// Checks every other type, from `first` on, so that two threads share the work.
/// It gives the refusals that it met.
#[cfg(not(transcript))]
fn check_half(first: usize, floors: &checks::Floors) -> HashSet<Refusal> {
    let suite = suite();
    let mut failed = Vec::new();
    let mut refusals = HashSet::new();
    for (index, (case, subject)) in suite.cases.iter().zip(types::SUBJECTS).enumerate().skip(first).step_by(2)
    {
        let Some(subject) = floors.alone.keep(subject.as_ref()) else { continue };
        let seed = types::SEED << 32 | index as u64;
        let mut trial = checks::Trial::new(&suite.world.glossary, case, subject, floors, seed);
        if catch_unwind(AssertUnwindSafe(|| trial.run())).is_err() {
            println!("in {}:\n{}", case.item.ty().text, case.item.declaration());
            failed.push(&case.item.name);
        }
        refusals.extend(trial.refusals);
    }
    let source = concat!(env!("OUT_DIR"), "/types.rs");
    assert!(
        failed.is_empty(),
        "with RIG_SEED={}, {failed:?} in {source} differ from the reference",
        types::SEED
    );
    refusals
}

#[cfg(not(transcript))]
#[test]
fn types_agree_with_the_reference() {
    use Refusal::*;
    let floors = &checks::Floors::new();
    let refusals: HashSet<_> = std::thread::scope(|scope| {
        let halves = [0, 1].map(|first| scope.spawn(move || check_half(first, floors)));
        halves.into_iter().flat_map(|half| half.join().expect("the types agree")).collect()
    });
    let wanted = HashSet::from([
        Incomplete,
        Wrong,
        Unfit,
        Contradicts,
        HoldsTerminator,
        EmptySome,
        Invalid,
        TooLong,
        EndsInFill,
        Inconvertible,
        TooDeep,
    ]);
    let is_complete = cfg!(every_feature) && types::SEED == 1;
    assert!(!is_complete || refusals == wanted, "no type met {:?}", wanted.difference(&refusals));
}

#[test]
#[cfg_attr(not(every_feature), ignore = "needs RIG_WIRE_FEATURES=1, which takes a minute to compile")]
fn every_feature_has_a_type() {
    let missing = suite().missing();
    assert!(missing.is_empty(), "no type has {missing:?}");
}
