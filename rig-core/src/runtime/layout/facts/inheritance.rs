//! How far a type follows the format around it.

use crate::runtime::bits::{Frame, Span};
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Inner, Link, Step};
use crate::runtime::layout::node::Node;
use crate::shared::flags::Flags;
use crate::shared::format::Format;

/// Which parts count, when it is asked whether the bit order moves any.
#[derive(Clone, Copy)]
pub(super) enum Counted {
    /// The fields and tags inside a catch-all for whole words.
    KeptFields,
    Fields,
    /// Padding and codes too.
    Everything,
}

impl Layout {
    /// Those of its [`formats`](Self::formats) that may give other bits than the first does.
    pub(crate) const fn distinct_formats(&self) -> &[Format] {
        let is_affected = self.flags.has(Flags::PINNED) || self.follows_order(self.bits, Counted::Everything);
        if is_affected { self.formats() } else { self.formats().split_at(1).0 }
    }

    /// Whether its integer is another one in a parent of this format than it is on its own.
    pub(crate) const fn differs_in(&self, format: Format) -> bool {
        let inherits = self.stated.is_none() && !self.flags.has(Flags::WORD);
        let swaps_a_part = format.is_big_endian() && self.flags.has(Flags::PINNED);
        let moves_a_part = format.is_msb_first()
            && !self.flags.has(Flags::KEEPS_ORDER)
            && self.follows_order(self.bits, Counted::Fields);
        inherits && (swaps_a_part || moves_a_part)
    }

    /// Whether all its bits are in parts that state the other byte order than this one.
    pub(crate) const fn overrules_endian(&self, big: bool) -> bool {
        match (self.stated, self.summary) {
            (Some(format), _) => format.is_big_endian() != big,
            _ if self.flags.has(Flags::WORD) => false,
            (None, Some(summary)) => summary.overrules_endian[big as usize],
            (None, None) => self.flags.has(Flags::PINNED) && overrule(self.nodes, Frame::raw(self), big),
        }
    }

    /// Whether the bit order decides where something lies.
    pub(super) const fn follows_order(&self, bits: usize, counted: Counted) -> bool {
        match (self.summary, counted) {
            (Some(summary), _) if bits == self.bits => summary.follows_order[counted as usize],
            _ if self.stated.is_some() || self.flags.has(Flags::WORD) => false,
            (_, Counted::KeptFields) if self.flags.has(Flags::KEEPS_ORDER) => {
                moves(self.nodes, bits, Counted::Fields)
            }
            (_, Counted::KeptFields) if !self.flags.has(Flags::KEPT_ORDER) => false,
            _ => moves(self.nodes, bits, counted),
        }
    }
}

/// Whether a span of a frame of `bits` bits lies elsewhere under the other bit order.
const fn is_off_centre(span: Option<Span>, bits: usize) -> bool {
    let Some(Span { offset, width, absolute }) = span else { return false };
    !absolute && width > 0 && 2 * offset as u64 + width as u64 != bits as u64
}

/// Whether the bit order moves any of these nodes in a frame of `bits` bits.
const fn moves(mut nodes: &[Node], bits: usize, counted: Counted) -> bool {
    let counts_fields = !matches!(counted, Counted::KeptFields);
    let counts_the_rest = matches!(counted, Counted::Everything);
    let frame = Frame::new(bits, Format::LITTLE);
    while let [node, rest @ ..] = nodes {
        let is_moved = match node.step(frame) {
            Step::Live(false) => return false,
            Step::Padding { .. } => counts_the_rest && is_off_centre(node.span(), bits),
            Step::Number(_) | Step::Powers(_) => counts_the_rest,
            _ if counts_fields && is_off_centre(node.span(), bits) => true,
            Step::Leaf(of, inner) => of.follows_order(inner.at.bits, counted),
            Step::Inner(inner) if inner.stated.is_none() => moves(inner.nodes, inner.frame.bits, counted),
            Step::Array(array) if array.stride > 0 && array.len > 0 => {
                let is_reordered = array.len > 1 && !array.is_absolute;
                (counts_fields && is_reordered) || moves(array.nodes, array.stride, counted)
            }
            Step::Choice(mut arms) => loop {
                let [arm, others @ ..] = arms else { break false };
                if moves(arm.nodes, bits, counted) {
                    break true;
                }
                arms = others;
            },
            _ => false,
        };
        if is_moved {
            return true;
        }
        nodes = rest;
    }
    false
}

const fn overrule(mut nodes: &[Node], frame: Frame, big: bool) -> bool {
    while let [node, rest @ ..] = nodes {
        let overrules = match node.step(frame) {
            Step::Live(_) | Step::Padding { .. } => true,
            Step::Leaf(of, _) => of.bits == 0 || of.overrules_endian(big),
            Step::Inner(Inner { stated: Some(format), .. }) => format.is_big_endian() != big,
            Step::Inner(inner @ Inner { link: Link::Same, .. }) => overrule(inner.nodes, inner.frame, big),
            Step::Array(array) => overrule(array.nodes, array.element(0), big),
            _ => false,
        };
        if !overrules {
            return false;
        }
        nodes = rest;
    }
    true
}
