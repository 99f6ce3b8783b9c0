//! A layout as variants, and each variant as a row of parts.

use super::Content;
use super::locate::{Locator, is_data};
use super::run::{Run, Selection};
use crate::runtime::bits::Frame;
use crate::runtime::layout::node::{Arm, Coding, Node, is_live};
use crate::runtime::layout::{Layout, display};
use crate::shared::arith::slice;
use core::{fmt, ops::Range};

/// One way that a layout's bits can be filled: a variant of an enum, or the whole of a struct.
///
/// ```
/// use rig_rep::{int::u4, prelude::*};
///
/// #[derive(Rep)]
/// enum Note { Rest, Tone { pitch: u4, sharp: bool } }
///
/// let names: Vec<_> = Note::LAYOUT.variants().map(|variant| variant.name()).collect();
/// assert_eq!(names, ["Rest", "Tone"]);
/// ```
#[derive(Clone, Copy)]
pub struct Variant {
    nodes: &'static [Node],
    frame: Frame,
    /// With the field that it belongs to, if the layout's own type declares that.
    pub(in crate::runtime::layout) title: &'static str,
    selection: Selection,
    start: usize,
    end: usize,
}

/// A run of bits with one job. The parts of a [`Variant`] account for each of its bits once.
///
/// ```
/// use rig_rep::{int::u4, prelude::*};
///
/// #[derive(Rep)]
/// enum Note { Rest, Tone { pitch: u4, sharp: bool } }
///
/// let tone = Note::LAYOUT.variants().last().unwrap();
/// let pitch = tone.parts().find(|part| part.name().to_string() == "pitch").unwrap();
/// assert_eq!(pitch.bits().len(), 4);
/// assert_eq!(pitch.type_name(), Some("u4"));
/// ```
#[derive(Clone, Copy)]
pub struct Part {
    variant: Variant,
    run: Run,
}

impl Layout {
    /// The variants that have values, in the order of their declaration.
    ///
    /// A struct has one, without a name, unless it is nothing but a choice: one that wraps an enum
    /// has that enum's variants.
    #[cfg_attr(debug_assertions, inline)]
    pub fn variants(&self) -> impl Iterator<Item = Variant> + Clone + use<> {
        let nodes = self.nodes;
        let frame = Frame::raw(self);
        let whole = Variant { nodes, frame, title: "", selection: Selection::NONE, start: 0, end: self.bits };
        let arms = sole_choice(self.nodes);
        let only = (arms.is_none() && self.flags.is_inhabited()).then_some(whole);
        only.into_iter().chain(whole.ways(arms.unwrap_or(&[])))
    }
}

/// The arms of the choice that holds all of the data, if one does.
#[cfg_attr(debug_assertions, inline)]
fn sole_choice(nodes: &'static [Node]) -> Option<&'static [Arm]> {
    let mut data = nodes.iter().filter(|node| is_data(node));
    match (data.next()?, data.next()) {
        (Node::Choice { arms, .. }, None) => Some(arms),
        (Node::Leaf { of, coding: Coding::Plain, .. }, None) => sole_choice(of.nodes),
        (Node::Frame { nodes, .. }, None) => sole_choice(nodes),
        _ => None,
    }
}

impl Variant {
    /// The name that the enum gives it. It is empty for a struct or an array.
    #[cfg_attr(debug_assertions, inline)]
    pub fn name(&self) -> &'static str {
        self.title.rsplit('.').next().unwrap_or("")
    }

    /// Its parts, from the end that the first field takes.
    ///
    /// Nested structs are opened. A nested enum or an array is one part.
    pub fn parts(&self) -> impl Iterator<Item = Part> + Clone + use<> {
        self.parts_after(0, self.frame.format.is_msb_first())
    }

    /// The parts that lie past the first `skipped` bits, or reach there.
    pub(in crate::runtime::layout) fn parts_after(
        self,
        skipped: usize,
        downwards: bool,
    ) -> impl Iterator<Item = Part> + Clone {
        let next = move |run: &Run| {
            let bit = if downwards { run.start.checked_sub(1)? } else { run.end };
            if !(self.start..self.end).contains(&bit) {
                return None;
            }
            let found = Locator::new(None).root(self.nodes, self.frame, self.selection, bit);
            Some(found.unwrap_or(Run::new(bit, 1, Content::Padding)))
        };
        let edge = if downwards { self.end - skipped } else { self.start + skipped };
        let mut run = Run::new(edge, 0, Content::Padding);
        core::iter::from_fn(move || {
            run = next(&run)?;
            while matches!(run.content, Content::Padding | Content::Ignored) {
                let Some(more) = next(&run).filter(|more| more.content == run.content) else { break };
                run.start = run.start.min(more.start);
                run.end = run.end.max(more.end);
            }
            Some(Part { variant: self, run })
        })
    }

    fn ways(self, arms: &'static [Arm]) -> impl Iterator<Item = Self> + Clone {
        arms.iter().enumerate().filter(|(_, arm)| is_live(arm.nodes)).filter_map(move |(index, arm)| {
            Some(Self {
                title: arm.name.as_str(),
                selection: self.selection.then(index, arms.len())?,
                ..self
            })
        })
    }
}

impl Part {
    /// The way to the field from its variant, such as `header.flags`.
    ///
    /// It is empty for the variant's tag, for padding and for a variant's only, unnamed field. A
    /// [`Number`](Content::Number) lists its fields with commas.
    pub fn name(&self) -> impl fmt::Display + use<> {
        let part = *self;
        display::from_fn(move |f| {
            let mut locator = Locator::new(Some(f));
            if !part.is_spare() {
                locator.root(part.variant.nodes, part.variant.frame, part.variant.selection, part.run.start);
            }
            locator.result
        })
    }

    /// The name of the field's type, where the layout keeps one.
    pub fn type_name(&self) -> Option<&'static str> {
        Some(self.run.type_name).filter(|name| !name.is_empty() && !self.is_spare())
    }

    /// Where it lies.
    pub fn bits(&self) -> Range<usize> {
        self.run.start..self.run.end
    }

    /// What it holds.
    #[cfg_attr(debug_assertions, inline)]
    pub fn content(&self) -> Content {
        let held = |value| slice(value, self.run.from.unwrap_or(0), self.bits().len());
        match self.run.content {
            Content::Tag(value) => Content::Tag(held(value)),
            Content::Constant(value) => Content::Constant(held(value)),
            Content::Number { .. } if self.run.from.is_some() => Content::Code,
            content => content,
        }
    }

    /// Which bits of the field it holds, if it holds only some, as for `imm[11:5]` in a pattern.
    #[cfg_attr(debug_assertions, inline)]
    pub fn slice(&self) -> Option<Range<usize>> {
        let from = self.run.from.filter(|_| !self.is_spare())?;
        Some(from..from + self.bits().len())
    }

    /// Whether its bytes are in the opposite order to those of the layout.
    pub fn is_swapped(&self) -> bool {
        self.run.swapped && !self.is_spare()
    }

    /// The variants of a [`Choice`](Content::Choice), each with the parts that it has in these bits.
    /// For an [`Array`](Content::Array), one variant with the parts of every element. Otherwise none.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep)]
    /// struct Row { id: u8, cells: [u8; 2] }
    ///
    /// let row = Row::LAYOUT.variants().next().unwrap();
    /// let cells = row.parts().last().unwrap().inside().next().unwrap();
    /// let bits: Vec<_> = cells.parts().map(|part| part.bits()).collect();
    /// assert_eq!(bits, [8..16, 16..24]);
    /// ```
    pub fn inside(&self) -> impl Iterator<Item = Variant> + Clone + use<> {
        Variant { start: self.run.start, end: self.run.end, ..self.variant }.ways(self.run.ways)
    }

    pub(in crate::runtime::layout) fn is_spare(&self) -> bool {
        matches!(self.run.content, Content::Padding | Content::Ignored)
    }
}

impl fmt::Debug for Variant {
    #[cfg_attr(debug_assertions, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        f.debug_list().entries(self.parts()).finish()
    }
}

impl fmt::Debug for Part {
    #[cfg_attr(debug_assertions, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Part({:?}, \"{}\", {:?})", self.bits(), self.name(), self.content())
    }
}
