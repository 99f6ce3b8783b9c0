//! The few bits that tell the arms of a choice apart, and the constants that each arm has besides.

use crate::rep::emit::context::{Context, Tree};
use crate::rep::emit::packing::Tags;
use crate::rep::lower::shape::ShapeKind;
use rig_rep_core::model::Base;
use rig_rep_core::model::layout::{Arm, Coding, Node, Role, Span};
use rig_rep_core::model::light::{Gather, sort};
use rig_rep_core::shared::arith::ones;

/// With more than these, the arms that do not apply cost more than a mispredicted branch.
pub const MAX_ARMS: usize = 4;
/// A table has an entry for each value of a key.
pub const MAX_BITS: u32 = 8;

/// A run of bits within the arms' tags.
pub struct Key<'n> {
    pub span: &'n Span,
    pub low: u32,
    pub bits: u32,
    /// The values of the run that each arm has, in order.
    pub ranges: Vec<Tags>,
}

/// Bits that must have a value.
#[derive(Clone, Copy)]
pub struct Constant<'n> {
    pub span: &'n Span,
    pub mask: u128,
    pub value: u128,
    pub is_tag: bool,
}

/// What a node asks of its bits, if it is a tag, a constant or padding that the macro knows.
pub fn constant(node: &Node) -> Option<Constant<'_>> {
    let (span, mask, value) = match node {
        Node::Fixed { role: Role::Tags(_), .. } => return None,
        Node::Fixed { at, role: Role::Ignored, .. } | Node::Padding { at, ignored: true } => (at, 0, 0),
        Node::Fixed { at, mask, value, .. } => (at, *mask, value.known()?),
        Node::Padding { at, .. } => (at, u128::MAX, 0),
        _ => return None,
    };
    let width = span.width.known().filter(|width| *width <= 128)?;
    let mask = mask & ones(width as usize);
    span.offset.known().map(|_| Constant { span, mask, value: value & mask, is_tag: node.selects() })
}

/// The same for a `bool` or an unsigned integer in more bits than it needs, whose high bits must be zeros.
pub fn high_zeros<'n>(tree: Tree<'_>, node: &'n Node) -> Option<Constant<'n>> {
    let Node::Leaf { place, at, coding: Coding::Plain } = node else { return None };
    let needed = match tree.shape_at(place).kind {
        ShapeKind::Base(Base::Bool) => 1,
        ShapeKind::Base(Base::Unsigned(bits)) => bits as usize,
        _ => return None,
    };
    let width = at.width.known().filter(|width| (needed as u128 + 1..=128).contains(width))?;
    let mask = ones(width as usize) & !ones(needed);
    at.offset.known().map(|_| Constant { span: at, mask, value: 0, is_tag: false })
}

impl<'n> Key<'n> {
    /// The shortest run in which each arm has a range of its own.
    pub fn of(arms: &'n [Arm]) -> Option<Self> {
        let tag = |arm: &'n Arm| match arm.nodes.iter().filter(|node| node.selects()).collect_vec()[..] {
            [only] if !arm.catch_all => constant(only),
            _ => None,
        };
        let tags = arms.iter().map(tag).collect_some()?;
        let span = tags.first()?.span;
        let mut ones_somewhere = 0;
        let mut zeros_somewhere = 0;
        for tag in &tags {
            ones_somewhere |= tag.mask & tag.value;
            zeros_somewhere |= tag.mask & !tag.value;
        }
        let telling = ones_somewhere & zeros_somewhere;
        if telling == 0 || tags.iter().any(|tag| tag.span != span) {
            return None;
        }
        let low = telling.trailing_zeros();
        let bits = Some(telling.ilog2() + 1 - low).filter(|bits| *bits <= MAX_BITS)?;

        let mut ranges = Vec::new();
        for (arm, tag) in tags.iter().enumerate() {
            let first = tag.value >> low & ones(bits as usize);
            let free = !tag.mask >> low & ones(bits as usize);
            if free & (free + 1) != 0 {
                return None;
            }
            ranges.push(Tags { first, last: first | free, arm });
        }
        sort(&mut ranges);
        let are_apart = ranges.windows(2).all(|pair| pair[0].last < pair[1].first);
        are_apart.then_some(Self { span, low, bits, ranges })
    }

    /// Whether to use it even where the tags are consecutive, so that one comparison could check them.
    ///
    /// From that comparison, LLVM would learn enough to turn those that find one of three or four arms into a
    /// `switch`, which never becomes conditional moves. Past one word, the tag would need a test of its own.
    pub fn is_preferred(&self, cx: &Context<'_>) -> bool {
        let is_one_word = cx.design.bits.known().is_some_and(|bits| bits <= 64);
        is_one_word
            && (3..=MAX_ARMS).contains(&self.ranges.len())
            && self.span.width.known() <= Some(MAX_BITS.into())
    }

    /// Its bits within its span.
    pub fn mask(&self) -> u128 {
        ones(self.bits as usize) << self.low
    }
}
