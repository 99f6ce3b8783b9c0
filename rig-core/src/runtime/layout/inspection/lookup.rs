//! Finds a field's bits by its name, in a constant.

use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::byte_order::{is_swapped, mirrored};
use crate::runtime::layout::facts::is_verbatim;
use crate::runtime::layout::node::{Arm, Coding, Node, Text, is_live};
use crate::shared::arith::{bit_len, ones, shl};
use crate::shared::format::Format;
use core::ops::Range;

#[derive(Clone, Copy)]
enum Found {
    Nothing,
    /// So many bits, from `start` up to `end`. The mask has those of them that are below the 128th.
    Bits {
        start: usize,
        end: usize,
        count: usize,
        mask: u128,
    },
    /// The field exists, but has no one range to itself.
    Unplaced,
}

#[derive(Clone, Copy)]
struct Query<'a> {
    path: &'a [u8],
    /// The length of the variant's name, with which the names of its fields start.
    skip: usize,
    /// Whether the tags and padding here belong to what is asked for.
    owns: bool,
    /// Whether the slices of a field add up, for its mask.
    gathers: bool,
}

impl Layout {
    /// The bits of the field at `path`, such as `"header.flags[2]"` or `"Move.x"`.
    ///
    /// An enum's variant may be left out of the path, if all that have the field agree on its bits.
    /// The answer is `None` if there is no such field, or if it has no one range to itself: it is
    /// split by a pattern, or shares a number with others under `compact` or `dense`.
    pub const fn bits_of(&self, path: &str) -> Option<Range<usize>> {
        match Query::new(path.as_bytes(), false).nodes(self.nodes, Frame::raw(self)).range() {
            Some((start, end)) if !path.is_empty() => Some(start..end),
            _ => None,
        }
    }
}

impl Layout {
    /// The same as a mask, which a split field has too. It is for a layout of at most 128 bits.
    pub(crate) const fn mask_of(&self, path: &str) -> Option<u128> {
        match Query::new(path.as_bytes(), true).nodes(self.nodes, Frame::raw(self)) {
            Found::Bits { mask, .. } if !path.is_empty() => Some(mask),
            _ => None,
        }
    }
}

/// The steps of `path` after those of `prefix`, if it starts with them.
const fn after<'a>(mut path: &'a [u8], mut prefix: &[u8]) -> Option<&'a [u8]> {
    if prefix.is_empty() {
        return Some(path);
    }
    while let ([a, path_rest @ ..], [b, prefix_rest @ ..]) = (path, prefix) {
        if *a != *b {
            return None;
        }
        path = path_rest;
        prefix = prefix_rest;
    }
    match (path, prefix) {
        ([b'.', rest @ ..], []) if !rest.is_empty() => Some(rest),
        ([] | [b'[', ..], []) => Some(path),
        _ => None,
    }
}

/// The index that a path starts with, and the steps after it.
const fn index(path: &[u8]) -> Option<(usize, &[u8])> {
    let [b'[', b'0'..=b'9', ..] = path else { return None };
    let mut value = 0usize;
    let mut len = 1;
    while len < path.len() && path[len].is_ascii_digit() {
        value = value.saturating_mul(10).saturating_add((path[len] - b'0') as usize);
        len = len + 1;
    }
    match after(path.split_at(len).1, b"]") {
        Some(rest) => Some((value, rest)),
        None => None,
    }
}

impl Found {
    const fn all(frame: Frame) -> Self {
        Self::Bits {
            start: frame.at,
            end: frame.at + frame.bits,
            count: frame.bits,
            mask: shl(ones(frame.bits), frame.at),
        }
    }

    const fn range(self) -> Option<(usize, usize)> {
        match self {
            Self::Bits { start, end, count, .. } if end - start == count => Some((start, end)),
            _ => None,
        }
    }

    /// For nodes that lie side by side.
    const fn and(self, other: Self) -> Self {
        match (self, other) {
            (found, Self::Nothing) | (Self::Nothing, found) => found,
            (found, Self::Bits { count: 0, .. }) | (Self::Bits { count: 0, .. }, found) => found,
            (
                Self::Bits { start: a, end: b, count, mask },
                Self::Bits { start: c, end: d, count: more, mask: other },
            ) => Self::Bits {
                start: if a < c { a } else { c },
                end: if b > d { b } else { d },
                count: count + more,
                mask: mask | other,
            },
            _ => Self::Unplaced,
        }
    }

    /// For the arms of a choice.
    const fn or(self, other: Self) -> Self {
        match (self, other, self.range(), other.range()) {
            (found, Self::Nothing, ..) | (Self::Nothing, found, ..) => found,
            (.., Some((a, b)), Some((c, d))) if a == c && b == d => self,
            (Self::Bits { mask: mask @ 1.., .. }, Self::Bits { mask: other, .. }, None, None)
                if mask == other =>
            {
                self
            }
            _ => Self::Unplaced,
        }
    }

    /// What is left of it in `to.bits` bits from `from` on, once those are moved to `to`.
    const fn moved(self, from: usize, to: Frame) -> Self {
        let Some((start, end)) = self.range() else { return self.unplaced() };
        let low = start.saturating_sub(from);
        let high = end.saturating_sub(from);
        let high = if high < to.bits { high } else { to.bits };
        if low < high { Self::all(to.abs(low, high - low)) } else { Self::Nothing }
    }

    const fn unplaced(self) -> Self {
        if matches!(self, Self::Nothing) { self } else { Self::Unplaced }
    }
}

impl<'a> Query<'a> {
    const fn new(path: &'a [u8], gathers: bool) -> Self {
        Self { path, skip: 0, owns: false, gathers }
    }

    const fn own_name(self, name: Text) -> &'static [u8] {
        match name.as_bytes().split_at_checked(self.skip) {
            Some((_, [b'.', rest @ ..] | rest)) => rest,
            None => &[],
        }
    }

    /// Whether the named thing is what is asked for, or a part of it.
    const fn takes(self, name: Text) -> bool {
        after(self.own_name(name), self.path).is_some()
    }

    const fn nodes(self, mut nodes: &[Node], frame: Frame) -> Found {
        let mut found = Found::Nothing;
        while let [node, rest @ ..] = nodes {
            found = found.and(self.node(node, frame));
            nodes = rest;
        }
        found
    }

    const fn node(self, node: &Node, frame: Frame) -> Found {
        match *node {
            Node::Leaf { name, at, .. } | Node::Array { name, at, .. } | Node::Powers { name, at, .. }
                if self.takes(name) =>
            {
                Found::all(frame.sub(at))
            }
            Node::Flag { name, at, bit, .. } if self.takes(name) => Found::all(frame.sub(at).abs(bit, 1)),
            Node::Padding { at, .. } | Node::Tags { at, is_written: true, .. } if self.owns => {
                Found::all(frame.sub(at))
            }
            Node::Fixed { at, mask, .. } if self.owns && mask & ones(at.width) != 0 => {
                let low = frame.sub(at).at;
                let mask = mask & ones(at.width);
                let start = low + mask.trailing_zeros() as usize;
                let end = low + bit_len(mask);
                Found::Bits { start, end, count: mask.count_ones() as usize, mask: shl(mask, low) }
            }
            Node::Leaf { name, at, of, coding, .. } => match after(self.path, self.own_name(name)) {
                Some(rest) => Query::new(rest, self.gathers).leaf(of, coding, frame.sub(at)),
                None => Found::Nothing,
            },
            Node::Array { name, at, stride, len, nodes, .. } => {
                let Some(rest) = after(self.path, self.own_name(name)) else { return Found::Nothing };
                match index(rest) {
                    Some((index, _)) if index >= len => Found::Nothing,
                    Some((index, [])) => Found::all(frame.sub(at).sub(at.element(index, stride))),
                    Some((index, rest)) => Query::new(rest, self.gathers)
                        .nodes(nodes, frame.sub(at).sub(at.element(index, stride))),
                    None => Found::Nothing,
                }
            }
            Node::Powers { name, .. }
                if matches!(after(self.path, self.own_name(name)), Some([b'[', ..])) =>
            {
                Found::Unplaced
            }
            Node::Choice { name, arms, .. } => self.choice(name, arms, frame),
            Node::Frame { at, format, nodes } => self.framed(nodes, frame.sub(at), format),
            Node::Scatter { width, mut pieces, nodes } => {
                let inner = self.nodes(nodes, frame.fresh(width));
                let mut found = Found::Nothing;
                while let [piece, rest @ ..] = pieces {
                    let own = inner.moved(piece.from, frame.sub(piece.at));
                    found = if self.gathers { found.and(own) } else { found.or(own) };
                    pieces = rest;
                }
                if matches!(found, Found::Nothing) { inner.unplaced() } else { found }
            }
            Node::Number { at, mut digits, .. } => {
                let mut found = if self.owns { Found::all(frame.sub(at)) } else { Found::Nothing };
                while let [digit, rest @ ..] = digits {
                    let low = frame.sub(digit.low);
                    let inner = self.nodes(digit.nodes, frame.fresh(digit.width));
                    let own = match inner.range() {
                        _ if self.owns => Found::all(low).and(Found::all(frame.sub(digit.carry))),
                        Some((start, end)) if end <= low.bits => Found::all(low.abs(start, end - start)),
                        _ => inner.unplaced(),
                    };
                    found = found.and(own);
                    digits = rest;
                }
                found
            }
            _ => Found::Nothing,
        }
    }

    const fn leaf(self, of: &Layout, coding: Coding, frame: Frame) -> Found {
        if matches!(coding, Coding::Plain) {
            return self.framed(of.nodes, of.parts_frame(frame), of.stated);
        }
        let inner = self.nodes(of.nodes, Frame::raw(of));
        if is_verbatim(of, coding) { inner.moved(0, frame) } else { inner.unplaced() }
    }

    const fn framed(self, nodes: &[Node], frame: Frame, format: Option<Format>) -> Found {
        let found = self.nodes(nodes, if let Some(own) = format { frame.formatted(own) } else { frame });
        match found.range() {
            _ if !is_swapped(frame, format) => found,
            Some((start, end)) => match mirrored(frame, start, end) {
                Some(at) => Found::all(Frame { at, bits: end - start, ..frame }),
                None => Found::Unplaced,
            },
            None => found.unplaced(),
        }
    }

    const fn choice(self, name: Text, mut arms: &[Arm], frame: Frame) -> Found {
        // Where the choice is the type itself, a path may leave the variant out.
        let is_whole = name.is_empty();
        let owns = self.takes(name);
        let mut found = Found::Nothing;
        while let [arm, rest @ ..] = arms {
            let skip = if is_whole { arm.name.len } else { self.skip };
            match after(self.path, arm.name.as_bytes()) {
                _ if !is_live(arm.nodes) => {}
                Some(path) if is_whole => return Self { path, skip, owns, ..self }.nodes(arm.nodes, frame),
                _ => found = found.or(Self { skip, owns, ..self }.nodes(arm.nodes, frame)),
            }
            arms = rest;
        }
        found
    }
}
