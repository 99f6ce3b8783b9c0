//! The buffer that a value is written into, or counted against.

use super::Nesting;
use super::copy::copy;
use crate::runtime::bits::IS_TUNED;
use crate::runtime::wire::error::{Cause, Fault};

/// A buffer, and how much of it is written.
///
/// Writers take a constant `REAL`. Where it is false they only count: `at` moves and no value goes into
/// the buffer.
#[derive(Debug)]
pub struct Out<'b> {
    pub(crate) bytes: &'b mut [u8],
    pub at: usize,
    pub(crate) memory: Memory,
    pub(crate) nesting: Nesting,
    /// Where the note on the next varint index lies, inside a value whose [widths](super::widths) are noted.
    pub(crate) next_note: Option<usize>,
}

/// The memory that a reader would take for the elements that have been written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Memory {
    /// What it would hold now.
    pub(crate) held: usize,
    /// The most that it would have held before.
    peak: usize,
}

impl Memory {
    /// Notes that a reader would drop all but `held` bytes.
    #[inline(always)]
    pub(crate) fn release(&mut self, held: usize) {
        *self = Self { held, peak: self.most() };
    }

    /// The most that a reader would ever have held.
    #[inline(always)]
    pub(crate) fn most(self) -> usize {
        self.peak.max(self.held)
    }
}

impl<'b> Out<'b> {
    #[inline(always)]
    pub(crate) const fn new(bytes: &'b mut [u8], at: usize) -> Self {
        Self { bytes, at, memory: Memory { held: 0, peak: 0 }, nesting: Nesting::at(0), next_note: None }
    }

    /// Notes memory that a reader would allocate.
    #[inline(always)]
    pub const fn spend(&mut self, bytes: usize) {
        self.memory.held = self.memory.held.saturating_add(bytes);
    }

    /// The next `len` bytes, which the caller fills and then [skips](Self::skip).
    #[inline(always)]
    pub(crate) fn next(&mut self, len: usize, fault: &mut Fault) -> Option<&mut [u8]> {
        let at = self.at;
        let room = self.bytes.len().wrapping_sub(self.at);
        match self.bytes.get_mut(at..).and_then(|rest| rest.get_mut(..len)) {
            None => fault.raise_at(Cause::Full(len.wrapping_sub(room)), at),
            bytes => bytes,
        }
    }

    /// Moves past `len` bytes. A count has no buffer to bound it, so it saturates.
    #[inline(always)]
    pub(crate) fn skip<const REAL: bool>(&mut self, len: usize) {
        self.at = if REAL { self.at.wrapping_add(len) } else { self.at.saturating_add(len) };
    }

    /// Adds `len` bytes, which `fill` writes.
    #[inline(always)]
    pub(crate) fn push<const REAL: bool>(
        &mut self,
        len: usize,
        fault: &mut Fault,
        fill: impl FnOnce(&mut [u8]),
    ) -> Option<()> {
        if REAL {
            fill(self.next(len, fault)?);
        }
        self.skip::<REAL>(len);
        Some(())
    }

    /// Adds these bytes.
    #[inline(always)]
    pub(crate) fn extend<const REAL: bool>(&mut self, bytes: &[u8], fault: &mut Fault) -> Option<()> {
        // Options and payloads are often empty, and then need no check of the room.
        if IS_TUNED && bytes.is_empty() {
            return Some(());
        }
        self.push::<REAL>(bytes.len(), fault, |room| {
            if IS_TUNED { copy(room, bytes) } else { room.copy_from_slice(bytes) }
        })
    }

    /// What has been written from `start` to `end`.
    #[inline(always)]
    pub fn between(&self, start: usize, end: usize) -> &[u8] {
        self.bytes.get(start..end).unwrap_or(&[])
    }
}
