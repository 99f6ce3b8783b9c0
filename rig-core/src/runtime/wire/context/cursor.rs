//! What every reader is given: the bytes that are left, where they began, the limits and the fault.

use super::progress::Progress;
use super::{Mode, Nesting, Trusted};
use crate::runtime::wire::error::{Cause, Fault, Names, WireError};
use crate::shared::framing::Allowance;

/// A cursor without its fault. A copy keeps the place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window<'a> {
    /// What is left of the region.
    pub(crate) rest: &'a [u8],
    /// The address that offsets count from.
    pub(crate) origin: usize,
    /// The bytes that elements may still take.
    pub(crate) memory: usize,
    pub(crate) nesting: Nesting,
    /// How far the sequences got when a stream had fewer of these bytes.
    pub(crate) progress: Option<&'a Progress<'a>>,
}

impl<'a> Window<'a> {
    #[inline(always)]
    pub(crate) fn new(bytes: &'a [u8], memory: Allowance) -> Self {
        let origin = bytes.as_ptr().addr();
        let memory = memory.limit(bytes.len());
        Self { rest: bytes, origin, memory, nesting: Nesting::at(0), progress: None }
    }
}

/// A place in the input of a reader of the mode `M`. A reader that gives nothing has set the fault.
#[derive(Debug)]
pub struct Cursor<'a, M> {
    pub(crate) window: Window<'a>,
    pub(crate) fault: Fault,
    interest: Interest,
    pub(crate) mode: M,
}

/// How much of a field a skim must build, for the expressions that come after it.
#[derive(Clone, Copy, Debug)]
pub enum Interest {
    /// None names it.
    Unnamed,
    /// They look only at members that are neither text nor owned sequences.
    Named,
    /// They may look at anything.
    Inspected,
}

impl<'a> Cursor<'a, Trusted> {
    /// One at the start of bytes that have been checked before.
    #[inline(always)]
    pub(crate) fn trusting(bytes: &'a [u8]) -> Self {
        Self::new(Window::new(bytes, Allowance::DEFAULT))
    }
}

impl<'a, M: Mode> Cursor<'a, M> {
    #[inline(always)]
    pub(crate) const fn new(window: Window<'a>) -> Self {
        Self { window, fault: Fault::none(), interest: Interest::Unnamed, mode: M::UNHEARD }
    }

    /// Another cursor at the same place, which leaves this one as it is.
    #[inline(always)]
    pub fn fork<N: Mode>(&self) -> Cursor<'a, N> {
        Cursor::new(self.window)
    }

    /// What is left of the region.
    #[inline(always)]
    pub const fn rest(&self) -> &'a [u8] {
        self.window.rest
    }

    /// Makes these bytes what is left of the region.
    #[inline(always)]
    pub(crate) const fn go_to(&mut self, rest: &'a [u8]) {
        self.window.rest = rest;
    }

    /// The address of the next byte. Places are addresses, so that no reader need count.
    #[inline(always)]
    pub fn here(&self) -> usize {
        self.rest().as_ptr().addr()
    }

    /// What has been read since `start` was left.
    #[inline(always)]
    pub(crate) fn since(&self, start: &'a [u8]) -> Option<&'a [u8]> {
        start.get(..start.len().wrapping_sub(self.rest().len()))
    }

    /// Blames the next byte.
    #[inline(always)]
    pub(crate) fn fail<T>(&mut self, cause: Cause) -> Option<T> {
        self.fault.raise(cause, self.window.rest)
    }

    /// Blames a type's `validate`, for the value that began `at`.
    #[inline(always)]
    pub fn refuse<T>(&mut self, reason: &'static str, at: usize) -> Option<T> {
        self.fault.refuse(reason, at)
    }

    /// What an expression of the whole type came to, unless it has no value.
    #[inline(always)]
    pub fn evaluated<T>(&mut self, value: Option<T>) -> Option<T> {
        self.fault.evaluated(value, self.here())
    }

    /// Takes the next `len` bytes.
    #[inline(always)]
    pub(crate) fn take(&mut self, len: usize) -> Option<&'a [u8]> {
        let Some((taken, rest)) = self.rest().split_at_checked(len) else {
            return self.fail(Cause::Short(len - self.rest().len()));
        };
        self.go_to(rest);
        Some(taken)
    }

    /// The same, but the cursor stays.
    #[inline(always)]
    pub(crate) fn peek(&mut self, len: usize) -> Option<&'a [u8]> {
        let before = self.rest();
        let bytes = self.take(len)?;
        self.go_to(before);
        Some(bytes)
    }

    /// What came of reading a region, which had to be used up.
    #[inline(always)]
    pub(crate) fn close<T>(&mut self, value: Option<T>) -> Option<T> {
        match value {
            Some(value) if self.rest().is_empty() => Some(value),
            Some(_) => self.fail(Cause::LeftOver(self.rest().len())),
            None => {
                self.fault.close();
                None
            }
        }
    }

    /// Counts memory that is about to be allocated against the limit.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn spend(&mut self, bytes: usize) -> Option<()> {
        if M::CHECKS {
            let Some(left) = self.window.memory.checked_sub(bytes) else { return self.fail(Cause::MEMORY) };
            self.window.memory = left;
        }
        Some(())
    }

    /// Whether text and owned sequences may be left empty.
    #[inline(always)]
    pub(crate) const fn is_hollow(&self) -> bool {
        M::SKIMS && !matches!(self.interest, Interest::Inspected)
    }

    /// Whether any value of the right type would do.
    #[cfg(feature = "stream")]
    pub(crate) const fn is_unnamed(&self) -> bool {
        matches!(self.interest, Interest::Unnamed)
    }

    /// How far the next byte is from the origin.
    #[cfg(feature = "stream")]
    pub(crate) fn offset(&self) -> usize {
        self.here().wrapping_sub(self.window.origin)
    }

    /// Notes whether an expression will look into the field that comes next. It gives what to
    /// [`restore`](Self::restore) after that field.
    #[inline(always)]
    pub const fn inspect(&mut self, is_inspected: bool) -> Interest {
        let before = self.interest;
        if self.is_hollow() {
            self.interest = if is_inspected { Interest::Inspected } else { Interest::Named };
        }
        before
    }

    /// Undoes [`inspect`](Self::inspect).
    #[inline(always)]
    pub const fn restore(&mut self, interest: Interest) {
        self.interest = interest;
    }

    /// The fault, as one in a value of the type that has these names.
    #[inline(always)]
    pub(crate) const fn error(&self, names: &'static Names) -> WireError {
        WireError::new(names, &self.fault, self.window.origin)
    }
}

/// Whether the member that a function would give may be text or hold an owned sequence, which a skim
/// leaves out.
#[inline(always)]
pub const fn may_be_hollow<T, Member>(_: fn(&T) -> &Member) -> bool {
    size_of::<Member>() >= size_of::<&str>() || core::mem::needs_drop::<Member>()
}
