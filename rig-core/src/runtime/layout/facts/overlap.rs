//! Proves, in a constant, that the values of their fields tell two variants apart.

use crate::Layout;
use crate::arith::ones;
use crate::runtime::layout::lens::{Lens, Seen};
use crate::runtime::layout::node::{Arm, Node};
use crate::runtime::layout::walk::{Verdict, Walk};
use crate::runtime::wire::Frame;
use crate::{Endian, Format, Order};

/// How many partial words are tried for one pair.
const MAX_PROBES: usize = 4096;

impl Layout {
    /// A word that both of these arms of the outermost choice accept, in any format that the type
    /// could inherit.
    #[doc(hidden)]
    pub const fn overlap(&self, first: usize, second: usize) -> Option<u128> {
        const FORMATS: [Format; 4] = [
            Format::LITTLE,
            Format::BIG,
            Format { endian: Endian::Little, order: Order::MsbFirst },
            Format { endian: Endian::Big, order: Order::LsbFirst },
        ];
        let [Node::Choice { arms, .. }] = self.nodes else { panic!("the layout of a pattern is one choice") };
        let mut formats = match &self.stated {
            Some(own) => core::slice::from_ref(own),
            None if self.keeps_order => &[Format::LITTLE],
            None => FORMATS.split_at(if self.has_pinned { 4 } else { 2 }).0,
        };
        while let [format, rest @ ..] = formats {
            let frame = Frame::new(self.bits, *format, true);
            if let Some(word) = search([&arms[first], &arms[second]], frame) {
                return Some(word);
            }
            formats = rest;
        }
        None
    }
}

/// Decides one needed bit at a time, until either arm refuses or both accept.
const fn search(arms: [&Arm; 2], frame: Frame) -> Option<u128> {
    // An explicit stack, since constant evaluation allows little recursion.
    let (mut pending, mut len, mut probes) = ([Seen { value: 0, unknown: ones(frame.bits) }; 130], 1, 0);
    while len > 0 {
        len -= 1;
        let (word, mut walk) = (pending[len], Walk::NEW);
        probes += 1;
        assert!(
            probes <= MAX_PROBES,
            "these variants are too hard to tell apart by their fields: make a constant bit differ"
        );
        let first = walk.nodes(arms[0].nodes, &Lens::Partial(word), frame);
        if matches!(first, Verdict::Refuse(_)) {
            continue;
        }
        match (first, walk.nodes(arms[1].nodes, &Lens::Partial(word), frame)) {
            (_, Verdict::Refuse(_)) => {}
            (Verdict::Need(bit), _) | (_, Verdict::Need(bit)) => {
                let unknown = word.unknown & !(1 << bit);
                pending[len] = Seen { value: word.value | 1 << bit, unknown };
                pending[len + 1] = Seen { value: word.value, unknown };
                len += 2;
            }
            _ => return Some(word.value),
        }
    }
    None
}
