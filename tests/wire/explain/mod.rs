//! `explain`. Each dump here was worked out from the declaration and the bytes.

mod by_hand;
mod fields;
mod formats;
mod limits;
mod reps;

use rig_rep::wire::*;

/// The lines of a dump, with ` | ` between their columns.
fn columns(dump: impl ToString) -> Vec<String> {
    let join = |line: &str| {
        let cells: Vec<&str> = line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect();
        cells.join(" | ")
    };
    dump.to_string().lines().map(join).collect()
}

#[track_caller]
fn shows<'a, T: Wire<'a, Args = ()>>(bytes: &'a [u8], lines: &[&str]) {
    let found = columns(explain::<T>(bytes));
    assert!(found == lines, "wanted:\n{}\nfound:\n{}", lines.join("\n"), found.join("\n"));
}
