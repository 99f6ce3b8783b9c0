//! Chooses random types that fit on the target, and writes them as Rust. The tests generate them again for
//! their meanings.

// The tests use the rest.
#[allow(dead_code)]
mod generator;

use generator::feature::Feature;
use std::{env, fs, path::Path};

fn number(name: &str) -> Option<u64> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let seed = number("RIG_SEED").unwrap_or(1);
    let count = number("RIG_THIN_TYPES").unwrap_or(20) as usize;
    let usize_bits = number("CARGO_CFG_TARGET_POINTER_WIDTH").expect("cargo describes the target") as u32;

    let items = generator::choose(seed, count, usize_bits);
    let missing = items.iter().fold(Feature::all(usize_bits), |missing, item| &missing - &item.features());
    let missing: Vec<String> = missing.iter().map(|feature| format!("{feature:?}")).collect();
    let source = format!(
        "pub const SEED: u64 = {seed};\n\
         pub const MISSING: &[&str] = &{missing:?};\n\
         {}",
        generator::source::of(&items)
    );
    let path = Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("types.rs");
    fs::write(path, source).expect("OUT_DIR is writable");
}
