//! Finding the variant of an enum that has no tag.

use crate::runtime::bits::cold_path;
use crate::runtime::wire::context::{Cursor, Mode, Silent};
use crate::runtime::wire::error::{Cause, Fault};
use crate::runtime::wire::traits::{Start, Wire};

/// Reads a variant of an untagged enum that is one `Rep`. It gives nothing if the input is not of that
/// variant.
#[inline(always)]
pub fn attempt<'a, M: Mode, T>(
    cursor: &mut Cursor<'a, M>,
    read: impl FnOnce(&mut Cursor<'a, Silent>) -> Option<T>,
) -> Option<T> {
    let ahead = &mut cursor.fork();
    let value = read(ahead)?;
    cursor.window = ahead.window;
    Some(value)
}

/// Says why no variant of an untagged enum was read.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unmatched<'a, W: Wire<'a>, const BIG: bool, M: Mode>(cursor: &mut Cursor<'a, M>) -> Option<W> {
    unmatched_by(
        cursor,
        #[inline(always)]
        |cursor| W::__begins::<BIG, M>(cursor),
    )
}

/// The same, where `begins` asks the variants in the byte order that the enum has chosen.
#[inline(always)]
pub fn unmatched_by<'a, W, M: Mode>(
    cursor: &mut Cursor<'a, M>,
    begins: impl FnOnce(&mut Cursor<'a, M>) -> Start,
) -> Option<W> {
    cold_path();
    if const { !M::EXPLAINS } {
        return None;
    }
    match begins(cursor) {
        Start::Short(needed) => cursor.fail(Cause::Short(needed)),
        Start::Yes => cursor.fail(Cause::REFUSED),
        Start::No => None,
    }
}

/// Whether the bytes at a cursor begin any of the arms that have been asked.
#[derive(Debug)]
pub struct Rivals<'c, 'a, M> {
    cursor: &'c mut Cursor<'a, M>,
    start: Start,
    /// How far the best of them got. It is blamed, unless another got as far.
    furthest: usize,
}

impl<'c, 'a, M: Mode> Rivals<'c, 'a, M> {
    #[inline(always)]
    pub fn new(cursor: &'c mut Cursor<'a, M>) -> Self {
        if M::EXPLAINS {
            cursor.fail::<()>(Cause::NO_START);
        }
        Self { cursor, start: Start::No, furthest: 0 }
    }

    /// Asks one more arm, unless an earlier one begins the bytes.
    #[inline(always)]
    pub fn or(mut self, begins: impl FnOnce(&mut Cursor<'a, M>) -> Start) -> Self {
        if self.start == Start::Yes {
            return self;
        }

        let rival = &mut self.cursor.fork();
        match (begins(rival), self.start) {
            (Start::No, _) if M::EXPLAINS => self.consider(&rival.fault),
            (Start::No, _) => {}
            (Start::Short(needed), Start::Short(least)) => self.start = Start::Short(needed.min(least)),
            (start, _) => self.start = start,
        }
        self
    }

    /// Takes over the fault of an arm that does not begin them, if that got furthest.
    #[inline(always)]
    fn consider(&mut self, fault: &Fault) {
        let reached = fault.offset_in(self.cursor.rest());
        if reached == self.furthest {
            self.cursor.fault.raise_at::<()>(Cause::NO_START, self.cursor.here() + reached);
        } else if reached > self.furthest {
            self.furthest = reached;
            self.cursor.fault = *fault;
        }
    }

    /// The answer for all the arms.
    #[inline(always)]
    pub const fn start(self) -> Start {
        self.start
    }
}
