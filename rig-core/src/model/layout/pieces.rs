//! The rules on bit patterns, by their placements.

use super::lay::{fixed, framed, tag_node, whole};
use super::node::tidy;
use super::sym::{Lead, Sym};
use super::{Builder, Built, Node, Padding, Piece, Role, Span};
use crate::model::{self, Num, Placement, Source, Term, prelude::*};
use crate::shared::arith::{Op, ones, shl};

impl Builder<'_> {
    pub(super) fn join(self, value: &Sym, sum: &Term, width: &Num, arms: &[Placement]) -> Built<Sym> {
        let Sym::Inj(arm, product) = value else { return Ok(Sym::Absurd) };
        let placement = &arms[*arm];
        let term = &sum.children()[*arm];
        let tagged = self.catch_all == Some(*arm) || placement.tag().is_some();
        self.over(product, &|product| {
            let mut nodes = self.word(product, term, width, placement, true)?;
            nodes.push(Node::Live(term.inhabited().clone()));
            Ok(Sym::Laid(nodes.into(), tagged.then_some(Lead { sum: 0, arm: *arm })))
        })
    }

    /// The nodes of one word. Its constants are a tag if it is `one_of_several`.
    pub(super) fn word(
        self,
        value: &Sym,
        product: &Term,
        width: &Num,
        placement: &Placement,
        one_of_several: bool,
    ) -> Built<Vec<Node>> {
        let role = if one_of_several { Role::Tag } else { Role::Constant };
        let mut nodes = Vec::new();
        let mut slices = vec![Vec::new(); product.children().len()];
        for piece in &placement.pieces {
            let at = Span::abs(&piece.at, &piece.width);
            if let Some((index, from)) = piece.source.slice() {
                slices[index].push(Piece { from, at: at.clone(), is_copy: false });
            }
            match &piece.source {
                Source::Factor { .. } | Source::HighZeros { .. } => {}
                Source::Copy { index, from } => slices[*index].push(Piece { from: *from, at, is_copy: true }),
                Source::Constant(value) => nodes.push(whole(at, (*value).into(), role.clone())),
                Source::Preferred(value) => nodes.push(whole(at, (*value).into(), Role::Ignored)),
                Source::Tag(tag) => nodes.extend(tag_node(at, Some(tag), &[])),
                Source::Tags { own, ranges } => nodes.extend(tag_node(at, own.as_ref(), ranges)),
                Source::Ignored => nodes.push(Builder { padding: Padding::Ignore, ..self }.zeros(at)),
            }
        }
        nodes.extend(gaps(&placement.pieces, width).into_iter().map(|gap| self.zeros(gap)));
        let mut nodes = fold_constants(nodes, width);
        for (index, (part, mut pieces)) in value.parts().iter().zip(slices).enumerate() {
            let factor = &product.children()[index];
            let inner = self.lay_frame(part, factor)?;
            let has_high_zeros = placement.has_high_zeros(index);
            match &pieces[..] {
                [] => framed(Span::abs(&0.into(), &0.into()), inner, &mut nodes),
                [Piece { from: 0, .. }] if !has_high_zeros => {
                    framed(pieces.swap_remove(0).at, inner, &mut nodes)
                }
                _ => {
                    pieces.sort_by_key(|piece| piece.is_copy);
                    let top = pieces.iter().filter(|piece| !piece.is_copy).max_by_key(|piece| piece.from);
                    let placed = top.map_or(0.into(), |top| top.at.width.plus(&(top.from as u128).into()));
                    let width = if has_high_zeros { factor.width().clone() } else { placed };
                    nodes.push(Node::Scatter { width, pieces, nodes: tidy(inner) });
                }
            }
        }
        Ok(nodes)
    }
}

/// The runs of bits that no piece takes.
fn gaps(pieces: &[model::Piece], width: &Num) -> Vec<Span> {
    let mut pieces: Vec<_> = pieces.iter().filter(|piece| !piece.width.is(0)).collect();
    pieces.sort_by_key(|piece| piece.at.known());
    let sorted = pieces.iter().all(|piece| piece.at.known().is_some());
    let gap = |index: usize, end: Num| {
        // A piece of unknown width may turn out to have none, and may then lie inside another.
        let rest = &pieces[index..];
        let sure = rest.iter().position(|piece| piece.width.known().is_some());
        let (doubtful, limit) = match sure {
            _ if !sorted => (&pieces[..], width),
            Some(sure) => (&rest[..sure], &rest[sure].at),
            None => (rest, width),
        };
        let spans = doubtful.iter().flat_map(|piece| [piece.at.clone(), piece.width.clone()]);
        let next = match doubtful {
            [] => limit.clone(),
            _ => Num::apply(Op::NextTaken, [end.clone(), limit.clone()].into_iter().chain(spans)),
        };
        Span::abs(&end, &next.minus(&end))
    };
    let after = |(index, piece): (usize, &&model::Piece)| {
        let gap = gap(index + 1, piece.at.plus(&piece.width));
        Span { width: gap.width.times(&Num::apply(Op::AtMost, [1.into(), piece.width.clone()])), ..gap }
    };
    let gaps = [gap(0, 0.into())].into_iter().chain(pieces.iter().enumerate().map(after));
    gaps.filter(|gap| !gap.width.is(0)).collect()
}

/// Makes one mask of the known constants of each role, if the word is one integer.
fn fold_constants(nodes: Vec<Node>, width: &Num) -> Vec<Node> {
    if width.known().is_none_or(|width| width > 128) {
        return nodes;
    }
    let mut masks = [Role::Tag, Role::Constant, Role::Padding, Role::Ignored].map(|role| (role, 0, 0));
    let mut rest = Vec::new();
    for node in nodes {
        let (at, value, role) = match &node {
            Node::Fixed { at, value, role, .. } => (at, value.known(), role.clone()),
            Node::Padding { at, ignored } => {
                (at, Some(0), if *ignored { Role::Ignored } else { Role::Padding })
            }
            _ => {
                rest.push(node);
                continue;
            }
        };
        match (at.offset.known(), at.width.known(), value, masks.iter_mut().find(|mask| mask.0 == role)) {
            (Some(at), Some(width), Some(value), Some((_, mask, bits))) => {
                *mask |= shl(ones(width as usize), at as usize);
                *bits |= shl(value, at as usize);
            }
            _ => rest.push(node),
        }
    }
    let folded = masks.into_iter().filter(|(_, mask, _)| *mask != 0);
    folded
        .map(|(role, mask, value)| fixed(Span::abs(&0.into(), width), mask, value.into(), role))
        .chain(rest)
        .collect()
}
