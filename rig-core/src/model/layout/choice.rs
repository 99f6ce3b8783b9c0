//! Cases as choices, made as small as they can be.

use super::lay::{fixed, tag_node};
use super::node::tidy;
use super::sym::Sym;
use super::{Arm, Builder, Built, Node, Place, Role, Span};
use crate::model::light::sort;
use crate::model::prelude::*;

impl Builder<'_> {
    pub(super) fn choice(
        self,
        place: &Place,
        cases: &[Sym],
        lay: &dyn Fn(&Sym) -> Built<Vec<Node>>,
        out: &mut Vec<Node>,
    ) -> Built<()> {
        let is_root = *place == Place::ROOT;
        let mut arms = Vec::new();
        for (index, case) in cases.iter().enumerate() {
            self.spend()?;
            let catch_all = is_root && self.catch_all == Some(index);
            arms.push(Arm { catch_all, nodes: tidy(lay(case)?) });
        }

        if is_root {
            self.reserve_tags(&mut arms);
        }
        if !(is_root && self.joined) {
            out.append(&mut shared(&mut arms));
        }
        match flag(place, &arms).filter(|_| self.is_bool(place)) {
            Some(nodes) => out.push_all(nodes),
            None => out.push(Node::Choice { place: place.clone(), arms, direct: is_direct(cases) }),
        }
        Ok(())
    }

    /// An arm without values keeps its tag, which the catch-all must not take.
    fn reserve_tags(self, arms: &mut [Arm]) {
        let Some(catch_all) = self.catch_all else { return };
        let raw_tag = arms[catch_all].nodes.iter().find_map(|node| match node {
            Node::Leaf { place, at, .. } if place.0 == [catch_all as u32, 0] => Some(at.clone()),
            _ => None,
        });
        let Some(at) = raw_tag else { return };

        for (arm, tags) in arms.iter_mut().zip(self.tags) {
            if !arm.is_live() {
                arm.nodes.push_some(tag_node(at.clone(), tags.written.as_ref(), &tags.ranges));
            }
        }
    }

    /// Whether the choice at `place` is a `bool`, which is the only one without children.
    fn is_bool(self, place: &Place) -> bool {
        let mut term = self.source;
        for &step in &place.0 {
            // An array has one child for all of its elements.
            let children = term.children();
            term = &children[(step as usize).min(children.len() - 1)];
        }
        term.children().is_empty()
    }
}

/// Takes out the nodes that every arm has.
fn shared(arms: &mut [Arm]) -> Vec<Node> {
    let live: Vec<&Arm> = arms.iter().filter(|arm| arm.is_live()).collect_vec();
    let [first, others @ ..] = &live[..] else { return Vec::new() };
    let everywhere = |node: &&Node| !others.is_empty() && others.iter().all(|arm| arm.nodes.contains(node));
    let shared: Vec<Node> = first.nodes.iter().filter(everywhere).cloned().collect_vec();
    if !shared.is_empty() {
        for arm in arms.iter_mut() {
            arm.nodes.retain(|node| !shared.contains(node));
        }
    }
    shared
}

/// Where two arms are tags that differ in one bit, that bit is the `bool` and needs no branch.
fn flag(place: &Place, arms: &[Arm]) -> Option<[Node; 2]> {
    let [yes, no] = arms else { return None };
    let (at, mask, if_true) = lone_tag(yes)?;
    let (other_at, other_mask, if_false) = lone_tag(no)?;
    let bit = if_true ^ if_false;
    if at != other_at || mask != other_mask || !bit.is_power_of_two() {
        return None;
    }

    let rest = fixed(at.clone(), mask & !bit, (if_true & !bit).into(), Role::Tag);
    let inverted = if_true & bit == 0;
    Some([rest, Node::Flag { place: place.clone(), at: at.clone(), bit: bit.trailing_zeros(), inverted }])
}

/// The span, the mask and the value of an arm that is nothing but a known tag.
fn lone_tag(arm: &Arm) -> Option<(&Span, u128, u128)> {
    let [Node::Fixed { at, mask, value, role: Role::Tag }] = &arm.nodes[..] else { return None };
    Some((at, *mask, value.known()?))
}

/// Whether the cases are different arms of one sum.
fn is_direct(cases: &[Sym]) -> bool {
    let leads = cases.iter().filter(|case| !case.is_absurd()).map(Sym::lead);
    let Some(mut leads) = leads.collect_some() else { return false };
    sort(&mut leads);
    leads.windows(2).all(|pair| pair[0].sum == pair[1].sum && pair[0].arm != pair[1].arm)
}
