//! The tree that a derive describes its layout with.
//!
//! Packing never looks at it. It gives fingerprints and diagrams, and answers
//! the questions that a macro must leave to constant evaluation.

pub use super::codes::Codes;
pub use super::keys::Keys;
pub use super::limits::Limits;
pub use super::scalar::{Scalar, ScalarKind};
pub use super::text::Text;
pub use crate::runtime::bits::Span;
pub(crate) use crate::runtime::bits::{abs, seq};

use super::Layout;
use crate::runtime::bits::Radix;
use crate::shared::format::Format;

/// The indices of the arms and factors that lead to a part of a value, each in LEB128, from the
/// type or the array element around it. A `name` is the same route in words.
pub type Path = Text;

#[derive(Clone, Copy, Debug)]
pub enum Node {
    /// The whole frame is one number.
    Scalar(&'static Scalar),
    /// A value of another type.
    Leaf { name: Text, path: Path, at: Span, of: &'static Layout, coding: Coding },
    /// A `bool` in one bit of a tag.
    Flag { name: Text, path: Path, at: Span, bit: usize, inverted: bool },
    /// The bits `mask` of a span of at most 128 hold `value`.
    Fixed { at: Span, mask: u128, value: u128, role: Role },
    /// A tag that is in one of these inclusive ranges. If it `is_written`, that is as the first of them.
    /// Otherwise it is a leaf beside this node.
    Tags { at: Span, is_written: bool, ranges: &'static [[u128; 2]] },
    /// Zeros, of any width.
    Padding { at: Span, ignored: bool },
    /// If false, the nodes beside it describe no value, and their offsets mean nothing.
    Live(bool),
    /// One of the arms. For a `bool`, those are `true` and then `false`.
    Choice { name: Text, path: Path, arms: &'static [Arm] },
    /// Elements that run in the direction that `at` counts in.
    Array { name: Text, path: Path, at: Span, stride: usize, len: usize, nodes: &'static [Node] },
    /// A frame of its own. With a format, its bytes are kept in that one.
    Frame { at: Span, format: Option<Format>, nodes: &'static [Node] },
    /// An integer of `width` bits, in pieces. Its bits that no piece has are zero.
    Scatter { width: usize, pieces: &'static [Piece], nodes: &'static [Node] },
    /// `bias` plus a mixed-radix number, with the first digit lowest.
    Number { at: Span, bias: u128, digits: &'static [Digit] },
    /// An array whose elements, each an integer of `width` bits, are digits.
    Powers { name: Text, path: Path, at: Span, radix: Radix, width: usize, nodes: &'static [Node] },
}

/// How a leaf is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coding {
    /// In its own layout.
    Plain,
    /// As its [code](Codes).
    Code,
    /// A `char`, by its rank.
    Rank,
    /// As its [key](Keys).
    Key,
}

/// What fixed bits are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// They tell variants apart.
    Tag,
    Constant,
    Padding,
    /// They may be read as anything.
    Ignored,
}

#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub name: Text,
    /// Whether it takes only what the other arms leave.
    pub catch_all: bool,
    pub nodes: &'static [Node],
}

/// Bits `from..` of a [`Node::Scatter`]. If an earlier piece has them too, the two must agree.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub from: usize,
    pub at: Span,
}

/// An integer of `width` bits. Its low bits lie at `low`, and the rest is a digit below `radix`.
#[derive(Clone, Copy, Debug)]
pub struct Digit {
    pub width: usize,
    pub low: Span,
    pub radix: u128,
    /// The number is below this, before the digit is taken from it.
    pub limit: u128,
    /// Bits that are shifted back into the number once the digit is taken.
    pub carry: Span,
    pub nodes: &'static [Node],
}

/// The mask and the value of a variant's constant bits, then the lowest bit and the tags of a field that
/// takes most of the rest.
#[derive(Clone, Copy, Debug)]
pub struct Tags(pub u128, pub u128, pub usize, pub &'static [Self]);

impl Layout {
    pub(crate) const fn decided(&self) -> Self {
        Self { flags: self.flags.decided(), ..*self }
    }
}

pub(crate) const fn fixed(at: Span, mask: u128, value: u128, role: Role) -> Node {
    Node::Fixed { at, mask, value, role }
}

pub(crate) const fn padding(at: Span, ignored: bool) -> Node {
    Node::Padding { at, ignored }
}

/// Whether the nodes describe any value, as far as they say so themselves.
pub(crate) const fn is_live(nodes: &[Node]) -> bool {
    !matches!(nodes, [Node::Live(false), ..])
}

impl Node {
    /// The way to its part of the value, in words.
    pub(crate) const fn name(&self) -> Text {
        self.route().0
    }

    /// That way in words and in numbers. Both are empty for a node that only places others, or holds no data.
    pub(super) const fn route(&self) -> (Text, Path) {
        match *self {
            Self::Leaf { name, path, .. }
            | Self::Flag { name, path, .. }
            | Self::Choice { name, path, .. }
            | Self::Array { name, path, .. }
            | Self::Powers { name, path, .. } => (name, path),
            _ => (Text::EMPTY, Text::EMPTY),
        }
    }

    /// Its bits as they were declared, if it has a span of its own.
    pub(super) const fn span(&self) -> Option<Span> {
        match *self {
            Self::Leaf { at, .. }
            | Self::Flag { at, .. }
            | Self::Fixed { at, .. }
            | Self::Tags { at, .. }
            | Self::Padding { at, .. }
            | Self::Array { at, .. }
            | Self::Frame { at, .. }
            | Self::Number { at, .. }
            | Self::Powers { at, .. } => Some(at),
            Self::Scalar(_) | Self::Live(_) | Self::Choice { .. } | Self::Scatter { .. } => None,
        }
    }
}

impl Arm {
    pub(super) const fn first(&self) -> Option<&'static Node> {
        match self.nodes {
            [Node::Live(_), first, ..] | [first, ..] => Some(first),
            [] => None,
        }
    }

    /// Its tag, if a catch-all among `arms` holds the other tags. That one must leave this tag
    /// alone, even where the rest is refused or the arm has no values.
    pub(crate) const fn reserved_tag(&self, arms: &[Self]) -> Option<&'static Node> {
        let (tag, width) = match self.first() {
            Some(tag @ Node::Fixed { mask, role: Role::Tag, .. }) => (tag, mask.count_ones() as usize),
            Some(tag @ Node::Tags { at, .. }) => (tag, at.width),
            _ => return None,
        };
        let Some(catch_all) = Self::catch_all_of(arms) else { return None };
        match catch_all.first() {
            Some(Node::Leaf { at, .. }) if width == at.width => Some(tag),
            _ => None,
        }
    }

    /// The catch-all among `arms`, if it has values.
    pub(super) const fn catch_all_of(mut arms: &[Self]) -> Option<&Self> {
        while let [arm, rest @ ..] = arms {
            if arm.catch_all && is_live(arm.nodes) {
                return Some(arm);
            }
            arms = rest;
        }
        None
    }

    /// Whether a catch-all holds all `bits` of the word, and not only a tag.
    pub(super) const fn holds_word(&self, bits: usize) -> bool {
        matches!(self.first(), Some(Node::Leaf { at, .. }) if at.width == bits)
    }
}
