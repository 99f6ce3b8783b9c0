//! Skimming the box of a recursive field in a stream, without passing over a whole subtree again.
//!
//! A skim must give a value, and a box cannot be left empty as a sequence can. But any value will do. So a
//! subtree that was whole before is skipped, and one of its leaves is read in its place.

use crate::runtime::wire::context::{Cursor, Key, Mode, Progress, Reach};
use crate::runtime::wire::traits::Wire;
use core::ops::Range;

/// What a note is about.
#[derive(Clone, Copy)]
enum Note {
    /// The subtree at this offset.
    Subtree(usize),
    /// A leaf of that subtree.
    LeafOf(usize),
    /// The leaf that was passed last.
    LastLeaf,
}

/// The notes on the values of one type. Each is a range of offsets.
struct Subtrees<'a> {
    progress: &'a Progress<'a>,
    is_big: bool,
    types: (usize, usize),
}

impl Subtrees<'_> {
    fn key(&self, note: Note) -> Key {
        let (offset, ending) = match note {
            Note::Subtree(offset) => (offset, 0),
            Note::LeafOf(offset) => (offset, 1),
            Note::LastLeaf => (0, 2),
        };
        Key { offset, ending, is_big: self.is_big, types: self.types }
    }

    fn get(&self, note: Note) -> Option<Range<usize>> {
        let Reach { bytes, count } = self.progress.0.get(&self.key(note))?;
        Some(count..count + bytes)
    }

    fn set(&self, note: Note, range: &Range<usize>) {
        self.progress.0.set(self.key(note), Reach { bytes: range.len(), count: range.start });
    }

    /// Notes that a subtree is whole. Without a leaf inside it, it is one itself.
    fn passed(&self, subtree: Range<usize>, leaf: Option<Range<usize>>) {
        let leaf = leaf.filter(|leaf| subtree.start < leaf.start && leaf.end <= subtree.end);
        self.set(Note::LastLeaf, leaf.as_ref().unwrap_or(&subtree));
        if let Some(leaf) = leaf.filter(|_| subtree.len() >= Progress::LEAST) {
            self.set(Note::LeafOf(subtree.start), &leaf);
            self.set(Note::Subtree(subtree.start), &subtree);
        }
    }
}

/// Passes over a `T`, and gives some value of that type.
pub(super) fn skim<'a, T: Wire<'a>, const BIG: bool, M: Mode>(
    cursor: &mut Cursor<'a, M>,
    args: T::Args,
) -> Option<T> {
    let Some(progress) = cursor.window.progress.filter(|_| cursor.is_hollow()) else {
        return T::__take::<BIG, M>(cursor, args);
    };
    let subtrees = Subtrees { progress, is_big: BIG, types: Key::types_of::<T>() };
    let all = cursor.rest();
    let offset = cursor.here().wrapping_sub(cursor.window.origin);

    let mut skip = || {
        let subtree = subtrees.get(Note::Subtree(offset))?;
        let leaf = subtrees.get(Note::LeafOf(offset))?;
        let aside = &mut cursor.fork::<M>();
        aside.go_to(all.get(leaf.start - offset..leaf.end - offset)?);
        let value = T::__take::<BIG, M>(aside, args)?;

        cursor.go_to(all.get(subtree.len()..)?);
        subtrees.passed(subtree, Some(leaf));
        Some(value)
    };
    if let Some(value) = skip() {
        return Some(value);
    }

    let value = T::__take::<BIG, M>(cursor, args)?;
    let len = all.len().wrapping_sub(cursor.rest().len());
    subtrees.passed(offset..offset + len, subtrees.get(Note::LastLeaf));
    Some(value)
}
