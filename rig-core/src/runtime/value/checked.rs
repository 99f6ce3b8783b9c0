//! Ways to pack that give an error where the others panic.
//!
//! Nothing stores a value that a `validate` refuses, since its bytes would not load again. What returns a
//! `Result` fails with [`ErrorKind::Refused`]. The rest, such as `pack`, `update`, a setter and `push`, panic
//! and leave the old value. The methods here, [`Niched::try_new`], and `try_push`, `try_set` and `try_update`
//! of a `PackedVec`, take their place.
//!
//! They also refuse a value that a [`Codec`](crate::Codec) encodes but would not decode.
//!
//! [`ErrorKind::Refused`]: crate::ErrorKind::Refused

use super::admission::{admit, require_no_flags};
use super::packed::held::Held;
use super::packed::holder::Wrapper;
use super::packed::store_mut::StoreMut;
use super::{Error, Nichable, Niched, Pack, Packed, Rep, ViewMut};

/// Packing that refuses what unpacking would. Every [`Rep`] has it.
///
/// ```
/// use rig_rep::{ErrorKind, checked::TryPack, prelude::*};
///
/// #[derive(Rep, Debug, PartialEq)]
/// #[rep(validate = Self::is_even)]
/// struct Even(u8);
///
/// impl Even {
///     fn is_even(&self) -> bool { self.0 % 2 == 0 }
/// }
///
/// assert_eq!(Even(4).try_pack()?.as_bytes(), [4]);
/// assert_eq!(Even(5).try_pack().unwrap_err().kind(), ErrorKind::Refused);
/// # Ok::<(), rig_rep::Error>(())
/// ```
pub trait TryPack: Rep {
    /// [`Pack::pack`], unless the value is refused.
    ///
    /// # Errors
    ///
    /// If a `validate` or a [`Codec`](crate::Codec) refuses the value or a part of it.
    #[inline]
    fn try_pack(&self) -> Result<Packed<Self>, Error>
    where
        Self: Pack,
    {
        admit(self).map(|()| Packed::of_valid(self))
    }

    /// [`Rep::pack_into`], unless the value is refused.
    ///
    /// # Errors
    ///
    /// If the value is refused or `buffer` is too short. It is then left untouched.
    #[inline]
    fn try_pack_into(&self, buffer: &mut [u8]) -> Result<(), Error> {
        admit(self).and_then(|()| self.pack_into(buffer))
    }
}

impl<T: Rep> TryPack for T {}

/// A change in place that refuses what unpacking would. [`Packed`], [`Niched`] and [`ViewMut`] have it.
///
/// ```
/// use rig_rep::{checked::TryUpdate, prelude::*};
///
/// #[derive(Rep, Debug, PartialEq)]
/// #[rep(validate = Self::is_even)]
/// struct Even(u8);
///
/// impl Even {
///     fn is_even(&self) -> bool { self.0 % 2 == 0 }
/// }
///
/// let mut packed = Even(4).pack();
/// assert!(packed.try_update(|even| even.0 += 2).is_ok());
/// assert!(packed.try_update(|even| even.0 += 1).is_err());
/// assert_eq!(packed.unpack(), Even(6));
/// ```
pub trait TryUpdate<T> {
    /// [`Packed::update`], unless the changed value is refused.
    ///
    /// # Errors
    ///
    /// As for [`TryPack::try_pack`]. The old value then stays.
    fn try_update<R>(&mut self, change: impl FnOnce(&mut T) -> R) -> Result<R, Error>;
}

impl<T: Pack> TryUpdate<T> for Packed<T> {
    #[inline]
    fn try_update<R>(&mut self, change: impl FnOnce(&mut T) -> R) -> Result<R, Error> {
        const { require_no_flags::<T>() };
        try_update(core::ops::DerefMut::deref_mut(self).__held_mut(), change)
    }
}

impl<T: Nichable> TryUpdate<T> for Niched<T> {
    #[inline]
    fn try_update<R>(&mut self, change: impl FnOnce(&mut T) -> R) -> Result<R, Error> {
        const { require_no_flags::<T>() };
        try_update(core::ops::DerefMut::deref_mut(self).__held_mut(), change)
    }
}

impl<T: Rep> TryUpdate<T> for ViewMut<'_, T> {
    #[inline]
    fn try_update<R>(&mut self, change: impl FnOnce(&mut T) -> R) -> Result<R, Error> {
        const { require_no_flags::<T>() };
        try_update(self.0.__held_mut(), change)
    }
}

#[inline]
fn try_update<T: Rep, S: StoreMut, Holder, R>(
    held: &mut Held<T, S, Holder>,
    change: impl FnOnce(&mut T) -> R,
) -> Result<R, Error> {
    let mut value = held.value();
    let result = change(&mut value);
    admit(&value)?;
    held.replace_valid(&value);
    Ok(result)
}
