//! Finds which optimiser hints the compiler has.

use std::{env, process::Command};

/// Each hint, with the first minor version of Rust that has it.
const HINTS: [(&str, u32); 2] = [("has_select_unpredictable", 88), ("has_cold_path", 95)];

fn minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    let version = String::from_utf8(output.stdout).ok()?;
    // A nightly may be older than the feature that its version will have.
    version.split('.').nth(1)?.parse::<u32>().ok()?.checked_sub(version.contains("nightly").into())
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Only the runtime uses hints, and the derive builds this crate without it.
    let version = if cfg!(feature = "runtime") { minor_version() } else { None };
    for (hint, since) in HINTS {
        println!("cargo::rustc-check-cfg=cfg({hint})");
        if version >= Some(since) {
            println!("cargo::rustc-cfg={hint}");
        }
    }
}
