//! What generated code needs to keep a value that `validate` refuses from being stored.

use crate::runtime::value::{Rep, entry, scratch};
use crate::shared::flags::Flags;

/// Panics for a value that a `const fn` has found to be refused.
#[cold]
#[track_caller]
pub const fn refuse_to_pack() -> ! {
    panic!("a value that would not load again was not packed: a `validate` refuses it")
}

/// Whether `validate` also accepts the value as it is unpacked, with defaults in the fields that have `skip`.
#[inline(always)]
pub fn is_valid_unpacked<T: Rep>(value: &T) -> bool {
    if const { T::__FLAGS.has(Flags::SKIPS) && !T::__FLAGS.has(Flags::TARGET_CODEC) } {
        scratch::packed(value, |bytes| entry::validate_bytes::<T>(bytes).is_ok())
    } else {
        true
    }
}
