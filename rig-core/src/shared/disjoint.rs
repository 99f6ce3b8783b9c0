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

/// The words whose bits `mask` hold `value`, and the variant that they may belong to.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub mask: u128,
    pub value: u128,
    pub variant: usize,
}

impl Case {
    pub const BLANK: Self = Self { mask: 0, value: 0, variant: 0 };
}

/// The bits that the cases all fix and not all alike, and whether they belong to several variants.
pub const fn compare(mut cases: &[Case]) -> (u128, bool) {
    let [first, ..] = *cases else { return (0, false) };
    let mut common = u128::MAX;
    let mut differing = 0;
    let mut is_mixed = false;
    while let [case, rest @ ..] = cases {
        common &= case.mask;
        differing |= case.value ^ first.value;
        is_mixed |= case.variant != first.variant;
        cases = rest;
    }
    (common & differing, is_mixed)
}

/// Parts the cases that have this bit clear from those that have it set. The fewer come first.
pub const fn partition(cases: &mut [Case], bit: u128) -> (&mut [Case], &mut [Case]) {
    let mut clear = 0;
    let mut set = cases.len();
    while clear < set {
        if cases[clear].value & bit == 0 {
            clear += 1;
        } else {
            set -= 1;
            let moved = cases[clear];
            cases[clear] = cases[set];
            cases[set] = moved;
        }
    }
    let (clear, set) = cases.split_at_mut(clear);
    if clear.len() < set.len() { (clear, set) } else { (set, clear) }
}
