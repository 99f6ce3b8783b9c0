//! One value in someone else's buffer.

use super::held::Held;
use super::holder::{Lent, Wrapper};
use crate::runtime::value::{Error, Rep, entry};
use core::{fmt, ops};

/// Validated bytes of a `T`, borrowed. It has the getters of [`Packed`](crate::Packed), and they
/// read the buffer in place. [`ViewMut`](crate::ViewMut) has the setters too.
///
/// ```
/// use rig_rep::{View, prelude::*};
///
/// #[derive(Rep, Debug, PartialEq)]
/// struct Point { x: u8, y: u8 }
///
/// let view = View::<Point>::new(&[1, 2])?;
/// assert_eq!(view.y(), 2);
/// assert_eq!(view.unpack(), Point { x: 1, y: 2 });
/// # Ok::<(), rig_rep::Error>(())
/// ```
pub struct View<'a, T: Rep>(T::__Fields<Held<T, &'a [u8], Lent>>);

impl<'a, T: Rep> View<'a, T> {
    /// Validates exactly [`T::BYTES`](Rep::BYTES) bytes.
    ///
    /// # Errors
    ///
    /// As for [`Rep::unpack`].
    #[inline]
    pub fn new(bytes: &'a [u8]) -> Result<Self, Error> {
        entry::validate_bytes::<T>(bytes)?;
        Ok(Self(Wrapper::__wrap(Held::__assume(bytes))))
    }

    /// Validates the start of `bytes`, and gives the rest back.
    ///
    /// ```
    /// use rig_rep::{View, prelude::*};
    ///
    /// #[derive(Rep)]
    /// struct Header { channel: u8, len: u8 }
    ///
    /// let (header, payload) = View::<Header>::from_prefix(b"\x07\x02hi")?;
    /// assert_eq!(header.channel(), 7);
    /// assert_eq!(payload, b"hi");
    /// # Ok::<(), rig_rep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Rep::unpack_prefix`].
    #[inline]
    pub fn from_prefix(bytes: &'a [u8]) -> Result<(Self, &'a [u8]), Error> {
        let (prefix, rest) = bytes.split_at(T::BYTES.min(bytes.len()));
        Ok((Self::new(prefix)?, rest))
    }

    /// The bytes.
    #[inline]
    pub fn as_bytes(&self) -> &'a [u8] {
        self.0.__held().store
    }

    /// The value.
    #[inline]
    pub fn unpack(&self) -> T {
        self.0.__held().value()
    }

    /// The getters alone, for a field that is named like one of these methods.
    #[inline]
    pub fn fields(&self) -> &<Self as ops::Deref>::Target {
        &self.0
    }
}

impl<'a, T: Rep> ops::Deref for View<'a, T> {
    type Target = T::__Fields<Held<T, &'a [u8], Lent>>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Rep> Clone for View<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Rep> Copy for View<'_, T> {}

impl<T: Rep + fmt::Debug> fmt::Debug for View<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.unpack().fmt(f)
    }
}
