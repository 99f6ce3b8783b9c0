//! Whether time and heap are linear in the size of nested lists, and of a value in a stream.
//!
//! It is a program of its own, since counting allocations would slow the other crates in their contests.

mod lists;
#[path = "../../meter.rs"]
mod meter;
mod streams;

use std::process::ExitCode;

use crate::meter::median;

const ROUNDS: usize = 21;

fn main() -> Result<ExitCode, String> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    if args.iter().any(|arg| arg != "--instructions") {
        return Err("the only option is `--instructions`".into());
    }
    meter::with_meter(!args.is_empty(), &args, |meter| {
        lists::run(meter);
        streams::run(meter);
    })
}

fn figure(pairs: &[[f64; 2]]) -> String {
    let [small, large] = [0, 1].map(|side| median(pairs.iter().map(|pair| pair[side]).collect()));
    if large == 0.0 {
        return "none".into();
    }
    let ratio = median(pairs.iter().map(|[small, large]| large / small).collect());
    format!("{ratio:.2} ({small:.2}, {large:.2})")
}
