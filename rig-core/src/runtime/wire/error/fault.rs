//! What a failing check says of itself.
//!
//! As with a `Rep`, it is arithmetic on constants in cold code, of which nothing is left where the error is
//! dropped.

use super::Names;
use super::rare::Wording;
use crate::runtime::bits::cold_path;
use crate::runtime::value::{Error, ErrorKind};

/// What went wrong, and where.
#[derive(Clone, Copy, Debug)]
pub struct Fault {
    pub(super) cause: Cause,
    /// In reading, the address of the byte at fault, so that no reader need count. In writing, its offset.
    pub(super) at: usize,
    /// The steps to the field, the outermost lowest.
    pub(super) route: u64,
    /// The innermost steps, if they start afresh: in a hand-written type, or where one route cannot hold them
    /// all. Their route has the bit [`CUT`](Self::CUT) if steps are missing before them.
    pub(super) inner: Option<(&'static Names, u64)>,
    /// One more than the indices in the innermost sequences, the outermost of them first, and then zeros.
    pub(super) indices: [u32; 4],
}

/// What went wrong. Those from `Full` on arise only in writing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// A `Rep` refuses its bits.
    Bits(Error),
    /// The input ends so many bytes too soon, at least.
    Short(usize),
    /// It takes all that is left of a stream that has not ended.
    #[cfg(feature = "stream")]
    Unended,
    /// The same as `Short` for a region, which more input cannot extend.
    Overrun(usize),
    /// So many bytes of a region were not read.
    LeftOver(usize),
    /// A length or a count is negative.
    Negative(Measure, u64),
    /// An expression has no value.
    Overflow,
    /// An index says something of a field that is absent.
    Absent(Measure, u64),
    /// No variant has this tag.
    Tag(u64),
    /// One that few types can raise, with two numbers. Only their programs link the code that prints it.
    Rare(&'static Wording, u64, u64),
    /// One that has no numbers. A program links the text only if it can raise it.
    Plain(&'static (ErrorKind, &'static str)),
    /// The message of a hand-written type, a conversion or a `validate`.
    Custom(&'static str),

    /// The buffer is so many bytes too short.
    Full(usize),
    /// What the data measures, and the name of the implied index that cannot hold that.
    Unfit(Measure, u64, &'static &'static str),
    /// What the data measures, and what plain fields say, if that is an `i64`.
    Contradicts(Measure, u64, Option<i64>),
}

/// What an index says of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// Whether it is there, under `when`.
    Presence,
    /// Its variant, under `tag`.
    Tag,
    /// How many elements it has, under `count`.
    Count,
    /// How long it is, under `bytes`.
    Bytes,
}

impl Fault {
    /// The bit of an inner route which says that steps are missing before it.
    pub(super) const CUT: u64 = 1 << (u64::BITS - 1);

    /// One that has not been raised. Its cause means nothing.
    #[inline(always)]
    pub const fn none() -> Self {
        Self { cause: Cause::Overflow, at: 0, route: 0, inner: None, indices: [0; 4] }
    }

    /// Blames the first of these bytes of the input.
    #[inline(always)]
    pub(crate) fn raise<T>(&mut self, cause: Cause, bytes: &[u8]) -> Option<T> {
        self.raise_at(cause, bytes.as_ptr().addr())
    }

    /// Blames this address, or in writing this offset. It gives `None`, for the caller to return.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn raise_at<T>(&mut self, cause: Cause, at: usize) -> Option<T> {
        cold_path();
        *self = Self { cause, at, ..Self::none() };
        None
    }

    /// Blames the user's code, which gave this reason.
    #[inline(always)]
    pub fn refuse<T>(&mut self, reason: &'static str, at: usize) -> Option<T> {
        self.raise_at(Cause::Custom(reason), at)
    }

    /// What an expression of the whole type came to, unless it has no value.
    #[inline(always)]
    pub fn evaluated<T>(&mut self, value: Option<T>, at: usize) -> Option<T> {
        if value.is_some() { value } else { self.raise_at(Cause::Overflow, at) }
    }

    /// Keeps the cause of an index that was written apart, and blames this offset.
    #[inline(always)]
    pub(crate) fn moved_to<T>(&mut self, at: usize) -> Option<T> {
        self.raise_at(self.cause, at)
    }

    /// Puts a step before the route, which must have room for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn within<T>(&mut self, step: u32, width: u32) -> Option<T> {
        cold_path();
        self.route = self.route << width | u64::from(step);
        None
    }

    /// Makes room for a step of this width, and for an element's after it. The route so far starts at
    /// `names`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn make_room(&mut self, width: u32, names: &'static Names) {
        if self.route >> (Names::ROUTE_BITS - width) != 0 {
            self.start_afresh(names);
        }
    }

    /// Sets the route aside, which starts at `names`. Steps that were set aside before lie further in, and
    /// stay.
    #[inline]
    pub(super) fn start_afresh(&mut self, names: &'static Names) {
        match &mut self.inner {
            Some((_, route @ 1..)) => *route |= Self::CUT,
            inner => *inner = Some((names.resolved(), self.route)),
        }
        self.route = 0;
    }

    /// Notes that the fault lies in an element of a sequence.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn in_element<T>(&mut self, index: usize) -> Option<T> {
        if let [first, second, third, 0] = self.indices {
            let entry = u32::try_from(index).unwrap_or(u32::MAX).saturating_add(1);
            self.indices = [entry, first, second, third];
        }
        self.within(1, 1)
    }

    /// What went wrong.
    #[cfg(feature = "bit_stream")]
    #[inline(always)]
    pub(crate) const fn cause(&self) -> Cause {
        self.cause
    }

    /// Whether more input might help.
    #[cfg(feature = "stream")]
    pub(crate) const fn is_short(&self) -> bool {
        matches!(self.cause, Cause::Short(_))
    }

    /// Notes that at least `more` bytes must follow whatever was cut short.
    #[inline(always)]
    pub(crate) fn expect(&mut self, more: usize) {
        if let Cause::Short(needed) = &mut self.cause {
            *needed = needed.saturating_add(more);
        }
    }

    /// Notes that the fault lies in a region, which more input cannot extend.
    #[inline(always)]
    pub(crate) fn close(&mut self) {
        if let Cause::Short(needed) = self.cause {
            self.cause = Cause::Overrun(needed);
        }
    }

    /// How far into `input` it lies.
    #[inline(always)]
    pub(crate) fn offset_in(&self, input: &[u8]) -> usize {
        self.at.wrapping_sub(input.as_ptr().addr())
    }
}
