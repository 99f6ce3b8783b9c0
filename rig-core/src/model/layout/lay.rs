//! The paper's `rep`, on a symbolic value.

use super::node::tidy;
use super::sym::Sym;
use super::{ArmTags, Builder, Built, Coding, Node, Padding, Role, Span};
use crate::model::number::Num;
use crate::model::prelude::*;
use crate::model::term::{Base, Head, TagRange, Term};
use crate::shared::arith::{Op, ones};

impl Builder<'_> {
    /// The nodes of a value that has a frame to itself.
    pub(super) fn lay_frame(self, value: &Sym, term: &Term) -> Built<Vec<Node>> {
        let all_bits = || Span::abs(&0.into(), term.width());
        let mut nodes = Vec::new();
        match (value, term.head()) {
            (Sym::Laid(laid, _), _) => nodes = self.copy(laid)?,
            (Sym::Case(place, arms), Head::Fin(_)) => {
                self.choice(place, arms, &|arm| self.lay_frame(arm, term), &mut nodes)?
            }
            (Sym::Const { bits, padding }, Head::Fin(_)) => {
                nodes.push(self.constant(*bits, *padding, all_bits()))
            }
            (Sym::Leaf(place), Head::Fin(_)) => {
                nodes.push(Node::Leaf { place: place.clone(), at: all_bits(), coding: Coding::Plain });
            }
            _ => self.lay(value, term, &0.into(), &mut nodes)?,
        }
        Ok(nodes)
    }

    /// Lays a value out from `offset`, counted from the end that the first field takes.
    fn lay(self, value: &Sym, term: &Term, offset: &Num, out: &mut Vec<Node>) -> Built<()> {
        let at = Span::seq(offset, term.width());
        match (value, term.head()) {
            (Sym::Absurd, _) => out.push(Node::Live(0.into())),
            (_, Head::Fin(_)) => framed(at, self.lay_frame(value, term)?, out),
            (_, Head::Endian(endian)) => {
                let nodes = tidy(self.lay_frame(value, &term.children()[0])?);
                out.push(Node::Frame { at, endian: Some(*endian), nodes });
            }
            (Sym::Case(place, arms), _) => {
                let lay_arm = |arm: &Sym| {
                    let mut nodes = Vec::new();
                    self.lay(arm, term, offset, &mut nodes).map(|()| nodes)
                };
                self.choice(place, arms, &lay_arm, out)?;
            }
            (Sym::Const { bits, padding: true }, _) => out.push(self.constant(*bits, true, at)),
            (_, Head::Base(Base::Bool)) if self.padding == Padding::Ignore => lax_bool(value, at, out),
            (Sym::Leaf(place), _) => out.push(Node::Leaf { place: place.clone(), at, coding: Coding::Plain }),
            (Sym::Const { bits, .. }, _) => out.push(self.constant(*bits, false, at)),
            (Sym::Tuple(parts), _) => {
                let mut offset = offset.clone();
                // An unrolled array has one term for all of its parts.
                for (part, factor) in parts.iter().zip(term.children().iter().cycle()) {
                    self.lay(part, factor, &offset, out)?;
                    offset = offset.plus(factor.width());
                }
            }
            (Sym::Inj(arm, payload), _) => self.lay_arm(*arm, payload, term, &at, out)?,
            (Sym::Each(..), _) => self.array(value, term, at, out)?,
            (Sym::Laid(nodes, _), _) => framed(at, self.copy(nodes)?, out),
        }
        Ok(())
    }

    /// Each case of a sum has its own copy of what was laid out beside it, so copies count too.
    fn copy(self, nodes: &[Node]) -> Built<Vec<Node>> {
        for node in nodes {
            self.spend_on(node)?;
        }
        Ok(nodes.to_vec())
    }

    fn spend_on(self, node: &Node) -> Built<()> {
        self.spend()?;
        for nodes in node.lists() {
            for inner in nodes {
                self.spend_on(inner)?;
            }
        }
        Ok(())
    }

    /// The tag, the payload, then zeros up to the width of the widest arm.
    fn lay_arm(self, arm: usize, payload: &Sym, sum: &Term, at: &Span, out: &mut Vec<Node>) -> Built<()> {
        let term = &sum.children()[arm];
        let width = sum.tag_width();
        let tags = ArmTags::of_sum(sum, arm);
        out.push(Node::Live(term.inhabited().clone()));
        out.push_some(tag_node(Span::seq(&at.offset, &width), tags.written.as_ref(), &tags.ranges));

        // Without a tag of its own, the payload starts with one.
        let payload_start = if tags.written.is_some() { width } else { 0.into() };
        self.lay(payload, term, &at.offset.plus(&payload_start), out)?;

        let used = payload_start.plus(term.width());
        out.push(self.zeros(Span::seq(&at.offset.plus(&used), &at.width.minus(&used))));
        Ok(())
    }

    pub(super) fn array(self, value: &Sym, term: &Term, at: Span, out: &mut Vec<Node>) -> Built<()> {
        let (Sym::Each(place, element), Head::Array(len)) = (value, term.head()) else { return Ok(()) };
        let nodes = tidy(self.lay_frame(element, &term.children()[0])?);
        let stride = term.children()[0].width().clone();
        out.push(match (place, &nodes[..]) {
            (None, [] | [Node::Padding { .. }]) => self.zeros(at),
            _ => Node::Array { place: place.clone(), at, stride, len: len.clone(), nodes },
        });
        Ok(())
    }

    pub(super) fn constant(self, bits: u128, is_padding: bool, at: Span) -> Node {
        match (bits, is_padding) {
            (0, true) => self.zeros(at),
            (_, true) => whole(at, bits.into(), self.padding_role()),
            (_, false) => whole(at, bits.into(), Role::Tag),
        }
    }

    pub(super) fn zeros(self, at: Span) -> Node {
        Node::Padding { at, ignored: self.padding == Padding::Ignore }
    }

    fn padding_role(self) -> Role {
        if self.padding == Padding::Ignore { Role::Ignored } else { Role::Padding }
    }
}

/// A `bool` in a byte, of which only the lowest bit is read where padding is ignored.
fn lax_bool(value: &Sym, at: Span, out: &mut Vec<Node>) {
    if let Sym::Leaf(place) = value {
        out.push(Node::Flag { place: place.clone(), at: at.clone(), bit: 0, inverted: false });
    } else {
        let is_true = matches!(value, Sym::Const { bits: 1, .. });
        out.push(fixed(at.clone(), 1, u128::from(is_true).into(), Role::Tag));
    }
    out.push(fixed(at, 0xfe, 0.into(), Role::Ignored));
}

pub(super) fn fixed(at: Span, mask: u128, value: Num, role: Role) -> Node {
    Node::Fixed { at, mask, value, role }
}

/// What marks an arm with these tags. A catch-all has none.
pub(super) fn tag_node(at: Span, written: Option<&Num>, ranges: &[TagRange]) -> Option<Node> {
    let stored = |tag: &Num| Num::apply(Op::Truncate, [tag.clone(), at.width.clone()]);
    let written = written.map(stored);
    if ranges.is_empty() {
        return Some(whole(at, written?, Role::Tag));
    }

    let mut accepted = Vec::new();
    if let Some(tag) = &written {
        accepted.push([tag.clone(), tag.clone()]);
    }
    for range in ranges {
        accepted.push([stored(&range.first), stored(&range.last)]);
    }
    let role = Role::Tags(accepted.into());
    Some(match written {
        Some(tag) => whole(at, tag, role),
        None => fixed(at, 0, 0.into(), role),
    })
}

/// A constant in every bit of a span.
pub(super) fn whole(at: Span, value: Num, role: Role) -> Node {
    let mask = at.width.known().map_or(u128::MAX, |width| ones(width as usize));
    fixed(at, mask, value, role)
}

/// Puts the nodes of a frame at `at`. One that fills the frame needs none.
pub(super) fn framed(at: Span, nodes: Vec<Node>, out: &mut Vec<Node>) {
    let mut nodes = tidy(nodes);
    match &mut nodes[..] {
        [] | [Node::Live(_)] => {}
        // The check has required that a lone leaf be as wide as its frame, and the frame may know how wide.
        [Node::Leaf { at: inner, coding: Coding::Plain, .. }]
            if inner.offset.is(0) && inner.width.known().is_none() =>
        {
            *inner = at;
        }
        [
            Node::Leaf { at: inner, .. }
            | Node::Padding { at: inner, .. }
            | Node::Fixed { at: inner, .. }
            | Node::Frame { at: inner, .. },
        ] if inner.offset.is(0) && inner.width == at.width => {
            *inner = at;
        }
        _ => return out.push(Node::Frame { at, endian: None, nodes }),
    }
    out.append(&mut nodes);
}
