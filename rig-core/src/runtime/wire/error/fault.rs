//! What a failing check says of itself.
//!
//! As with a `Rep`, it is arithmetic on constants in cold code, of which nothing is left where the error is
//! dropped.

use super::Names;
use crate::Error;
use crate::runtime::bits::cold_path;

/// What went wrong, and where.
#[derive(Clone, Copy, Debug)]
pub struct Fault {
    pub(super) cause: Cause,
    /// In reading, the address of the byte at fault, so that no reader need count. In writing, its offset.
    pub(super) at: usize,
    /// The steps to the field, the outermost lowest.
    pub(super) route: u64,
    /// The route from a hand-written type on.
    pub(super) beyond: Option<(&'static Names, u64)>,
    /// Those of the outermost sequences on the way.
    pub(super) indices: [u32; 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Bits(Error),
    /// The input ends so many bytes too soon, at least.
    Short(usize),
    /// The same for a region, which more input cannot extend.
    Overrun(usize),
    LeftOver(usize),
    /// A length or a count is negative.
    Negative(Measure, u64),
    Overflow,
    /// An index says something of a field that is absent.
    Absent(Measure, u64),
    Tag(u64),
    NoStart,
    Alignment,
    Utf8,
    /// What was found, and what the bytes come to.
    Checksum(Option<(u64, u64)>),
    PaddedVarint,
    LargeVarint,
    LimitedVarint,
    Refused,
    Custom(&'static str),

    /// The buffer is so many bytes too short.
    Full(usize),
    Unfit(Measure, u64, &'static &'static str),
    Contradicts(Measure, u64, Option<i64>),
    Terminator,
    EmptySome,
}

/// What an index says of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Presence,
    Tag,
    Count,
    Bytes,
}

impl Fault {
    #[inline(always)]
    pub const fn none() -> Self {
        Self { cause: Cause::Overflow, at: 0, route: 0, beyond: None, indices: [0; 4] }
    }

    /// Blames the first of these bytes of the input.
    #[inline(always)]
    pub(crate) fn raise<T>(&mut self, cause: Cause, bytes: &[u8]) -> Option<T> {
        self.raise_at(cause, bytes.as_ptr().addr())
    }

    #[inline(always)]
    pub(crate) fn raise_at<T>(&mut self, cause: Cause, at: usize) -> Option<T> {
        cold_path();
        (self.cause, self.at, self.route, self.beyond) = (cause, at, 0, None);
        None
    }

    /// Splits off the first `len` bytes.
    #[inline(always)]
    pub(crate) fn take<'a>(&mut self, input: &mut &'a [u8], len: usize) -> Option<&'a [u8]> {
        let Some((own, rest)) = input.split_at_checked(len) else {
            return self.raise(Cause::Short(len - input.len()), input);
        };
        *input = rest;
        Some(own)
    }

    /// Puts a step before the route. One too long to keep is cut short there.
    #[inline(always)]
    pub(crate) fn within<T>(&mut self, step: u32, width: u32) -> Option<T> {
        cold_path();
        self.route = if self.route >> (64 - width) != 0 { 0 } else { self.route << width } | u64::from(step);
        None
    }

    /// Notes that the fault lies in an element of a sequence.
    #[inline(always)]
    pub(crate) fn in_element<T>(&mut self, index: usize) -> Option<T> {
        let [a, b, c, _] = self.indices;
        self.indices = [u32::try_from(index).unwrap_or(u32::MAX), a, b, c];
        self.within(1, 1)
    }

    /// Notes that at least `more` bytes must follow whatever was cut short.
    #[inline(always)]
    pub(crate) fn expect(&mut self, more: usize) {
        if let Cause::Short(needed) = &mut self.cause {
            *needed = needed.saturating_add(more);
        }
    }

    /// What came of reading `region`, which had to be used up.
    #[inline(always)]
    pub(crate) fn close<T>(&mut self, value: Option<T>, region: &[u8]) -> Option<T> {
        match (value, self.cause) {
            (Some(value), _) if region.is_empty() => Some(value),
            (Some(_), _) => self.raise(Cause::LeftOver(region.len()), region),
            (None, cause) => {
                if let Cause::Short(needed) = cause {
                    self.cause = Cause::Overrun(needed);
                }
                None
            }
        }
    }

    /// How far into `input` it lies.
    #[inline(always)]
    pub(crate) fn offset_in(&self, input: &[u8]) -> usize {
        self.at.wrapping_sub(input.as_ptr().addr())
    }
}
