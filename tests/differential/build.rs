//! Plans the random types and writes them as Rust. The tests follow the plan again for their
//! descriptions.

// The tests use the rest.
#[allow(dead_code, unused_imports)]
mod generator;

use generator::{Attempt, Depth, Part, Planner, Release, Suite};
use std::{env, fs, path::Path};

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok()
}

fn number(name: &str) -> Option<u64> {
    setting(name).map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let (seed, release) =
        (number("RIG_SEED").unwrap_or(1), number("RIG_RELEASE").map_or(Release::Today, Release::Past));
    let depth = if setting("RIG_TRANSCRIPT").is_some() { Depth::Bytes } else { Depth::EveryWayIn };
    let part =
        setting("RIG_PART").map_or(Part::WHOLE, |text| Part::parse(&text).expect("RIG_PART is like 1/2"));
    let covers = setting("RIG_PAIRS").is_some();
    for (name, is_set) in
        [("pairs", covers), ("transcript", depth == Depth::Bytes), ("checked", release.is_past_the_first())]
    {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if is_set {
            println!("cargo::rustc-cfg={name}");
        }
    }

    let mut planner = Planner::new(seed, release);
    planner.add_random(number("RIG_TYPES").unwrap_or(20) as usize);
    if covers {
        planner.cover();
    }
    let plan: String = planner.plan.iter().map(|attempt: &Attempt| format!("{attempt:?},\n")).collect();
    let source = format!(
        "pub const SEED: u64 = {seed};\npub const RELEASE: Release = Release::{release:?};\npub const PLAN: &[Attempt] = &[\n{plan}];\n{}",
        Suite::new(&planner.plan, release).source(depth, part)
    );
    let path = Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("types.rs");
    fs::write(path, source).expect("OUT_DIR is writable");
}
