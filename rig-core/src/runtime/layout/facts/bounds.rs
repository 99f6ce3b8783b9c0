//! The lowest and the highest integer that a type packs to, which give its codes.

use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Array, Inner, Link, Number, Powers, Step};
use crate::runtime::layout::node::{Arm, Node, is_live};
use crate::runtime::layout::summary::Bounds;
use crate::shared::arith::{ones, shl, shr};

/// The lowest bit that the bounds keep, since they have room for 128.
#[derive(Clone, Copy)]
struct Floor(usize);

impl Layout {
    /// For a frame that starts at bit 0.
    pub(super) const fn bounds(&self, frame: Frame) -> Bounds {
        match self.summary_in(frame) {
            Some(known) => known.bounds,
            None => Floor(self.bits.saturating_sub(128)).nodes(self.nodes, frame),
        }
    }
}

impl Bounds {
    const ZERO: Self = Self { low: 0, high: 0 };

    /// For parts that share no bit.
    const fn beside(self, other: Self) -> Self {
        Self { low: self.low | other.low, high: self.high | other.high }
    }
}

impl Floor {
    /// For a number from `low` to `high`, whose lowest bit lies at `at`.
    const fn between(self, low: u128, high: u128, at: usize) -> Bounds {
        if at >= self.0 {
            Bounds { low: shl(low, at - self.0), high: shl(high, at - self.0) }
        } else {
            Bounds { low: shr(low, self.0 - at), high: shr(high, self.0 - at) }
        }
    }

    /// For bits that may hold anything.
    const fn any(self, frame: Frame) -> Bounds {
        let start = frame.at.saturating_sub(self.0);
        let end = (frame.at + frame.bits).saturating_sub(self.0);
        Bounds { low: 0, high: ones(end) & !ones(start) }
    }

    const fn keeps_any_of(self, frame: Frame) -> bool {
        frame.at + frame.bits > self.0
    }

    const fn nodes(self, mut nodes: &[Node], frame: Frame) -> Bounds {
        if !is_live(nodes) {
            return Bounds::ZERO;
        }
        let mut bounds = Bounds::ZERO;
        while let [node, rest @ ..] = nodes {
            let next = match node.step(frame) {
                Step::Live(_) | Step::Padding { .. } | Step::Tags { written: None, .. } => Bounds::ZERO,
                Step::Scalar(scalar) if scalar.is_signed() && frame.bits > scalar.bits => self.any(frame),
                Step::Scalar(scalar) => {
                    let (low, high) = scalar.raw_bounds();
                    self.between(low, high, frame.at)
                }
                Step::Flag { at, .. } => self.any(at),
                Step::Fixed { at, value, .. } | Step::Tags { at, written: Some(value), .. } => {
                    self.between(value, value, at.at)
                }
                Step::Choice(arms) => self.choice(arms, frame),
                Step::Leaf(of, _) if !of.flags.is_inhabited() => Bounds::ZERO,
                Step::Leaf(of, inner) => self.leaf(of, &inner),
                Step::Coded(coded) if !coded.of.flags.is_inhabited() => Bounds::ZERO,
                Step::Coded(coded) if coded.is_wide() => {
                    self.nodes(coded.of.nodes, coded.integer().frame_in_place())
                }
                Step::Coded(coded) => self.between(0, coded.last(), coded.at.at),
                Step::Inner(inner) => self.inner(&inner),
                Step::Array(array) => self.array(&array),
                Step::Number(number) => self.number(&number),
                Step::Powers(powers) => self.powers(&powers),
            };
            bounds = bounds.beside(next);
            nodes = rest;
        }
        bounds
    }

    /// Bits that are swapped or sliced count as holding anything.
    const fn inner(self, inner: &Inner) -> Bounds {
        match inner.link {
            Link::Same if self.keeps_any_of(inner.at) => self.nodes(inner.nodes, inner.frame),
            Link::Same => Bounds::ZERO,
            Link::Swapped | Link::LowBits => self.any(inner.at),
            Link::Pieces(_) => {
                let mut bounds = Bounds::ZERO;
                let mut index = 0;
                while let Some(stretch) = inner.stretch(index) {
                    bounds = bounds.beside(self.any(stretch.to));
                    index += 1;
                }
                bounds
            }
        }
    }

    const fn leaf(self, of: &Layout, inner: &Inner) -> Bounds {
        let (Link::Same, Some(known)) = (inner.link, of.summary_in(inner.frame)) else {
            return self.inner(inner);
        };
        match of.bits.saturating_sub(128) {
            // The summary lacks some bits that are wanted.
            floor @ 1.. if inner.at.at + floor > self.0 => self.inner(inner),
            floor => self.between(known.bounds.low, known.bounds.high, inner.at.at + floor),
        }
    }

    const fn choice(self, mut arms: &[Arm], frame: Frame) -> Bounds {
        let mut bounds = Bounds { low: u128::MAX, high: 0 };
        while let [arm, rest @ ..] = arms {
            if is_live(arm.nodes) {
                let Bounds { low, high } = self.nodes(arm.nodes, frame);
                bounds.low = if low < bounds.low { low } else { bounds.low };
                bounds.high = if high > bounds.high { high } else { bounds.high };
            }
            arms = rest;
        }
        if bounds.low > bounds.high { Bounds::ZERO } else { bounds }
    }

    /// It goes from the top down, so that a long array ends at the floor.
    const fn array(self, array: &Array) -> Bounds {
        let mut bounds = Bounds::ZERO;
        let mut rank = if array.stride > 0 { array.len } else { 0 };
        while rank > 0 {
            rank -= 1;
            let element = array.element(array.index_of(rank));
            if !self.keeps_any_of(element) {
                break;
            }
            bounds = bounds.beside(self.nodes(array.nodes, element));
        }
        bounds
    }

    /// For the low bits of a digit's integer, which lie at `at`.
    const fn low_bits(self, split: Split, at: Frame) -> Bounds {
        let known = self.between(split.low_bits.low, split.low_bits.high, at.at + split.floor);
        known.beside(self.any(at.abs(0, split.floor)))
    }

    /// The number grows with each digit, and lies above their low bits.
    const fn number(self, number: &Number) -> Bounds {
        let mut top = Bounds::ZERO;
        let mut low_bits = Bounds::ZERO;
        let mut anything_below = Bounds::ZERO;
        let mut has_carries = false;
        let mut digits = number.digits;
        while let [earlier @ .., digit] = digits {
            let integer = number.integer(digit);
            let carry = number.carry(digit);
            let split = Split::of(&integer);
            top.low = shr(top.low, carry.bits) * digit.radix + split.digit.low;
            top.high = shr(top.high, carry.bits) * digit.radix + split.digit.high;
            low_bits = low_bits.beside(self.low_bits(split, integer.at));
            anything_below = anything_below.beside(self.any(integer.at)).beside(self.any(carry));
            has_carries |= carry.bits > 0;
            digits = earlier;
        }
        // With carries, the number no longer settles every digit. It then fills the top itself.
        let below = if has_carries { anything_below } else { low_bits };
        self.between(number.bias + top.low, number.bias + top.high, number.at.at).beside(below)
    }

    /// The blocks of digits lie above the elements' low bits. Both are taken from the top down.
    const fn powers(self, powers: &Powers<'_>) -> Bounds {
        let radix = powers.radix;
        let mut bounds = Bounds::ZERO;
        if radix.len == 0 {
            return bounds;
        }
        let split = Split::of(&powers.element(0));

        let mut left = radix.len;
        while left > 0 && radix.radix > 1 {
            let (block, limit) = powers.block(left - 1);
            if !self.keeps_any_of(block) {
                return bounds;
            }
            let all_ones = (limit - 1) / (radix.radix - 1);
            let digits = self.between(split.digit.low * all_ones, split.digit.high * all_ones, block.at);
            bounds = bounds.beside(digits);
            left -= (left - 1) % radix.per_block + 1;
        }

        let mut left = radix.len;
        while left > 0 && radix.spill > 0 {
            left -= 1;
            let at = powers.element(left).at;
            if !self.keeps_any_of(at) {
                break;
            }
            bounds = bounds.beside(self.low_bits(split, at));
        }
        bounds
    }
}

/// The bounds of an integer, cut into a digit and the bits below it.
#[derive(Clone, Copy)]
struct Split {
    digit: Bounds,
    /// From bit `floor` up.
    low_bits: Bounds,
    floor: usize,
}

impl Split {
    const fn of(integer: &Inner) -> Self {
        let floor = integer.frame.bits.saturating_sub(128);
        let Bounds { low, high } = Floor(floor).nodes(integer.nodes, integer.frame);
        let cut = integer.at.bits.saturating_sub(floor);
        Self {
            digit: Bounds { low: shr(low, cut), high: shr(high, cut) },
            low_bits: Bounds { low: low & ones(cut), high: high & ones(cut) },
            floor,
        }
    }
}
