//! Works out a type's [`Summary`], when another type first has it as a field.

use super::inheritance::Counted;
use super::partial::{Partial, Question, Verdict};
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Inner, Link, Step};
use crate::runtime::layout::node::Node;
use crate::runtime::layout::summary::{Bounds, Placed, Summary};
use crate::shared::arith::ones;
use crate::shared::flags::Flags;

/// A walk that costs up to this is cheaper than a summary, which most programs never read.
const SMALL: usize = 24;
/// Nobody asked for the summary, so it must not run into the compiler's limits on the steps and
/// the stack of a constant. A type that costs more than this, or is deeper, goes without.
const LARGE: usize = 12_000;
const DEEP: usize = 20;
/// The cost of a node that takes arithmetic, where that of another is 1.
const ARITHMETIC: usize = 8;

impl Layout {
    pub(crate) const fn summarise(&self) -> Option<Summary> {
        // The offsets in a type without values mean nothing.
        if !self.flags.is_inhabited() || !matches!(cost(self.nodes, Frame::raw(self), DEEP), SMALL..LARGE) {
            return None;
        }
        let frame = Frame::raw(self);
        let formats = self.distinct_formats();
        let mut placed = [self.placed(frame); 4];
        let mut index = 1;
        while index < formats.len() {
            placed[index] = self.placed(frame.formatted(formats[index]));
            index += 1;
        }
        // The bounds rule out most large types without another walk.
        let Bounds { low, high } = placed[0].bounds;
        let accepts_all = low == 0 && high == ones(self.bits) && self.is_total();
        Some(Summary {
            accepts_all,
            follows_order: if formats.len() == 1 {
                [false; 3]
            } else {
                [
                    self.follows_order(self.bits, Counted::KeptFields),
                    self.follows_order(self.bits, Counted::Fields),
                    self.follows_order(self.bits, Counted::Everything),
                ]
            },
            overrules_endian: [self.overrules_endian(false), self.overrules_endian(true)],
            placed,
        })
    }

    /// Whether its integer is known to need no check at all.
    pub(crate) const fn accepts_every_word(&self) -> bool {
        self.flags.is_inhabited()
            && !self.flags.has(Flags::GUARD)
            && cost(self.nodes, Frame::raw(self), DEEP) < LARGE
            && self.is_total()
    }

    const fn is_total(&self) -> bool {
        let any = Partial { value: 0, unknown: ones(self.bits), question: Question::PlainlyUnpacks };
        self.bits <= 128 && matches!(any.nodes(self.nodes, Frame::raw(self)), Verdict::Accept)
    }

    const fn placed(&self, frame: Frame) -> Placed {
        Placed {
            bounds: self.bounds(frame),
            scalar: self.lone_scalar(frame),
            offsets: self.aligned_offsets(frame),
        }
    }
}

/// About how many nodes a walk visits before it reaches summaries. It stops counting at [`LARGE`].
const fn cost(mut nodes: &[Node], frame: Frame, depth: usize) -> usize {
    let Some(depth) = depth.checked_sub(1) else { return LARGE };
    let mut sum = 0;
    while let ([node, rest @ ..], ..LARGE) = (nodes, sum) {
        match node.step(frame) {
            Step::Live(false) => break,
            Step::Scalar(scalar) if scalar.is_signed() => sum += ARITHMETIC,
            Step::Leaf(of, _) if of.summary.is_some() => sum += 1,
            // Its code may reach below the 128 bits that its summary has.
            Step::Coded(coded) if coded.is_wide() => return LARGE,
            Step::Coded(coded) if coded.of.summary.is_some() => sum += ARITHMETIC,
            Step::Coded(coded) => sum += cost(coded.of.nodes, Frame::raw(coded.of), depth) + ARITHMETIC,
            Step::Inner(inner @ Inner { link: Link::Pieces(pieces), .. }) => {
                sum += cost(inner.nodes, inner.frame, depth) + pieces.len();
            }
            Step::Leaf(_, inner) | Step::Inner(inner) => sum += cost(inner.nodes, inner.frame, depth) + 1,
            Step::Array(array) => sum += repeated(cost(array.nodes, array.element(0), depth) + 1, array.len),
            Step::Powers(powers) => {
                let element = powers.element(0);
                sum += repeated(cost(element.nodes, element.frame, depth) + ARITHMETIC, powers.radix.len);
            }
            Step::Choice(mut arms) => {
                while let ([arm, others @ ..], ..LARGE) = (arms, sum) {
                    sum += cost(arm.nodes, frame, depth) + 1;
                    arms = others;
                }
            }
            Step::Number(number) => {
                let mut digits = number.digits;
                while let ([digit, others @ ..], ..LARGE) = (digits, sum) {
                    sum += cost(digit.nodes, number.integer(digit).frame, depth) + ARITHMETIC;
                    digits = others;
                }
            }
            _ => sum += 1,
        }
        nodes = rest;
    }
    if sum < LARGE { sum } else { LARGE }
}

/// No walk looks at more than 128 elements. Some look at one even where there are none.
const fn repeated(each: usize, len: usize) -> usize {
    let all = each.saturating_mul(if len < 128 { len + 1 } else { 128 });
    if all < LARGE { all } else { LARGE }
}
