//! A format as a diagram in the style of an RFC.
//!
//! Fields run from left to right in the order of the stream, 32 bits to a line. One whose size varies has a
//! line of its own, between tildes.

use super::{Derived, Detail, Kind, WireLayout};
use crate::runtime::layout::display::Discard;
use crate::runtime::layout::node::{Arm, Node};
use crate::runtime::layout::pictures::Measure;
use crate::runtime::layout::{Layout, display};
use crate::shared::format::Format;
use crate::shared::framing::{Slot, Tagging};
use core::fmt::{self, Display, Formatter, Write};

const LINE: usize = 32;
const RULER: &str = " 0                   1                   2                   3
 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1";

impl Display for WireLayout {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if let Kind::Fixed(layout) = self.kind {
            return layout.fmt(out);
        }
        let name = self.name;
        let min = self.extent.min;
        match self.extent.max {
            Some(max) if max == min => write!(out, "{name}: {min} byte{}", if min == 1 { "" } else { "s" })?,
            Some(max) => write!(out, "{name}: {min} to {max} bytes")?,
            None => write!(out, "{name}: {min} or more bytes")?,
        }
        out.write_str(if self.extent.is_delimited { "" } else { ", up to the end of its region" })?;
        match self.kind {
            Kind::Derived(derived) => derived.draw(self.extent.inherits, out),
            Kind::Sequence { element, .. } if element.derived().is_some() => write!(out, "\n\n{element}"),
            _ => Ok(()),
        }
    }
}

impl WireLayout {
    fn derived(&self) -> Option<&Derived> {
        if let Kind::Derived(derived) = &self.kind { Some(derived) } else { None }
    }
}

/// The tag of a variant, unless it is the catch-all.
fn tag_of(tag: &Layout, arm: usize) -> Option<u128> {
    let nodes = match tag.nodes {
        [Node::Choice { arms, .. }] => arms.get(arm).map(|Arm { nodes, .. }| *nodes)?,
        nodes => nodes,
    };
    nodes.iter().find_map(|node| if let Node::Fixed { value, .. } = node { Some(*value) } else { None })
}

impl Derived {
    fn draw(&self, inherits: bool, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self.plan.stated {
            None if inherits => ", in the byte order around it, or else little-endian",
            None => "",
            Some(Format::BIG) => ", big-endian",
            Some(Format::LITTLE) => ", little-endian, first field lowest",
            Some(format) if format.is_big_endian() => ", big-endian, first field lowest",
            Some(_) => ", little-endian, first field highest",
        })?;
        for (index, arm) in self.plan.arms.iter().enumerate() {
            out.write_char('\n')?;
            if !arm.name.is_empty() {
                write!(out, "\n{}", arm.name)?;
            }
            match self.tag.map(|tag| tag_of(tag, index)) {
                Some(Some(value)) => write!(out, ": tag {value:#x}")?,
                Some(None) => out.write_str(": any other tag")?,
                None => {}
            }
            if index == 0 {
                write!(out, "\n{RULER}")?;
            }
            // The second pass finds the same cells too narrow, and writes their legend.
            self.draw_arm(index, Lines { grid: out, legend: &mut Discard, column: 0, above: None, keys: 0 })?;
            self.draw_arm(index, Lines { grid: &mut Discard, legend: out, column: 0, above: None, keys: 0 })?;
        }
        Ok(())
    }

    fn draw_arm(&self, arm: usize, mut lines: Lines<'_>) -> fmt::Result {
        if let Tagging::Bits(bits) = self.plan.tagging {
            lines.cells(bits, &"tag")?;
        }
        for (index, slot) in self.plan.arms[arm].slots.iter().enumerate() {
            lines.slot(slot, self.detail(arm, index))?;
        }
        lines.end_line('|')?;
        lines.above.map_or(Ok(()), |bits| lines.border(bits))
    }
}

/// The lines of one arm.
struct Lines<'a> {
    grid: &'a mut dyn Write,
    legend: &'a mut dyn Write,
    /// The bits in the current line.
    column: usize,
    /// The bits in the line before.
    above: Option<usize>,
    /// How many letters stand for names.
    keys: u8,
}

impl Lines<'_> {
    fn border(&mut self, bits: usize) -> fmt::Result {
        self.grid.write_char('\n')?;
        (0..bits).try_for_each(|_| self.grid.write_str("+-"))?;
        self.grid.write_char('+')
    }

    fn cell(&mut self, edge: char, bits: usize, text: &dyn Display) -> fmt::Result {
        if self.column == 0 {
            self.border(LINE)?;
            self.grid.write_char('\n')?;
        }
        let spare = (2 * bits - 1).saturating_sub(Measure::of(text).width);
        let left = spare / 2;
        let right = spare.div_ceil(2);
        self.column += bits;
        write!(self.grid, "{edge}{:left$}{text}{:right$}", "", "")
    }

    fn end_line(&mut self, edge: char) -> fmt::Result {
        if self.column > 0 {
            self.above = Some(self.column);
            self.column = 0;
            self.grid.write_char(edge)?;
        }
        Ok(())
    }

    /// The next letter, which the legend says stands for `text`.
    fn key(&mut self, text: &dyn Display) -> Result<char, fmt::Error> {
        let key = ('a'..='z').chain('A'..='Z').nth(self.keys.into()).unwrap_or('?');
        self.keys = self.keys.saturating_add(1);
        write!(self.legend, "\n {key}  {text}").map(|()| key)
    }

    /// Draws something of fixed size, with what `text` gives for a cell of so many bits.
    fn pieces(
        &mut self,
        mut bits: usize,
        mut text: impl FnMut(&mut Self, char, usize) -> fmt::Result,
    ) -> fmt::Result {
        let mut edge = '|';
        while bits > 0 {
            let own = bits.min(LINE - self.column);
            text(self, edge, own)?;
            bits = bits - own;
            edge = ':';
            if self.column == LINE {
                self.end_line(if bits > 0 { ':' } else { '|' })?;
            }
        }
        Ok(())
    }

    fn cells(&mut self, bits: usize, name: &dyn Display) -> fmt::Result {
        let mut key = None;
        self.pieces(bits, |lines, edge, bits| {
            if Measure::of(name).width < 2 * bits {
                return lines.cell(edge, bits, name);
            }
            let letter = key.map_or_else(|| lines.key(name), Ok)?;
            key = Some(letter);
            lines.cell(edge, bits, &letter)
        })
    }

    fn slot(&mut self, slot: &Slot<'_>, detail: &Detail) -> fmt::Result {
        let name = slot.name;
        let text = detail.text;
        let nodes = if let Kind::Fixed(layout) = detail.of.kind { layout.nodes } else { &[] };
        match (slot.packed_bits(), nodes) {
            (Some(bits), _) if bits > 4 * LINE && bits % 8 == 0 => {
                self.whole_line(&format_args!("{name}: {text}, {} bytes", bits / 8))
            }
            (Some(bits), [Node::Padding { .. }]) => self.pieces(bits, |lines, edge, bits| {
                lines.cell(
                    edge,
                    bits,
                    &display::from_fn(|f| {
                        (1..bits).try_for_each(|_| f.write_str(". ")).and(f.write_char('.'))
                    }),
                )
            }),
            (Some(bits), [Node::Scalar(scalar)]) if scalar.min == scalar.max => {
                self.cells(bits, &format_args!("{name} = {:#x}", scalar.raw_bounds().0))
            }
            (Some(bits), _) if slot.covers.is_some() => self.cells(bits, &format_args!("{name}: {text}")),
            (Some(bits), _) => self.cells(bits, &name),
            (None, _) => self.whole_line(&format_args!("{name}: {text}")),
        }
    }

    fn whole_line(&mut self, text: &dyn Display) -> fmt::Result {
        self.end_line('|')?;
        if Measure::of(text).width < 2 * LINE {
            self.cell('~', LINE, text)?;
        } else {
            let key = self.key(text)?;
            self.cell('~', LINE, &key)?;
        }
        self.end_line('~')
    }
}
