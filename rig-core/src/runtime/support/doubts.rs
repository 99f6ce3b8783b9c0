//! Errors for declarations that can mean two things, where only the compiler can tell.

use crate::runtime::value::Rep;
use crate::runtime::value::nested::layout_of;
use crate::shared::flags::Flags;
use crate::shared::format::Format;

/// Whether all the bits of `T` are in parts that state the other byte order.
pub const fn overrules_endian<T: Rep>(big: bool) -> bool {
    let has_say = T::__FLAGS.has(Flags::PINNED) || T::__FLAGS.stated().is_some();
    has_say && layout_of::<T>().overrules_endian(big)
}

/// Fails constant evaluation if a field of type `T` can be meant in two ways under `format`. The field
/// `inherits` if it says `order = inherit`.
#[track_caller]
pub const fn require_clear_order<T: Rep>(format: Format, inherits: bool) {
    if T::__FLAGS.may_be_in_doubt() {
        if let Some(doubt) = layout_of::<T>().doubt(format, inherits) {
            doubt.report();
        }
    }
}

/// Fails constant evaluation if a tag that is written with `|` may be meant as several.
#[track_caller]
pub const fn require_one_tag(may_be_several: bool) {
    assert!(
        !may_be_several,
        "`|` here is a bitwise or, which gives one tag, but it could mean several\n\
         help: for one tag, put it in parentheses\n\
         help: for several, write `tag = 5, also(6, 7)`, or in a `Wire` give each a variant"
    );
}

/// Whether two of the numbers have a bit in common, so that they cannot be flags.
pub const fn share_a_bit(mut numbers: &[u128]) -> bool {
    let mut seen = 0;
    while let [number, rest @ ..] = numbers {
        if seen & *number != 0 {
            return true;
        }
        seen |= *number;
        numbers = rest;
    }
    false
}
