//! Finds what one bit of a layout is for, and the run of bits around it that shares the job.
//!
//! Asking bit by bit gives the parts in order without a place to sort them in.

use super::Content;
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::byte_order::{is_swapped, mirrored};
use crate::runtime::layout::facts::is_verbatim;
use crate::runtime::layout::node::{Arm, Coding, Digit, Node, Role, Scalar, Text, is_live};
use crate::shared::arith::{bit_len, ones, shr};
use crate::shared::flags::Flags;
use crate::shared::format::Format;
use core::{fmt, ops::Range};

/// A run of bits with one job.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) start: usize,
    pub(super) end: usize,
    /// A value in it is that of the whole run, before any of it was cut off.
    pub(super) content: Content,
    /// Which bit of the whole run `start` is, if some of it was cut off.
    pub(super) from: Option<usize>,
    pub(super) swapped: bool,
    pub(super) type_name: &'static str,
    /// The arms of a choice, or one for an array.
    pub(super) ways: &'static [Arm],
}

/// The way to take at each of the first `depth` choices and arrays, outermost lowest.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    digits: u128,
    weight: u128,
    depth: usize,
}

/// Where a locator is.
#[derive(Clone, Copy)]
struct Cursor {
    frame: Frame,
    bit: usize,
    selection: Selection,
    /// The variant's name, which the names of its fields leave out.
    variant: &'static str,
    /// Whether other types stay closed.
    shallow: bool,
}

/// Writes the names that a locator passes, if anyone listens.
pub(super) struct Locator<'a> {
    out: Option<&'a mut dyn fmt::Write>,
    /// What comes before the next name.
    separator: &'static str,
    names: usize,
    pub(super) result: fmt::Result,
}

/// The one way into an array.
const ELEMENTS: &[Arm] = &[Arm { name: Text::EMPTY, catch_all: false, nodes: &[] }];

impl Selection {
    pub(super) const NONE: Self = Self { digits: 0, weight: 1, depth: 0 };

    pub(super) fn then(self, index: usize, count: usize) -> Option<Self> {
        let weight = self.weight.checked_mul(count as u128)?;
        Some(Self { digits: self.digits + self.weight * index as u128, weight, depth: self.depth + 1 })
    }

    fn take(self, count: usize) -> Option<(usize, Self)> {
        let depth = self.depth.checked_sub(1)?;
        let digits = self.digits.checked_div(count as u128)?;
        Some(((self.digits % count as u128) as usize, Self { digits, depth, ..self }))
    }
}

impl Run {
    pub(super) fn new(start: usize, bits: usize, content: Content) -> Self {
        Self { start, end: start + bits, content, from: None, swapped: false, type_name: "", ways: &[] }
    }

    /// What is left of it in `to.bits` bits from `start` on, once those are moved to `to`.
    fn moved(mut self, start: usize, to: Frame) -> Self {
        let low = self.start.max(start);
        let high = self.end.min(start + to.bits);
        if (low, high) != (self.start, self.end) {
            self.from = Some(self.from.unwrap_or(0) + low - self.start);
        }
        Self { start: low - start + to.at, end: high - start + to.at, ..self }
    }
}

impl Cursor {
    fn holds(self, frame: Frame) -> bool {
        self.bit.wrapping_sub(frame.at) < frame.bits
    }

    fn within(self, frame: Frame) -> Option<Self> {
        self.holds(frame).then_some(Self { frame, ..self })
    }

    fn whole(self, content: Content) -> Run {
        Run::new(self.frame.at, self.frame.bits, content)
    }
}

/// Whether a node stands for a part of the value.
pub(super) fn is_data(node: &Node) -> bool {
    match node {
        Node::Live(_) | Node::Fixed { .. } | Node::Tags { .. } | Node::Padding { .. } => false,
        Node::Array { nodes, .. } | Node::Frame { nodes, .. } => nodes.iter().any(is_data),
        _ => true,
    }
}

impl<'a> Locator<'a> {
    pub(super) fn new(out: Option<&'a mut dyn fmt::Write>) -> Self {
        Self { out, separator: "", names: 0, result: Ok(()) }
    }

    pub(super) fn root(
        &mut self,
        nodes: &'static [Node],
        frame: Frame,
        selection: Selection,
        bit: usize,
    ) -> Option<Run> {
        self.nodes(nodes, Cursor { frame, bit, selection, variant: "", shallow: false })
    }

    fn write(&mut self, text: fmt::Arguments<'_>) {
        if let Some(out) = &mut self.out {
            self.result = self.result.and_then(|()| out.write_fmt(text));
        }
        (self.separator, self.names) = (".", self.names + 1);
    }

    fn say(&mut self, name: Text, at: Cursor) {
        let name = name.as_str();
        let name = name.strip_prefix(at.variant).unwrap_or(name).trim_start_matches('.');
        if !name.is_empty() {
            let separator = if name.starts_with('[') && self.separator == "." { "" } else { self.separator };
            self.write(format_args!("{separator}{name}"));
        }
    }

    fn nodes(&mut self, nodes: &'static [Node], at: Cursor) -> Option<Run> {
        nodes.iter().find_map(|node| self.node(node, at))
    }

    fn node(&mut self, node: &'static Node, here: Cursor) -> Option<Run> {
        let frame = here.frame;
        Some(match *node {
            Node::Tags { at, is_written: true, ranges: &[[own, _], ..] } => {
                here.within(frame.sub(at))?.whole(Content::Tag(own))
            }
            Node::Live(_) | Node::Tags { .. } => return None,
            Node::Scalar(scalar) => number(scalar, here.within(frame)?),
            Node::Padding { at, ignored } => {
                here.within(frame.sub(at))?.whole(if ignored { Content::Ignored } else { Content::Padding })
            }
            Node::Fixed { at, mask, value, role } => fixed(mask, value, role, here.within(frame.sub(at))?)?,
            Node::Flag { name, at, bit, inverted, .. } => {
                let here = here.within(frame.sub(at).abs(bit, 1))?;
                self.say(name, here);
                Run {
                    type_name: "bool",
                    ..here.whole(if inverted { Content::Inverted } else { Content::Field })
                }
            }
            Node::Leaf { name, at, of, coding, .. } => {
                self.leaf(name, of, coding, here.within(frame.sub(at))?)?
            }
            Node::Choice { name, arms, .. } => self.choice(name, arms, here)?,
            Node::Frame { at, format, nodes } => self.framed(nodes, format, here.within(frame.sub(at))?)?,
            Node::Array { at, .. } if !is_data(node) => here.within(frame.sub(at))?.whole(Content::Padding),
            Node::Array { name, at, stride, len, nodes, .. } => {
                let here = here.within(frame.sub(at))?;
                self.say(name, here);
                let Some((_, selection)) = here.selection.take(1) else {
                    return Some(Run { ways: ELEMENTS, ..here.whole(Content::Array { len }) });
                };
                let up = (here.bit - here.frame.at).checked_div(stride)?;
                let index = if at.absolute || !frame.format.is_msb_first() { up } else { len - 1 - up };
                self.write(format_args!("[{index}]"));
                self.nodes(
                    nodes,
                    Cursor { frame: here.frame.abs(up * stride, stride), selection, variant: "", ..here },
                )?
            }
            Node::Scatter { width, pieces, nodes } => {
                let piece = pieces.iter().find(|piece| here.holds(frame.sub(piece.at)))?;
                self.window(nodes, frame.fresh(width), piece.from, here.within(frame.sub(piece.at))?)?
            }
            Node::Number { at, bias, digits } => self.digits(bias, digits, frame.sub(at), here)?,
            Node::Powers { name, at, .. } => {
                let here = here.within(frame.sub(at))?;
                self.say(name, here);
                here.whole(Content::Code)
            }
        })
    }

    /// Looks into an integer of its own, whose bits from `from` on fill the locator's frame.
    fn window(&mut self, nodes: &'static [Node], inner: Frame, from: usize, here: Cursor) -> Option<Run> {
        let bit = here.bit - here.frame.at + from;
        Some(self.nodes(nodes, Cursor { frame: inner, bit, ..here })?.moved(from, here.frame))
    }

    fn leaf(&mut self, name: Text, of: &'static Layout, coding: Coding, here: Cursor) -> Option<Run> {
        self.say(name, here);
        let names = self.names;
        let inner = Cursor { variant: "", ..here };
        let mut run = match coding {
            _ if here.shallow => here.whole(Content::Field),
            Coding::Plain => {
                self.framed(of.nodes, of.stated, Cursor { frame: of.parts_frame(here.frame), ..inner })?
            }
            _ if of.flags.has(Flags::PINNED) || !is_verbatim(of, coding) => here.whole(Content::Code),
            _ => {
                let bit = here.bit - here.frame.at;
                let run = self.nodes(of.nodes, Cursor { frame: Frame::raw(of), bit, ..inner })?;
                // The zeros that a code drops are no piece of the field, so they cut nothing off.
                Run { from: run.from, ..run.moved(0, here.frame) }
            }
        };
        // A wrapper's name says more than that of what it wraps.
        if self.names == names {
            run.type_name = of.name;
        }
        Some(run)
    }

    fn framed(&mut self, nodes: &'static [Node], format: Option<Format>, here: Cursor) -> Option<Run> {
        let outer = here.frame;
        let frame = here.frame.formatted(format.unwrap_or(here.frame.format));
        if !is_swapped(outer, format) {
            return self.nodes(nodes, Cursor { frame, ..here });
        }
        let bit = mirrored(outer, here.bit, here.bit + 1)?;
        let run = self.nodes(nodes, Cursor { frame, bit, ..here })?;
        let bits = run.end - run.start;
        let within = (bit - outer.at) % 8;
        Some(match mirrored(outer, run.start, run.end) {
            Some(start) => Run { start, end: start + bits, swapped: run.swapped != (bits > 8), ..run },
            None => run.moved(bit - within, Frame { at: here.bit - within, bits: 8, ..outer }),
        })
    }

    fn choice(&mut self, name: Text, arms: &'static [Arm], here: Cursor) -> Option<Run> {
        if let Some((index, selection)) = here.selection.take(arms.len()) {
            // The selection may be meant for a choice beside this one. An arm without values can reach into that.
            let arm = Some(&arms[index]).filter(|arm| is_live(arm.nodes))?;
            let is_outermost = name.is_empty() && self.names == 0;
            let variant = if is_outermost { arm.name.as_str() } else { here.variant };
            return self.nodes(arm.nodes, Cursor { selection, variant, ..here });
        }
        // Every arm accounts for the same bits, so one of them shows how far the choice reaches.
        let nodes = arms.iter().find(|arm| is_live(arm.nodes))?.nodes;
        let ask = |bit| Locator::new(None).nodes(nodes, Cursor { bit, shallow: true, ..here });
        let Run { mut start, mut end, .. } = ask(here.bit)?;
        while let Some(below) = start.checked_sub(1).and_then(ask) {
            start = below.start;
        }
        while let Some(above) = ask(end) {
            end = above.end;
        }
        self.say(name, here);
        Some(Run { ways: arms, ..Run::new(start, end - start, Content::Choice) })
    }

    fn digits(&mut self, bias: u128, digits: &'static [Digit], number: Frame, here: Cursor) -> Option<Run> {
        let frame = here.frame;
        let mut run = here.within(number).map(|here| {
            let last = bias + digits.first().map_or(0, |digit| digit.limit.saturating_sub(1));
            here.whole(if last == bias { Content::Tag(bias) } else { Content::Number { first: bias, last } })
        });
        for digit in digits {
            if let Some(low) = here.within(frame.sub(digit.low)) {
                return self.window(digit.nodes, frame.fresh(digit.width), 0, low);
            }
            run = run.or(here.within(frame.sub(digit.carry)).map(|carry| carry.whole(Content::Code)));
        }
        let run = run?;
        let mut listed = false;
        // A digit is the top of its integer, and takes the name of what lies there.
        for digit in digits.iter().filter(|digit| digit.radix > 1) {
            if core::mem::replace(&mut listed, true) {
                self.separator = ", ";
            }
            let frame = frame.fresh(digit.width);
            let bit = digit.width.saturating_sub(1);
            let top = Cursor { frame, bit, selection: Selection::NONE, shallow: true, ..here };
            if let Some(first) = self.nodes(digit.nodes, top) {
                self.list_below(digit.nodes, digit.low.width..first.start, top);
            }
        }
        Some(run)
    }

    /// Names the further fields that reach into these bits of a digit, from the highest down.
    fn list_below(&mut self, nodes: &'static [Node], mut bits: Range<usize>, within: Cursor) {
        while let Some(bit) = bits.next_back() {
            let mut probe = Locator::new(None);
            let here = Cursor { bit, ..within };
            let Some(run) = probe.nodes(nodes, here) else { return };
            // The low bits of a field were named with its high ones.
            if probe.names > 0 && run.from.is_none() {
                self.separator = ", ";
                self.nodes(nodes, here);
            }
            bits.end = run.start;
        }
    }
}

fn number(scalar: &Scalar, here: Cursor) -> Run {
    let is_constant = scalar.min == scalar.max;
    here.whole(if is_constant { Content::Constant(scalar.raw_bounds().0) } else { Content::Field })
}

fn fixed(mask: u128, value: u128, role: Role, here: Cursor) -> Option<Run> {
    let mask = mask & ones(here.frame.bits);
    let bit = here.bit - here.frame.at;
    if shr(mask, bit) & 1 == 0 {
        return None;
    }
    let start = bit_len(!mask & ones(bit));
    let content = match role {
        Role::Tag => Content::Tag(value >> start),
        Role::Constant => Content::Constant(value >> start),
        Role::Padding => Content::Padding,
        Role::Ignored => Content::Ignored,
    };
    Some(Run::new(here.frame.at + start, (mask >> start).trailing_ones() as usize, content))
}
