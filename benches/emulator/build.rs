//! Generates the emulators that come from the table of all instructions, if that can be found.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_vectors)");
    println!("cargo::rerun-if-env-changed=RIG_REP_VECTORS");
    for script in ["emulators", "riscv", "vectors"] {
        println!("cargo::rerun-if-changed=../scripts/{script}.py");
    }
    let Some(vectors) = env::var_os("RIG_REP_VECTORS").filter(|folder| !folder.is_empty()) else { return };

    let table = Path::new(&vectors).join("rv64-all.tsv");
    assert!(table.is_absolute(), "RIG_REP_VECTORS must be an absolute path");
    println!("cargo::rerun-if-changed={}", table.display());
    let script = Command::new("python3").args(["-B", "../scripts/emulators.py"]).output();
    let script = script.expect("this benchmark needs python3 on the PATH");
    assert!(script.status.success(), "{}", String::from_utf8_lossy(&script.stderr));

    let folder = env::var_os("OUT_DIR").expect("Cargo names a folder for the output");
    fs::write(Path::new(&folder).join("generated.rs"), script.stdout).expect("that folder can be written");
    println!("cargo::rustc-cfg=has_vectors");
}
