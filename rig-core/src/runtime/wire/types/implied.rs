//! `Implied`, a field that is on the wire and that the value drops.

use crate::runtime::wire::number::Index;
use core::marker::PhantomData;
use core::{cmp, fmt, hash};

/// A length, count, flag, tag or checksum that is on the wire as a `T`, but not in memory.
///
/// Writing works it out from the data that it describes, so the two cannot disagree. It takes no memory,
/// except that an `Implied<AnyWidth<V>>` keeps the width that it was read in. All values are equal.
///
/// ```
/// use rig_rep::wire::{Implied, Wire, WireError};
///
/// /// An option in TCP, whose length counts its two bytes of header.
/// #[derive(Wire)]
/// struct TcpOption<'a> {
///     kind: u8,
///     len: Implied<u8>,
///     #[rep(bytes = len - 2)]
///     data: &'a [u8],
/// }
///
/// let window_scale = TcpOption { kind: 3, len: Implied::new(), data: &[7] };
/// assert_eq!(window_scale.to_wire()?, [3, 3, 7]);
/// # Ok::<(), WireError>(())
/// ```
pub struct Implied<T: Index>(T::Kept, PhantomData<fn() -> T>);

impl<T: Index> Implied<T> {
    /// The value to build a struct with.
    pub const fn new() -> Self {
        Self(T::NOTHING, PhantomData)
    }

    /// What is kept of an index that was read.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __of(stored: &T) -> Self {
        Self(stored.kept(), PhantomData)
    }

    pub(crate) const fn keeping(kept: T::Kept) -> Self {
        Self(kept, PhantomData)
    }

    pub(crate) const fn kept(self) -> T::Kept {
        self.0
    }
}

impl<T: Index> Default for Implied<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Index> Clone for Implied<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Index> Copy for Implied<T> {}

impl<T: Index> PartialEq for Implied<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T: Index> Eq for Implied<T> {}

impl<T: Index> PartialOrd for Implied<T> {
    fn partial_cmp(&self, other: &Self) -> Option<cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Index> Ord for Implied<T> {
    fn cmp(&self, _: &Self) -> cmp::Ordering {
        cmp::Ordering::Equal
    }
}

impl<T: Index> hash::Hash for Implied<T> {
    fn hash<H: hash::Hasher>(&self, _: &mut H) {}
}

impl<T: Index> fmt::Debug for Implied<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Implied")
    }
}
