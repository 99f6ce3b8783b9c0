//! The standard traits of a `Niched`.

use super::flipped::Keeping;
use super::{Fields, Nichable, Niched};
use crate::runtime::value::packed::holder::Wrapper;
use core::{cmp, fmt, hash, ops};

impl<T: Nichable> ops::Deref for Niched<T> {
    type Target = Fields<T>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Nichable> ops::DerefMut for Niched<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<T: Nichable> Clone for Niched<T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Nichable> Copy for Niched<T> {}

impl<T: Nichable> PartialEq for Niched<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.__held().store == other.0.__held().store
    }
}

impl<T: Nichable> Eq for Niched<T> {}

impl<T: Nichable> PartialOrd for Niched<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// By the layout's integer, read as unsigned. That is the order of the values if `T` has `#[rep(ordered)]`.
impl<T: Nichable> Ord for Niched<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> cmp::Ordering {
        // A bit that both have set makes no difference.
        if const { Keeping::<T, T::__Word>::INVERTED == 0 } {
            self.0.__held().store.0.cmp(&other.0.__held().store.0)
        } else {
            Self::integer(self).cmp(&Self::integer(other))
        }
    }
}

impl<T: Nichable> hash::Hash for Niched<T> {
    #[inline]
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.0.__held().store.hash(state);
    }
}

impl<T: Nichable + fmt::Debug> fmt::Debug for Niched<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Self::unpack(self).fmt(f)
    }
}

impl<T: Nichable + Default> Default for Niched<T> {
    #[inline]
    fn default() -> Self {
        let () = Self::HAS_NICHE;
        Self::new(&T::default())
    }
}

impl<T: Nichable> From<T> for Niched<T> {
    #[inline]
    fn from(value: T) -> Self {
        let () = Self::HAS_NICHE;
        Self::new(&value)
    }
}
