//! Where `compact`, `dense` and `ordered` put things. Stored bytes depend on every choice made here.

use super::{Count, log2_ceil, ones, shl, shr};

/// A way to number the values of a sum, product or array, given how many codes its parts have.
///
/// The input is `odd, shift` for each part, then the length for an array, or the tags for
/// [`Self::Ascending`]. The output is `odd, shift` for the whole, then what each variant lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Plan {
    /// Arms take consecutive ranges, those divisible by the highest power of two first.
    ///
    /// Per arm: `spill, bias, radix`. The low `spill` bits of its code stay where they are. The
    /// rest is below `radix` and is stored with `bias` added.
    Sum,
    /// Factors are bit fields in order, but the one furthest below a power of two goes on top.
    ///
    /// Per factor: its offset.
    Product,
    /// Factors are digits of a mixed-radix number, the first lowest.
    ///
    /// The offset of that number, then per factor: `spill_at, spill, radix, carry_at, carry,
    /// limit`. The factor's low `spill` bits are a bit field, and the rest is the digit. Before
    /// the digit joins the later ones, their low `carry` bits become a bit field too, which keeps
    /// the number within 128 bits and below `limit`.
    Radix,
    /// Elements are bit fields. Nothing more is listed.
    Array,
    /// Each element's low `shift` bits are a bit field. Above those, the rest are digits in blocks.
    ///
    /// The digits in a full block, then its width.
    Powers,
    /// Arms take consecutive ranges in the order of their tags, which have a sign. It lists what `Sum` does.
    Ascending,
    /// Factors are bit fields, the first highest.
    ///
    /// Per factor: its offset.
    Lexicographic,
    /// Arms share a word with their pointers. [`steal`](super::steal) has its input and its output, on which
    /// nothing stored depends.
    #[cfg(feature = "thin")]
    Steal,
}

impl Plan {
    /// How many outputs come before those of the parts, and how many each part has.
    pub const fn outputs(self) -> (usize, usize) {
        match self {
            Self::Sum | Self::Ascending => (2, 3),
            Self::Product | Self::Lexicographic => (2, 1),
            Self::Radix => (3, 6),
            Self::Array => (2, 0),
            Self::Powers => (4, 0),
            #[cfg(feature = "thin")]
            Self::Steal => (2 + super::steal::OF_WHOLE, super::steal::OF_ARM),
        }
    }

    pub const fn of<const N: usize>(self, input: &[u128]) -> [u128; N] {
        let mut out = [0; N];
        self.fill(input, &mut out);
        out
    }

    /// Writes the plan into `out`, which holds zeros.
    pub const fn fill(self, input: &[u128], out: &mut [u128]) {
        let total = match self {
            Self::Sum => sum(input, out),
            Self::Product => product(input, out),
            Self::Radix => radix(input, out),
            Self::Array => array(part(input, 0), input[2] as usize),
            Self::Powers => powers(part(input, 0), input[2] as usize, out),
            Self::Ascending => ascending(input, out),
            Self::Lexicographic => lexicographic(input, out),
            #[cfg(feature = "thin")]
            Self::Steal => super::steal::plan(input, out.split_at_mut(2).1),
        };
        out[0] = total.odd;
        out[1] = total.shift as u128;
    }
}

const fn part(input: &[u128], index: usize) -> Count {
    Count { odd: input[2 * index], shift: input[2 * index + 1] as usize }
}

const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

/// `count / 2^unit`, rounded up, less one. The count is not zero and the result fits.
const fn last_in_units(count: Count, unit: usize) -> u128 {
    if unit >= count.shift {
        shr(count.odd - 1, unit - count.shift)
    } else {
        shl(count.odd, count.shift - unit).wrapping_sub(1)
    }
}

/// The highest code of a sum in units of `2^unit`, if that fits in 128 bits.
const fn last_of_sum(input: &[u128], unit: usize) -> Option<u128> {
    let mut last = 0u128;
    let mut any = false;
    let mut i = 0;
    while i < input.len() / 2 {
        let arm = part(input, i);
        if arm.odd != 0 {
            let Some(next) = last.checked_add(last_in_units(arm, unit)) else { return None };
            let Some(next) = next.checked_add(any as u128) else { return None };
            last = next;
            any = true;
        }
        i += 1;
    }
    Some(last)
}

/// The exponent of the unit that a sum counts its codes in, and its highest code in that unit, if it has any.
const fn unit_of_sum(input: &[u128]) -> Option<(usize, u128)> {
    let mut finest = usize::MAX;
    let mut widest = 0;
    let mut i = 0;
    while i < input.len() / 2 {
        let arm = part(input, i);
        if arm.odd != 0 {
            finest = if arm.shift < finest { arm.shift } else { finest };
            widest = max(widest, arm.bits());
        }
        i += 1;
    }
    if finest == usize::MAX {
        return None;
    }

    // Past 128 bits, arms are rounded up to a unit, so that one machine integer tells them apart.
    let mut unit = max(finest, widest.saturating_sub(128));
    loop {
        match last_of_sum(input, unit) {
            Some(last) => return Some((unit, last)),
            None => unit += 1,
        }
    }
}

/// Gives arm `index` the range from `start` units on, and returns where that ends.
const fn allot(out: &mut [u128], index: usize, arm: Count, spill: usize, start: u128, unit: usize) -> u128 {
    out[2 + 3 * index] = spill as u128;
    out[3 + 3 * index] = shr(start, spill - unit);
    out[4 + 3 * index] = last_in_units(arm, spill) + 1;
    start.wrapping_add(last_in_units(arm, unit)).wrapping_add(1)
}

const fn sum(input: &[u128], out: &mut [u128]) -> Count {
    let Some((unit, last)) = unit_of_sum(input) else { return Count::ZERO };
    // No arm is at the first level, so that pass only finds the coarsest one.
    let mut start = 0u128;
    let mut level = Some(usize::MAX);
    while let Some(spill) = level {
        let mut i = 0;
        level = None;
        while i < input.len() / 2 {
            let arm = part(input, i);
            let arm_spill = max(arm.shift, unit);
            if arm.odd == 0 {
                // Its range is empty, but is still tested, so it must lie within 128 bits too.
                out[2 + 3 * i] = unit as u128;
            } else if arm_spill == spill {
                start = allot(out, i, arm, spill, start, unit);
            } else if arm_spill < spill {
                level = Some(if let Some(next) = level { max(next, arm_spill) } else { arm_spill });
            }
            i += 1;
        }
    }
    Count::up_to(last, unit)
}

const fn ascending(input: &[u128], out: &mut [u128]) -> Count {
    let (counts, tags) = input.split_at(input.len() / 3 * 2);
    let Some((unit, last)) = unit_of_sum(counts) else { return Count::ZERO };
    let is_sorted = ascend(tags);
    let mut start = 0u128;
    let mut previous = None;
    let mut done = 0;
    while done < tags.len() {
        let i = if is_sorted { done } else { next_tag(tags, previous) };
        let arm = part(counts, i);
        if arm.odd == 0 {
            out[2 + 3 * i] = unit as u128;
        } else {
            // Only the bits that are zero in the start of its range can stay where they are.
            let aligned = if start == 0 { usize::MAX } else { unit + start.trailing_zeros() as usize };
            let spill = max(unit, if arm.shift < aligned { arm.shift } else { aligned });
            start = allot(out, i, arm, spill, start, unit);
        }
        previous = Some(tags[i] as i128);
        done += 1;
    }
    Count::up_to(last, unit)
}

const fn ascend(mut tags: &[u128]) -> bool {
    while let [tag, rest @ ..] = tags {
        if matches!(rest, [next, ..] if *next as i128 <= *tag as i128) {
            return false;
        }
        tags = rest;
    }
    true
}

/// The index of the least tag after `previous`. Where tags repeat, which is an error of its own, any will do.
const fn next_tag(tags: &[u128], previous: Option<i128>) -> usize {
    let mut found = 0;
    let mut least = i128::MAX;
    let mut i = 0;
    while i < tags.len() {
        let tag = tags[i] as i128;
        if tag <= least && !matches!(previous, Some(previous) if tag <= previous) {
            found = i;
            least = tag;
        }
        i += 1;
    }
    found
}

/// The spare codes are those of the first factor that has any,
/// when the factors before it are at their highest.
const fn lexicographic(input: &[u128], out: &mut [u128]) -> Count {
    let mut below = 0usize;
    let mut spare = None;
    let mut i = input.len() / 2;
    while i > 0 {
        i -= 1;
        let factor = part(input, i);
        if factor.odd == 0 {
            return Count::ZERO;
        }
        if factor.odd > 1 {
            let unused = ones(log2_ceil(factor.odd)) - (factor.odd - 1);
            spare = Some((unused, below.saturating_add(factor.shift)));
        }
        out[2 + i] = below as u128;
        below = below.saturating_add(factor.bits());
    }
    match spare {
        Some((spare, shift)) if below - shift <= 128 => Count::up_to(ones(below - shift) - spare, shift),
        _ => Count::new(1, below),
    }
}

const fn product(input: &[u128], out: &mut [u128]) -> Count {
    let parts = input.len() / 2;
    if parts == 0 {
        return Count::new(1, 0);
    }
    let mut top = 0;
    let mut least = u128::MAX;
    let mut i = 0;
    while i < parts {
        let odd = part(input, i).odd;
        if odd == 0 {
            return Count::ZERO;
        }
        // The share of its bit patterns that a factor uses, as a fraction of 2^128, less one.
        let share = shl(odd, 128 - log2_ceil(odd)).wrapping_sub(1);
        if share <= least {
            top = i;
            least = share;
        }
        i += 1;
    }

    let mut at = 0usize;
    i = 0;
    while i < parts {
        if i != top {
            out[2 + i] = at as u128;
            at = at.saturating_add(part(input, i).bits());
        }
        i += 1;
    }
    out[2 + top] = at as u128;
    Count::new(part(input, top).odd, at.saturating_add(part(input, top).shift))
}

const fn radix(input: &[u128], out: &mut [u128]) -> Count {
    let parts = input.len() / 2;
    let mut limit = 1u128;
    let mut i = parts;
    while i > 0 {
        i -= 1;
        let Count { odd: mut radix, shift: mut spill } = part(input, i);
        let mut carry = 0;
        while limit.checked_mul(radix).is_none() {
            if limit >= radix {
                limit = limit.div_ceil(2);
                carry += 1;
            } else {
                radix = radix.div_ceil(2);
                spill += 1;
            }
        }
        limit *= radix;
        let row = 3 + 6 * i;
        out[row + 1] = spill as u128;
        out[row + 2] = radix;
        out[row + 4] = carry;
        out[row + 5] = limit;
    }

    let mut at = 0;
    while i < parts {
        let row = 3 + 6 * i;
        out[row] = at;
        out[row + 3] = at + out[row + 1];
        at = out[row + 3] + out[row + 4];
        i += 1;
    }
    out[2] = at;
    Count::new(limit, at as usize)
}

const fn array(element: Count, len: usize) -> Count {
    if len == 0 {
        return Count::new(1, 0);
    }
    Count::new(element.odd, element.bits().saturating_mul(len - 1).saturating_add(element.shift))
}

const fn powers(element: Count, len: usize, out: &mut [u128]) -> Count {
    let mut digits = 1;
    let mut block = element.odd;
    while element.odd > 1 && digits < len {
        let Some(next) = block.checked_mul(element.odd) else { break };
        digits += 1;
        block = next;
    }
    out[2] = digits as u128;
    out[3] = log2_ceil(block) as u128;
    if len == 0 {
        return Count::new(1, 0);
    }

    let full = (len - 1) / digits;
    let below = element.shift.saturating_mul(len).saturating_add(log2_ceil(block).saturating_mul(full));
    Count::new(element.odd.pow((len - full * digits) as u32), below)
}
