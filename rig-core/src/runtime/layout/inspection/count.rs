//! How many values a type has, and so the fewest bits that could hold it.

use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Arm, Node, Role, Scalar};
use crate::shared::arith::ones;

const LIMBS: usize = 8;

/// `limbs * 2^(64 * shift)`, lowest limb first. What no longer fits is rounded up.
#[derive(Clone, Copy)]
struct Big {
    limbs: [u64; LIMBS],
    shift: usize,
}

struct Counter {
    /// The width of the type whose nodes these are.
    bits: usize,
    /// Whether to count the words that unpack, where several may give one value.
    words: bool,
    /// How many codes the next leaf lacks, because it is a catch-all's and other variants have them.
    known: Option<Big>,
}

impl Layout {
    /// The fewest bits that could tell the type's values apart: ⌈log2 of their number⌉.
    ///
    /// Values that `validate` or a [`Codec`](crate::Codec) refuses are counted. So are all those of a
    /// `target` that is a Rust type with attributes of its own. The count is exact up to 2^512. Past
    /// that it is rounded up, which adds a bit only within one part in 2^400 of a power of two.
    pub fn least_bits(&self) -> usize {
        self.count(false).log2_ceil().min(self.bits)
    }

    fn count(&self, words: bool) -> Big {
        if self.flags.is_inhabited() {
            Counter { bits: self.bits, words, known: None }.nodes(self.nodes)
        } else {
            Big::ZERO
        }
    }
}

impl Counter {
    fn nodes(&mut self, nodes: &[Node]) -> Big {
        nodes.iter().fold(Big::ONE, |count, node| count.times(self.node(node)))
    }

    fn node(&mut self, node: &Node) -> Big {
        match *node {
            Node::Live(false) => Big::ZERO,
            Node::Fixed { mask, role: Role::Ignored, .. } if self.words => {
                Big::TWO.pow(mask.count_ones() as usize)
            }
            Node::Padding { at, ignored: true } if self.words => Big::TWO.pow(at.width),
            Node::Tags { at, is_written: true, ranges } if self.words => tags_in(ranges, at.width),
            Node::Live(true) | Node::Fixed { .. } | Node::Tags { .. } | Node::Padding { .. } => Big::ONE,
            Node::Flag { .. } => Big::TWO,
            Node::Scalar(scalar) => Big::up_to(last_index(scalar)),
            Node::Leaf { of, .. } => match self.known.take() {
                Some(known) => known.left_of(of.bits),
                None => of.count(self.words),
            },
            Node::Choice { arms, .. } => {
                arms.iter().fold(Big::ZERO, |count, arm| count.plus(self.arm(arm, arms)))
            }
            Node::Array { len, nodes, .. } => self.nodes(nodes).pow(len),
            Node::Powers { radix, nodes, .. } => self.nodes(nodes).pow(radix.len),
            Node::Frame { nodes, .. } | Node::Scatter { nodes, .. } => self.nodes(nodes),
            Node::Number { digits, .. } => {
                digits.iter().fold(Big::ONE, |count, digit| count.times(self.nodes(digit.nodes)))
            }
        }
    }

    fn arm(&mut self, arm: &Arm, arms: &[Arm]) -> Big {
        if arm.catch_all {
            // It lacks either the other variants' words or, if it holds only a tag, their tags.
            let is_word = matches!(arm.nodes, [Node::Leaf { at, .. }] if at.width == self.bits);
            let mut counter = Self { words: true, known: None, ..*self };
            let others = arms.iter().filter(|other| !other.catch_all);
            let taken = others.map(|other| match other.first() {
                _ if is_word => counter.nodes(other.nodes),
                Some(Node::Tags { at, ranges, .. }) => tags_in(ranges, at.width),
                _ => Big::ONE,
            });
            self.known = Some(taken.fold(Big::ZERO, Big::plus));
        }
        let count = self.nodes(arm.nodes);
        self.known = None;
        count
    }
}

fn tags_in(ranges: &[[u128; 2]], width: usize) -> Big {
    ranges
        .iter()
        .map(|[first, last]| Big::up_to(last.wrapping_sub(*first) & ones(width)))
        .fold(Big::ZERO, Big::plus)
}

/// One less than the number of values, which may be 2^128.
fn last_index(scalar: &Scalar) -> u128 {
    let steps_to = |key: u128| key.saturating_sub(scalar.min) / scalar.step;
    let mut last = steps_to(scalar.max);
    for (index, hole) in scalar.holes.iter().enumerate() {
        if let Some((low, high)) = hole.filter(|_| !scalar.holes[..index].contains(hole)) {
            last -= steps_to(high) - steps_to(low.saturating_sub(1));
        }
    }
    last
}

impl Big {
    const ZERO: Self = Self::new(0);
    const ONE: Self = Self::new(1);
    const TWO: Self = Self::new(2);

    const fn new(value: u128) -> Self {
        let mut limbs = [0; LIMBS];
        limbs[0] = value as u64;
        limbs[1] = (value >> 64) as u64;
        Self { limbs, shift: 0 }
    }

    fn up_to(last: u128) -> Self {
        Self::new(last).plus(Self::ONE)
    }

    /// `2^bits - self`, for at most 128 bits.
    fn left_of(self, bits: usize) -> Self {
        let low = u128::from(self.limbs[0]) | u128::from(self.limbs[1]) << 64;
        ones(bits).checked_sub(low).filter(|_| self.limbs[2] == 0).map_or(Self::ZERO, Self::up_to)
    }

    /// Keeps the highest limbs.
    fn rounded(wide: &[u64], shift: usize) -> Self {
        let Some(top) = wide.iter().rposition(|limb| *limb != 0) else { return Self::ZERO };
        let (dropped, kept) = wide.split_at((top + 1).saturating_sub(LIMBS));
        let big = Self { limbs: core::array::from_fn(|index| kept[index]), shift: shift + dropped.len() };
        if dropped.iter().all(|limb| *limb == 0) {
            big
        } else {
            big.plus(Self { shift: big.shift, ..Self::ONE })
        }
    }

    fn plus(self, other: Self) -> Self {
        let (high, low) = if self.shift >= other.shift { (self, other) } else { (other, self) };
        let (dropped, kept) = low.limbs.split_at((high.shift - low.shift).min(LIMBS));
        let mut wide = [0; LIMBS + 1];
        let mut carry = u128::from(dropped.iter().any(|limb| *limb != 0));
        for (index, limb) in wide.iter_mut().enumerate() {
            carry += [&high.limbs[..], kept]
                .iter()
                .filter_map(|limbs| limbs.get(index))
                .map(|limb| u128::from(*limb))
                .sum::<u128>();
            *limb = carry as u64;
            carry = carry >> 64;
        }
        Self::rounded(&wide, high.shift)
    }

    fn times(self, other: Self) -> Self {
        let mut wide = [0; 2 * LIMBS];
        for (row, factor) in self.limbs.into_iter().enumerate() {
            let mut carry = 0;
            for (column, limb) in other.limbs.into_iter().enumerate() {
                let sum = u128::from(factor) * u128::from(limb) + u128::from(wide[row + column]) + carry;
                wide[row + column] = sum as u64;
                carry = sum >> 64;
            }
            wide[row + LIMBS] = carry as u64;
        }
        Self::rounded(&wide, self.shift + other.shift)
    }

    fn pow(self, exponent: usize) -> Self {
        if exponent == 0 {
            return Self::ONE;
        }
        let half = self.pow(exponent / 2);
        half.times(half).times(if exponent % 2 == 1 { self } else { Self::ONE })
    }

    fn log2_ceil(self) -> usize {
        let Some(top) = self.limbs.iter().rposition(|limb| *limb != 0) else { return 0 };
        let is_power = self.limbs.iter().map(|limb| limb.count_ones()).sum::<u32>() == 1;
        64 * (self.shift + top) + self.limbs[top].ilog2() as usize + usize::from(!is_power)
    }
}
