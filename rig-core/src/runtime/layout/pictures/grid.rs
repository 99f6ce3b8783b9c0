//! What the diagram and the SVG share: lines of labelled cells, and a legend.

use super::label::{Label, Measure, plural};
use super::legend::{Entry, KEYS, Legend};
use crate::runtime::layout::node::{Node, is_live};
use crate::runtime::layout::{Content, Layout, Part, Variant, display};
use crate::shared::arith::slice;
use crate::shared::flags::Flags;
use core::fmt::{self, Display, Write};

/// A layout, and which way it is drawn.
#[derive(Clone, Copy)]
pub(super) struct Grid<'a> {
    pub(super) layout: &'a Layout,
    /// The bits of a full line.
    pub(super) columns: usize,
    /// Whether bits have the numbers of a datasheet, which fall from left to right.
    counts_down: bool,
    high_first: bool,
}

/// What a picture is made of, in the order that it is read.
pub(super) enum Mark<'a> {
    Line(&'a Line),
    Cell(&'a Line, &'a Cell, &'a dyn Display),
    /// An entry of the legend, with the key that stands for it.
    Note(Option<char>, &'a dyn Display),
}

#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) variant: Variant,
    /// How many bits the lines before it have.
    pub(super) start: usize,
    pub(super) columns: usize,
    /// The bits that it stands for, which are more than its columns where lines are left out.
    pub(super) bits: usize,
}

/// As much of a part as lies on one line.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) part: Part,
    pub(super) column: usize,
    pub(super) width: usize,
    /// The part's bits on earlier lines and on later ones.
    pub(super) before: usize,
    pub(super) after: usize,
    /// The bits that it holds, if they are fixed and can be written one to a column.
    pub(super) digits: Option<u128>,
}

/// What a cell has room to say.
struct Fit {
    /// The fullest label that fits.
    label: Option<Label>,
    /// Whether the legend has more to say.
    needs_note: bool,
}

impl Cell {
    #[cfg_attr(debug_assertions, inline)]
    fn fit(&self, room: &dyn Fn(usize) -> usize) -> Fit {
        let part = self.part;
        if part.is_spare() || self.digits.is_some() {
            return Fit { label: None, needs_note: false };
        }
        let labels = [Label { part, full: true }, Label { part, full: false }];
        let label = labels.into_iter().find(|label| Measure::of(label).width <= room(self.width));
        let is_tag = matches!(part.content(), Content::Tag(_));
        Fit { label, needs_note: !label.is_some_and(|label| label.full || is_tag) }
    }
}

/// The bits of a line in an RFC.
pub(super) const WORD: usize = 32;
/// The fewest full lines of one part that are drawn as one.
const ELIDED: usize = 3;

/// Whether the first thing in these nodes is placed by its bit number.
#[cfg_attr(debug_assertions, inline)]
fn is_absolute(nodes: &[Node]) -> bool {
    let first = nodes.iter().find_map(|node| match *node {
        Node::Choice { arms, .. } => Some(is_absolute(arms.iter().find(|arm| is_live(arm.nodes))?.nodes)),
        Node::Leaf { at, .. } | Node::Fixed { at, .. } | Node::Frame { at, .. } => Some(at.absolute),
        Node::Scatter { .. } => Some(true),
        _ => None,
    });
    first == Some(true)
}

impl<'a> Grid<'a> {
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn new(layout: &'a Layout, columns: usize) -> Self {
        // A word that was copied from a manual with `at` or `pattern` is drawn as the manual has it.
        let is_derived = layout.derivation != "refl" || layout.flags.has(Flags::ASCENDS);
        let counts_down = layout.bits <= 64 && !is_derived && is_absolute(layout.nodes);
        let high_first = counts_down || layout.format().is_msb_first();
        Self { layout, columns: columns.min(layout.bits), counts_down, high_first }
    }

    /// The number of the bit that is so far from the start.
    pub(super) fn number(self, position: usize) -> usize {
        if self.counts_down { self.layout.bits - 1 - position } else { position }
    }

    /// The width of the longest name of a variant.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn margin(self) -> usize {
        self.layout.variants().map(|variant| Measure::of(&variant.title).width).max().unwrap_or(0)
    }

    /// What follows the type's name.
    pub(super) fn caption(self) -> impl Display {
        display::from_fn(move |f| {
            let layout = self.layout;
            if !layout.flags.is_inhabited() {
                return f.write_str("no values");
            }
            write!(f, "{} (least possible: {})", plural(layout.bits, "bit"), layout.least_bits())?;
            if layout.bits > 8 {
                write!(f, ", {}-endian", if layout.format().is_big_endian() { "big" } else { "little" })?;
            }
            if layout.bits > 1 {
                write!(f, ", {} bit at left", if self.high_first { "highest" } else { "lowest" })?;
            }
            Ok(())
        })
    }

    #[cfg_attr(debug_assertions, inline)]
    fn lines(self, variant: Variant) -> impl Iterator<Item = Line> {
        let line = move |start: usize| {
            let part = variant.parts_after(start, self.high_first).next()?;
            let left = self.layout.bits - start;
            let run = self.span(part).1 - start;
            let columns = self.columns.min(left);
            let bits = if run >= ELIDED * columns { run - run % columns } else { columns };
            Some(Line { variant, start, columns, bits })
        };
        core::iter::successors(line(0), move |last| line(last.start + last.bits))
    }

    /// How far from the start a part begins and ends.
    fn span(self, part: Part) -> (usize, usize) {
        let bits = part.bits();
        let all = self.layout.bits;
        if self.high_first { (all - bits.end, all - bits.start) } else { (bits.start, bits.end) }
    }

    fn cells(self, line: Line) -> impl Iterator<Item = Cell> {
        line.variant.parts_after(line.start, self.high_first).map_while(move |part| {
            let (start, end) = self.span(part);
            let stop = line.start + line.bits;
            let column = start.saturating_sub(line.start);
            let after = end.saturating_sub(stop);
            let width =
                (end - line.start).min(line.columns).checked_sub(column).filter(|width| *width > 0)?;
            let digits = match part.content() {
                _ if !self.high_first || part.is_swapped() || line.bits > line.columns => None,
                Content::Constant(_) if Measure::of(&part.name()).width > 0 => None,
                Content::Tag(value) | Content::Constant(value) => Some(slice(value, after, width)),
                _ => None,
            };
            Some(Cell { part, column, width, before: line.start.saturating_sub(start), after, digits })
        })
    }

    /// Goes through the picture. `room` is how long a label may be in a cell of so many bits.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn draw(
        self,
        room: &dyn Fn(usize) -> usize,
        put: &mut dyn FnMut(Mark<'_>) -> fmt::Result,
    ) -> fmt::Result {
        let mut legend = Legend::EMPTY;
        for (index, variant) in self.layout.variants().enumerate() {
            for line in self.lines(variant) {
                // With the keys about to run out, the legend so far is given and they start again.
                let notes = self.cells(line).filter(|cell| cell.fit(room).needs_note).count();
                if legend.entries().len() + notes > KEYS.len() {
                    self.notes(legend.entries(), put)?;
                    legend = Legend::EMPTY;
                }

                put(Mark::Line(&line))?;
                for cell in self.cells(line) {
                    let Fit { label, needs_note } = cell.fit(room);
                    let position = line.start + cell.column;
                    let key = if needs_note {
                        legend.note(cell.part, index, position, label.is_none())
                    } else {
                        None
                    };
                    let text = display::from_fn(|f| match (label, key) {
                        (Some(label), _) => Display::fmt(&label, f),
                        (None, Some(key)) => f.write_char(key),
                        (None, None) => Ok(()),
                    });
                    put(Mark::Cell(&line, &cell, &text))?;
                }
            }
        }
        self.notes(legend.entries(), put)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn notes(self, entries: &[Entry], put: &mut dyn FnMut(Mark<'_>) -> fmt::Result) -> fmt::Result {
        for entry in entries {
            let variant = self.layout.variants().nth(entry.variant as usize);
            let part = variant
                .and_then(|variant| variant.parts_after(entry.position as usize, self.high_first).next());
            part.map_or(Ok(()), |part| put(Mark::Note(entry.key, &Label { part, full: true })))?;
        }
        Ok(())
    }

    /// Whether no line has more labels than the legend has keys.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn is_legible(self) -> bool {
        self.layout.variants().all(|variant| variant.parts().count() <= KEYS.len())
    }
}
