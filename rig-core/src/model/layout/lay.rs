//! The paper's `rep`, on a symbolic value.

use super::node::tidy;
use super::sym::Sym;
use super::{Builder, Built, Coding, Node, Padding, Role, Span};
use crate::model::{Base, Head, Num, TagRange, Term, prelude::*};
use crate::shared::arith::{Op, ones};

impl Builder<'_> {
    /// The nodes of a value that has a frame to itself.
    pub(super) fn lay_frame(self, value: &Sym, term: &Term) -> Built<Vec<Node>> {
        let mut nodes = Vec::new();
        match (value, term.head()) {
            (Sym::Laid(laid, _), _) => nodes = self.copy(laid)?,
            (Sym::Case(place, arms), Head::Fin(_)) => {
                self.choice(place, arms, &|arm| self.lay_frame(arm, term), &mut nodes)?
            }
            (Sym::Const { bits, padding }, Head::Fin(_)) => {
                self.constant(*bits, *padding, Span::abs(&0.into(), term.width()), &mut nodes)
            }
            (Sym::Leaf(place), Head::Fin(_)) => {
                nodes.push(Node::Leaf {
                    place: place.clone(),
                    at: Span::abs(&0.into(), term.width()),
                    coding: Coding::Plain,
                });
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
                out.push(Node::Frame {
                    at,
                    endian: Some(*endian),
                    nodes: tidy(self.lay_frame(value, &term.children()[0])?),
                });
            }
            (Sym::Case(place, arms), _) => {
                let lay_arm = |arm: &Sym| {
                    let mut nodes = Vec::new();
                    self.lay(arm, term, offset, &mut nodes).map(|()| nodes)
                };
                self.choice(place, arms, &lay_arm, out)?;
            }
            (_, Head::Base(Base::Bool))
                if self.padding == Padding::Ignore && !matches!(value, Sym::Const { padding: true, .. }) =>
            {
                out.push(match value {
                    Sym::Leaf(place) => {
                        Node::Flag { place: place.clone(), at: at.clone(), bit: 0, inverted: false }
                    }
                    _ => fixed(
                        at.clone(),
                        1,
                        u128::from(matches!(value, Sym::Const { bits: 1, .. })).into(),
                        Role::Tag,
                    ),
                });
                out.push(fixed(at, 0xfe, 0.into(), Role::Ignored));
            }
            (Sym::Leaf(place), _) => out.push(Node::Leaf { place: place.clone(), at, coding: Coding::Plain }),
            (Sym::Const { bits, padding }, _) => self.constant(*bits, *padding, at, out),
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
        let exhausted = nodes.iter().any(|node| node.any(&mut |_| self.spend().is_err()));
        if exhausted { self.spend().map(|()| Vec::new()) } else { Ok(nodes.to_vec()) }
    }

    /// The tag, the payload, then zeros up to the width of the widest arm.
    fn lay_arm(self, arm: usize, payload: &Sym, sum: &Term, at: &Span, out: &mut Vec<Node>) -> Built<()> {
        let term = &sum.children()[arm];
        let width = sum.tag_width();
        let (tag, ranges) = match sum.tags() {
            Some(tags) => (tags.tags[arm].value.clone(), tags.ranges_of(arm).cloned().collect()),
            None => (Some((arm as u128).into()), Vec::new()),
        };
        out.push(Node::Live(term.inhabited().clone()));
        out.extend(tag_node(Span::seq(&at.offset, &width), tag.as_ref(), &ranges));
        // Without a tag of its own, the payload starts with one.
        let used = if tag.is_some() { width } else { 0.into() };
        self.lay(payload, term, &at.offset.plus(&used), out)?;
        let used = used.plus(term.width());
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

    pub(super) fn constant(self, bits: u128, padding: bool, at: Span, out: &mut Vec<Node>) {
        out.push(match (bits, padding) {
            (0, true) => self.zeros(at),
            (_, true) => whole(at, bits.into(), self.padding_role()),
            (_, false) => whole(at, bits.into(), Role::Tag),
        });
    }

    pub(super) fn zeros(self, at: Span) -> Node {
        Node::Padding { at, ignored: self.padding == Padding::Ignore }
    }

    pub(super) fn padding_role(self) -> Role {
        if self.padding == Padding::Ignore { Role::Ignored } else { Role::Padding }
    }
}

pub(super) fn fixed(at: Span, mask: u128, value: Num, role: Role) -> Node {
    Node::Fixed { at, mask, value, role }
}

/// What marks an arm with these tags. A catch-all has none.
pub(super) fn tag_node(at: Span, own: Option<&Num>, ranges: &[TagRange]) -> Option<Node> {
    let stored = |tag: &Num| Num::apply(Op::Truncate, [tag.clone(), at.width.clone()]);
    let own = own.map(stored);
    if ranges.is_empty() {
        return own.map(|tag| whole(at.clone(), tag, Role::Tag));
    }
    let ranges = ranges.iter().map(|range| [stored(&range.first), stored(&range.last)]);
    let ranges = own.iter().map(|tag| [tag.clone(), tag.clone()]).chain(ranges).collect();
    let role = Role::Tags(ranges);
    Some(match own {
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
        [Node::Leaf { at: own, coding: Coding::Plain, .. }]
            if own.offset.is(0) && own.width.known().is_none() =>
        {
            *own = at;
        }
        [
            Node::Leaf { at: own, .. }
            | Node::Padding { at: own, .. }
            | Node::Fixed { at: own, .. }
            | Node::Frame { at: own, .. },
        ] if own.offset.is(0) && own.width == at.width => {
            *own = at;
        }
        _ => return out.push(Node::Frame { at, endian: None, nodes }),
    }
    out.append(&mut nodes);
}
