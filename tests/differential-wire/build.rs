//! Writes the random types as Rust. The tests generate them again for their meanings.

// The tests use the rest.
#[allow(dead_code, unused_imports)]
mod generator;

use std::{env, fs, path::Path};

fn number(name: &str) -> Option<u64> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let (seed, count) = (number("RIG_SEED").unwrap_or(1), number("RIG_WIRE_TYPES").unwrap_or(20) as usize);
    let covers = number("RIG_WIRE_FEATURES").is_some();
    println!("cargo::rustc-check-cfg=cfg(every_feature)");
    if covers {
        println!("cargo::rustc-cfg=every_feature");
    }
    let types = generator::Suite::new(seed, count, covers).source();
    let source = format!("pub const SEED: u64 = {seed};\npub const COUNT: usize = {count};\n{types}");
    write("types.rs", &source);
    write("expressions.rs", &generator::expressions::source(seed, count / 2));
    write("memory.rs", &generator::memory::source(seed, count / 4));
}

fn write(name: &str, source: &str) {
    let path = Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join(name);
    fs::write(path, source).expect("OUT_DIR is writable");
}
