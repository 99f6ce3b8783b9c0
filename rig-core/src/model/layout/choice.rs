//! Cases as choices, made as small as they can be.

use super::lay::tag_node;
use super::node::tidy;
use super::sym::Sym;
use super::{Arm, Builder, Built, Node, Place, Role};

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
            arms.push(Arm { catch_all: is_root && self.catch_all == Some(index), nodes: tidy(lay(case)?) });
        }
        if is_root {
            self.reserve_tags(&mut arms);
        }
        if !(is_root && self.joined) {
            out.append(&mut shared(&mut arms));
        }
        match flag(place, &arms).filter(|_| self.is_bool(place)) {
            Some(nodes) => out.extend(nodes),
            None => out.push(Node::Choice { place: place.clone(), arms, direct: is_direct(cases) }),
        }
        Ok(())
    }

    /// An arm without values keeps its tag, which the catch-all must not take.
    fn reserve_tags(self, arms: &mut [Arm]) {
        let raw = self.catch_all.and_then(|arm| {
            arms[arm].nodes.iter().find_map(|node| match node {
                Node::Leaf { place, at, .. } if place.0 == [arm as u32, 0] => Some(at.clone()),
                _ => None,
            })
        });
        for (arm, (own, ranges)) in arms.iter_mut().zip(self.tags).filter(|(arm, _)| !arm.is_live()) {
            arm.nodes.extend(raw.clone().and_then(|at| tag_node(at, own.as_ref(), ranges)));
        }
    }

    fn is_bool(self, place: &Place) -> bool {
        let term = place.0.iter().fold(self.source, |term, step| {
            let children = term.children();
            &children[(*step as usize).min(children.len() - 1)]
        });
        term.children().is_empty()
    }
}

/// Takes out the nodes that every arm has.
fn shared(arms: &mut [Arm]) -> Vec<Node> {
    let live: Vec<&Arm> = arms.iter().filter(|arm| arm.is_live()).collect();
    let [first, others @ ..] = &live[..] else { return Vec::new() };
    let everywhere = |node: &&Node| !others.is_empty() && others.iter().all(|arm| arm.nodes.contains(node));
    let shared: Vec<Node> = first.nodes.iter().filter(everywhere).cloned().collect();
    if !shared.is_empty() {
        arms.iter_mut().for_each(|arm| arm.nodes.retain(|node| !shared.contains(node)));
    }
    shared
}

/// Where two arms are tags that differ in one bit, that bit is the `bool` and needs no branch.
fn flag(place: &Place, arms: &[Arm]) -> Option<[Node; 2]> {
    let [yes, no] = arms else { return None };
    let (
        [Node::Fixed { at, mask, value, role: Role::Tag }],
        [Node::Fixed { at: same, mask: alike, value: other, role: Role::Tag }],
    ) = (&yes.nodes[..], &no.nodes[..])
    else {
        return None;
    };
    let bit = value.known()? ^ other.known()?;
    let value = value.known()?;
    (at == same && mask == alike && bit.is_power_of_two()).then(|| {
        [
            Node::Fixed { at: at.clone(), mask: mask & !bit, value: (value & !bit).into(), role: Role::Tag },
            Node::Flag {
                place: place.clone(),
                at: at.clone(),
                bit: bit.trailing_zeros(),
                inverted: value & bit == 0,
            },
        ]
    })
}

/// Whether the cases are different arms of one sum.
fn is_direct(cases: &[Sym]) -> bool {
    let Some(mut leads) =
        cases.iter().filter(|case| !case.is_absurd()).map(Sym::lead).collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    leads.sort_unstable();
    leads.windows(2).all(|pair| pair[0].sum == pair[1].sum && pair[0].arm != pair[1].arm)
}
