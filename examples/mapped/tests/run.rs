//! The example, run on a real file.

use std::{fs, process::Command};

const FILE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/heights.bin");

/// What it prints, or else its error.
fn run(command: &str, number: Option<&str>) -> Result<String, String> {
    let mut program = Command::new(env!("CARGO_BIN_EXE_mapped"));
    let output = program.args([command, FILE]).args(number).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_owned();
    if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
}

#[test]
fn a_mapped_file_is_read_sorted_and_verified() {
    assert_eq!(run("create", Some("9000")).unwrap(), "9000 points in 21415 bytes");
    assert_eq!(run("get", Some("1")).unwrap(), "Point { metres: -363, terrain: 1 }");
    assert_eq!(run("get", Some("9000")).unwrap_err(), "error: there are only 9000 points");

    run("sort", None).unwrap();
    assert!(run("get", Some("1")).unwrap().contains("metres: -399"));
    assert_eq!(run("verify", None).unwrap(), "intact");

    let mut bytes = fs::read(FILE).unwrap();
    bytes[5000] ^= 1;
    fs::write(FILE, &bytes).unwrap();
    assert!(run("verify", None).unwrap_err().contains("damaged"));
    assert!(run("sort", None).unwrap_err().contains("damaged"));
    assert!(run("get", Some("1")).unwrap_err().contains("damaged"));
    assert!(run("peek", Some("1")).unwrap().contains("metres: -399"));

    fs::write(FILE, &bytes[..5000]).unwrap();
    assert!(run("get", Some("1")).unwrap_err().contains("cut short"));
}
