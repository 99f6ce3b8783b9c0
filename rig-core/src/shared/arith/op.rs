//! Functions from numbers to a number. Tests give 1 or 0, and tags are two's complement.

use super::{bit_len, is_among, log2_ceil, ones};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// The sum of all arguments.
    Add,
    /// `a - b`, stopping at zero so that a failed condition is the only error.
    Sub,
    /// The product of all arguments.
    Mul,
    /// The greatest argument, or zero.
    Max,
    /// `a == b`.
    Equal,
    /// `a <= b`.
    AtMost,
    /// Whether `a` bits are whole bytes.
    WholeBytes,
    /// The bits that `a * 2^b` codes take.
    Bits,
    /// Whether `a..a + b` and `c..c + d` share no bit.
    Apart,
    /// The first bit from `a` on that one of the `(at, width)` pairs after `b` starts at, or `b`.
    NextTaken,
    /// The fewest bits that hold every argument as a tag.
    TagWidth,
    /// Whether the tag `a` fits in `b` bits.
    TagFits,
    /// The low `b` bits of `a`.
    Truncate,
    /// One more than the index of the first argument that repeats an earlier one, or zero.
    Repeat,
    /// Whether the tags `a..=b` and `c..=d` share one, once they are stored in `e` bits.
    Meet,
    /// Whether the tag `a` is at most the tag `b`, where either may be negative.
    Ascends,
    /// The bits `c` of `a >> b`.
    Extract,
}

impl Op {
    pub const fn of(self, args: &[u128]) -> u128 {
        match (self, args) {
            (Self::Sub, &[a, b]) => a.saturating_sub(b),
            (Self::Equal, &[a, b]) => (a == b) as u128,
            (Self::AtMost, &[a, b]) => (a <= b) as u128,
            (Self::WholeBytes, &[a]) => (a % 8 == 0) as u128,
            (Self::Bits, &[odd, shift]) => shift.saturating_add(log2_ceil(odd) as u128),
            (Self::Apart, &[at, width, other_at, other_width]) => {
                let is_below = at.saturating_add(width) <= other_at;
                let is_above = other_at.saturating_add(other_width) <= at;
                (width == 0 || other_width == 0 || is_below || is_above) as u128
            }
            (Self::TagFits, &[tag, width]) => (tag_width(&[tag]) <= width) as u128,
            (Self::Truncate, &[a, width]) => a & ones(width as usize),
            (Self::Meet, &[a, b, c, d, width]) => {
                (is_among(c, a, b, width as usize) || is_among(a, c, d, width as usize)) as u128
            }
            (Self::Ascends, &[a, b]) => (a as i128 <= b as i128) as u128,
            (Self::Extract, &[a, at @ ..128, mask]) => a >> at & mask,
            (Self::Extract, &[_, _, _]) => 0,
            (Self::NextTaken, [from, end, spans @ ..]) => next_taken(*from, *end, spans),
            (Self::TagWidth, _) => tag_width(args),
            (Self::Repeat, _) => repeat(args),
            (Self::Add | Self::Mul | Self::Max, _) => self.fold(args),
            _ => panic!("an operator was given the wrong number of arguments"),
        }
    }

    const fn fold(self, mut args: &[u128]) -> u128 {
        let mut result = matches!(self, Self::Mul) as u128;
        while let [next, rest @ ..] = args {
            result = match self {
                Self::Add => result.saturating_add(*next),
                Self::Mul => result.saturating_mul(*next),
                _ if *next > result => *next,
                _ => result,
            };
            args = rest;
        }
        result
    }
}

const fn next_taken(from: u128, mut next: u128, mut spans: &[u128]) -> u128 {
    while let [at, width, rest @ ..] = spans {
        if *width > 0 && *at >= from && *at < next {
            next = *at;
        }
        spans = rest;
    }
    next
}

const fn tag_width(mut tags: &[u128]) -> u128 {
    let mut magnitude = 0;
    let mut signed = false;
    while let [tag, rest @ ..] = tags {
        let negative = (*tag as i128) < 0;
        magnitude |= if negative { !*tag } else { *tag };
        signed |= negative;
        tags = rest;
    }
    bit_len(magnitude) as u128 + signed as u128
}

const fn repeat(values: &[u128]) -> u128 {
    let mut later = 0;
    let mut highest = 0;
    while later < values.len() {
        // Tags mostly ascend, and a new highest one repeats nothing.
        let mut earlier = if values[later] > highest { later } else { 0 };
        if values[later] > highest {
            highest = values[later];
        }
        while earlier < later {
            if values[earlier] == values[later] {
                return later as u128 + 1;
            }
            earlier += 1;
        }
        later += 1;
    }
    0
}
