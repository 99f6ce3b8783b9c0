//! The lowest and the highest integer that a type packs to, which give its [`Codes`].

use crate::runtime::bits::{Frame, Radix};
use crate::runtime::layout::Layout;
use crate::runtime::layout::byte_order::{is_swapped, swaps};
use crate::runtime::layout::node::{Codes, Coding, Digit, Node, Scalar, is_live};
use crate::runtime::layout::summary::Bounds;
use crate::shared::arith::{Count, ones, shl, shr};
use crate::shared::format::Format;

/// The lowest bit that the bounds keep.
#[derive(Clone, Copy)]
struct Floor(usize);

impl Layout {
    pub(crate) const fn codes(&self) -> Codes {
        if !self.flags.is_inhabited() {
            return Codes::counted(Count::ZERO);
        }
        let frame = Frame::raw(self);
        let floor = self.bits.saturating_sub(128);
        if let Some(scalar) = self.lone_scalar(frame) {
            return Codes::of_scalar(scalar);
        }
        let Bounds { low, high } = self.bounds(frame);
        if floor == 0 {
            Codes::new(low, high, 0, self.bits)
        } else {
            Codes::counted(Count::up_to(high, floor))
        }
    }

    /// For a frame that starts at bit 0.
    pub(super) const fn bounds(&self, frame: Frame) -> Bounds {
        match self.summary_in(frame) {
            Some(known) => known.bounds,
            None => Floor(self.bits.saturating_sub(128)).nodes(self.nodes, frame),
        }
    }

    pub(super) const fn lone_scalar(&self, frame: Frame) -> Option<&'static Scalar> {
        match self.summary_in(frame) {
            Some(known) => known.scalar,
            None => lone_scalar(self.nodes, frame),
        }
    }
}

/// The number that takes all the bits of a frame. Whatever lies beside it then has none.
const fn lone_scalar(mut nodes: &[Node], frame: Frame) -> Option<&'static Scalar> {
    let Frame { bits, format, .. } = frame;
    while let [node, rest @ ..] = nodes {
        let found = match *node {
            Node::Live(false) => return None,
            Node::Scalar(scalar) => Some(scalar),
            Node::Leaf { at, of, coding: Coding::Plain, .. }
                if at.width == bits && of.bits == bits && !swaps(of.stated, format) =>
            {
                of.lone_scalar(of.parts_frame(frame))
            }
            Node::Frame { at, format: own, nodes } if at.width == bits && !swaps(own, format) => {
                lone_scalar(nodes, frame)
            }
            Node::Array { stride, len: 1, nodes, .. } if stride == bits => lone_scalar(nodes, frame),
            Node::Choice { mut arms, .. } => {
                let mut found = None;
                let mut live = 0;
                while let ([arm, others @ ..], ..2) = (arms, live) {
                    if is_live(arm.nodes) {
                        live += 1;
                        found = if live == 1 { lone_scalar(arm.nodes, frame) } else { None };
                    }
                    arms = others;
                }
                found
            }
            _ => None,
        };
        if found.is_some() {
            return found;
        }
        nodes = rest;
    }
    None
}

impl Bounds {
    const ZERO: Self = Self { low: 0, high: 0 };

    /// For parts that share no bit.
    const fn beside(self, other: Self) -> Self {
        Self { low: self.low | other.low, high: self.high | other.high }
    }
}

impl Floor {
    const fn between(self, low: u128, high: u128, at: usize) -> Bounds {
        if at >= self.0 {
            Bounds { low: shl(low, at - self.0), high: shl(high, at - self.0) }
        } else {
            Bounds { low: shr(low, self.0 - at), high: shr(high, self.0 - at) }
        }
    }

    /// For bits that may hold anything.
    const fn any(self, frame: Frame) -> Bounds {
        Bounds {
            low: 0,
            high: ones((frame.at + frame.bits).saturating_sub(self.0))
                & !ones(frame.at.saturating_sub(self.0)),
        }
    }

    const fn nodes(self, mut nodes: &[Node], frame: Frame) -> Bounds {
        if !is_live(nodes) {
            return Bounds::ZERO;
        }
        let mut bounds = Bounds::ZERO;
        while let [node, rest @ ..] = nodes {
            bounds = bounds.beside(self.node(node, frame));
            nodes = rest;
        }
        bounds
    }

    const fn framed(self, nodes: &[Node], frame: Frame, format: Option<Format>) -> Bounds {
        match format {
            _ if frame.at + frame.bits <= self.0 => Bounds::ZERO,
            _ if is_swapped(frame, format) => self.any(frame),
            Some(own) => self.nodes(nodes, frame.formatted(own)),
            None => self.nodes(nodes, frame),
        }
    }

    const fn leaf(self, of: &Layout, frame: Frame) -> Bounds {
        let Some(known) = of.summary_in(frame) else { return self.framed(of.nodes, frame, of.stated) };
        match of.bits.saturating_sub(128) {
            _ if is_swapped(frame, of.stated) => self.any(frame),
            // The summary lacks some bits that are wanted.
            floor @ 1.. if frame.at + floor > self.0 => self.framed(of.nodes, frame, of.stated),
            floor => self.between(known.bounds.low, known.bounds.high, frame.at + floor),
        }
    }

    const fn node(self, node: &Node, frame: Frame) -> Bounds {
        match *node {
            Node::Live(_) | Node::Padding { .. } => Bounds::ZERO,
            Node::Scalar(scalar) if scalar.is_signed() && frame.bits > scalar.bits => self.any(frame),
            Node::Scalar(scalar) => {
                let (low, high) = scalar.raw_bounds();
                self.between(low, high, frame.at)
            }
            Node::Leaf { of, .. } if !of.flags.is_inhabited() => Bounds::ZERO,
            Node::Leaf { at, of, coding: Coding::Plain, .. } => self.leaf(of, of.parts_frame(frame.sub(at))),
            // Its code is its own integer, less the zeros on top.
            Node::Leaf { at, of, .. } if of.bits > 128 => {
                self.nodes(of.nodes, Frame { at: frame.sub(at).at, ..Frame::raw(of) })
            }
            Node::Leaf { at, of, coding, .. } => {
                let last = match coding {
                    Coding::Rank => 0x11_0000 - 0x800 - 1,
                    Coding::Key => of.keys().last,
                    _ => of.codes().last,
                };
                self.between(0, last, frame.sub(at).at)
            }
            Node::Tags { at, is_written: true, ranges: &[[own, _], ..] } => {
                self.between(own, own, frame.sub(at).at)
            }
            Node::Tags { .. } => Bounds::ZERO,
            Node::Flag { at, bit, .. } => self.any(frame.sub(at).abs(bit, 1)),
            Node::Fixed { at, value, .. } => self.between(value, value, frame.sub(at).at),
            Node::Choice { mut arms, .. } => {
                let mut bounds = Bounds { low: u128::MAX, high: 0 };
                while let [arm, rest @ ..] = arms {
                    if is_live(arm.nodes) {
                        let Bounds { low, high } = self.nodes(arm.nodes, frame);
                        bounds.low = if low < bounds.low { low } else { bounds.low };
                        bounds.high = if high > bounds.high { high } else { bounds.high };
                    }
                    arms = rest;
                }
                if bounds.low > bounds.high { Bounds::ZERO } else { bounds }
            }
            Node::Array { at, stride, len, nodes, .. } => {
                let frame = frame.sub(at);
                let mut bounds = Bounds::ZERO;
                let mut left = len;
                // From the top down, so that a long array ends at the floor.
                while left > 0 && stride > 0 && frame.at + left * stride > self.0 {
                    left -= 1;
                    bounds = bounds.beside(self.nodes(nodes, frame.abs(left * stride, stride)));
                }
                bounds
            }
            Node::Frame { at, format, nodes } => self.framed(nodes, frame.sub(at), format),
            Node::Scatter { mut pieces, .. } => {
                let mut bounds = Bounds::ZERO;
                while let [piece, rest @ ..] = pieces {
                    bounds = bounds.beside(self.any(frame.sub(piece.at)));
                    pieces = rest;
                }
                bounds
            }
            Node::Number { at, bias, digits } => self.number(frame.sub(at), bias, digits, frame),
            Node::Powers { at, ref radix, width, nodes, .. } if radix.len > 0 => {
                self.powers(radix, Split::of(nodes, frame.fresh(width), radix.spill), frame.sub(at))
            }
            Node::Powers { .. } => Bounds::ZERO,
        }
    }

    /// For the low bits of a digit's integer, which lie in `frame`.
    const fn spilt(self, split: Split, frame: Frame) -> Bounds {
        let kept = self.between(split.low.low, split.low.high, frame.at + split.floor);
        kept.beside(self.any(frame.abs(0, split.floor)))
    }

    /// The number grows with each digit, and lies above their low bits.
    const fn number(self, number: Frame, bias: u128, mut digits: &[Digit], frame: Frame) -> Bounds {
        let mut top = Bounds::ZERO;
        let mut below = Bounds::ZERO;
        let mut carries = false;
        let mut any = Bounds::ZERO;
        while let [earlier @ .., digit] = digits {
            let low = frame.sub(digit.low);
            let carry = frame.sub(digit.carry);
            let split = Split::of(digit.nodes, frame.fresh(digit.width), low.bits);
            top.low = shr(top.low, carry.bits) * digit.radix + split.head.low;
            top.high = shr(top.high, carry.bits) * digit.radix + split.head.high;
            below = below.beside(self.spilt(split, low));
            any = any.beside(self.any(low)).beside(self.any(carry));
            digits = earlier;
            carries = carries || carry.bits > 0;
        }
        // With carries, the number no longer settles every digit. It then fills the top itself.
        self.between(bias + top.low, bias + top.high, number.at).beside(if carries { any } else { below })
    }

    const fn powers(self, radix: &Radix, element: Split, frame: Frame) -> Bounds {
        let mut bounds = Bounds::ZERO;
        let mut left = radix.len;
        while left > 0 && radix.radix > 1 {
            let (block, limit) = radix.block(frame, left - 1);
            if block.at + block.bits <= self.0 {
                return bounds;
            }
            let each = (limit - 1) / (radix.radix - 1);
            bounds = bounds.beside(self.between(element.head.low * each, element.head.high * each, block.at));
            left -= (left - 1) % radix.per_block + 1;
        }
        left = radix.len;
        while left > 0 && radix.spill > 0 && frame.at + left * radix.spill > self.0 {
            left -= 1;
            bounds = bounds.beside(self.spilt(element, radix.low(frame, left)));
        }
        bounds
    }
}

/// The bounds of an integer, cut into a digit and the bits below it.
#[derive(Clone, Copy)]
struct Split {
    head: Bounds,
    /// From bit `floor` up.
    low: Bounds,
    floor: usize,
}

impl Split {
    const fn of(nodes: &[Node], frame: Frame, spill: usize) -> Self {
        let floor = frame.bits.saturating_sub(128);
        let Bounds { low, high } = Floor(floor).nodes(nodes, frame);
        let cut = spill.saturating_sub(floor);
        Self {
            head: Bounds { low: shr(low, cut), high: shr(high, cut) },
            low: Bounds { low: low & ones(cut), high: high & ones(cut) },
            floor,
        }
    }
}

/// Whether a coded leaf is its type's own integer, less the zeros on top.
pub(crate) const fn is_verbatim(of: &Layout, coding: Coding) -> bool {
    match coding {
        Coding::Code => of.codes().are_verbatim(),
        Coding::Key => of.keys().are_verbatim(),
        Coding::Plain | Coding::Rank => false,
    }
}
