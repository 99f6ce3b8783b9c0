//! The counts of callgrind, for a program that runs under it.

use std::fs;
use std::hint::black_box;

pub struct Callgrind {
    /// The path that its dumps start with.
    prefix: String,
    dumps: usize,
}

#[derive(Clone, Copy)]
pub struct Counts {
    pub instructions: f64,
    pub mispredictions: f64,
}

impl Callgrind {
    pub fn new(prefix: String) -> Self {
        Self { prefix, dumps: 0 }
    }

    /// What `work` costs for each of its `elements`.
    pub fn count(&mut self, elements: usize, work: &mut dyn FnMut()) -> Counts {
        counted(work);
        self.dumps += 1;
        let dump =
            fs::read_to_string(format!("{}.{}", self.prefix, self.dumps)).expect("callgrind wrote a dump");
        let line =
            |start| dump.lines().find_map(|line| line.strip_prefix(start)).expect("a dump has this line");
        let events = line("events:").split_whitespace();
        let totals: Vec<_> = events.zip(line("totals:").split_whitespace()).collect();
        // Callgrind leaves out the zeros at the end of a line.
        let each = |event| {
            let total = totals.iter().find(|(name, _)| *name == event).map_or("0", |(_, total)| total);
            total.parse::<f64>().expect("a total is a number") / elements as f64
        };
        assert!(each("Ir") > 1.0 && each("Bc") > 0.0, "callgrind must count instructions and branches");
        Counts { instructions: each("Ir"), mispredictions: each("Bcm") + each("Bim") }
    }
}

/// `.ci/check-dispatch` names this function, to count only inside it and to dump when it returns.
#[inline(never)]
fn counted(work: &mut dyn FnMut()) {
    black_box(work)();
    // Without this, the call would be a jump.
    black_box(());
}
