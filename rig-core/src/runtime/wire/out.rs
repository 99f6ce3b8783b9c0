//! The buffer that a value is written into, or counted against.

use super::error::{Cause, Fault};
use crate::runtime::bits::IS_TUNED;

/// A buffer, and how much of it is written.
#[derive(Debug)]
pub struct Out<'b> {
    pub(super) bytes: &'b mut [u8],
    pub at: usize,
}

impl Out<'_> {
    /// The next `len` bytes.
    #[inline(always)]
    pub(super) fn next(&mut self, len: usize, fault: &mut Fault) -> Option<&mut [u8]> {
        let (at, room) = (self.at, self.bytes.len().wrapping_sub(self.at));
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
        // Options and payloads are often empty, and copying is a call.
        if IS_TUNED && bytes.is_empty() {
            return Some(());
        }
        self.push::<REAL>(bytes.len(), fault, |own| own.copy_from_slice(bytes))
    }

    /// What has been written from `start` to `end`.
    #[inline(always)]
    pub fn between(&self, start: usize, end: usize) -> &[u8] {
        self.bytes.get(start..end).unwrap_or(&[])
    }
}
