//! What `explain` must show of any bytes.

use rig_rep::wire::WireError;

/// The width of the column of bytes.
const COLUMN: usize = 26;

/// The bits of each byte that a line shows, with their values.
fn shown(column: &str) -> impl Iterator<Item = (u8, u8)> {
    let binary = |digits: String| u8::from_str_radix(&digits, 2).unwrap();
    column.split_whitespace().map(move |cell| match cell.len() {
        2 => (0xff, u8::from_str_radix(cell, 16).unwrap()),
        _ => (binary(cell.replace('0', "1").replace('.', "0")), binary(cell.replace('.', "0"))),
    })
}

/// Requires that an unabridged dump has the bits of the input, and ends as the reading does.
pub fn check(dump: &str, bytes: &[u8], error: Option<WireError>) {
    let mut lines: Vec<&str> = dump.lines().collect();
    match error {
        Some(error) => assert_eq!(lines.pop(), Some(&*format!("error: {error}")), "{dump}"),
        None => {
            let doubts = ["  (not read)", "(no variant)", "(no value)", ".(bytes)"];
            assert!(!doubts.iter().any(|doubt| dump.contains(doubt)), "{dump}");
        }
    }

    let mut seen = vec![0; bytes.len()];
    for line in lines {
        let (offset, rest) = line.trim_start().split_once("  ").expect(dump);
        let column = rest.get(..COLUMN).unwrap_or(rest);
        for (offset, (mask, value)) in (offset.parse::<usize>().expect(dump)..).zip(shown(column)) {
            assert_eq!(bytes[offset] & mask, value, "{line} in\n{dump}");
            seen[offset] |= mask;
        }
    }

    // A reader may stop inside a byte.
    let is_shown = |mask: &u8| if error.is_some() { *mask != 0 } else { *mask == 0xff };
    assert!(seen.iter().all(is_shown), "some bits of {bytes:02x?} are not in\n{dump}");
}
