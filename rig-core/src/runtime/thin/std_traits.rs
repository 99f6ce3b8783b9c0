//! The standard traits that need only a `Thin`'s methods. Each calls the plain value's.

use super::thinnable::Thinnable;
use super::value::Thin;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

impl<T: Thinnable> From<T> for Thin<T> {
    #[inline(always)]
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Thinnable + Default> Default for Thin<T> {
    #[inline]
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Thinnable + fmt::Debug> fmt::Debug for Thin<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(&self.peek(), f)
    }
}

impl<T: Thinnable + fmt::Display> fmt::Display for Thin<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(&self.peek(), f)
    }
}

impl<T: Thinnable + PartialEq> PartialEq for Thin<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        T::eq(&self.peek(), &other.peek())
    }
}

impl<T: Thinnable + Eq> Eq for Thin<T> {}

impl<T: Thinnable + PartialOrd> PartialOrd for Thin<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        T::partial_cmp(&self.peek(), &other.peek())
    }
}

impl<T: Thinnable + Ord> Ord for Thin<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        T::cmp(&self.peek(), &other.peek())
    }
}

impl<T: Thinnable + Hash> Hash for Thin<T> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        T::hash(&self.peek(), state);
    }
}
