//! Questions about a layout's nodes that need no Rust type.

use rig_rep_core::model::Base;
use rig_rep_core::model::layout::{Arm, Node, Place, Role, Span};
use rig_rep_core::model::light::PushAll;

/// How many arms `beside` compares. An instruction set has too many to look at them all.
const ARMS_COMPARED: usize = 8;

/// The places whose variables a list of nodes defines for the code after it.
pub fn defined<'n>(nodes: impl IntoIterator<Item = &'n Node>) -> Vec<Place> {
    let mut places = Vec::new();
    for node in nodes {
        places.push_some(node.place().cloned());
        match node {
            // Cases that were moved outwards define the same things in every arm.
            Node::Choice { place, arms, .. } => places.extend(beside(place, arms)),
            Node::Array { .. } | Node::Powers { .. } => {}
            _ => {
                for nodes in node.lists() {
                    places.extend(defined(nodes));
                }
            }
        }
    }
    places
}

/// What the arms of a choice define apart from its own parts.
pub fn beside(place: &Place, arms: &[Arm]) -> Vec<Place> {
    let outside = |arm: &Arm| {
        let mut places = defined(&arm.nodes);
        places.retain(|other| !other.is_in(place));
        places
    };
    // An array may be unrolled in one arm only, and is then built there.
    let live = arms.iter().filter(|arm| arm.is_live()).take(ARMS_COMPARED);
    live.map(outside).min_by_key(Vec::len).unwrap_or_default()
}

/// Whether a node, or one inside it, stands for a part of the value that `test` accepts.
pub fn has_place(node: &Node, test: &dyn Fn(&Place) -> bool) -> bool {
    node.any(&mut |node| node.place().is_some_and(test))
}

/// The index of the catch-all among some arms, if there is one that has values.
pub fn live_catch_all(arms: &[Arm]) -> Option<usize> {
    arms.iter().position(|arm| arm.catch_all && arm.is_live())
}

/// Whether any bits of a span are a value of `base`, which takes all of them.
pub fn is_filled_by(at: &Span, base: Base) -> bool {
    base.is_full() && at.width.is(base.bits() as u128)
}

/// Whether a node is a choice with a catch-all that no tag marks.
pub fn has_unmarked_catch_all(node: &Node) -> bool {
    matches!(node, Node::Choice { arms, direct: false, .. } if arms.iter().any(|arm| arm.catch_all))
}

/// Whether a node accepts other bits than it writes.
pub fn is_loose(node: &Node) -> bool {
    matches!(
        node,
        Node::Padding { ignored: true, .. }
            | Node::Fixed { role: Role::Ignored, .. }
            | Node::Fixed { role: Role::Tags(_), mask: 1.., .. }
    )
}

/// The nodes at the top of each arm.
pub fn nodes_of(arms: &[Arm]) -> Vec<&Node> {
    let mut nodes = Vec::new();
    for arm in arms {
        nodes.push_all(&arm.nodes);
    }
    nodes
}
