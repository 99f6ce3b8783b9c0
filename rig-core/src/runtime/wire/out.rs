//! The buffer that a value is written into, or counted against.

use super::error::{Cause, Fault};
use crate::runtime::bits::IS_TUNED;

/// A buffer, and how much of it is written.
#[derive(Debug)]
pub struct Out<'b> {
    pub(super) bytes: &'b mut [u8],
    pub at: usize,
    pub(super) memory: Memory,
}

/// The memory that a reader would take for the elements that have been written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Memory {
    /// What it would hold now.
    pub(super) held: usize,
    /// The most that it would have held before.
    peak: usize,
}

impl Memory {
    /// Notes that a reader would drop all but `held` bytes.
    #[inline(always)]
    pub(super) fn release(&mut self, held: usize) {
        *self = Self { held, peak: self.most() };
    }

    #[inline(always)]
    pub(super) fn most(self) -> usize {
        self.peak.max(self.held)
    }
}

impl<'b> Out<'b> {
    #[inline(always)]
    pub(super) const fn new(bytes: &'b mut [u8], at: usize) -> Self {
        Self { bytes, at, memory: Memory { held: 0, peak: 0 } }
    }

    /// Notes memory that a reader would allocate.
    #[inline(always)]
    pub const fn spend(&mut self, bytes: usize) {
        self.memory.held = self.memory.held.saturating_add(bytes);
    }

    /// The next `len` bytes.
    #[inline(always)]
    pub(super) fn next(&mut self, len: usize, fault: &mut Fault) -> Option<&mut [u8]> {
        let at = self.at;
        let room = self.bytes.len().wrapping_sub(self.at);
        match self.bytes.get_mut(at..).and_then(|rest| rest.get_mut(..len)) {
            None => fault.raise_at(Cause::Full(len.wrapping_sub(room)), at),
            bytes => bytes,
        }
    }

    #[inline(always)]
    pub(super) fn skip<const REAL: bool>(&mut self, len: usize) {
        self.at = if REAL { self.at.wrapping_add(len) } else { self.at.saturating_add(len) };
    }

    /// Adds `len` bytes, which `fill` writes.
    #[inline(always)]
    pub(super) fn push<const REAL: bool>(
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

    #[inline(always)]
    pub(super) fn extend<const REAL: bool>(&mut self, bytes: &[u8], fault: &mut Fault) -> Option<()> {
        // Options and payloads are often empty, and then need no check of the room.
        if IS_TUNED && bytes.is_empty() {
            return Some(());
        }
        self.push::<REAL>(bytes.len(), fault, |own| {
            if IS_TUNED { copy(own, bytes) } else { own.copy_from_slice(bytes) }
        })
    }

    /// What has been written from `start` to `end`.
    #[inline(always)]
    pub fn between(&self, start: usize, end: usize) -> &[u8] {
        self.bytes.get(start..end).unwrap_or(&[])
    }
}

/// `copy_from_slice`, for names, options and small payloads, whose lengths are hard to predict. `memcpy` branches
/// on each power of two, and this on every second one. Inlined, each field's branches are predicted apart.
#[inline(always)]
fn copy(to: &mut [u8], from: &[u8]) {
    match from.len() {
        len if len != to.len() || len > 64 => to.copy_from_slice(from),
        16.. => copy_in_four::<16>(to, from),
        4.. => copy_in_four::<4>(to, from),
        len @ 1.. => [0, len / 2, len - 1].into_iter().for_each(|at| to[at] = from[at]),
        0 => {}
    }
}

/// Copies from `N` to four times `N` bytes, by moves that may overlap.
#[inline(always)]
fn copy_in_four<const N: usize>(to: &mut [u8], from: &[u8]) {
    let last = from.len() - N;
    for at in [0, last.min(N), last.min(2 * N), last] {
        to[at..at + N].copy_from_slice(&from[at..at + N]);
    }
}
