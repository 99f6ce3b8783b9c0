//! A layout as a diagram in the style of an RFC.

use super::grid::{Cell, Grid, Line, Mark, WORD};
use super::label::{Measure, plural};
use crate::runtime::layout::{Content, Layout};
use core::fmt::{self, Display, Formatter, Write};

struct Diagram<'a, 'f> {
    grid: Grid<'a>,
    /// The width of the column of variants' names.
    margin: usize,
    /// Whether the last thing written is a border that the next line can stand under.
    bordered: bool,
    started: bool,
    in_legend: bool,
    out: &'a mut Formatter<'f>,
}

/// A bit takes two columns of text, and a cell gives one to its edge.
fn room(bits: usize) -> usize {
    2 * bits - 1
}

impl Display for Layout {
    #[cfg_attr(debug_assertions, inline)]
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let grid = Grid::new(self, WORD);
        write!(out, "{}: {}", self.name, grid.caption())?;
        let margin = match grid.margin() {
            0 => 0,
            longest => longest + 1,
        };
        let mut diagram = Diagram { grid, margin, bordered: false, started: false, in_legend: false, out };
        grid.draw(&room, &mut |mark| match mark {
            Mark::Line(line) => diagram.line(line),
            Mark::Cell(line, cell, text) => diagram.cell(line, cell, text),
            Mark::Note(key, text) => diagram.note(key, text),
        })
    }
}

impl Diagram<'_, '_> {
    #[cfg_attr(debug_assertions, inline)]
    fn repeat(&mut self, text: &str, times: usize) -> fmt::Result {
        (0..times).try_for_each(|_| self.out.write_str(text))
    }

    /// Starts a line of text.
    #[cfg_attr(debug_assertions, inline)]
    fn indent(&mut self, name: &str) -> fmt::Result {
        write!(self.out, "\n{name}")?;
        self.repeat(" ", self.margin - Measure::of(&name).width)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn ruler(&mut self) -> fmt::Result {
        let grid = self.grid;
        let numbers = (0..grid.columns).map(|column| (column, grid.number(column)));
        if grid.layout.bits > 10 {
            self.indent("")?;
            let mut written = 0;
            for (column, number) in
                numbers.clone().filter(|(column, number)| *column == 0 || number % 10 == 0)
            {
                self.repeat("  ", column - written)?;
                write!(self.out, " {}", number / 10)?;
                written = column + 1;
            }
        }
        self.indent("")?;
        numbers.into_iter().try_for_each(|(_, number)| write!(self.out, " {}", number % 10))
    }

    #[cfg_attr(debug_assertions, inline)]
    fn border(&mut self, columns: usize) -> fmt::Result {
        self.bordered = true;
        self.indent("")?;
        self.repeat("+-", columns)?;
        self.out.write_char('+')
    }

    #[cfg_attr(debug_assertions, inline)]
    fn line(&mut self, line: &Line) -> fmt::Result {
        // Variants of several lines stand apart. Those of one line make a table.
        if !self.bordered || (line.start == 0 && self.grid.layout.bits > WORD) {
            self.out.write_char('\n')?;
            if !self.started || self.in_legend {
                self.ruler()?;
            }
            self.border(line.columns)?;
        }
        self.started = true;
        self.in_legend = false;
        self.indent(if line.start == 0 { line.variant.title } else { "" })
    }

    #[cfg_attr(debug_assertions, inline)]
    fn cell(&mut self, line: &Line, cell: &Cell, text: &dyn Display) -> fmt::Result {
        let is_elided = line.bits > line.columns;
        let edge = |beyond: usize| match beyond {
            _ if is_elided => '~',
            0 => '|',
            _ if cell.part.is_spare() => '|',
            _ => ':',
        };
        self.out.write_char(edge(cell.before))?;
        if cell.part.is_spare() || cell.digits.is_some() {
            for bit in (0..cell.width).rev() {
                let spare = if cell.part.content() == Content::Ignored { '?' } else { '.' };
                self.out.write_char(
                    cell.digits.map_or(spare, |digits| if digits >> bit & 1 == 1 { '1' } else { '0' }),
                )?;
                self.repeat(" ", bit.min(1))?;
            }
        } else {
            let spare = room(cell.width) - Measure::of(text).width;
            self.repeat(" ", spare / 2)?;
            text.fmt(self.out)?;
            self.repeat(" ", spare.div_ceil(2))?;
        }
        if cell.column + cell.width < line.columns {
            return Ok(());
        }
        self.out.write_char(edge(cell.after))?;
        if self.grid.layout.bits > WORD {
            self.repeat("  ", WORD - line.columns)?;
            write!(self.out, " {}", self.grid.number(line.start))?;
        }
        if is_elided {
            write!(self.out, ", {}", plural(line.bits / WORD, "line"))?;
        }
        self.border(line.columns)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn note(&mut self, key: Option<char>, text: &dyn Display) -> fmt::Result {
        if !core::mem::replace(&mut self.in_legend, true) {
            self.out.write_char('\n')?;
        }
        self.bordered = false;
        self.indent("")?;
        write!(self.out, " {}  {text}", key.unwrap_or(' '))
    }
}
