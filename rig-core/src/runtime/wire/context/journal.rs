//! What a hand-written type has read, while it is explained.
//!
//! An `Input` has no mode, and cannot borrow anything but the bytes, so the entries wait in the thread. Each
//! read has to ask whether it is wanted here, which is why this is a feature.

use super::Point;
use crate::runtime::wire::error::Names;
use crate::shared::framing::Whole;
use std::cell::RefCell;
use std::vec::Vec;

/// One value or string of bytes that an `Input` gave.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// The addresses of its first bit and of the one after its last.
    pub(crate) start: u128,
    pub(crate) end: u128,
    /// That of its type.
    pub(crate) name: &'static str,
    pub(crate) number: Option<Whole>,
}

std::thread_local! {
    static ENTRIES: RefCell<Vec<Entry>> = const { RefCell::new(Vec::new()) };
}

/// Adds what was read between two places. The entries that reach past its start were a look ahead, or are the
/// region that it lies in.
#[cold]
#[inline(never)]
pub(crate) fn note(start: Point<'_>, end: Point<'_>, names: &Names, number: Option<Whole>) {
    let name = match (names.name, start.is_big) {
        ("", None) => "bytes",
        ("", Some(_)) => "bits",
        (name, _) => name,
    };
    let entry = Entry { start: start.address(), end: end.address(), name, number };

    // A thread that is ending keeps no journal.
    let _ = ENTRIES.try_with(|entries| {
        let mut entries = entries.borrow_mut();
        while entries.last().is_some_and(|last| last.end > entry.start) {
            entries.pop();
        }
        entries.push(entry);
    });
}

/// Takes all the entries, which are in the order of their bytes.
#[inline]
pub(crate) fn take() -> Vec<Entry> {
    ENTRIES.try_with(RefCell::take).unwrap_or_default()
}
