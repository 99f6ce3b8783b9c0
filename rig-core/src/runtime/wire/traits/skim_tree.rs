//! Skimming past a part of a recursive value that has all arrived.
//!
//! A tree of `Box`es can be long without any sequence, so each subtree notes its own length. To pass one, the
//! skim still needs some value of its type. It reads the shortest that it has met, which is a leaf.

use super::Wire;
use crate::runtime::wire::context::{Cursor, Key, Mode, Progress, Reach};

/// Where the shortest value of a type lies.
#[derive(Clone, Copy)]
struct Sample {
    offset: usize,
    len: usize,
}

impl Sample {
    /// What it is noted under, in place of an offset.
    const KEY: usize = usize::MAX;

    /// Its note counts down, so that a full table gives it up last.
    fn recall(progress: &Progress<'_>, key: Key) -> Self {
        let reach = progress.recall(&Key { offset: Self::KEY, ..key });
        Self { offset: reach.count, len: usize::MAX - reach.bytes }
    }

    fn remember(self, progress: &Progress<'_>, key: Key) {
        let reach = Reach { bytes: usize::MAX - self.len, count: self.offset };
        progress.remember(Key { offset: Self::KEY, ..key }, reach);
    }
}

/// Moves past a `T`, which `read` reads. Unless an expression names it, the value that this gives may be
/// another.
#[inline(never)]
pub(crate) fn pass_subtree<'a, T: Wire<'a>, M: Mode>(
    cursor: &mut Cursor<'a, M>,
    key: Key,
    read: impl Fn(&mut Cursor<'a, M>) -> Option<T>,
) -> Option<T> {
    let Some(progress) = cursor.window.progress.filter(|_| cursor.is_unnamed()) else { return read(cursor) };
    let available = cursor.rest().len();
    let known = progress.recall(&key).bytes;

    // A sample is shorter than what it stands for, so reading it comes to an end.
    let sample = Sample::recall(progress, key);
    if sample.len < known && known <= available {
        let aside = &mut cursor.fork::<M>();
        aside.go_to(progress.bytes.get(sample.offset..)?.get(..sample.len)?);
        // Under other parameters the bytes may mean something else, which must not be noted.
        if size_of::<T::Args>() > 0 {
            aside.window.progress = None;
        }
        if let Some(value) = read(aside) {
            return cursor.take(known).map(|_| value);
        }
    }

    let value = read(cursor)?;
    let len = available - cursor.rest().len();
    progress.remember(key, Reach { bytes: len, count: 0 });
    if len < Sample::recall(progress, key).len {
        Sample { offset: key.offset, len }.remember(progress, key);
    }
    Some(value)
}
