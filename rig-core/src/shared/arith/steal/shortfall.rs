//! The numbers in the error for a sum that does not fit.

use super::sum::Sum;
use super::tags::Tags;

/// The sum would fit if each arm had `needed - free` more bits, and not with fewer.
pub(super) struct Shortfall {
    /// The first of the arms that have the least room for a tag.
    pub(super) arm: usize,
    /// The bits that it needs beside its address.
    pub(super) needed: usize,
    pub(super) free: usize,
}

impl Shortfall {
    pub(super) const fn of(sum: &Sum<'_>) -> Self {
        // A float that leaves too few words for arms of any width is one that needs a tag.
        let sum = &if Tags::fit(sum, usize::MAX) { *sum } else { sum.without_float() };
        let arm = tightest(sum);
        let free = sum.arm(arm).free_bits;

        let for_fields = sum.arm(arm).field_bits.saturating_sub(free);
        let mut for_tag = 0;
        while for_tag < sum.word_bits && !Tags::fit(sum, for_fields.saturating_add(for_tag)) {
            for_tag += 1;
        }
        Self { arm, needed: free.saturating_add(for_fields).saturating_add(for_tag), free }
    }
}

/// The first of the arms that have the least room for a tag, but for a float, which needs none.
const fn tightest(sum: &Sum<'_>) -> usize {
    let mut tightest = 0;
    let mut least_room = i128::MAX;
    let mut index = 0;
    while index < sum.len {
        let arm = sum.arm(index);
        let room = arm.free_bits as i128 - arm.field_bits as i128;
        if room < least_room && !arm.is_float {
            tightest = index;
            least_room = room;
        }
        index += 1;
    }
    tightest
}
