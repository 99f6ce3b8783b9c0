//! Writes the random types as Rust. The test generates them again for their meanings.

// The test uses the rest.
#[allow(dead_code)]
mod generator;

use std::{env, fs, path::Path};

fn number(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let seed = number("RIG_SEED", 1);
    let count = number("RIG_WIRE_TYPES", 20) as usize;
    let types = generator::Suite::new(seed, count).source();
    let source = format!("pub const SEED: u64 = {seed};\npub const COUNT: usize = {count};\n{types}");
    let path = Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("types.rs");
    fs::write(path, source).expect("OUT_DIR is writable");
}
