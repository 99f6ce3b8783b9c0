//! Ignored bits that are written as they are in a given word.

use super::{Layout, Node, Role, Span};
use crate::model::number::Num;
use crate::shared::arith::Op;

impl Layout {
    /// The same layout of at most 128 bits, whose ignored bits are written as those of `word`. That leaves
    /// out the bits inside an array, a slice or a part with its ignored byte order, which belong to a field.
    pub fn with_padding_of(mut self, word: &Num, is_msb_first: bool) -> Self {
        fill(&mut self.nodes, word, (&0.into(), &self.bits), is_msb_first);
        self
    }
}

impl Span {
    /// Its lowest bit, in the frame that starts at `at` and has so many `bits`.
    pub fn lowest_bit(&self, (at, bits): (&Num, &Num), is_msb_first: bool) -> Num {
        if self.absolute || !is_msb_first {
            return at.plus(&self.offset);
        }
        let end = self.offset.plus(&self.width);
        at.plus(&bits.minus(&end))
    }
}

fn fill(nodes: &mut [Node], word: &Num, frame: (&Num, &Num), is_msb_first: bool) {
    for node in nodes {
        let (at, mask) = match node {
            Node::Padding { at, ignored: true } => (at.clone(), u128::MAX),
            Node::Fixed { at, mask, role: Role::Ignored, .. } => (at.clone(), *mask),
            Node::Choice { arms, .. } => {
                for arm in arms.iter_mut() {
                    fill(&mut arm.nodes, word, frame, is_msb_first);
                }
                continue;
            }
            Node::Frame { at, endian: None, nodes } => {
                fill(nodes, word, (&at.lowest_bit(frame, is_msb_first), &at.width), is_msb_first);
                continue;
            }
            _ => continue,
        };

        let ignored = Num::apply(Op::Truncate, [mask.into(), at.width.clone()]);
        let value =
            Num::apply(Op::Extract, [word.clone(), at.lowest_bit(frame, is_msb_first), ignored.clone()]);
        *node = Node::Fixed { at, mask: ignored.known().unwrap_or(mask), value, role: Role::Ignored };
    }
}
