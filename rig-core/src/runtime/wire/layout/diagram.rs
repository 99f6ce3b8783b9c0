//! A format as a diagram in the style of an RFC.
//!
//! Fields run from left to right in the order of the stream, 32 bits to a line. One whose size varies has a
//! line of its own, between tildes.

use super::{Derived, Detail, Structure, WireLayout};
use crate::runtime::layout::display::Discard;
use crate::runtime::layout::node::{Arm, Node};
use crate::runtime::layout::pictures::Measure;
use crate::runtime::layout::{Layout, display};
use crate::runtime::wire::error::quoted;
use crate::shared::format::Format;
use crate::shared::framing::{Slot, Tagging, Unit};
use core::fmt::{self, Display, Formatter, Write};

/// The bits in a line.
const LINE: usize = 32;
const RULER: &str = " 0                   1                   2                   3
 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1";

impl Display for WireLayout {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if let Structure::Fixed(layout) = self.structure {
            return layout.fmt(out);
        }
        self.write_size(out)?;
        match self.structure {
            Structure::Derived(derived) => {
                out.write_str(if derived.plan.unit == Unit::Bit { ", a bit stream" } else { "" })?;
                out.write_str(derived.order_in_words(self.extent.inherits))?;
                derived.draw(out)
            }
            Structure::Sequence { element, .. } if matches!(element.structure, Structure::Derived(_)) => {
                write!(out, "\n\n{element}")
            }
            _ => Ok(()),
        }
    }
}

impl WireLayout {
    /// Writes its name and how many bytes it takes.
    fn write_size(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let name = self.name;
        let min = self.extent.min;
        match self.extent.max {
            Some(1) if min == 1 => write!(out, "{name}: 1 byte")?,
            Some(max) if max == min => write!(out, "{name}: {min} bytes")?,
            Some(max) => write!(out, "{name}: {min} to {max} bytes")?,
            None => write!(out, "{name}: {min} or more bytes")?,
        }
        out.write_str(if self.extent.is_delimited { "" } else { ", up to the end of its region" })
    }
}

/// The nodes of one variant of the enum of tags.
fn nodes_of(tag: &Layout, arm: usize) -> &'static [Node] {
    match tag.nodes {
        [Node::Choice { arms, .. }] => arms.get(arm).map_or(&[], |Arm { nodes, .. }| *nodes),
        nodes => nodes,
    }
}

impl Derived {
    /// Writes one tag of so many bits.
    fn write_tag(&self, out: &mut Formatter<'_>, before: &str, tag: u128, bits: usize) -> fmt::Result {
        match self.plan.tag_format(false).is_big_endian() {
            _ if !self.plan.is_tag_spelled => write!(out, "{before}{tag:#x}"),
            true => quoted(out, before, &tag.to_be_bytes()[16 - bits / 8..]),
            false => quoted(out, before, &tag.to_le_bytes()[..bits / 8]),
        }
    }

    /// Writes the tags of a variant.
    fn write_tags(&self, out: &mut Formatter<'_>, tag: &Layout, arm: usize) -> fmt::Result {
        for node in nodes_of(tag, arm) {
            match node {
                Node::Fixed { value, .. } => return self.write_tag(out, ": tag ", *value, tag.bits),
                Node::Tags { ranges, .. } => {
                    for (index, [first, last]) in ranges.iter().enumerate() {
                        self.write_tag(out, if index == 0 { ": tags " } else { ", " }, *first, tag.bits)?;
                        if first != last {
                            self.write_tag(out, " to ", *last, tag.bits)?;
                        }
                    }
                    return Ok(());
                }
                _ => {}
            }
        }
        out.write_str(": any other tag")
    }

    fn order_in_words(&self, inherits: bool) -> &'static str {
        match self.plan.stated {
            None if self.plan.chooses_order => ", in a byte order that is chosen at run time",
            None if inherits => ", in the byte order around it, or else little-endian",
            None => "",
            Some(Format::BIG) => ", big-endian",
            Some(Format::LITTLE) => ", little-endian, first field lowest",
            Some(format) if format.is_big_endian() => ", big-endian, first field lowest",
            Some(_) => ", little-endian, first field highest",
        }
    }

    /// Draws each arm, under its name and its tag.
    fn draw(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for (index, arm) in self.plan.arms.iter().enumerate() {
            out.write_char('\n')?;
            if !arm.name.is_empty() {
                write!(out, "\n{}", arm.name)?;
            }
            if let Some(tag) = self.tag {
                self.write_tags(out, tag, index)?;
            }
            if index == 0 {
                write!(out, "\n{RULER}")?;
            }

            // The second pass finds the same cells too narrow, and writes their legend.
            self.draw_arm(index, Lines::new(out, &mut Discard))?;
            self.draw_arm(index, Lines::new(&mut Discard, out))?;
        }
        Ok(())
    }

    fn draw_arm(&self, arm: usize, mut lines: Lines<'_>) -> fmt::Result {
        lines.cells(8 * self.plan.magic, &"magic")?;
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

impl<'a> Lines<'a> {
    fn new(grid: &'a mut dyn Write, legend: &'a mut dyn Write) -> Self {
        Self { grid, legend, column: 0, above: None, keys: 0 }
    }

    fn border(&mut self, bits: usize) -> fmt::Result {
        self.grid.write_char('\n')?;
        for _ in 0..bits {
            self.grid.write_str("+-")?;
        }
        self.grid.write_char('+')
    }

    /// Draws a left edge, and text in the middle of so many bits.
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
            let piece = bits.min(LINE - self.column);
            text(self, edge, piece)?;
            bits -= piece;
            edge = ':';
            if self.column == LINE {
                self.end_line(if bits > 0 { ':' } else { '|' })?;
            }
        }
        Ok(())
    }

    /// Draws something of fixed size, with a letter wherever its name does not fit.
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

    /// Draws a cell of padding.
    fn dots(&mut self, edge: char, bits: usize) -> fmt::Result {
        let dots = display::from_fn(|f| {
            for _ in 1..bits {
                f.write_str(". ")?;
            }
            f.write_char('.')
        });
        self.cell(edge, bits, &dots)
    }

    fn slot(&mut self, slot: &Slot<'_>, detail: &Detail) -> fmt::Result {
        let name = slot.name;
        let text = detail.text;
        let nodes = if let Structure::Fixed(layout) = detail.of.structure { layout.nodes } else { &[] };
        match (slot.packed_bits(), nodes) {
            (Some(bits), _) if bits > 4 * LINE && bits % 8 == 0 => {
                self.whole_line(&format_args!("{name}: {text}, {} bytes", bits / 8))
            }
            (Some(bits), _) if slot.is_magic => self.cells(bits, &text),
            (Some(bits), [Node::Padding { .. }]) => self.pieces(bits, Self::dots),
            (Some(bits), [Node::Scalar(scalar)]) if scalar.is_constant() => {
                self.cells(bits, &format_args!("{name} = {:#x}", scalar.raw_bounds().0))
            }
            (Some(bits), _) if slot.covers.is_some() => self.cells(bits, &format_args!("{name}: {text}")),
            (Some(bits), _) => self.cells(bits, &name),
            (None, _) => self.whole_line(&format_args!("{name}: {text}")),
        }
    }

    /// Draws something whose size varies, or is too large to show.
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
