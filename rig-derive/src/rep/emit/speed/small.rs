//! The enums that are small enough to do the work of all their variants.

use super::keys::{MAX_ARMS, high_zeros};
use crate::rep::emit::context::{Tree, is_filled_by, nodes_of, variant};
use crate::rep::emit::packing::Choice;
use crate::rep::lower::shape::{Shape, ShapeKind};
use crate::syntax::item::Item;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::{Arm, Coding, Node, Role, Span};
use rig_rep_core::model::light::Gather;

const MAX_LEAVES: usize = 12;
/// An enum with one field for each variant may have more arms, since it reads few different bits.
const MAX_VALUE_ARMS: usize = 8;

/// Whether a choice is small enough to do the work of all its arms, and has any.
pub fn is_small(tree: Tree<'_>, arms: &[Arm]) -> bool {
    let is_known = |span: &Span| span.offset.known().is_some() && span.width.known().is_some();
    let mut leaves = 0;
    let mut nodes = nodes_of(arms).into_iter();
    let is_plain = |node: &Node| match node {
        Node::Leaf { place, at, coding: Coding::Plain } => {
            leaves += 1;
            is_known(at) && matches!(tree.shape_at(place).kind, ShapeKind::Base(_))
        }
        Node::Fixed { role: Role::Tags(_), .. } => false,
        Node::Fixed { at, value, .. } => is_known(at) && value.known().is_some(),
        Node::Flag { at, .. } | Node::Padding { at, .. } => is_known(at),
        _ => false,
    };
    (2..=MAX_ARMS).contains(&arms.len()) && nodes.all(is_plain) && (1..=MAX_LEAVES).contains(&leaves)
}

/// Whether to read the fields of all arms before it is known which applies.
pub fn is_read_early(tree: Tree<'_>, arms: &[Arm]) -> bool {
    is_small(tree, arms) || is_value_like(tree, arms)
}

/// Whether a choice is like an interpreter's value, whose few variants each hold at most one number.
fn is_value_like<'n>(tree: Tree<'_>, arms: &'n [Arm]) -> bool {
    let is_number = |node| tree.total_leaf(node).is_some() || high_zeros(tree, node).is_some();
    let holds_one = |arm: &'n Arm| {
        let mut fields = arm.nodes.iter().filter(|node| node.place().is_some());
        fields.next().is_none_or(is_number) && fields.next().is_none()
    };
    let has_fields = nodes_of(arms).iter().any(|node| node.place().is_some());
    (2..=MAX_VALUE_ARMS).contains(&arms.len()) && has_fields && arms.iter().all(holds_one)
}

/// The arm that is a range of codes, if the others are bare tags and any bits can be read as its fields.
///
/// Where several arms have fields, to do the work of all saves little on shuffled data and is slow on sorted
/// data.
pub fn lone_range(tree: Tree<'_>, Choice { place, arms, .. }: Choice<'_>) -> Option<usize> {
    let is_total = |node: &Node| match node {
        Node::Leaf { place, at, coding: Coding::Code | Coding::Key } => {
            matches!(tree.shape_at(place).kind, ShapeKind::Base(base) if is_filled_by(at, base))
        }
        _ => tree.total_leaf(node).is_some(),
    };
    let is_inside = |node: &Node| node.place().is_some_and(|inner| inner.is_in(place));
    let is_bare = |arm: &Arm| matches!(arm.nodes[..], [Node::Fixed { role: Role::Tag, .. }]);

    let index = arms.iter().position(|arm| !is_bare(arm))?;
    let [Node::Number { digits, selects: true, .. }] = &arms[index].nodes[..] else { return None };
    let [digit] = &digits[..] else { return None };
    let is_lone = arms[index + 1..].iter().all(is_bare);
    let is_small = arms.len() <= MAX_ARMS && digit.nodes.len() <= MAX_LEAVES && digit.width.known()? <= 128;
    let takes_any_bits = digit.nodes.iter().all(|node| is_total(node) && is_inside(node));
    (is_lone && is_small && takes_any_bits).then_some(index)
}

/// A reference to the whole sum as this arm, with a blank payload.
pub fn blank_arm(item: &Item, shape: &Shape, arm: usize) -> Option<TokenStream> {
    let value = match &shape.kind {
        ShapeKind::Adt(adt) if adt.path.is_some() && item.generics.params.is_empty() => {
            let blanks = adt.variants[arm].fields.iter().map(|field| field.shape.blank()).collect_some()?;
            variant(adt, arm, &blanks)
        }
        ShapeKind::Result(arms) => {
            let ok = &arms[0].ty;
            let err = &arms[1].ty;
            let blank = arms[arm].blank()?;
            if arm == 0 {
                quote!(__rt::Ok::<#ok, #err>(#blank))
            } else {
                quote!(__rt::Err::<#ok, #err>(#blank))
            }
        }
        _ => return None,
    };
    Some(quote!(const { &#value }))
}
