//! Counts what it costs to unpack each enum of a family, and fails past the limits.
//!
//! `.ci/check-dispatch` runs it.

mod callgrind;
mod limits;
mod trial;
// Only rustfmt reaches the files this way. The members name them by their paths.
#[cfg(any())]
mod ways;

#[allow(unused, clippy::all, reason = "one template serves every member")]
mod family {
    include!(concat!(env!("OUT_DIR"), "/family.rs"));
}

use callgrind::Callgrind;
use std::process::ExitCode;
use trial::Trial;

pub struct Member {
    name: &'static str,
    /// Whether its variants are ranges of codes, and have no tags.
    has_codes: bool,
    /// For each variant, its least word and the bits that may be anything.
    draws: &'static [(u128, u128)],
    ways: &'static [fn(&mut Trial)],
}

/// Prints a member's counts, with a `!` after each that is past its limit, and gives the number of those.
fn report(member: &Member, trial: &Trial) -> usize {
    let mut faults = 0;
    let mut mark = |is_fault| {
        faults += usize::from(is_fault);
        if is_fault { "!" } else { "" }
    };

    print!("  match:");
    for &(way, ours, by_hand) in &trial.matches {
        print!("  {way} {ours:.1}/{by_hand:.1}{}", mark(ours > limits::instructions(member, way, by_hand)));
    }
    if !trial.moves.is_empty() {
        print!("\n  moves:");
    }
    for (way, counts) in &trial.moves {
        let mark = mark(counts.mispredictions > limits::mispredictions(member, way));
        print!("  {way} {:.0} ({:.2}){mark}", counts.instructions, counts.mispredictions);
    }
    println!();
    faults
}

fn main() -> ExitCode {
    let prefix = std::env::args().nth(1).expect("the argument is where callgrind writes its dumps");
    let mut callgrind = Callgrind::new(prefix);
    println!("match: instructions for each value, ours/by hand. moves: instructions (mispredictions).");

    let mut faults = 0;
    for member in family::MEMBERS {
        println!("{}", member.name);
        let mut trial = Trial::new(member, &mut callgrind);
        for measure in member.ways {
            measure(&mut trial);
        }
        faults += report(member, &trial);
    }
    println!("{} enums, and {faults} counts past their limits", family::MEMBERS.len());
    ExitCode::from(u8::from(faults > 0 || family::MEMBERS.is_empty()))
}
