//! Notes on a fixed number of sequences, for a reader that cannot allocate.

use crate::runtime::wire::context::{Key, Notes, Reach};
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicUsize};

/// The words in a key's `ending`.
const ENDING_WORDS: usize = (u64::BITS / usize::BITS) as usize;
const KEY_WORDS: usize = 3 + ENDING_WORDS;

/// When it is full, it gives up the shortest sequence, which is the quickest to read again.
pub(crate) struct Table<const N: usize>([Note; N]);

/// Atomics keep an `Input` `Send` and `Sync`. They are only loaded and stored, which even a Cortex-M0 can do.
struct Note {
    key: [AtomicUsize; KEY_WORDS],
    /// It is zero if the note is free.
    bytes: AtomicUsize,
    count: AtomicUsize,
    /// Whether it was used since the last sweep.
    is_fresh: AtomicBool,
}

fn words(key: &Key) -> [usize; KEY_WORDS] {
    let (types_at, types_len) = key.types;
    core::array::from_fn(|index| match index {
        0 => key.offset,
        1 => types_at,
        2 => types_len << 1 | usize::from(key.is_big),
        _ => (key.ending >> ((index - 3) as u32 * usize::BITS)) as usize,
    })
}

fn find<'a>(notes: &'a [Note], key: &[usize; KEY_WORDS]) -> Option<&'a Note> {
    let has_key = |note: &Note| note.key.iter().zip(key).all(|(kept, word)| kept.load(Relaxed) == *word);
    notes.iter().find(|note| note.bytes.load(Relaxed) > 0 && has_key(note))
}

impl<const N: usize> Table<N> {
    pub(crate) const fn new() -> Self {
        Self([const { Note::free() }; N])
    }
}

impl Note {
    const fn free() -> Self {
        Self {
            key: [const { AtomicUsize::new(0) }; KEY_WORDS],
            bytes: AtomicUsize::new(0),
            count: AtomicUsize::new(0),
            is_fresh: AtomicBool::new(false),
        }
    }
}

impl<const N: usize> Notes for Table<N> {
    fn get(&self, key: &Key) -> Option<Reach> {
        let note = find(&self.0, &words(key))?;
        note.is_fresh.store(true, Relaxed);
        Some(Reach { bytes: note.bytes.load(Relaxed), count: note.count.load(Relaxed) })
    }

    fn set(&self, key: Key, reach: Reach) {
        let key = words(&key);
        let shortest = || {
            let note = self.0.iter().min_by_key(|note| note.bytes.load(Relaxed));
            note.filter(|note| note.bytes.load(Relaxed) < reach.bytes)
        };
        let Some(note) = find(&self.0, &key).or_else(shortest) else { return };

        for (kept, word) in note.key.iter().zip(key) {
            kept.store(word, Relaxed);
        }
        note.bytes.store(reach.bytes, Relaxed);
        note.count.store(reach.count, Relaxed);
        note.is_fresh.store(true, Relaxed);
    }

    fn sweep(&mut self) {
        for note in &mut self.0 {
            if !core::mem::take(note.is_fresh.get_mut()) {
                *note.bytes.get_mut() = 0;
            }
        }
    }

    fn clear(&mut self) {
        for note in &mut self.0 {
            *note.bytes.get_mut() = 0;
        }
    }
}
