//! What code needs to choose between variants without a branch.

use crate::runtime::bits::{Position, Wide, select_unpredictable};
use crate::runtime::value::Rep;

/// Some bits of the position `Part`, where they lie in the integer at `Whole`, which is around it.
#[inline(always)]
pub const fn bits_within<Part: Position, Whole: Position>(bits: u128) -> u128 {
    let shift = Part::CURSOR.frame.at.wrapping_sub(Whole::CURSOR.frame.at);
    (bits & Part::MASK).wrapping_shl(shift as u32)
}

/// Whether a choice between two whole values is a conditional move, and dropping one is nothing.
#[inline(always)]
pub const fn fits_a_register<T>() -> bool {
    size_of::<T>() <= 8 && !core::mem::needs_drop::<T>()
}

/// Whether reading a `T` cannot fail, and runs none of the user's code.
#[inline(always)]
pub const fn is_total<T: Rep>() -> bool {
    const { T::LAYOUT.accepts_every_word() }
}

/// `value` if it is `chosen` or there is no `other`, without a branch.
#[inline(always)]
pub fn prefer<T>(chosen: bool, value: T, other: Option<T>) -> Option<T> {
    Some(match other {
        Some(other) => select_unpredictable(chosen, value, other),
        None => value,
    })
}

/// Does nothing, but keeps an arm until LLVM has joined it with any `match` that follows.
///
/// It would otherwise turn the arms into conditional moves first, and that `match` would pay for them. It
/// deletes a loop only just before it joins branches for the last time.
#[inline(always)]
pub const fn hold() {
    let mut turns = 4u8;
    while turns != 0 {
        turns = turns.wrapping_sub(1);
    }
}

/// Does nothing, but makes LLVM see that a field is loaded. rustc does not look through the pointer.
#[inline(always)]
pub fn touch<F>(field: F) {
    let ignore: fn(F) = drop;
    ignore(field);
}

/// A choice between two whole values, which rustc keeps apart from the result since it cannot see the call.
#[inline(always)]
pub fn select_wide<T>(condition: bool, chosen: Wide<T>, other: Wide<T>) -> Wide<T> {
    let select: fn(bool, Wide<T>, Wide<T>) -> Wide<T> = select_unpredictable;
    select(condition, chosen, other)
}
