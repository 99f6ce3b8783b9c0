//! The widths of varint indices, worked out before the data is written.
//!
//! An index that outgrows its room moves the bytes after it, and in a recursive value each level would move
//! the same bytes again. So a deep value is first counted, which notes by how much each index grows.
//!
//! The notes take a byte each, and lie at the end of the room that the value is about to fill. Each index
//! takes a byte of that room too, so the writer cannot reach a note before it has read it.

use super::Out;
use crate::runtime::wire::error::Fault;

/// The room that an index has been left.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub(crate) at: usize,
    /// In writing, the bytes that it has beyond its least. In counting, where its note goes.
    pub(crate) note: usize,
}

impl Room {
    /// The same room, once an index before it has grown.
    #[inline(always)]
    pub const fn wrapping_add(self, growth: usize) -> Self {
        Self { at: self.at.wrapping_add(growth), ..self }
    }
}

impl Out<'_> {
    /// Has `count` count what comes next, and leaves its notes for the writer. It gives how many bytes the
    /// buffer lacks, if it is too short for them.
    pub(crate) fn note_widths(
        &mut self,
        fault: &mut Fault,
        count: impl FnOnce(&mut Out<'_>, &mut Fault) -> Option<()>,
    ) -> Option<usize> {
        let start = self.at;
        let counter = &mut Out { bytes: self.bytes, next_note: Some(start), ..*self };
        count(counter, fault)?;

        let end = counter.at;
        let notes = start..counter.next_note.unwrap_or(start).min(end);
        if end > self.bytes.len() {
            return Some(end - self.bytes.len());
        }
        self.next_note = Some(end - notes.len());
        self.bytes.copy_within(notes.clone(), end - notes.len());
        Some(0)
    }

    /// The [note](Room::note) of the next index.
    #[inline(always)]
    pub(crate) fn take_note<const REAL: bool>(&mut self) -> usize {
        let Some(next) = self.next_note else { return 0 };
        self.next_note = Some(next.saturating_add(1));
        if REAL {
            return self.bytes.get(next).map_or(0, |growth| (*growth).into());
        }
        self.leave_note(next, 0);
        next
    }

    /// Notes by how much an index grows, if this count is to leave notes.
    #[inline(always)]
    pub(crate) fn leave_note(&mut self, at: usize, growth: usize) {
        if let (Some(_), Some(note)) = (self.next_note, self.bytes.get_mut(at)) {
            *note = growth.try_into().unwrap_or(u8::MAX);
        }
    }
}
