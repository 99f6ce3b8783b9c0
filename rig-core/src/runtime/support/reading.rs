//! What generated code builds a value with, where no field's own code does.

use crate::runtime::bits::{Sink, Source, read_array};

/// `[value; N]`, where the length is inferred.
#[inline(always)]
pub const fn repeat<T: Copy, const N: usize>(value: T) -> [T; N] {
    [value; N]
}

/// An array of elements that have no values, if it is empty.
#[inline(always)]
pub fn empty_array<T, const N: usize>() -> Option<[T; N]> {
    read_array(true, |_| (), |()| None)
}

/// `trusted` for a `const fn`, which cannot `match` a generic `Option` and runs no `Codec`. The optimiser
/// removes this test less often.
#[inline(always)]
pub const fn const_trusted<T>(value: Option<T>) -> T {
    value.unwrap()
}

/// Passes a value from one layout to another, through `bytes`, which hold zeros.
#[inline(always)]
pub fn convert<T>(
    bytes: &mut [u8],
    write: impl FnOnce(&mut Sink<'_>),
    read: impl FnOnce(&Source<'_>) -> Option<T>,
) -> Option<T> {
    write(&mut Sink::bytes(bytes));
    read(&Source::bytes(bytes))
}
