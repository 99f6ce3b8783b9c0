//! Ways to pack that refuse what `validate` refuses.
//!
//! `validate` runs when bytes are unpacked, and not when a value is packed. So `pack`, `update`, a
//! setter and `push` store a value that it refuses like any other, and then:
//!
//! - Reading that packed form gives the value back, and never panics.
//! - Its bytes do not load again: `unpack` and `from_bytes` fail with [`ErrorKind::Refused`].
//! - There is one exception to both. Inside an enum of patterns with a catch-all, the word of a
//!   refused value belongs to the catch-all, so it reads and loads as that variant. That enum's own
//!   setters return `false` for such a value, and change nothing.
//!
//! The methods here, and `try_push`, `try_set` and `try_update` of a `PackedVec`, fail and change
//! nothing unless the bytes would load as the same value.
//!
//! [`ErrorKind::Refused`]: crate::ErrorKind::Refused

use super::packed::held::{Held, StoreMut, Wrapper};
use super::{Error, Pack, Packed, Rep, scratch};
use crate::flags::Flags;

/// Fails for a value that a `validate` or a `Codec` in it refuses.
#[inline]
pub(crate) fn admit<T: Rep>(value: &T) -> Result<(), Error> {
    #[cold]
    fn refusal<T: Rep>(value: &T) -> Error {
        // Only the bytes show which field is at fault.
        if const { T::__FLAGS.has(Flags::STAGED_CODEC) } {
            Error::refused::<T>()
        } else {
            scratch::packed(value, Error::explain::<T>)
        }
    }
    if value.__admits() { Ok(()) } else { Err(refusal(value)) }
}

/// Packing that refuses what unpacking would. Every [`Rep`] has it.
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
        admit(self).map(|()| self.pack())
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

/// A change in place that refuses what unpacking would. [`Packed`] and [`ViewMut`](crate::ViewMut) have it.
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
        try_update(core::ops::DerefMut::deref_mut(self).__held_mut(), change)
    }
}

#[inline]
pub(crate) fn try_update<T: Rep, S: StoreMut, Holder, R>(
    held: &mut Held<T, S, Holder>,
    change: impl FnOnce(&mut T) -> R,
) -> Result<R, Error> {
    let mut value = held.value();
    let result = change(&mut value);
    admit(&value)?;
    held.replace(&value);
    Ok(result)
}
