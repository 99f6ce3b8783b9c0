//! What a stream remembers of a value that has not all arrived.

#[cfg(feature = "std")]
pub(crate) use remembered::{Key, Progress, Reach};

/// Without `std` there are no streams.
#[cfg(not(feature = "std"))]
#[derive(Debug)]
pub(crate) enum Progress {}

#[cfg(feature = "std")]
mod remembered {
    use std::collections::BTreeMap;
    use std::sync::{Mutex, MutexGuard, PoisonError};

    /// How far each sequence in the value is known to be in order. The lock keeps an `Input` `Send` and
    /// `Sync`.
    #[derive(Debug)]
    pub(crate) struct Progress(Mutex<BTreeMap<Key, Reach>>);

    /// Tells a sequence from any other that could be read from the same bytes.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub(crate) struct Key {
        pub(crate) offset: usize,
        /// Its count, or a hash of its terminator.
        pub(crate) ending: u64,
        pub(crate) is_big: bool,
        /// The names of the types of its elements and of its end.
        pub(crate) types: &'static str,
    }

    /// The first elements of a sequence.
    #[derive(Clone, Copy, Debug, Default)]
    pub(crate) struct Reach {
        pub(crate) bytes: usize,
        pub(crate) count: usize,
    }

    impl Progress {
        /// So few bytes are quicker to read again than to remember.
        pub(crate) const LEAST: usize = 64;

        pub(crate) const fn new() -> Self {
            Self(Mutex::new(BTreeMap::new()))
        }

        fn reaches(&self) -> MutexGuard<'_, BTreeMap<Key, Reach>> {
            self.0.lock().unwrap_or_else(PoisonError::into_inner)
        }

        pub(crate) fn recall(&self, key: &Key) -> Reach {
            self.reaches().get(key).copied().unwrap_or_default()
        }

        pub(crate) fn remember(&self, key: Key, reach: Reach) {
            if reach.bytes >= Self::LEAST {
                self.reaches().insert(key, reach);
            }
        }
    }
}
