//! A format as a diagram in the style of an RFC.
//!
//! Fields run from left to right in the order of the stream, 32 bits to a line. One whose size varies has a
//! line of its own, between tildes.

use super::{Derived, Kind, WireLayout};
use crate::framing::{Part, Tagging};
use crate::runtime::display::Discard;
use crate::runtime::layout::node::{Arm, Node};
use crate::runtime::layout::pictures::Measure;
use crate::{Format, Layout};
use core::fmt::{self, Display, Formatter, Write};

const LINE: usize = 32;

impl Display for WireLayout {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if let Kind::Fixed(layout) = self.kind {
            return layout.fmt(out);
        }
        let min = self.extent.min;
        match self.extent.max {
            Some(max) if max == min => {
                write!(out, "{}: {min} byte{}", self.name, if min == 1 { "" } else { "s" })?
            }
            Some(max) => write!(out, "{}: {min} to {max} bytes", self.name)?,
            None => write!(out, "{}: {min} or more bytes", self.name)?,
        }
        out.write_str(if self.extent.is_delimited { "" } else { ", up to the end of its region" })?;
        match self.kind {
            Kind::Derived(derived) => derived.draw(out),
            Kind::Sequence { element, .. } if !matches!(self.name, "bytes" | "text") => {
                write!(out, "\n\n{element}")
            }
            _ => Ok(()),
        }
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
    fn draw(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self.plan.stated {
            None => "",
            Some(Format::BIG) => ", big-endian",
            Some(Format::LITTLE) => ", little-endian",
            Some(format) if format.is_big_endian() => ", big-endian, first field lowest",
            Some(_) => ", little-endian, first field highest",
        })?;
        for (index, (arm, details)) in self.plan.arms.iter().zip(self.details).enumerate() {
            out.write_char('\n')?;
            if !arm.name.is_empty() {
                write!(out, "\n{}", arm.name)?;
            }
            let mut lines = Lines { out, column: 0, above: None, keys: b'a' };
            if let (Tagging::Bits(bits), Some(tag)) = (self.plan.tagging, self.tag) {
                match tag_of(tag, index) {
                    Some(value) => write!(lines.out, ": tag {value:#x}")?,
                    None => lines.out.write_str(": any other tag")?,
                }
                lines.cells(bits, if bits > 1 { "tag" } else { "t" })?;
            }
            for (part, detail) in arm.parts.iter().zip(*details) {
                lines.part(part, detail.text)?;
            }
            lines.end()?;
            // The same again, for the names that had no room.
            let mut lines = Lines { out: &mut Discard, column: 0, above: None, keys: b'a' };
            lines.cells(if let Tagging::Bits(bits) = self.plan.tagging { bits } else { 0 }, "")?;
            for (part, detail) in arm.parts.iter().zip(*details) {
                if let Some(key) = lines.part(part, detail.text)? {
                    write!(out, "\n {key}  {}", part.name)?;
                }
            }
            for (part, detail) in arm.parts.iter().zip(*details).filter(|(part, _)| part.covers.is_some()) {
                write!(out, "\n    {}: {}", part.name, detail.text)?;
            }
        }
        Ok(())
    }
}

/// The lines of one arm.
struct Lines<'a> {
    out: &'a mut dyn Write,
    /// The bits in the current line.
    column: usize,
    /// The bits in the line before.
    above: Option<usize>,
    /// The next letter to stand for a name.
    keys: u8,
}

impl Lines<'_> {
    fn border(&mut self, bits: usize) -> fmt::Result {
        self.out.write_char('\n')?;
        (0..bits).try_for_each(|_| self.out.write_str("+-"))?;
        self.out.write_char('+')
    }

    fn cell(&mut self, edge: char, bits: usize, text: &dyn Display) -> fmt::Result {
        if self.column == 0 {
            self.border(LINE)?;
            self.out.write_char('\n')?;
        }
        let spare = (2 * bits - 1).saturating_sub(Measure::of(text).width);
        let (left, right) = (spare / 2, spare.div_ceil(2));
        write!(self.out, "{edge}{:left$}{text}{:right$}", "", "")?;
        self.column += bits;
        Ok(())
    }

    fn end_line(&mut self, edge: char) -> fmt::Result {
        if self.column > 0 {
            (self.above, self.column) = (Some(self.column), 0);
            self.out.write_char(edge)?;
        }
        Ok(())
    }

    fn end(&mut self) -> fmt::Result {
        self.end_line('|')?;
        self.above.map_or(Ok(()), |bits| self.border(bits))
    }

    /// Draws a field of fixed size, and gives the letter that stands for its name, if that has no room.
    fn cells(&mut self, mut bits: usize, name: &str) -> Result<Option<char>, fmt::Error> {
        let (mut edge, mut key) = ('|', None);
        while bits > 0 {
            let own = bits.min(LINE - self.column);
            if Measure::of(&name).width >= 2 * own && key.is_none() {
                key = Some(char::from(self.keys));
                self.keys = if self.keys == b'z' { b'A' } else { self.keys.saturating_add(1) };
            }
            match &key {
                Some(key) if Measure::of(&name).width >= 2 * own => self.cell(edge, own, key)?,
                _ => self.cell(edge, own, &name)?,
            }
            (bits, edge) = (bits - own, ':');
            if self.column == LINE {
                self.end_line(if bits > 0 { ':' } else { '|' })?;
            }
        }
        Ok(key)
    }

    fn part(&mut self, part: &Part<'_>, text: &str) -> Result<Option<char>, fmt::Error> {
        match part.packed_bits() {
            Some(bits) if bits <= 4 * LINE || bits % 8 != 0 => return self.cells(bits, part.name),
            Some(bits) => self.whole_line(&format_args!("{}: {text}, {} bytes", part.name, bits / 8))?,
            None => self.whole_line(&format_args!("{}: {text}", part.name))?,
        }
        Ok(None)
    }

    fn whole_line(&mut self, text: &dyn Display) -> fmt::Result {
        self.end_line('|')?;
        self.cell('~', LINE, text)?;
        self.end_line('~')
    }
}
