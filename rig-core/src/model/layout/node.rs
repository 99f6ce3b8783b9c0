//! The tree that a layout is. The runtime's description of a layout mirrors it, with the numbers
//! worked out.

use crate::Endian;
use crate::model::number::Num;
use crate::model::prelude::*;

/// A part of a source value: the indices of the arms, factors and elements that lead to it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place(pub Vec<u32>);

impl Place {
    pub const ROOT: Self = Self(Vec::new());
    /// The step to the current element of an array that is a loop.
    pub const EACH: u32 = u32::MAX;

    pub fn child(&self, step: u32) -> Self {
        Self([&self.0[..], &[step]].concat())
    }

    /// Whether this is `outer` or a part of it.
    pub fn is_in(&self, outer: &Self) -> bool {
        self.0.starts_with(&outer.0)
    }

    /// Replaces the step after `outer`, if this is a part of that.
    pub(super) fn redirect(&mut self, outer: &Self, step: u32) {
        if self.is_in(outer) && self.0.len() > outer.0.len() {
            self.0[outer.0.len()] = step;
        }
    }
}

/// Bits of the enclosing frame.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub offset: Num,
    pub width: Num,
    /// Whether `offset` counts from the least significant bit and not from the first field's end.
    pub absolute: bool,
}

impl Span {
    pub(super) fn seq(offset: &Num, width: &Num) -> Self {
        Self { offset: offset.clone(), width: width.clone(), absolute: false }
    }

    pub(super) fn abs(offset: &Num, width: &Num) -> Self {
        Self { absolute: true, ..Self::seq(offset, width) }
    }

    /// No bits.
    pub(super) fn empty() -> Self {
        Self::abs(&0.into(), &0.into())
    }

    /// The bits from `offset` to the top of a frame of so many `bits`.
    pub(super) fn above(offset: &Num, bits: &Num) -> Self {
        Self::abs(offset, &bits.minus(offset))
    }

    /// Whether `next` starts where this ends.
    fn runs_into(&self, next: &Self) -> bool {
        self.absolute == next.absolute && self.offset.plus(&self.width) == next.offset
    }
}

/// Along any one way through the choices, a list of nodes holds each leaf of the value once and
/// accounts for each bit of the frame once.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Leaf {
        place: Place,
        at: Span,
        coding: Coding,
    },
    /// A `bool` in one bit of a tag.
    Flag {
        place: Place,
        at: Span,
        bit: u32,
        inverted: bool,
    },
    /// The bits `mask` of a span of at most 128 hold `value`. The mask may reach past a span whose
    /// width is not known.
    Fixed {
        at: Span,
        mask: u128,
        value: Num,
        role: Role,
    },
    /// Zeros, of any width.
    Padding {
        at: Span,
        ignored: bool,
    },
    /// Where this is zero, the list describes no value. It comes first.
    Live(Num),
    /// A sum, or a `bool` with `true` first. It is `direct` if the tags and ranges at the top of
    /// its arms are known to tell them apart.
    Choice {
        place: Place,
        arms: Vec<Arm>,
        direct: bool,
    },
    /// Elements that run in the direction that `at` counts in. Without a place they are padding.
    Array {
        place: Option<Place>,
        at: Span,
        stride: Num,
        len: Num,
        nodes: Vec<Node>,
    },
    /// A frame of its own, perhaps with its own byte order.
    Frame {
        at: Span,
        endian: Option<Endian>,
        nodes: Vec<Node>,
    },
    /// An integer of `width` bits, at most 128, in pieces.
    Scatter {
        width: Num,
        pieces: Vec<Piece>,
        nodes: Vec<Node>,
    },
    /// `bias` plus a mixed-radix number. It `selects` if its range is what marks an arm.
    Number {
        at: Span,
        bias: Num,
        digits: Vec<Digit>,
        selects: bool,
    },
    /// An array whose elements are digits.
    Powers {
        place: Option<Place>,
        at: Span,
        powers: Box<Powers>,
        nodes: Vec<Node>,
    },
}

/// How a leaf is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Coding {
    /// In its own layout. A number may be given more bits than its type has, or just enough.
    Plain,
    /// Counted from its lowest value.
    Code,
    /// A `char`, without the surrogates.
    Rank,
    /// Counted in the order of its values.
    Key,
}

/// What fixed bits are for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Tag,
    /// A tag that may be read as any of these inclusive ranges.
    /// With an empty mask, a leaf beside it writes the tag.
    Tags(Rc<[[Num; 2]]>),
    Constant,
    Padding,
    Ignored,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arm {
    /// Whether it takes only what the other arms leave.
    pub catch_all: bool,
    pub nodes: Vec<Node>,
}

/// Bits `from..` of a [`Node::Scatter`]. A copy comes after the pieces whose bits it repeats.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Piece {
    pub from: usize,
    pub at: Span,
    pub is_copy: bool,
}

/// An integer of `width` bits. Its low bits lie at `low`, and the rest is a digit below `radix`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Digit {
    pub width: Num,
    pub low: Span,
    pub radix: Num,
    /// The number is below this, before the digit is taken from it.
    pub limit: Num,
    /// Bits that are shifted back into the number once the digit is taken.
    pub carry: Span,
    pub nodes: Vec<Node>,
}

/// The numbers of a [`Node::Powers`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Powers {
    pub len: Num,
    pub width: Num,
    pub spill: Num,
    pub radix: Num,
    pub per_block: Num,
    pub block_bits: Num,
}

impl Arm {
    pub fn is_live(&self) -> bool {
        !Node::is_dead(&self.nodes)
    }

    /// Whether it has no values, but has a tag that a catch-all must leave alone.
    pub fn is_reserved(&self) -> bool {
        !self.is_live() && self.nodes.iter().any(Node::selects)
    }
}

impl Node {
    /// Whether a list is known to describe no value.
    pub fn is_dead(nodes: &[Self]) -> bool {
        matches!(nodes, [Self::Live(live), ..] if live.is(0))
    }

    /// The part of the value that this node itself stands for.
    pub fn place(&self) -> Option<&Place> {
        match self {
            Self::Leaf { place, .. } | Self::Flag { place, .. } | Self::Choice { place, .. } => Some(place),
            Self::Array { place, .. } | Self::Powers { place, .. } => place.as_ref(),
            _ => None,
        }
    }

    /// The lists directly inside it.
    pub fn lists(&self) -> Vec<&[Self]> {
        match self {
            Self::Choice { arms, .. } => arms.iter().map_to_vec(|arm| &*arm.nodes),
            Self::Number { digits, .. } => digits.iter().map_to_vec(|digit| &*digit.nodes),
            Self::Array { nodes, .. }
            | Self::Frame { nodes, .. }
            | Self::Scatter { nodes, .. }
            | Self::Powers { nodes, .. } => vec![nodes],
            _ => Vec::new(),
        }
    }

    /// Whether `test` holds of it or of any node inside it.
    pub fn any(&self, test: &mut dyn FnMut(&Self) -> bool) -> bool {
        test(self) || self.lists().iter().any(|nodes| nodes.iter().any(|node| node.any(test)))
    }

    /// Replaces the step after `outer` in every place that has one.
    pub fn redirect(&mut self, outer: &Place, step: u32) {
        let mut lists = Vec::new();
        match self {
            Self::Leaf { place, .. } | Self::Flag { place, .. } => place.redirect(outer, step),
            Self::Choice { place, arms, .. } => {
                place.redirect(outer, step);
                lists.push_all(arms.iter_mut().map(|arm| &mut arm.nodes));
            }
            Self::Array { place, nodes, .. } | Self::Powers { place, nodes, .. } => {
                if let Some(place) = place {
                    place.redirect(outer, step);
                }
                lists.push(nodes);
            }
            Self::Frame { nodes, .. } | Self::Scatter { nodes, .. } => lists.push(nodes),
            Self::Number { digits, .. } => lists.push_all(digits.iter_mut().map(|digit| &mut digit.nodes)),
            Self::Fixed { .. } | Self::Padding { .. } | Self::Live(_) => {}
        }
        for nodes in lists {
            for node in nodes {
                node.redirect(outer, step);
            }
        }
    }

    /// Moves it along its frame.
    pub(super) fn shift(&mut self, by: &Num) {
        let shift = |span: &mut Span| span.offset = span.offset.plus(by);
        match self {
            Self::Leaf { at, .. }
            | Self::Flag { at, .. }
            | Self::Fixed { at, .. }
            | Self::Padding { at, .. } => shift(at),
            Self::Array { at, .. } | Self::Frame { at, .. } | Self::Powers { at, .. } => shift(at),
            Self::Live(_) => {}
            Self::Choice { arms, .. } => {
                for arm in arms {
                    for node in &mut arm.nodes {
                        node.shift(by);
                    }
                }
            }
            Self::Scatter { pieces, .. } => {
                for piece in pieces {
                    shift(&mut piece.at);
                }
            }
            Self::Number { at, digits, .. } => {
                shift(at);
                for digit in digits {
                    shift(&mut digit.low);
                    shift(&mut digit.carry);
                }
            }
        }
    }

    /// Whether it stores some bits of a field twice.
    pub fn has_copy(&self) -> bool {
        matches!(self, Self::Scatter { pieces, .. } if pieces.iter().any(|piece| piece.is_copy))
    }

    /// Whether it is a tag, or a range of codes that serves as one.
    pub fn selects(&self) -> bool {
        matches!(
            self,
            Self::Fixed { role: Role::Tag | Role::Tags(_), .. } | Self::Number { selects: true, .. }
        )
    }
}

/// Puts a list in order: whether it is live, its tags, then the rest, without what takes no bits.
pub(super) fn tidy(nodes: Vec<Node>) -> Vec<Node> {
    let mut live = Num::from(1);
    let mut tags = Vec::new();
    let mut rest = Vec::<Node>::new();
    for node in nodes {
        match (node, rest.last_mut()) {
            (Node::Live(condition), _) if condition == live => {}
            (Node::Live(condition), _) => live = live.times(&condition),
            (node @ Node::Fixed { role: Role::Tags(_), .. }, _) => tags.push(node),
            (Node::Padding { at, .. } | Node::Fixed { at, .. }, _) if at.width.is(0) => {}
            (Node::Fixed { mask: 0, .. }, _) => {}
            (Node::Padding { at, ignored }, Some(Node::Padding { at: last, ignored: is_last_ignored }))
                if ignored == *is_last_ignored && last.runs_into(&at) =>
            {
                last.width = last.width.plus(&at.width);
            }
            (node, _) if node.selects() => tags.push(node),
            (node, _) => rest.push(node),
        }
    }

    if live.is(0) {
        return vec![Node::Live(live)];
    }
    let mut tidied = if live.is(1) { Vec::new() } else { vec![Node::Live(live)] };
    tidied.append(&mut tags);
    tidied.append(&mut rest);
    tidied
}
