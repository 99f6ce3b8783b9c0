//! The one step from a node to what lies inside it.
//!
//! A node places its contents relative to the frame around it. [`Node::step`] resolves that: it applies the
//! bit order, the format that a nested type keeps, byte swaps, slices and digits. A walk matches on the
//! [`Step`] and says only what it does there. It is no visitor, since a `const fn` can call neither a closure
//! nor a trait's method.
//!
//! A constant has a stack of 128 calls, which limits how deeply types can nest. So the walks that run in
//! constants match on the step inside their loop over the nodes, and not in a function of its own.

mod inner;
mod repeated;

pub(crate) use inner::{Inner, Link, Stretch};
pub(crate) use repeated::{Array, Number, Powers};

use super::Layout;
use super::node::{Arm, Coding, Node, Role, Scalar};
use crate::runtime::bits::Frame;

/// A node in a frame. Each `at` is some bits of the integer that the frame is in.
#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    /// If false, the nodes beside it describe no value, and their offsets mean nothing.
    Live(bool),
    /// The whole frame is one number.
    Scalar(&'static Scalar),
    /// A `bool` in one bit of a tag.
    Flag {
        at: Frame,
        inverted: bool,
    },
    /// The bits `mask` hold `value`.
    Fixed {
        at: Frame,
        mask: u128,
        value: u128,
        role: Role,
    },
    /// A tag in one of these inclusive ranges. Unless one is `written`, a leaf beside this node holds it.
    Tags {
        at: Frame,
        ranges: &'static [[u128; 2]],
        written: Option<u128>,
    },
    /// Zeros.
    Padding {
        at: Frame,
        ignored: bool,
    },
    /// One of the arms, which all lie in the same frame.
    Choice(&'static [Arm]),
    /// A value of another type, in that type's layout.
    Leaf(&'static Layout, Inner),
    /// A value of another type, as a number.
    Coded(Coded),
    /// More of this type's nodes, in a frame of their own.
    Inner(Inner),
    Array(Array),
    Number(Number),
    Powers(Powers<'a>),
}

/// A value of the type `of`, stored as its code, its key or its rank.
#[derive(Clone, Copy)]
pub(crate) struct Coded {
    pub(crate) of: &'static Layout,
    pub(crate) coding: Coding,
    pub(crate) at: Frame,
}

impl Node {
    pub(crate) const fn step(&self, frame: Frame) -> Step<'_> {
        match *self {
            Self::Live(is_live) => Step::Live(is_live),
            Self::Scalar(scalar) => Step::Scalar(scalar),
            Self::Flag { at, bit, inverted, .. } => Step::Flag { at: frame.sub(at).abs(bit, 1), inverted },
            Self::Fixed { at, mask, value, role } => Step::Fixed { at: frame.sub(at), mask, value, role },
            Self::Tags { at, is_written, ranges } => {
                let written = match ranges {
                    [[first, _], ..] if is_written => Some(*first),
                    _ => None,
                };
                Step::Tags { at: frame.sub(at), ranges, written }
            }
            Self::Padding { at, ignored } => Step::Padding { at: frame.sub(at), ignored },
            Self::Choice { arms, .. } => Step::Choice(arms),
            Self::Leaf { at, of, coding: Coding::Plain, .. } => {
                Step::Leaf(of, Inner::leaf(of, frame.sub(at)))
            }
            Self::Leaf { at, of, coding, .. } => Step::Coded(Coded { of, coding, at: frame.sub(at) }),
            Self::Frame { at, format, nodes } => Step::Inner(Inner::framed(nodes, frame.sub(at), format)),
            Self::Scatter { width, pieces, nodes } => Step::Inner(Inner::sliced(nodes, width, frame, pieces)),
            Self::Array { at, stride, len, nodes, .. } => {
                Step::Array(Array { at: frame.sub(at), is_absolute: at.absolute, stride, len, nodes })
            }
            Self::Number { at, bias, digits } => {
                Step::Number(Number { at: frame.sub(at), bias, digits, around: frame })
            }
            Self::Powers { at, ref radix, width, nodes, .. } => {
                Step::Powers(Powers { at: frame.sub(at), radix, width, nodes })
            }
        }
    }
}

impl Coded {
    /// Whether the type has more than 128 bits. Its code is then always its [`integer`](Self::integer).
    pub(crate) const fn is_wide(&self) -> bool {
        self.of.bits > 128
    }

    /// The type's own integer, for a code that is that integer less the zeros on top.
    pub(crate) const fn integer(&self) -> Inner {
        Inner::low_bits(self.of.nodes, Frame::raw(self.of), self.at)
    }
}
