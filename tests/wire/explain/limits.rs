//! What keeps a dump safe to print, and in proportion to its input.

use super::{columns, shows};
use rig_rep::wire::*;
use std::fmt::{self, Write};

#[test]
fn control_characters_are_escaped() {
    // An escape, a line feed, CSI, two that turn the direction of text, and a line separator.
    let dump = explain::<&str>("\x1b[2J\n\u{9b}\u{202e}\u{2066}\u{2028}é\"".as_bytes()).to_string();
    let first = dump.lines().next().unwrap();
    assert!(first.ends_with(r#"text = "\u{1b}[2J\n\u{9b}\u{202e}\u{2066}\u{2028}é\"""#), "{dump}");

    shows::<&[u8]>(b"a\r\n", &[r#"0 | 61 0d 0a | bytes = b"a\r\n""#]);
    shows::<&[u8]>(b"\x1b[2J", &["0 | 1b 5b 32 4a | bytes = 4 bytes"]);
}

#[test]
fn long_strings_are_abridged_unless_all_is_asked_for() {
    let bytes: Vec<u8> = (0..=255).collect();
    let lines = [
        "0 | 00 01 02 03 04 05 06 07 | bytes = 256 bytes",
        "8 | 08 09 0a 0b 0c 0d 0e 0f",
        "16 | 10 11 12 13 14 15 16 17",
        "24 | 18 19 1a 1b 1c 1d 1e 1f ..",
    ];
    shows::<&[u8]>(&bytes, &lines);
    let all = columns(format!("{:#}", explain::<&[u8]>(&bytes)));
    assert_eq!((all.len(), all[31].as_str()), (32, "248 | f8 f9 fa fb fc fd fe ff"));

    // The 64th byte lies inside a character.
    let text = "€".repeat(100);
    let first = columns(explain::<String>(text.as_bytes())).remove(0);
    assert!(first.ends_with(&format!("text = \"{}\".. (300 bytes)", "€".repeat(21))), "{first}");
}

#[test]
fn a_very_long_path_keeps_both_of_its_ends() {
    macro_rules! levels {
        ($last:ident) => {};
        ($name:ident $next:ident $($rest:ident)*) => {
            #[derive(Wire)]
            struct $name { inner: $next, after: u8 }
            levels!($next $($rest)*);
        };
    }
    levels!(In L24 L23 L22 L21 L20 L19 L18 L17 L16 L15 L14 L13 L12 L11 L10 L9 L8 L7 L6 L5 L4 L3 L2 L1 u8);

    let bytes: Vec<u8> = (0..=25).collect();
    let lines = columns(explain::<In>(&bytes));
    let inner = |depth: usize| ".inner".repeat(depth);
    assert_eq!(lines[0], format!("0 | 00 | In{}.(...){} = 0", inner(3), inner(17)));
    // On the way out, the steps that were left out come back.
    assert_eq!(lines[7], format!("7 | 07 | In{}.after = 7", inner(18)));
    assert_eq!(lines[25], "25 | 19 | In.after = 25");
}

#[test]
fn a_failure_to_write_ends_the_output() {
    struct Full(usize);
    impl Write for Full {
        fn write_str(&mut self, _: &str) -> fmt::Result {
            self.0 += 1;
            Err(fmt::Error)
        }
    }
    let mut out = Full(0);
    assert!(write!(out, "{}", explain::<Vec<u16>>(&[0; 100])).is_err());
    assert_eq!(out.0, 1);
}
