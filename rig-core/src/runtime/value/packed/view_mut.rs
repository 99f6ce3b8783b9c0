//! One value in someone else's buffer, to be changed there.

use super::held::Held;
use super::holder::{Lent, Wrapper};
use crate::runtime::value::admission::require_no_flags;
use crate::runtime::value::{Error, Rep, entry};
use core::{fmt, ops};

/// Validated bytes of a `T`, borrowed mutably. It has the getters and setters of [`Packed`](crate::Packed),
/// and they work on the buffer in place.
///
/// ```
/// use rig_rep::{ViewMut, prelude::*};
///
/// #[derive(Rep, Debug, PartialEq)]
/// struct Point { x: u8, y: u8 }
///
/// let mut bytes = [1, 2];
/// let mut view = ViewMut::<Point>::new(&mut bytes)?;
/// view.set_x(9);
/// view.update(|point| point.y *= 2);
/// assert_eq!(bytes, [9, 4]);
/// # Ok::<(), rig_rep::Error>(())
/// ```
pub struct ViewMut<'a, T: Rep>(pub(crate) T::__FieldsMut<Held<T, &'a mut [u8], Lent>>);

impl<'a, T: Rep> ViewMut<'a, T> {
    /// Validates exactly [`T::BYTES`](Rep::BYTES) bytes, and leaves them as they are.
    ///
    /// # Errors
    ///
    /// As for [`Rep::unpack`].
    #[inline]
    pub fn new(bytes: &'a mut [u8]) -> Result<Self, Error> {
        entry::validate_bytes::<T>(bytes)?;
        Ok(Self(Wrapper::__wrap(Held::__assume(bytes))))
    }

    /// Validates the start of `bytes`, and gives the rest back.
    ///
    /// ```
    /// use rig_rep::{ViewMut, prelude::*};
    ///
    /// #[derive(Rep)]
    /// struct Header { channel: u8, len: u8 }
    ///
    /// let mut packet = [7, 0, b'h', b'i'];
    /// let (mut header, payload) = ViewMut::<Header>::from_prefix(&mut packet)?;
    /// header.set_len(payload.len() as u8);
    /// assert_eq!(packet, [7, 2, b'h', b'i']);
    /// # Ok::<(), rig_rep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Rep::unpack_prefix`].
    #[inline]
    pub fn from_prefix(bytes: &'a mut [u8]) -> Result<(Self, &'a mut [u8]), Error> {
        let (prefix, rest) = bytes.split_at_mut(T::BYTES.min(bytes.len()));
        Ok((Self::new(prefix)?, rest))
    }

    /// The bytes.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.0.__held().store
    }

    /// The value.
    #[inline]
    pub fn unpack(&self) -> T {
        self.0.__held().value()
    }

    /// Changes the value in place, as [`Packed::update`](crate::Packed::update) does.
    #[inline(always)]
    pub fn update<R>(&mut self, change: impl FnOnce(&mut T) -> R) -> R {
        const { require_no_flags::<T>() };
        self.0.__held_mut().update(change)
    }

    /// The getters alone, for a field that is named like one of these methods.
    #[inline]
    pub fn fields(&self) -> &<Self as ops::Deref>::Target {
        &self.0
    }
}

impl<'a, T: Rep> ops::Deref for ViewMut<'a, T> {
    type Target = T::__FieldsMut<Held<T, &'a mut [u8], Lent>>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Rep> ops::DerefMut for ViewMut<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<T: Rep + fmt::Debug> fmt::Debug for ViewMut<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Self::unpack(self).fmt(f)
    }
}
