//! Which strings of bytes can begin some fields, and whether two such sets meet.
//!
//! Only the first 16 bytes count, and what cannot be placed in them is taken to accept anything. So a head
//! may have more strings than its fields do, but never fewer.

use super::cases::{Cases, MAX_CASES};
use super::partial::{First, Partial, Question, Search, Verdict};
use super::site::Site;
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Array, Inner, Step};
use crate::runtime::layout::node::Node;
use crate::shared::arith::Message;
use crate::shared::disjoint::Case;
use crate::shared::format::Format;
use crate::shared::framing::Place;

const MAX_CONSTRAINTS: usize = 32;

/// The strings that meet some constraints. A string is a little-endian word.
#[derive(Clone, Copy)]
pub(crate) struct Head {
    constraints: [Constraint; MAX_CONSTRAINTS],
    len: usize,
}

/// Nodes that must accept their bits of the word.
#[derive(Clone, Copy)]
struct Constraint {
    nodes: &'static [Node],
    site: Site,
}

/// A string that begins two heads, unless the search gave up.
#[derive(Clone, Copy)]
pub(crate) struct Witness(Option<Partial>);

/// Whether a frame, whose offset may have wrapped, lies in the word.
const fn is_inside(frame: Frame) -> bool {
    frame.at < 128 && frame.bits <= 128 - frame.at
}

const fn touches(frame: Frame) -> bool {
    frame.at < 128 || frame.at.wrapping_neg() < frame.bits
}

impl Head {
    pub(crate) const ANY: Self = {
        let site = Site { frame: Frame::new(0, Format::LITTLE), is_reversed: false };
        Self { constraints: [Constraint { nodes: &[], site }; MAX_CONSTRAINTS], len: 0 }
    };

    /// Requires a value of this layout at a place in the first run.
    pub(crate) const fn add(&mut self, layout: &'static Layout, place: &Place) {
        let is_reversed = place.format.is_big_endian();
        let bytes_below =
            if is_reversed { 16usize.wrapping_sub(place.start + place.len) } else { place.start };
        let at = bytes_below.wrapping_mul(8).wrapping_add(place.shift);
        let frame = Frame { at, bits: place.bits, format: place.format };
        self.add_inner(&Inner::leaf(layout, frame), Site { frame, is_reversed });
    }

    /// Adds as many of the nodes as lie in the word.
    const fn add_inner(&mut self, inner: &Inner, around: Site) {
        let (Some(site), [_, ..]) = (around.enter(inner), inner.nodes) else { return };
        if is_inside(site.frame) {
            return self.push(inner.nodes, site);
        }
        let mut nodes = inner.nodes;
        while let ([node, rest @ ..], true) = (nodes, touches(site.frame)) {
            match node.step(site.frame) {
                Step::Fixed { at, .. } | Step::Padding { at, .. } | Step::Array(Array { at, .. })
                    if is_inside(at) =>
                {
                    self.push(core::slice::from_ref(node), site)
                }
                Step::Leaf(_, inner) | Step::Inner(inner) => self.add_inner(&inner, site),
                _ => {}
            }
            nodes = rest;
        }
    }

    const fn push(&mut self, nodes: &'static [Node], site: Site) {
        if self.len < MAX_CONSTRAINTS {
            self.constraints[self.len] = Constraint { nodes, site };
            self.len += 1;
        }
    }

    const fn constraints(&self) -> &[Constraint] {
        self.constraints.split_at(self.len).0
    }

    /// Decides the bits that all its strings agree on. It says whether there is still a string.
    const fn narrow(&self, word: &mut Partial) -> bool {
        let list = &mut [Case::BLANK; MAX_CASES];
        let mut constraints = self.constraints();
        while let [Constraint { nodes, site }, rest @ ..] = constraints {
            let mut cases = Cases { list, len: 0, spare: MAX_CASES - 1 };
            cases.add(0, nodes, site.frame);
            let Some(common) = common_bits(cases.found()) else { return false };
            let mask = site.turned(common.mask);
            let value = site.turned(common.value);
            if word.contradicts(mask, value) {
                return false;
            }
            word.value |= value & mask;
            word.unknown &= !mask;
            constraints = rest;
        }
        true
    }

    /// `so_far`, and what its constraints say of a string.
    const fn verdict(&self, word: Partial, mut so_far: Verdict) -> Verdict {
        let mut constraints = self.constraints();
        while let ([Constraint { nodes, site }, rest @ ..], Verdict::Accept | Verdict::Need { .. }) =
            (constraints, so_far)
        {
            let turned =
                Partial { value: site.turned(word.value), unknown: site.turned(word.unknown), ..word };
            so_far = match turned.nodes(nodes, site.frame) {
                Verdict::Accept => so_far,
                Verdict::Refuse => Verdict::Refuse,
                Verdict::Need { bit, constants } => {
                    let bit = site.turned(1 << bit).trailing_zeros() as usize;
                    // Bytes are decided in order, so two heads that differ early part before either is opened
                    // up.
                    match so_far {
                        Verdict::Need { bit: other, .. } if other / 8 <= bit / 8 => so_far,
                        _ => Verdict::Need { bit, constants },
                    }
                }
            };
            constraints = rest;
        }
        so_far
    }

    pub(crate) const fn meets(&self, other: &Self) -> Option<Witness> {
        let mut start = Partial { value: 0, unknown: u128::MAX, question: Question::Unpacks };
        if !self.narrow(&mut start) || !other.narrow(&mut start) {
            return None;
        }
        let mut search = Search::new(start);
        while let Some(word) = search.next() {
            match other.verdict(word, self.verdict(word, Verdict::Accept)) {
                Verdict::Refuse => {}
                Verdict::Accept => return Some(Witness(Some(word))),
                Verdict::Need { bit, .. } => search.split(word, bit, First::Clear),
            }
        }
        if search.is_complete() { None } else { Some(Witness(None)) }
    }
}

/// The bits that all the cases fix alike, unless there is no case.
const fn common_bits(mut cases: &[Case]) -> Option<Case> {
    let [mut common, ..] = *cases else { return None };
    while let [case, rest @ ..] = cases {
        common.mask &= case.mask & !(case.value ^ common.value);
        cases = rest;
    }
    Some(common)
}

impl Witness {
    /// A message that goes on with these bytes.
    pub(crate) const fn after(self, mut message: Message) -> Message {
        let Some(Partial { mut value, unknown, .. }) = self.0 else {
            return message.and("the same bytes, as far as a short search can tell");
        };
        let mut left = (!unknown | 1).ilog2() / 8 + 1;
        message = message.and(if left == 1 { "the byte" } else { "the bytes" });
        while left > 0 {
            message = message.and(Message::new(" {x}", &[value & 0xff]).as_str());
            value >>= 8;
            left -= 1;
        }
        message
    }
}
