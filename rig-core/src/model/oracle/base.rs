//! The values of the base types.

use crate::model::term::Base;

pub(super) fn all_ones(base: Base) -> u128 {
    u128::MAX.checked_shr(128usize.saturating_sub(base.bits()) as u32).unwrap_or(0)
}

/// The bits of the lowest value of `base` and of the highest, read as unsigned numbers.
pub(super) fn bounds(base: Base) -> (u128, u128) {
    match base {
        Base::Bool => (0, 1),
        Base::Char => (0, char::MAX.into()),
        Base::NonZeroUnsigned(_) | Base::NonZeroSigned(_) => (1, all_ones(base)),
        _ => (0, all_ones(base)),
    }
}

pub(super) fn is_valid(base: Base, bits: u128) -> bool {
    let (lowest, highest) = bounds(base);
    (lowest..=highest).contains(&bits) && (base != Base::Char || char::from_u32(bits as u32).is_some())
}
