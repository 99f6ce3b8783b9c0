//! Builds and runs a program that was generated from a table.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

/// What the program prints for this input.
pub fn run(name: &str, source: &str, input: &str) -> String {
    let root = env!("CARGO_MANIFEST_DIR");
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let manifest = format!(
        "[workspace]\n[package]\nname = {name:?}\nedition = \"2024\"\n\
         [dependencies]\nrig-rep.path = {root:?}\n\
         [profile.dev]\ndebug = false\nincremental = false\n"
    );
    fs::create_dir_all(project.join("src")).unwrap();
    fs::copy(Path::new(root).join("Cargo.lock"), project.join("Cargo.lock")).unwrap();
    for (file, text) in [("Cargo.toml", &*manifest), ("src/main.rs", source), ("input", input)] {
        fs::write(project.join(file), text).unwrap();
    }
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--offline", "--target-dir=../builds"])
        .current_dir(&project)
        .stdin(File::open(project.join("input")).unwrap())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The type of a plain field of this width.
pub fn integer(width: u32) -> String {
    if width == 1 { "bool".into() } else { format!("u{width}") }
}

pub fn ones(width: u32) -> u32 {
    u32::MAX >> (32 - width)
}

pub const DERIVE: &str = "#[derive(Rep, Clone, Copy, Debug, PartialEq)]";
