//! Which leaves and which named array lengths of a type and of its target are one and the same.
//!
//! Each definition has its own scope, so the `N` of one need not be the `N` of another. Where the
//! type has a length that its target lacks, those of that name are made one, and the compiler then
//! checks that they are equal.

use super::Target;
use super::shape::{Leaf, Shape, ShapeKind};
use crate::resolve::Resolved;
use crate::syntax::unqualified;
use rig_rep_core::model::light::{Gather, Map};
use rig_rep_core::model::{Head, Opaque, Symbol, Term};
use std::rc::Rc;

/// Comes between the text of an inlined type's length and the slot that holds it.
pub(super) const SLOT: char = '#';

/// A length as it was written.
pub fn length_name(length: &Opaque) -> &str {
    let mut name = &*length.name;
    while let Some((before, _)) = name.rsplit_once(SLOT).filter(|(_, slot)| slot.parse::<usize>().is_ok()) {
        name = before;
    }
    name
}

fn named_lengths(term: &Term, found: &mut Vec<Opaque>) {
    if let Head::Array(len) = term.head() {
        match len.parts().0 {
            Some((_, Symbol::Constant(name))) if !found.contains(name) => found.push(name.clone()),
            _ => {}
        }
    }
    term.children().iter().for_each(|child| named_lengths(child, found));
}

/// The length that stands for each of those that are replaced.
pub(super) fn shared_lengths(shape: &Shape, resolved: &Resolved) -> Map<Opaque, Opaque> {
    let mut shared = Map::new();
    let Some(target) = &resolved.target else { return shared };
    let mut of_target = Vec::new();
    named_lengths(target, &mut of_target);
    let mut of_source = Vec::new();
    named_lengths(&shape.term(), &mut of_source);
    // Steps such as `point` name the parts of the target that the type lacks.
    for (name, _) in &resolved.lengths {
        if !of_target.contains(name) {
            of_source.push(name.clone());
        }
    }

    let key = |length: &Opaque| pairing_key(length, [&of_source, &of_target]);
    for lacking in of_source.iter().filter(|length| !of_target.contains(length)) {
        let name = key(lacking);
        let namesakes = of_target.iter().chain(&of_source).filter(|other| key(other) == name).collect_vec();
        if !of_target.contains(namesakes[0]) {
            continue;
        }
        // A term cannot be renamed, and a length of the item's own scope can be pasted into `via`.
        let chosen = *namesakes.iter().find(|other| other.scope == 0).unwrap_or(&namesakes[0]);
        for other in namesakes.into_iter().filter(|other| *other != chosen) {
            shared.insert(other.clone(), chosen.clone());
        }
    }
    shared
}

/// The name that a length is paired by. Its path is left out, unless one side needs that to tell two apart.
fn pairing_key(length: &Opaque, sides: [&[Opaque]; 2]) -> String {
    let last = unqualified(length_name(length));
    let is_ambiguous = sides.iter().any(|side| {
        let mut alike = side.iter().map(length_name).filter(|other| unqualified(other) == last);
        alike.next().is_some_and(|first| alike.any(|other| other != first))
    });
    if is_ambiguous { length_name(length).into() } else { last }
}

/// Leaves of different inlined types are different generators, even under one name. Those that
/// the target or `aligned` must pair up are made one, and the compiler then checks that they are.
///
/// Gives each such name, with the item's own leaf of that name if it has one.
pub(super) fn shared_leaves(
    shape: &Shape,
    target: Option<&Target>,
    resolved: &Resolved,
) -> Map<String, Option<Rc<Leaf>>> {
    let mut names: Vec<String> = resolved.leaves.iter().map_to_vec(|(leaf, _)| leaf.name.to_string());
    if let Some(Target::Type { shape, .. }) = target {
        names.extend(shape.leaf_names());
    }
    shape.walk(&mut |shape| {
        let ShapeKind::Adt(adt) = &shape.kind else { return };
        for field in adt.fields().filter(|field| resolved.aligned.contains(&field.name)) {
            names.extend(field.shape.leaf_names());
        }
    });

    let leaves = shape.leaves();
    let mut shared = Map::new();
    for name in names {
        let written = leaves.iter().find(|leaf| leaf.name.scope == 0 && unqualified(&leaf.text) == name);
        let renamed =
            written.map(|leaf| Leaf { name: Opaque::new(&name), is_word: false, ..Leaf::clone(leaf) });
        shared.insert(name, renamed.map(Rc::new));
    }
    shared
}
