//! Ways to pack that give an error where the others panic.
//!
//! Nothing stores a value that a `validate` refuses, since its bytes would not load again. What returns a `Result`
//! fails with [`ErrorKind::Refused`]. The rest, such as `pack`, `update`, a setter and `push`, panic and leave the old
//! value. The methods here, and `try_push`, `try_set` and `try_update` of a `PackedVec`, take their place.
//!
//! They also refuse a value that a [`Codec`](crate::Codec) encodes but would not decode.
//!
//! [`ErrorKind::Refused`]: crate::ErrorKind::Refused

use super::packed::held::Held;
use super::packed::holder::Wrapper;
use super::packed::store::StoreMut;
use super::{Error, Pack, Packed, Rep, entry, scratch};
use crate::shared::flags::Flags;

/// Fails for a value that a `validate` or a `Codec` in it refuses.
#[inline]
pub(crate) fn admit<T: Rep>(value: &T) -> Result<(), Error> {
    #[cold]
    fn refusal<T: Rep>(value: &T) -> Error {
        // Only the bytes show which field is at fault.
        if const { T::__FLAGS.has(Flags::TARGET_CODEC) } {
            Error::__refused::<T>()
        } else {
            scratch::packed(value, Error::explain::<T>)
        }
    }
    if value.__admits() { Ok(()) } else { Err(refusal(value)) }
}

/// Panics for a value that a `validate` refuses. A type without one is not checked at all.
#[inline(always)]
pub(crate) fn require_valid<T: Rep>(value: &T) {
    #[cold]
    fn refuse(error: Error) -> ! {
        panic!("a value that would not load again was not packed: {error}")
    }
    if const { T::__FLAGS.has(Flags::VALIDATES) } {
        admit(value).unwrap_or_else(|error| refuse(error));
    }
}

/// The same for generated code, which has asked itself.
#[doc(hidden)]
#[cold]
#[track_caller]
pub const fn refuse_to_pack() -> ! {
    panic!("a value that would not load again was not packed: a `validate` refuses it")
}

/// Whether `validate` also accepts the value as it is unpacked, with defaults in the fields that have `skip`.
#[doc(hidden)]
#[inline(always)]
pub fn is_valid_unpacked<T: Rep>(value: &T) -> bool {
    if const { T::__FLAGS.has(Flags::SKIPS) && !T::__FLAGS.has(Flags::TARGET_CODEC) } {
        scratch::packed(value, |bytes| entry::validate_bytes::<T>(bytes).is_ok())
    } else {
        true
    }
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
        const { require_no_flags::<T>() };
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
    held.replace_valid(&value);
    Ok(result)
}

/// Fails constant evaluation if `T` has flags that writing clears, for what would store them as they were read.
#[track_caller]
pub(crate) const fn require_no_flags<T: Rep>() {
    assert!(
        !T::__FLAGS.has(Flags::CLEARS),
        "this would write the register's pending flags back, and so clear them\nhelp: a driver changes `rig_rep::register::Writeback::new(packed)`, and an emulator changes the plain struct"
    );
}
