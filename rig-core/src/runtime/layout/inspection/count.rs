//! How many values a type has, and so the fewest bits that could hold it.

use super::big::Big;
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Coded, Step};
use crate::runtime::layout::node::{Arm, Node, Role, Scalar};
use crate::shared::arith::ones;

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
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// // Each of these takes 16 bits, but has only 257 values.
    /// assert_eq!(<[Option<u8>; 2]>::BITS, 32);
    /// assert_eq!(<[Option<u8>; 2]>::LAYOUT.least_bits(), 17);
    /// ```
    #[cfg_attr(debug_assertions, inline)]
    pub fn least_bits(&self) -> usize {
        self.count(false).log2_ceil().min(self.bits)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn count(&self, words: bool) -> Big {
        if self.flags.is_inhabited() {
            Counter { bits: self.bits, words, known: None }.nodes(self.nodes, Frame::raw(self))
        } else {
            Big::ZERO
        }
    }
}

impl Counter {
    #[cfg_attr(debug_assertions, inline)]
    fn nodes(&mut self, nodes: &[Node], frame: Frame) -> Big {
        let mut count = Big::ONE;
        for node in nodes {
            count = count.times(self.node(node, frame));
        }
        count
    }

    #[cfg_attr(debug_assertions, inline)]
    fn node(&mut self, node: &Node, frame: Frame) -> Big {
        match node.step(frame) {
            Step::Live(false) => Big::ZERO,
            Step::Fixed { mask, role: Role::Ignored, .. } if self.words => {
                Big::TWO.pow(mask.count_ones() as usize)
            }
            Step::Padding { at, ignored: true } if self.words => Big::TWO.pow(at.bits),
            Step::Tags { at, ranges, written: Some(_) } if self.words => tags_in(ranges, at.bits),
            Step::Live(true) | Step::Fixed { .. } | Step::Tags { .. } | Step::Padding { .. } => Big::ONE,
            Step::Flag { .. } => Big::TWO,
            Step::Scalar(scalar) => Big::up_to(last_index(scalar)),
            Step::Leaf(of, _) | Step::Coded(Coded { of, .. }) => match self.known.take() {
                Some(known) => known.left_of(of.bits),
                None => of.count(self.words),
            },
            Step::Choice(arms) => {
                let mut count = Big::ZERO;
                for arm in arms {
                    self.known = arm.catch_all.then(|| self.taken_from(arm, arms, frame));
                    count = count.plus(self.nodes(arm.nodes, frame));
                }
                self.known = None;
                count
            }
            Step::Inner(inner) => self.nodes(inner.nodes, inner.frame),
            Step::Array(array) => self.nodes(array.nodes, array.element(0)).pow(array.len),
            Step::Number(number) => {
                let mut count = Big::ONE;
                for digit in number.digits {
                    count = count.times(self.nodes(digit.nodes, number.integer(digit).frame));
                }
                count
            }
            Step::Powers(powers) => {
                let element = powers.element(0);
                self.nodes(element.nodes, element.frame).pow(powers.radix.len)
            }
        }
    }

    /// What a catch-all lacks: the other variants' words or, if it holds only a tag, their tags.
    #[cfg_attr(debug_assertions, inline)]
    fn taken_from(&self, catch_all: &Arm, arms: &[Arm], frame: Frame) -> Big {
        let holds_word = matches!(catch_all.nodes, [Node::Leaf { at, .. }] if at.width == self.bits);
        let mut words = Self { words: true, known: None, ..*self };
        let mut taken = Big::ZERO;
        for arm in arms {
            taken = taken.plus(match arm.first() {
                _ if arm.catch_all => Big::ZERO,
                _ if holds_word => words.nodes(arm.nodes, frame),
                Some(Node::Tags { at, ranges, .. }) => tags_in(ranges, at.width),
                _ => Big::ONE,
            });
        }
        taken
    }
}

#[cfg_attr(debug_assertions, inline)]
fn tags_in(ranges: &[[u128; 2]], width: usize) -> Big {
    let mut count = Big::ZERO;
    for [first, last] in ranges {
        count = count.plus(Big::up_to(last.wrapping_sub(*first) & ones(width)));
    }
    count
}

/// One less than the number of values, which may be 2^128.
#[cfg_attr(debug_assertions, inline)]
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
