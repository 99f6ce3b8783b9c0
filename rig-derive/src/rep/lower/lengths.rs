//! Which named array lengths of a type and of its target are one number.
//!
//! Each definition has its own scope, so the `N` of one need not be the `N` of another. Where the
//! type has a length that its target lacks, those of that name are made one, and the compiler then
//! checks that they are equal.

use super::shape::Shape;
use crate::resolve::Resolved;
use crate::syntax::unqualified;
use rig_rep_core::model::{Head, Opaque, Symbol, Term};
use std::collections::HashMap;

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
pub(super) fn shared_lengths(shape: &Shape, resolved: &Resolved) -> HashMap<Opaque, Opaque> {
    let mut own = Vec::new();
    let mut theirs = Vec::new();
    let mut shared = HashMap::new();
    let Some(term) = &resolved.target else { return shared };
    named_lengths(&shape.term(), &mut own);
    named_lengths(term, &mut theirs);
    // Steps such as `point` name the parts of the target that the type lacks.
    own.extend(resolved.lengths.iter().map(|(name, _)| name.clone()).filter(|name| !theirs.contains(name)));
    // A path is left out, unless one side needs it to tell two of its lengths apart.
    let key = |length: &Opaque| {
        let name = length_name(length);
        let last = unqualified(length_name(length));
        let is_ambiguous = [&own, &theirs].iter().any(|side| {
            let mut alike = side.iter().map(length_name).filter(|other| unqualified(other) == last);
            alike.next().is_some_and(|first| alike.any(|other| other != first))
        });
        if is_ambiguous { name.into() } else { last }
    };
    for lacking in own.iter().filter(|length| !theirs.contains(length)) {
        let name = key(lacking);
        let alike = || theirs.iter().chain(&own).filter(|other| key(other) == name);
        // A term cannot be renamed, and a length of the item's own scope can be pasted into `via`.
        let chosen = alike().find(|other| other.scope == 0).or_else(|| alike().next());
        if let Some(chosen) = chosen.filter(|_| theirs.iter().any(|other| key(other) == name)) {
            shared.extend(
                alike().filter(|other| *other != chosen).map(|other| (other.clone(), chosen.clone())),
            );
        }
    }
    shared
}
