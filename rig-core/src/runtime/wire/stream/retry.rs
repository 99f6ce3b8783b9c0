//! When a value is tried again, how much of it, and when it is given up. Every reader follows this rule.

use super::error::StreamError;
use crate::runtime::value::ErrorKind;
use crate::runtime::wire::context::{Notes, Progress, Window};
use crate::runtime::wire::error::WireError;
use crate::runtime::wire::traits::Input;
use crate::shared::framing::Allowance;

/// The most bytes in one value, until another limit is set.
#[cfg(feature = "std")]
pub(crate) const DEFAULT_LIMIT: usize = 64 << 20;

/// A stream with a buffer.
pub(crate) trait Supply {
    type Error;

    /// The bytes that have arrived, from the start of the next value.
    fn waiting(&self) -> &[u8];

    /// The most bytes that can wait.
    fn capacity(&self) -> usize {
        usize::MAX
    }

    /// Adds some bytes, and says how many. There are none only if the stream has ended.
    fn fill(&mut self) -> Result<usize, Self::Error>;

    /// Drops the first `len` of the bytes that wait.
    fn consume(&mut self, len: usize);
}

/// What a reader knows of the value that it is waiting for.
pub(crate) struct Retry<N> {
    /// How many bytes of the stream came before it.
    pub(crate) position: u64,
    /// The most bytes that it may take.
    pub(crate) limit: usize,
    /// How far it has been read.
    notes: N,
    /// How many of its bytes had come when it was last read in full.
    read_in_full: usize,
    /// How many it is known to take at least, so that no call tries again with fewer.
    awaited: usize,
}

impl<N> Retry<N> {
    pub(crate) const fn new(notes: N, limit: usize) -> Self {
        Self { position: 0, limit, notes, read_in_full: 0, awaited: 0 }
    }
}

impl<N: Notes> Retry<N> {
    /// The next value, or `None` if the stream ends between values. After an error of the supply, the next
    /// call goes on where this one stopped.
    #[inline(always)]
    pub(crate) fn read<T, S: Supply>(
        &mut self,
        supply: &mut S,
        mut read: impl FnMut(&mut Input<'_>) -> Result<T, WireError>,
    ) -> Result<Option<T>, StreamError<S::Error>> {
        if supply.waiting().is_empty() && !self.wait_for(supply, 1)? {
            return Ok(None);
        }

        let mut is_open = supply.waiting().len() >= self.awaited || self.wait_for(supply, self.awaited)?;
        let mut must_skim = false;
        loop {
            let had = supply.waiting().len();
            let skims = must_skim || self.may_skim(had);
            let error = match self.attempt(supply.waiting(), is_open, skims, &mut read) {
                Ok((value, len)) => {
                    self.check(len, self.limit)?;
                    supply.consume(len);
                    self.restart(len);
                    return Ok(Some(value));
                }
                Err(error) => error.after(self.position as usize),
            };

            let Some(needed) = error.needed().filter(|_| is_open) else {
                // The bytes that are still to come may earn the memory, and a skim tells if there are any.
                if error.kind() == ErrorKind::Limit && is_open && !skims {
                    must_skim = true;
                    continue;
                }
                return Err(StreamError::Value(error));
            };

            let wanted = had.saturating_add(needed.max(1));
            self.check(if error.is_unended() { had } else { wanted }, self.limit)?;
            self.awaited = if had >= Progress::LEAST { wanted } else { 0 };
            is_open = self.wait_for(supply, wanted)?;
        }
    }

    /// Forgets the value. The next one starts `len` bytes further on.
    #[inline]
    pub(crate) fn restart(&mut self, len: usize) {
        self.position += len as u64;
        self.notes.clear();
        self.read_in_full = 0;
        self.awaited = 0;
    }

    /// A skim does not see all faults, so each time that the bytes have doubled, the value is read in full.
    fn may_skim(&self, len: usize) -> bool {
        len >= Progress::LEAST && len / 2 < self.read_in_full
    }

    /// Tries once for the value, and gives its length too.
    #[inline(always)]
    fn attempt<T>(
        &mut self,
        bytes: &[u8],
        is_open: bool,
        skims: bool,
        read: &mut impl FnMut(&mut Input<'_>) -> Result<T, WireError>,
    ) -> Result<(T, usize), WireError> {
        if skims {
            self.notes.sweep();
        } else {
            self.read_in_full = bytes.len();
        }

        let progress = Progress { notes: &self.notes, bytes };
        let window =
            Window { progress: skims.then_some(&progress), ..Window::new(bytes, Allowance::DEFAULT) };
        let mut input = Input::of_stream(window, is_open);
        let value = read(&mut input)?;
        match bytes.len().saturating_sub(input.remaining().len()) {
            0 => Err(input.error("the value takes no bytes, so the stream would never end")),
            len => Ok((value, len)),
        }
    }

    /// Fills the supply until it has `len` bytes or the stream ends, and tells whether any came.
    fn wait_for<S: Supply>(&self, supply: &mut S, len: usize) -> Result<bool, StreamError<S::Error>> {
        self.check(len, supply.capacity())?;
        let had = supply.waiting().len();
        while supply.waiting().len() < len && supply.fill().map_err(StreamError::Io)? > 0 {}
        Ok(supply.waiting().len() > had)
    }

    /// Refuses a value that takes at least `least` bytes, if that is past `limit`.
    fn check<E>(&self, least: usize, limit: usize) -> Result<(), StreamError<E>> {
        if least <= limit {
            Ok(())
        } else {
            Err(StreamError::TooLong { position: self.position, least, limit })
        }
    }
}
