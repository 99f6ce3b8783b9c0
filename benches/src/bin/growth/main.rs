//! Whether time and heap are linear in the size of nested lists, of trees, and of a value in a stream.
//!
//! It is a program of its own, since counting allocations would slow the other crates in their contests.

mod lists;
#[path = "../../meter.rs"]
mod meter;
mod streams;
mod trees;

use std::hint::black_box;
use std::process::ExitCode;

use crate::meter::{Meter, median};

const ROUNDS: usize = 21;

fn main() -> Result<ExitCode, String> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    if args.iter().any(|arg| arg != "--instructions") {
        return Err("the only option is `--instructions`".into());
    }
    meter::with_meter(!args.is_empty(), &args, |meter| {
        lists::run(meter);
        trees::run(meter);
        streams::run(meter);
    })
}

/// The cells for the cost and the heap of some work, on a small sample and a large one. Each comes with its size.
fn compare<S>(meter: &Meter, samples: [(&S, usize); 2], mut work: impl FnMut(&S) -> usize) -> String {
    let mut cost = |(sample, size)| meter.measure(size, || work(black_box(sample)));
    let rounds = if meter.is_exact() { 1 } else { ROUNDS };
    let costs: Vec<_> = (0..rounds).map(|_| samples.map(&mut cost)).collect();
    let heap = samples.map(|(sample, size)| {
        let heap = allocation_counter::measure(|| _ = black_box(work(sample)));
        heap.bytes_max as f64 / size as f64
    });
    format!("{} | {}", figure(&costs), figure(&[heap]))
}

fn figure(pairs: &[[f64; 2]]) -> String {
    let [small, large] = [0, 1].map(|side| median(pairs.iter().map(|pair| pair[side]).collect()));
    if large == 0.0 {
        return "none".into();
    }
    let ratio = median(pairs.iter().map(|[small, large]| large / small).collect());
    format!("{ratio:.2} ({small:.2}, {large:.2})")
}
