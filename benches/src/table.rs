//! Interleaved measurement, and the table of its results.

use std::time::{Duration, Instant};

use crate::meter::{Meter, median};

pub const TUNED: &str = "hand-tuned";
pub const ORDINARY: &str = "ordinary hand-written";
pub const OURS: &str = "rig-rep";

const MIN_ROUNDS: usize = 11;
const MAX_ROUNDS: usize = 301;
/// After `MIN_ROUNDS`, a column stops once its baseline has used this much time.
const BUDGET: Duration = Duration::from_millis(60);
/// A far slower cell drops out before that, once it has used this much.
const LIMIT: Duration = Duration::from_millis(400);

/// Prepares the input with the given number, and measures one pass over it.
type Pass<'a> = Box<dyn FnMut(usize, &Meter) -> f64 + 'a>;

struct Cell<'a> {
    row: &'static str,
    column: String,
    pass: Pass<'a>,
    costs: Vec<f64>,
    spent: Duration,
}

/// Contestants by operations. Each column needs a cell in the row that is the baseline.
pub struct Table<'a> {
    title: &'a str,
    baseline: &'static str,
    cells: Vec<Cell<'a>>,
    sizes: Vec<(&'static str, f64)>,
}

impl<'a> Table<'a> {
    pub fn new(title: &'a str) -> Self {
        Self::against(TUNED, title)
    }

    pub fn against(baseline: &'static str, title: &'a str) -> Self {
        Self { title, baseline, cells: Vec::new(), sizes: Vec::new() }
    }

    pub fn cell(&mut self, row: &'static str, column: &str, pass: impl FnMut(usize, &Meter) -> f64 + 'a) {
        let column = column.to_owned();
        let pass = Box::new(pass);
        self.cells.push(Cell { row, column, pass, costs: Vec::new(), spent: Duration::ZERO });
    }

    /// Adds a row, with the bytes that its contestant takes for an element.
    pub fn row(&mut self, row: &'static str, bytes: f64) {
        self.sizes.push((row, bytes));
    }

    pub fn run(mut self, meter: &Meter) {
        let mut columns = Vec::new();
        for cell in &self.cells {
            if !columns.contains(&cell.column) {
                columns.push(cell.column.clone());
            }
        }
        for column in &columns {
            let cells = self.cells.iter_mut().filter(|cell| cell.column == *column).collect();
            interleave(cells, self.baseline, meter);
        }
        println!("\n### {}\n\n| | {} | bytes |", self.title, columns.join(" | "));
        println!("| --- |{}", " ---: |".repeat(columns.len() + 1));
        for &(row, bytes) in &self.sizes {
            let figures: Vec<_> = columns.iter().map(|column| self.figure(row, column)).collect();
            println!("| {row} | {} | {} |", figures.join(" | "), (bytes * 100.0).round() / 100.0);
        }
    }

    fn figure(&self, row: &str, column: &str) -> String {
        let find = |row| self.cells.iter().find(|cell| cell.row == row && cell.column == column);
        let Some(cell) = find(row) else { return "-".into() };
        let tuned = find(self.baseline).expect("every column has a baseline");
        // Ratios are taken within a round, where both sides saw the machine in the same state.
        let ratio = median(cell.costs.iter().zip(&tuned.costs).map(|(cost, tuned)| cost / tuned).collect());
        format!("{} ({})", rounded(ratio), rounded(median(cell.costs.clone())))
    }
}

fn interleave(mut cells: Vec<&mut Cell>, baseline: &str, meter: &Meter) {
    let mut rng = fastrand::Rng::with_seed(0);
    for round in 0..if meter.is_exact() { 1 } else { MAX_ROUNDS } {
        if round >= MIN_ROUNDS {
            if cells.iter().any(|cell| cell.row == baseline && cell.spent >= BUDGET) {
                break;
            }
            cells.retain(|cell| cell.spent < LIMIT);
        }
        rng.shuffle(&mut cells);
        for cell in &mut cells {
            let start = Instant::now();
            // The first pass brings the code and its tables back into the caches, on other input.
            (cell.pass)(2 * round, meter);
            let cost = (cell.pass)(2 * round + 1, meter);
            cell.costs.push(cost);
            cell.spent += start.elapsed();
        }
    }
}

fn rounded(value: f64) -> String {
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$}")
}
