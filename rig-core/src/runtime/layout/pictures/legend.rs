//! The labels that did not fit their cells, and the keys that stand for them.

use super::label::{Label, Measure};
use crate::runtime::layout::Part;

/// One for each bit of a line, and none like a field's name or a tag.
pub(super) const KEYS: &[u8; 32] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ#$%&*@";

/// A label, by where it was first met. There is no allocator to keep its text.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    hash: u64,
    pub(super) key: Option<char>,
    pub(super) variant: u32,
    pub(super) position: u32,
}

pub(super) struct Legend {
    entries: [Entry; KEYS.len()],
    len: usize,
    keys_taken: usize,
}

impl Legend {
    pub(super) const EMPTY: Self = {
        let blank = Entry { hash: 0, key: None, variant: 0, position: 0 };
        Self { entries: [blank; KEYS.len()], len: 0, keys_taken: 0 }
    };

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn entries(&self) -> &[Entry] {
        &self.entries[..self.len]
    }

    /// Lists a part's full label, unless it is there already. It gives the entry's key, if the cell
    /// `needs_key`.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn note(
        &mut self,
        part: Part,
        variant: usize,
        position: usize,
        needs_key: bool,
    ) -> Option<char> {
        let hash = Measure::of(&Label { part, full: true }).hash;
        let index = self.entries().iter().position(|entry| entry.hash == hash).unwrap_or(self.len);
        let entry = &mut self.entries[index];
        if index == self.len {
            *entry = Entry { hash, key: None, variant: variant as u32, position: position as u32 };
            self.len += 1;
        }
        if needs_key && entry.key.is_none() {
            entry.key = Some(KEYS[self.keys_taken].into());
            self.keys_taken += 1;
        }
        entry.key.filter(|_| needs_key)
    }
}
