//! Finds what one bit of a layout is for, and the run of bits around it that shares the job.
//!
//! Asking bit by bit gives the parts in order without a place to sort them in.

use super::node::{Arm, Coding, Digit, Node, Role, Scalar, is_live};
use super::{Content, Layout};
use crate::Format;
use crate::arith::{bit_len, ones, shr};
use crate::runtime::wire::Frame;
use core::fmt;

/// A run of bits with one job.
#[derive(Clone, Copy)]
pub(super) struct Hit {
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
pub(super) struct Picks {
    digits: u128,
    weight: u128,
    depth: usize,
}

/// Where a probe is.
#[derive(Clone, Copy)]
struct At {
    frame: Frame,
    bit: usize,
    picks: Picks,
    /// The variant's name, which the names of its fields leave out.
    variant: &'static str,
    /// Whether other types stay closed.
    shallow: bool,
}

/// Writes the names that a probe passes, if anyone listens.
pub(super) struct Probe<'a> {
    out: Option<&'a mut dyn fmt::Write>,
    /// What comes before the next name.
    separator: &'static str,
    names: usize,
    pub(super) result: fmt::Result,
}

/// The one way into an array.
const ELEMENTS: &[Arm] = &[Arm { name: "", catch_all: false, nodes: &[] }];

impl Picks {
    pub(super) const NONE: Self = Self { digits: 0, weight: 1, depth: 0 };

    pub(super) fn then(self, index: usize, count: usize) -> Option<Self> {
        let weight = self.weight.checked_mul(count as u128)?;
        Some(Self { digits: self.digits + self.weight * index as u128, weight, depth: self.depth + 1 })
    }

    fn take(self, count: usize) -> Option<(usize, Self)> {
        let (depth, digits) = (self.depth.checked_sub(1)?, self.digits.checked_div(count as u128)?);
        Some(((self.digits % count as u128) as usize, Self { digits, depth, ..self }))
    }
}

impl Hit {
    pub(super) fn new(start: usize, bits: usize, content: Content) -> Self {
        Self { start, end: start + bits, content, from: None, swapped: false, type_name: "", ways: &[] }
    }

    /// What is left of it in `to.bits` bits from `start` on, once those are moved to `to`.
    fn moved(mut self, start: usize, to: Frame) -> Self {
        let (low, high) = (self.start.max(start), self.end.min(start + to.bits));
        if (low, high) != (self.start, self.end) {
            self.from = Some(self.from.unwrap_or(0) + low - self.start);
        }
        Self { start: low - start + to.at, end: high - start + to.at, ..self }
    }
}

impl At {
    fn holds(self, frame: Frame) -> bool {
        self.bit.wrapping_sub(frame.at) < frame.bits
    }

    fn within(self, frame: Frame) -> Option<Self> {
        self.holds(frame).then_some(Self { frame, ..self })
    }

    fn whole(self, content: Content) -> Hit {
        Hit::new(self.frame.at, self.frame.bits, content)
    }
}

/// Whether a node stands for a part of the value.
pub(super) fn is_data(node: &Node) -> bool {
    match node {
        Node::Live(_) | Node::Fixed { .. } | Node::Padding { .. } => false,
        Node::Array { nodes, .. } | Node::Frame { nodes, .. } => nodes.iter().any(is_data),
        _ => true,
    }
}

/// Whether something that keeps `format` has its bytes the other way round from its frame.
pub(super) const fn is_swapped(frame: Frame, format: Option<Format>) -> bool {
    frame.bits > 8 && super::lens::swaps(format, frame.format)
}

/// Where a run starts once the frame's bytes are reversed, if it stays in one piece.
pub(super) const fn mirrored(frame: Frame, start: usize, end: usize) -> Option<usize> {
    let (low, high) = (start - frame.at, end - frame.at);
    if (low % 8 == 0 && high % 8 == 0) || low / 8 == (high - 1) / 8 {
        Some(frame.at + frame.bits.saturating_sub(high.next_multiple_of(8)) + low % 8)
    } else {
        None
    }
}

/// Whether a coded leaf is its type's own integer, less the zeros on top.
pub(super) const fn is_verbatim(of: &Layout, coding: Coding) -> bool {
    matches!(coding, Coding::Code) && {
        let codes = of.codes();
        codes.low_zeros == 0 && matches!(codes.decode(0, false), Some(0))
    }
}

impl<'a> Probe<'a> {
    pub(super) fn new(out: Option<&'a mut dyn fmt::Write>) -> Self {
        Self { out, separator: "", names: 0, result: Ok(()) }
    }

    pub(super) fn root(
        &mut self,
        nodes: &'static [Node],
        frame: Frame,
        picks: Picks,
        bit: usize,
    ) -> Option<Hit> {
        self.nodes(nodes, At { frame, bit, picks, variant: "", shallow: false })
    }

    fn write(&mut self, text: fmt::Arguments<'_>) {
        if let Some(out) = &mut self.out {
            self.result = self.result.and_then(|()| out.write_fmt(text));
        }
        (self.separator, self.names) = (".", self.names + 1);
    }

    fn say(&mut self, name: &str, at: At) {
        let name = name.strip_prefix(at.variant).unwrap_or(name).trim_start_matches('.');
        if !name.is_empty() {
            let separator = if name.starts_with('[') && self.separator == "." { "" } else { self.separator };
            self.write(format_args!("{separator}{name}"));
        }
    }

    fn nodes(&mut self, nodes: &'static [Node], at: At) -> Option<Hit> {
        nodes.iter().find_map(|node| self.node(node, at))
    }

    fn node(&mut self, node: &'static Node, here: At) -> Option<Hit> {
        let frame = here.frame;
        Some(match *node {
            Node::Live(_) => return None,
            Node::Scalar(scalar) => number(scalar, here.within(frame)?),
            Node::Padding { at, ignored } => {
                here.within(frame.sub(at))?.whole(if ignored { Content::Ignored } else { Content::Padding })
            }
            Node::Fixed { at, mask, value, role } => fixed(mask, value, role, here.within(frame.sub(at))?)?,
            Node::Flag { name, at, bit, inverted, .. } => {
                let here = here.within(frame.sub(at).abs(bit, 1))?;
                self.say(name, here);
                Hit {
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
                let Some((_, picks)) = here.picks.take(1) else {
                    return Some(Hit { ways: ELEMENTS, ..here.whole(Content::Array { len }) });
                };
                let up = (here.bit - here.frame.at).checked_div(stride)?;
                let index = if at.absolute || !frame.format.is_msb_first() { up } else { len - 1 - up };
                self.write(format_args!("[{index}]"));
                self.nodes(
                    nodes,
                    At { frame: here.frame.abs(up * stride, stride), picks, variant: "", ..here },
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

    /// Looks into an integer of its own, whose bits from `from` on fill the probe's frame.
    fn window(&mut self, nodes: &'static [Node], inner: Frame, from: usize, here: At) -> Option<Hit> {
        let bit = here.bit - here.frame.at + from;
        Some(self.nodes(nodes, At { frame: inner, bit, ..here })?.moved(from, here.frame))
    }

    fn leaf(&mut self, name: &str, of: &'static Layout, coding: Coding, here: At) -> Option<Hit> {
        self.say(name, here);
        let (names, inner) = (self.names, At { variant: "", ..here });
        let mut hit = match coding {
            _ if here.shallow => here.whole(Content::Field),
            Coding::Plain => {
                self.framed(of.nodes, of.stated, At { frame: of.ordered(here.frame), ..inner })?
            }
            _ if of.has_pinned || !is_verbatim(of, coding) => here.whole(Content::Code),
            _ => {
                let hit = self.window(of.nodes, Frame::raw(of, true), 0, inner)?;
                // The zeros that a code drops are no piece of the field.
                Hit { from: hit.from.filter(|from| *from > 0), ..hit }
            }
        };
        // A wrapper's name says more than that of what it wraps.
        if self.names == names {
            hit.type_name = of.name;
        }
        Some(hit)
    }

    fn framed(&mut self, nodes: &'static [Node], format: Option<Format>, here: At) -> Option<Hit> {
        let (outer, frame) = (here.frame, here.frame.formatted(format.unwrap_or(here.frame.format)));
        if !is_swapped(outer, format) {
            return self.nodes(nodes, At { frame, ..here });
        }
        let bit = mirrored(outer, here.bit, here.bit + 1)?;
        let hit = self.nodes(nodes, At { frame, bit, ..here })?;
        let (bits, within) = (hit.end - hit.start, (bit - outer.at) % 8);
        Some(match mirrored(outer, hit.start, hit.end) {
            Some(start) => Hit { start, end: start + bits, swapped: hit.swapped != (bits > 8), ..hit },
            None => hit.moved(bit - within, Frame { at: here.bit - within, bits: 8, ..outer }),
        })
    }

    fn choice(&mut self, name: &str, arms: &'static [Arm], here: At) -> Option<Hit> {
        if let Some((index, picks)) = here.picks.take(arms.len()) {
            let is_outermost = name.is_empty() && self.names == 0;
            let variant = if is_outermost { arms[index].name } else { here.variant };
            return self.nodes(arms[index].nodes, At { picks, variant, ..here });
        }
        // Every arm accounts for the same bits, so one of them shows how far the choice reaches.
        let nodes = arms.iter().find(|arm| is_live(arm.nodes))?.nodes;
        let ask = |bit| Probe::new(None).nodes(nodes, At { bit, shallow: true, ..here });
        let Hit { mut start, mut end, .. } = ask(here.bit)?;
        while let Some(below) = start.checked_sub(1).and_then(ask) {
            start = below.start;
        }
        while let Some(above) = ask(end) {
            end = above.end;
        }
        self.say(name, here);
        Some(Hit { ways: arms, ..Hit::new(start, end - start, Content::Choice) })
    }

    fn digits(&mut self, bias: u128, digits: &'static [Digit], number: Frame, here: At) -> Option<Hit> {
        let frame = here.frame;
        let mut hit = here.within(number).map(|here| {
            let last = bias + digits.first().map_or(0, |digit| digit.limit.saturating_sub(1));
            here.whole(if last == bias { Content::Tag(bias) } else { Content::Number { first: bias, last } })
        });
        for digit in digits {
            if let Some(low) = here.within(frame.sub(digit.low)) {
                return self.window(digit.nodes, frame.fresh(digit.width), 0, low);
            }
            hit = hit.or(here.within(frame.sub(digit.carry)).map(|carry| carry.whole(Content::Code)));
        }
        let (hit, mut listed) = (hit?, false);
        // A digit is the top of its integer, and takes the name of what lies there.
        for digit in digits.iter().filter(|digit| digit.radix > 1) {
            if core::mem::replace(&mut listed, true) {
                self.separator = ", ";
            }
            let (frame, bit) = (frame.fresh(digit.width), digit.width.saturating_sub(1));
            self.nodes(digit.nodes, At { frame, bit, picks: Picks::NONE, shallow: true, ..here });
        }
        Some(hit)
    }
}

fn number(scalar: &Scalar, here: At) -> Hit {
    let is_constant = scalar.min == scalar.max;
    here.whole(if is_constant { Content::Constant(scalar.raw_bounds().0) } else { Content::Field })
}

fn fixed(mask: u128, value: u128, role: Role, here: At) -> Option<Hit> {
    let (mask, bit) = (mask & ones(here.frame.bits), here.bit - here.frame.at);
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
    Some(Hit::new(here.frame.at + start, (mask >> start).trailing_ones() as usize, content))
}
