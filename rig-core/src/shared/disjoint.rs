//! What every proof that variants are disjoint has in common.
//!
//! The checker compares the constants that it knows. What those leave in doubt, constant evaluation decides
//! from the nested types' constants, and at last from the values of their fields.

/// Whether some word holds both `value` in the bits `mask` and `other_value` in the bits `other_mask`.
#[inline(always)]
pub const fn can_meet(mask: u128, value: u128, other_mask: u128, other_value: u128) -> bool {
    (value ^ other_value) & mask & other_mask == 0
}

/// Whether a nested enum of `inner_bits` is what a variant of `bits` wraps, so that its variants count as
/// cases. A narrower one is an operand. To open that would multiply the cases, and seldom tell them apart.
pub const fn is_wrapped(inner_bits: usize, bits: usize) -> bool {
    2 * inner_bits >= bits
}
