//! Finds what one bit of a layout is for, and the run of bits around it that shares the job.
//!
//! Asking bit by bit gives the parts in order without a place to sort them in.

use super::content::Content;
use super::run::{Run, Selection};
use crate::runtime::bits::Frame;
use crate::runtime::layout::descent::{Array, Coded, Inner, Link, Number, Step, Stretch};
use crate::runtime::layout::node::{Arm, Node, Role, Scalar, Text, is_live};
use crate::shared::arith::{bit_len, ones, shr};
use crate::shared::flags::Flags;
use core::{fmt, ops::Range};

/// The bit that is asked about, in the frame that a locator has reached.
#[derive(Clone, Copy)]
struct Probe {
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

impl Probe {
    /// The same in another frame, if that has the bit.
    fn within(self, frame: Frame) -> Option<Self> {
        frame.holds(self.bit).then_some(Self { frame, ..self })
    }

    fn whole(self, content: Content) -> Run {
        Run::new(self.frame.at, self.frame.bits, content)
    }
}

/// Whether a node stands for a part of the value.
#[cfg_attr(debug_assertions, inline)]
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

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn root(
        &mut self,
        nodes: &'static [Node],
        frame: Frame,
        selection: Selection,
        bit: usize,
    ) -> Option<Run> {
        self.nodes(nodes, Probe { frame, bit, selection, variant: "", shallow: false })
    }

    fn write(&mut self, text: fmt::Arguments<'_>) {
        if let Some(out) = &mut self.out {
            self.result = self.result.and_then(|()| out.write_fmt(text));
        }
        self.separator = ".";
        self.names += 1;
    }

    #[cfg_attr(debug_assertions, inline)]
    fn say(&mut self, name: Text, here: Probe) {
        let name = name.as_str();
        let name = name.strip_prefix(here.variant).unwrap_or(name).trim_start_matches('.');
        if !name.is_empty() {
            let separator = if name.starts_with('[') && self.separator == "." { "" } else { self.separator };
            self.write(format_args!("{separator}{name}"));
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn nodes(&mut self, nodes: &'static [Node], here: Probe) -> Option<Run> {
        nodes.iter().find_map(|node| self.node(node, here))
    }

    #[cfg_attr(debug_assertions, inline)]
    fn node(&mut self, node: &'static Node, here: Probe) -> Option<Run> {
        Some(match node.step(here.frame) {
            Step::Live(_) | Step::Tags { written: None, .. } => return None,
            Step::Scalar(scalar) => number(scalar, here.within(here.frame)?),
            Step::Flag { at, inverted } => {
                let content = if inverted { Content::Inverted } else { Content::Field };
                Run { type_name: "bool", ..self.enter(node, at, here)?.whole(content) }
            }
            Step::Fixed { at, mask, value, role } => fixed(mask, value, role, here.within(at)?)?,
            Step::Tags { at, written: Some(tag), .. } => here.within(at)?.whole(Content::Tag(tag)),
            Step::Padding { at, ignored: true } => here.within(at)?.whole(Content::Ignored),
            Step::Padding { at, ignored: false } => here.within(at)?.whole(Content::Padding),
            Step::Choice(arms) => self.choice(node.name(), arms, here)?,
            step @ (Step::Leaf(of, Inner { at, .. }) | Step::Coded(Coded { of, at, .. })) => {
                let here = self.enter(node, at, here)?;
                let names = self.names;
                let run = self.nested(step, Probe { variant: "", ..here })?;
                // A wrapper's name says more than that of what it wraps.
                if self.names == names { Run { type_name: of.name, ..run } } else { run }
            }
            Step::Inner(inner) => self.inner(&inner, here)?,
            Step::Array(array) if !is_data(node) => here.within(array.at)?.whole(Content::Padding),
            Step::Array(array) => {
                let here = self.enter(node, array.at, here)?;
                self.array(&array, here)?
            }
            Step::Number(number) => self.digits(&number, here)?,
            Step::Powers(powers) => self.enter(node, powers.at, here)?.whole(Content::Code),
        })
    }

    /// Names a node that lies at `at`, if the bit is there.
    #[cfg_attr(debug_assertions, inline)]
    fn enter(&mut self, node: &Node, at: Frame, here: Probe) -> Option<Probe> {
        let here = here.within(at)?;
        self.say(node.name(), here);
        Some(here)
    }

    /// The run in an inner integer, and the stretch of that integer which has the bit.
    #[cfg_attr(debug_assertions, inline)]
    fn look_inside(&mut self, inner: &Inner, here: Probe) -> Option<(Run, Stretch)> {
        let stretch = inner.stretch_at(here.bit)?;
        let bit = stretch.from + (here.bit - stretch.to.at);
        let run = self.nodes(inner.nodes, Probe { frame: inner.frame, bit, ..here })?;
        Some((run, stretch))
    }

    #[cfg_attr(debug_assertions, inline)]
    fn inner(&mut self, inner: &Inner, here: Probe) -> Option<Run> {
        let (run, stretch) = self.look_inside(inner, here)?;
        Some(match inner.mirrored(run.start, run.end) {
            Some(Frame { at, bits, .. }) => {
                Run { start: at, end: at + bits, swapped: run.swapped != (bits > 8), ..run }
            }
            None if matches!(inner.link, Link::Same) => run,
            None => run.outside(stretch),
        })
    }

    /// Looks into a value of another type.
    #[cfg_attr(debug_assertions, inline)]
    fn nested(&mut self, step: Step<'_>, here: Probe) -> Option<Run> {
        match step {
            _ if here.shallow => Some(here.whole(Content::Field)),
            Step::Leaf(_, inner) => self.inner(&inner, here),
            Step::Coded(coded) if !coded.of.flags.has(Flags::PINNED) && coded.is_verbatim() => {
                let (run, stretch) = self.look_inside(&coded.integer(), here)?;
                // The zeros that a code drops are no piece of the field, so they cut nothing off.
                Some(Run { from: run.from, ..run.outside(stretch) })
            }
            _ => Some(here.whole(Content::Code)),
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn array(&mut self, array: &Array, here: Probe) -> Option<Run> {
        let Some((_, selection)) = here.selection.take(1) else {
            return Some(Run { ways: ELEMENTS, ..here.whole(Content::Array { len: array.len }) });
        };
        let rank = (here.bit - array.at.at).checked_div(array.stride)?;
        let index = array.index_of(rank);
        self.write(format_args!("[{index}]"));
        self.nodes(array.nodes, Probe { frame: array.element(index), selection, variant: "", ..here })
    }

    #[cfg_attr(debug_assertions, inline)]
    fn choice(&mut self, name: Text, arms: &'static [Arm], here: Probe) -> Option<Run> {
        if let Some((index, selection)) = here.selection.take(arms.len()) {
            // The selection may be meant for a choice beside this one. An arm without values can reach into
            // that.
            let arm = Some(&arms[index]).filter(|arm| is_live(arm.nodes))?;
            let is_outermost = name.is_empty() && self.names == 0;
            let variant = if is_outermost { arm.name.as_str() } else { here.variant };
            return self.nodes(arm.nodes, Probe { selection, variant, ..here });
        }
        // Every arm accounts for the same bits, so one of them shows how far the choice reaches.
        let nodes = arms.iter().find(|arm| is_live(arm.nodes))?.nodes;
        let ask = |bit| Locator::new(None).nodes(nodes, Probe { bit, shallow: true, ..here });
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

    #[cfg_attr(debug_assertions, inline)]
    fn digits(&mut self, number: &Number, here: Probe) -> Option<Run> {
        let first = number.bias;
        let last = first + number.digits.first().map_or(0, |digit| digit.limit.saturating_sub(1));
        let content = if last == first { Content::Tag(first) } else { Content::Number { first, last } };
        let mut run = here.within(number.at).map(|here| here.whole(content));
        for digit in number.digits {
            let integer = number.integer(digit);
            if integer.at.holds(here.bit) {
                return self.inner(&integer, here);
            }
            run = run.or(here.within(number.carry(digit)).map(|carry| carry.whole(Content::Code)));
        }
        let run = run?;
        self.list_digits(number, here);
        Some(run)
    }

    /// A digit is the top of its integer, and takes the name of what lies there.
    #[cfg_attr(debug_assertions, inline)]
    fn list_digits(&mut self, number: &Number, here: Probe) {
        for (index, digit) in number.digits.iter().filter(|digit| digit.radix > 1).enumerate() {
            if index > 0 {
                self.separator = ", ";
            }
            let Inner { nodes, frame, at: low_bits, .. } = number.integer(digit);
            let bit = frame.bits.saturating_sub(1);
            let top = Probe { frame, bit, selection: Selection::NONE, shallow: true, ..here };
            if let Some(highest) = self.nodes(nodes, top) {
                self.list_below(nodes, low_bits.bits..highest.start, top);
            }
        }
    }

    /// Names the further fields that reach into these bits of a digit, from the highest down.
    #[cfg_attr(debug_assertions, inline)]
    fn list_below(&mut self, nodes: &'static [Node], mut bits: Range<usize>, within: Probe) {
        while let Some(bit) = bits.next_back() {
            let mut silent = Locator::new(None);
            let here = Probe { bit, ..within };
            let Some(run) = silent.nodes(nodes, here) else { return };
            // The low bits of a field were named with its high ones.
            if silent.names > 0 && run.from.is_none() {
                self.separator = ", ";
                self.nodes(nodes, here);
            }
            bits.end = run.start;
        }
    }
}

fn number(scalar: &Scalar, here: Probe) -> Run {
    here.whole(if scalar.is_constant() { Content::Constant(scalar.raw_bounds().0) } else { Content::Field })
}

fn fixed(mask: u128, value: u128, role: Role, here: Probe) -> Option<Run> {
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
