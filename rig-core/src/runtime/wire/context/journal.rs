//! What a hand-written type has read, while it is explained.
//!
//! An `Input` has no mode, and cannot borrow anything but the bytes, so the entries wait in the thread.

use crate::runtime::wire::error::Names;
use crate::shared::framing::Whole;
use std::cell::RefCell;
use std::vec::Vec;

/// One value or string of bytes that an `Input` gave.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// The addresses of its first byte and of the one after its last.
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// That of its type. It is empty for plain bytes.
    pub(crate) name: &'static str,
    pub(crate) number: Option<Whole>,
}

std::thread_local! {
    static ENTRIES: RefCell<Vec<Entry>> = const { RefCell::new(Vec::new()) };
}

/// Adds what was read from the start of `bytes` up to the address `end`. The entries that reach past its
/// start were a look ahead, or are the region that it lies in.
#[cold]
#[inline(never)]
pub(crate) fn note(bytes: &[u8], end: usize, names: &Names, number: Option<Whole>) {
    let entry = Entry { start: bytes.as_ptr().addr(), end, name: names.name, number };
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
