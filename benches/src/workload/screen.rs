//! Scans of whole values, over more terminal cells than any cache holds.

use std::hint::black_box;

use rig_rep::PackedVec;
use subjects::screen::Screen;
use subjects::types::{Cell, Color};

use crate::data::samples;
use crate::meter::Meter;
use crate::table::{TUNED, Table};

const LEN: usize = 8_000_000;
/// In the second order, this many cells in a row have the same colours, as in a line of text.
const RUN: usize = 200;

/// A number that needs every field, as drawing the cell would.
#[inline(always)]
fn draw(sum: u64, cell: Cell) -> u64 {
    let shade = |color| match color {
        Color::Default => 0xc0_c0c0,
        Color::Indexed(index) => u64::from(index) * 0x01_0101,
        Color::Rgb(r, g, b) => u32::from_le_bytes([r, g, b, 0]).into(),
    };
    let style = u64::from(cell.bold) + 2 * u64::from(cell.italic) + 4 * u64::from(cell.underline);
    sum + u64::from(cell.glyph) + (shade(cell.fg) ^ shade(cell.bg)) + style
}

pub fn run(meter: &Meter) {
    let mut table = Table::new("Scan of eight million terminal cells, whole values");
    let ours = "rig-rep, `PackedVec`";
    let plain = "`Vec<Cell>`";
    [(TUNED, 74.0 / 8.0), (ours, 74.0 / 8.0), (plain, size_of::<Cell>() as f64)]
        .into_iter()
        .for_each(|(name, bytes)| table.row(name, bytes));
    let shuffled: Vec<Cell> = samples(LEN);
    let in_runs = |(index, cell): (usize, &Cell)| Cell { glyph: cell.glyph, ..shuffled[index / RUN] };
    for (order, cells) in
        [("predictable", shuffled.iter().enumerate().map(in_runs).collect()), ("shuffled", shuffled.clone())]
    {
        let expected = cells.iter().copied().fold(0, draw);
        let mut enter = |name, scan: Box<dyn Fn() -> u64>| {
            assert_eq!(scan(), expected, "{name} gives another sum");
            table.cell(name, order, move |_, meter| meter.measure(LEN, &scan));
        };
        let screen = Screen::new(&cells);
        let packed = PackedVec::from(&cells[..]);
        enter(TUNED, Box::new(move || black_box(&screen).fold(0, draw)));
        enter(ours, Box::new(move || black_box(&packed).iter().fold(0, draw)));
        enter(plain, Box::new(move || black_box(&cells).iter().copied().fold(0, draw)));
    }
    table.run(meter);
}
