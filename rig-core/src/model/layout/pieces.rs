//! The rules on bit patterns, by their placements.

use super::lay::{fixed, framed, tag_node, whole};
use super::node::tidy;
use super::sym::{Lead, Sym};
use super::{Builder, Built, Node, Padding, Piece, Role, Span};
use crate::model::derivation::{Placement, Source};
use crate::model::light::sort_by_key;
use crate::model::number::Num;
use crate::model::prelude::*;
use crate::model::term::Term;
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
                Source::Tag(tag) => nodes.push_some(tag_node(at, Some(tag), &[])),
                Source::Tags { own: written, ranges } => {
                    nodes.push_some(tag_node(at, written.as_ref(), ranges))
                }
                Source::Ignored => nodes.push(Builder { padding: Padding::Ignore, ..self }.zeros(at)),
            }
        }
        nodes.push_all(gaps(placement, width).into_iter().map(|gap| self.zeros(gap)));
        let mut nodes = fold_constants(nodes, width);

        for (index, (part, pieces)) in value.parts().iter().zip(slices).enumerate() {
            let factor = &product.children()[index];
            let full_width = placement.has_high_zeros(index).then(|| factor.width());
            scatter(self.lay_frame(part, factor)?, pieces, full_width, &mut nodes);
        }
        Ok(nodes)
    }
}

/// Puts the nodes of a factor in its pieces. One that lies whole is a plain frame. One whose top bits are in
/// no piece comes with its `full_width`.
fn scatter(nodes: Vec<Node>, mut pieces: Vec<Piece>, full_width: Option<&Num>, out: &mut Vec<Node>) {
    match &pieces[..] {
        [] => framed(Span::empty(), nodes, out),
        [Piece { from: 0, at, .. }] if full_width.is_none() => framed(at.clone(), nodes, out),
        _ => {
            sort_by_key(&mut pieces, |piece| piece.is_copy);
            let top = pieces.iter().filter(|piece| !piece.is_copy).max_by_key(|piece| piece.from);
            let placed = top.map_or(0.into(), |top| top.at.width.plus(&Num::from(top.from as u128)));
            let width = full_width.cloned().unwrap_or(placed);
            out.push(Node::Scatter { width, pieces, nodes: tidy(nodes) });
        }
    }
}

/// The runs of bits that no piece takes.
fn gaps(placement: &Placement, width: &Num) -> Vec<Span> {
    let pieces = placement.upwards();
    let are_offsets_known = pieces.iter().all(|piece| piece.at.known().is_some());

    // The gap from `start` on, given the index of the piece after it.
    let gap = |start: Num, next: usize| {
        // A piece of unknown width may turn out to have none, and may then lie inside another.
        let later = &pieces[next..];
        let (doubtful, limit) = match later.iter().position(|piece| piece.width.known().is_some()) {
            _ if !are_offsets_known => (&pieces[..], width),
            Some(sure) => (&later[..sure], &later[sure].at),
            None => (later, width),
        };
        if doubtful.is_empty() {
            return Span::above(&start, limit);
        }
        let mut operands = vec![start.clone(), limit.clone()];
        for piece in doubtful {
            operands.push(piece.at.clone());
            operands.push(piece.width.clone());
        }
        Span::above(&start, &Num::apply(Op::NextTaken, operands))
    };

    let mut gaps = vec![gap(0.into(), 0)];
    for (index, piece) in pieces.iter().enumerate() {
        let mut after = gap(piece.at.plus(&piece.width), index + 1);
        let takes_bits = Num::from(1).at_most(&piece.width);
        after.width = after.width.times(&takes_bits);
        gaps.push(after);
    }
    gaps.retain(|gap| !gap.width.is(0));
    gaps
}

/// Makes one mask of the known constants of each role, if the word is one integer.
fn fold_constants(mut nodes: Vec<Node>, width: &Num) -> Vec<Node> {
    if width.known().is_none_or(|width| width > 128) {
        return nodes;
    }
    let mut folded = Vec::new();
    for role in [Role::Tag, Role::Constant, Role::Padding, Role::Ignored] {
        let mut mask = 0;
        let mut value = 0;
        nodes.retain(|node| {
            let Some((node_mask, node_value)) = known_bits(node, &role) else { return true };
            mask |= node_mask;
            value |= node_value;
            false
        });
        if mask != 0 {
            folded.push(fixed(Span::abs(&0.into(), width), mask, value.into(), role));
        }
    }
    folded.append(&mut nodes);
    folded
}

/// The mask and the value in the word, of a known constant that has the `wanted` role.
fn known_bits(node: &Node, wanted: &Role) -> Option<(u128, u128)> {
    let (at, value) = match (node, wanted) {
        (Node::Fixed { at, value, role, .. }, _) if role == wanted => (at, value.known()?),
        (Node::Padding { at, ignored: false }, Role::Padding) => (at, 0),
        (Node::Padding { at, ignored: true }, Role::Ignored) => (at, 0),
        _ => return None,
    };
    let offset = at.offset.known()? as usize;
    let width = at.width.known()? as usize;
    Some((shl(ones(width), offset), shl(value, offset)))
}
