//! Writes the random types as Rust. The tests generate them again for their meanings.

// The tests use the rest.
#[allow(dead_code, unused_imports)]
mod generator;

use generator::{Feature, Release, Suite};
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
    let seed = number("RIG_SEED").unwrap_or(1);
    let count = number("RIG_WIRE_TYPES").unwrap_or(20) as usize;
    let release = number("RIG_RELEASE").map_or(Release::Today, Release::Past);
    let covers = number("RIG_WIRE_FEATURES").is_some();
    let switches = [
        ("every_feature", covers),
        ("transcript", setting("RIG_TRANSCRIPT").is_some()),
        ("files", release.has(Feature::Conversion)),
    ];
    for (name, is_set) in switches {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if is_set {
            println!("cargo::rustc-cfg={name}");
        }
    }
    let types = Suite::new(seed, count, covers, release).source();
    let source = format!(
        "pub const SEED: u64 = {seed};\n\
         pub const COUNT: usize = {count};\n\
         pub const RELEASE: Release = Release::{release:?};\n\
         {types}"
    );
    write("types.rs", &source);
    write("expressions.rs", &generator::expressions::source(seed, count / 2));
    write("memory.rs", &generator::memory::source(seed, count / 4));
}

fn write(name: &str, source: &str) {
    let path = Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join(name);
    fs::write(path, source).expect("OUT_DIR is writable");
}
