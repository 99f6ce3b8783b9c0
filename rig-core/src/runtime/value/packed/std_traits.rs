//! The standard traits of a `Packed`.

use super::Packed;
use super::held::Held;
use super::holder::{InPacked, Wrapper};
use crate::runtime::value::Pack;
use core::{cmp, fmt, hash, ops};

impl<T: Pack> ops::Deref for Packed<T> {
    type Target = T::__Fields<Held<T, T::Bytes, InPacked>>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Pack> ops::DerefMut for Packed<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<T: Pack> Clone for Packed<T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Pack> Copy for Packed<T> {}

impl<T: Pack> PartialEq for Packed<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.__held().store == other.0.__held().store
    }
}

impl<T: Pack> Eq for Packed<T> {}

impl<T: Pack> PartialOrd for Packed<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// By bytes, as a database compares keys. That is the order of the values if `T` has `#[rep(ordered)]`.
/// Otherwise it need not be: a `Packed<u16>` sorts 256 before 1.
impl<T: Pack> Ord for Packed<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> cmp::Ordering {
        /// Comparing slices calls `memcmp`, which takes longer than a short key does.
        #[inline(always)]
        fn padded<const N: usize>(bytes: &[u8]) -> [u8; N] {
            let mut padded = [0; N];
            padded[..bytes.len()].copy_from_slice(bytes);
            padded
        }

        let bytes = self.as_bytes();
        let other = other.as_bytes();
        if const { T::BYTES <= 8 } {
            u64::from_be_bytes(padded(bytes)).cmp(&u64::from_be_bytes(padded(other)))
        } else if const { T::BYTES <= 16 } {
            u128::from_be_bytes(padded(bytes)).cmp(&u128::from_be_bytes(padded(other)))
        } else {
            bytes.cmp(other)
        }
    }
}

impl<T: Pack> hash::Hash for Packed<T> {
    #[inline]
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        state.write(self.as_bytes());
    }
}

impl<T: Pack + fmt::Debug> fmt::Debug for Packed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Self::unpack(self).fmt(f)
    }
}

impl<T: Pack + Default> Default for Packed<T> {
    #[inline]
    fn default() -> Self {
        Self::new(&T::default())
    }
}

impl<T: Pack> From<T> for Packed<T> {
    #[inline]
    fn from(value: T) -> Self {
        Self::new(&value)
    }
}

impl<T: Pack> AsRef<[u8]> for Packed<T> {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}
