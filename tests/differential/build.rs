//! Plans the random types and writes them as Rust. The tests follow the plan again for their
//! descriptions.

// The tests use the rest.
#[allow(dead_code, unused_imports)]
mod generator;

use generator::{Attempt, Depth, Feature, Planner, Release, Share, Suite};
use std::{env, fs, path::Path};

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok()
}

fn number(name: &str) -> Option<u64> {
    setting(name).map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// `FORMS`, which has an entry for each type.
/// The types take turns at serde's formats, which are slow to compile.
fn forms(suite: &Suite) -> String {
    let formats = ["Json", "Yaml", "Cbor", "Postcard"].into_iter().cycle();
    let mut entries = String::new();
    for (case, format) in suite.cases.iter().zip(formats) {
        let ty = case.item.ty();
        let arguments = format!("{ty}, stored::{format}");
        let packed = case.item.has_packed_form().then(|| format!("Form::packed::<{arguments}>()"));
        entries += &format!(
            "&[Form::file::<{ty}>(), Form::vec::<{arguments}>(), Form::slice::<{arguments}>(), {}],\n",
            packed.unwrap_or_default()
        );
    }
    format!("use crate::stored::{{self, Form}};\npub const FORMS: &[&[Form]] = &[\n{entries}];\n")
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let seed = number("RIG_SEED").unwrap_or(1);
    let release = number("RIG_RELEASE").map_or(Release::Today, Release::Past);
    let depth = if setting("RIG_TRANSCRIPT").is_some() { Depth::Bytes } else { Depth::EveryWayIn };
    let part =
        setting("RIG_PART").map_or(Share::WHOLE, |text| Share::parse(&text).expect("RIG_PART is like 1/2"));
    let covers = setting("RIG_PAIRS").is_some();
    let stores = depth == Depth::Bytes && release.is_past_the_first();
    for (name, is_set) in [
        ("pairs", covers),
        ("transcript", depth == Depth::Bytes),
        ("checked", release.is_past_the_first()),
        ("stored", stores),
        ("today", setting("RIG_LIBRARY").is_none()),
    ] {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if is_set {
            println!("cargo::rustc-cfg={name}");
        }
    }

    let mut planner = Planner::new(seed, release);
    let count = number("RIG_TYPES").unwrap_or(20) as usize;
    planner.add_random(count);
    if stores {
        // Chance gives few keys, and may give no file whose schema has changed.
        planner.add_with(Feature::Ordered, count / 4);
        planner.add_with(Feature::Lenient, count / 20);
    }
    if covers {
        planner.cover();
    }
    if depth == Depth::EveryWayIn && release.is_past_the_first() {
        // Chance seldom gives a register with flags, or a type so plain that its spare bits can be compared.
        planner.add_with(Feature::Clears, count / 20);
        planner.add_with_kept_padding(count / 10);
    }
    if depth == Depth::EveryWayIn && release == Release::Today {
        planner.add_joined(count / 10);
        planner.add_scattered(count / 20);
        planner.add_filling_an_integer(count / 5);
    }
    let plan: String = planner.plan.iter().map(|attempt: &Attempt| format!("{attempt:?},\n")).collect();
    let suite = Suite::new(&planner.plan, release);
    let mut source = format!(
        "pub const SEED: u64 = {seed};\n\
         pub const RELEASE: Release = Release::{release:?};\n\
         pub const PLAN: &[Attempt] = &[\n{plan}];\n\
         {}",
        suite.source(depth, part)
    );
    source.extend(stores.then(|| forms(&suite)));
    let path = Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("types.rs");
    fs::write(path, source).expect("OUT_DIR is writable");
}
