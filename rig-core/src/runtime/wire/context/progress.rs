//! What a stream remembers of a value that has not all arrived.

#[cfg(feature = "stream")]
pub(crate) use remembered::{Key, Notes, Progress, Reach};

/// Without a reader of streams, there is never any.
#[cfg(not(feature = "stream"))]
#[derive(Debug)]
pub(crate) struct Progress<'a>(core::convert::Infallible, core::marker::PhantomData<&'a ()>);

#[cfg(feature = "stream")]
mod remembered {
    use core::fmt;
    use core::panic::RefUnwindSafe;

    /// How far each sequence in the value is known to be in order.
    pub(crate) struct Progress<'a> {
        pub(crate) notes: &'a dyn Notes,
        /// All that has arrived.
        pub(crate) bytes: &'a [u8],
    }

    /// Where a reader keeps its progress. An `Input` refers to it, and gets its auto traits from the bounds.
    pub(crate) trait Notes: Sync + RefUnwindSafe {
        fn get(&self, key: &Key) -> Option<Reach>;

        /// A note that is not kept costs only time.
        fn set(&self, key: Key, reach: Reach);

        /// May drop the notes that were not used since the last call, since no skim passes there again.
        fn sweep(&mut self) {}

        fn clear(&mut self);
    }

    /// Tells a sequence from any other that could be read from the same bytes.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub(crate) struct Key {
        pub(crate) offset: usize,
        /// Its count, or a hash of its terminator.
        pub(crate) ending: u64,
        pub(crate) is_big: bool,
        /// Where the names of the types of its elements and of its end lie in memory. Other names lie
        /// elsewhere.
        pub(crate) types: (usize, usize),
    }

    impl Key {
        /// What stands for `T` in [`types`](Self::types).
        pub(crate) fn types_of<T>() -> (usize, usize) {
            let name = core::any::type_name::<T>();
            (name.as_ptr().addr(), name.len())
        }
    }

    /// The first elements of a sequence.
    #[derive(Clone, Copy, Debug, Default)]
    pub(crate) struct Reach {
        pub(crate) bytes: usize,
        pub(crate) count: usize,
    }

    impl Progress<'_> {
        /// So few bytes are quicker to read again than to remember.
        pub(crate) const LEAST: usize = 64;

        pub(crate) fn recall(&self, key: &Key) -> Reach {
            self.notes.get(key).unwrap_or_default()
        }

        pub(crate) fn remember(&self, key: Key, reach: Reach) {
            if reach.bytes >= Self::LEAST {
                self.notes.set(key, reach);
            }
        }
    }

    impl fmt::Debug for Progress<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("Progress")
        }
    }
}
