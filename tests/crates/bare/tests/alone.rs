//! The library stands without `std` and `alloc`.

use rig_rep::int::u3;
use std::process::Command;

#[test]
fn it_decodes() {
    let mut text = String::new();
    bare::report(&[5 << 2 | 0b10], &mut text).unwrap();
    assert_eq!(text, "5");
}

#[test]
fn it_edits_a_file() {
    let mut file = [0; 42];
    // 7, 1 and 2.
    rig_rep::PackedSlice::<u3>::from_bytes(&[0b10_001_111, 0], 3).unwrap().save_into(&mut file).unwrap();
    assert_eq!(bare::median(&mut file), Ok(Some(u3::new(2))));
}

#[test]
fn it_holds_references_in_thin_values() {
    let mut ticks = 4;
    let mut timer = bare::Timer(Some(&mut ticks), true).into();
    bare::tick(&mut timer, &bare::Timer(None, false).into());
    assert_eq!(ticks, 5);
    assert_eq!(bare::current(bare::Setting::Shared(&7).into()), 7);
    assert_eq!(bare::current(bare::Setting::Fixed(u32::MAX).into()), u32::MAX);
}

/// The workspace turns features on for all its members, so this checks the one alone. As a static
/// library, it is refused if it needs an allocator.
#[test]
#[ignore = "builds the library once more, so `.ci/run` asks for it"]
fn it_needs_no_allocator() {
    let output = Command::new(env!("CARGO"))
        .args(["rustc", "--offline", "--lib", "--profile=check", "--crate-type=staticlib"])
        .args(["--all-features", "--target-dir"])
        .arg(concat!(env!("CARGO_TARGET_TMPDIR"), "/builds"))
        .args(["--", "--cfg=alone", "-Cpanic=abort"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
