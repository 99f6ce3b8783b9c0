//! What must hold before a value is stored.

use super::{Error, Rep, scratch};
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

/// A value that has been unpacked, unless a `validate` refuses it once its ignored padding is cleared. That
/// of a target type sees the padding.
#[inline(always)]
pub(crate) fn without_padding<T: Rep>(value: &T) -> Result<&T, Error> {
    if const { T::__FLAGS.has(Flags::VALIDATES) } {
        admit(value)?;
    }
    Ok(value)
}

/// Fails constant evaluation if `T` has flags that writing clears, for what would store them as they were
/// read.
#[track_caller]
pub(crate) const fn require_no_flags<T: Rep>() {
    assert!(
        !T::__FLAGS.has(Flags::CLEARS),
        "this would write the register's pending flags back, and so clear them\n\
         help: a driver changes `rig_rep::register::Writeback::new(packed)`, and an emulator changes the \
         plain struct"
    );
}

/// The same for what makes a `U` from a `T`, since the flags of one may become those of the other.
#[track_caller]
pub(crate) const fn require_no_flags_in_both<T: Rep, U: Rep>() {
    if T::__FLAGS.has(Flags::CLEARS) {
        require_no_flags::<U>();
    }
}

/// Whether a packed form that owns its bits packs them again, so that equal values have equal bits.
pub(crate) const fn clears_padding<T: Rep>() -> bool {
    !T::CANONICAL && !T::__FLAGS.has(Flags::KEEPS_PADDING)
}
