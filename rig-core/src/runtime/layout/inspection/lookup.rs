//! Finds a field's bits by its name, in a constant.

use super::found::Found;
use super::path::{after, index};
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Array, Coded, Inner, Number, Powers, Step, Stretch};
use crate::runtime::layout::node::{Arm, Node, Text, is_live};
use crate::shared::flags::Flags;
use core::ops::Range;

/// The step to the only field of a tuple struct or variant. No node has it in its name.
const LONE_FIELD: &[u8] = b"0";

#[derive(Clone, Copy)]
struct Query<'a> {
    path: &'a [u8],
    /// The length of the variant's name, with which the names of its fields start.
    skip: usize,
    /// Whether the tags and padding here belong to what is asked for.
    includes_tags: bool,
    /// Whether the slices of a field add up, for its mask.
    gathers: bool,
    /// Whether only a variant's lone, unnamed field counts.
    wants_lone_field: bool,
}

impl Layout {
    /// The bits of the field at `path`, such as `"header.flags[2]"` or `"Move.x"`.
    ///
    /// An enum's variant may be left out of the path, if all that have the field agree on its bits. The `0`
    /// of a tuple struct or variant with one field may be left out too, as errors and [`Part::name`] do. So
    /// where that field is a tuple or a tuple struct, `"Wrap.0"` is the first of its fields, and `"Wrap"` is
    /// all of them.
    ///
    /// The answer is `None` if there is no such field, or if it has no one range to itself: it is
    /// split by a pattern, or shares a number with others under `compact` or `dense`.
    ///
    /// ```
    /// use rig_rep::{int::u4, prelude::*};
    ///
    /// #[derive(Rep)]
    /// struct Pixel { alpha: u4, channels: [u4; 3] }
    ///
    /// assert_eq!(Pixel::LAYOUT.bits_of("channels[1]"), Some(8..12));
    /// assert_eq!(Pixel::LAYOUT.bits_of("depth"), None);
    /// ```
    ///
    /// [`Part::name`]: super::Part::name
    pub const fn bits_of(&self, path: &str) -> Option<Range<usize>> {
        match Query::new(path.as_bytes(), false).layout(self, Frame::raw(self)).range() {
            Some((start, end)) if !path.is_empty() => Some(start..end),
            _ => None,
        }
    }

    /// The same as a mask, which a split field has too. It is for a layout of at most 128 bits.
    pub(crate) const fn mask_of(&self, path: &str) -> Option<u128> {
        match Query::new(path.as_bytes(), true).layout(self, Frame::raw(self)) {
            Found::Bits { mask, .. } if !path.is_empty() => Some(mask),
            _ => None,
        }
    }
}

impl<'a> Query<'a> {
    const fn new(path: &'a [u8], gathers: bool) -> Self {
        Self { path, skip: 0, includes_tags: false, gathers, wants_lone_field: false }
    }

    const fn field_name(self, node: &Node) -> &'static [u8] {
        self.within_variant(node.name())
    }

    /// A name, without that of its variant.
    const fn within_variant(self, name: Text) -> &'static [u8] {
        match name.as_bytes().split_at_checked(self.skip) {
            Some((_, [b'.', rest @ ..] | rest)) => rest,
            None => &[],
        }
    }

    /// Whether a node that has a name is what is asked for, or a part of it.
    const fn takes(self, node: &Node) -> bool {
        after(self.field_name(node), self.path).is_some()
    }

    /// The query for what lies inside a node, if the path leads there.
    const fn enter(self, node: &Node) -> Option<Self> {
        match after(self.path, self.field_name(node)) {
            Some(rest) => Some(Self::new(rest, self.gathers)),
            None => None,
        }
    }

    const fn layout(self, of: &Layout, frame: Frame) -> Found {
        match (self.nodes(of.nodes, frame), after(self.path, LONE_FIELD)) {
            (Found::Nothing, Some(path)) if of.flags.has(Flags::NEWTYPE) => {
                Self { path, ..self }.nodes(of.nodes, frame)
            }
            (found, _) => found,
        }
    }

    const fn nodes(self, mut nodes: &[Node], frame: Frame) -> Found {
        let mut found = Found::Nothing;
        while let [node, rest @ ..] = nodes {
            let next = match node.step(frame) {
                _ if self.wants_lone_field && !self.field_name(node).is_empty() => Found::Nothing,
                Step::Flag { at, .. }
                | Step::Leaf(_, Inner { at, .. })
                | Step::Coded(Coded { at, .. })
                | Step::Array(Array { at, .. })
                | Step::Powers(Powers { at, .. })
                    if self.takes(node) =>
                {
                    Found::all(at)
                }
                Step::Padding { at, .. } | Step::Tags { at, written: Some(_), .. } if self.includes_tags => {
                    Found::all(at)
                }
                Step::Fixed { at, mask, .. } if self.includes_tags => Found::masked(at, mask),
                Step::Choice(arms) => self.choice(node, arms, frame),
                Step::Inner(inner) => self.inner(&inner),
                Step::Number(number) => self.digits(&number),
                step => match (self.enter(node), step) {
                    (Some(query), Step::Leaf(of, inner)) => {
                        query.layout(of, inner.frame).outside(&inner, self.gathers)
                    }
                    (Some(query), Step::Coded(coded)) => query.coded(&coded),
                    (Some(query), Step::Array(array)) => query.element(&array),
                    (Some(Self { path: [b'[', ..], .. }), Step::Powers(_)) => Found::Unplaced,
                    _ => Found::Nothing,
                },
            };
            found = found.and(next);
            nodes = rest;
        }
        found
    }

    const fn inner(self, inner: &Inner) -> Found {
        self.nodes(inner.nodes, inner.frame).outside(inner, self.gathers)
    }

    const fn coded(self, coded: &Coded) -> Found {
        let found = self.layout(coded.of, Frame::raw(coded.of));
        // The bits that such a code drops are zeros, so a field that reaches into them keeps its place.
        if coded.is_verbatim() {
            found.in_stretch(Stretch { from: 0, to: coded.at })
        } else {
            found.unplaced()
        }
    }

    const fn element(self, array: &Array) -> Found {
        match index(self.path) {
            Some((index, [])) if index < array.len => Found::all(array.element(index)),
            Some((index, path)) if index < array.len => {
                Self { path, ..self }.nodes(array.nodes, array.element(index))
            }
            _ => Found::Nothing,
        }
    }

    const fn digits(self, number: &Number) -> Found {
        let mut found = if self.includes_tags { Found::all(number.at) } else { Found::Nothing };
        let mut digits = number.digits;
        while let [digit, rest @ ..] = digits {
            let integer = number.integer(digit);
            found = found.and(if self.includes_tags {
                Found::all(integer.at).and(Found::all(number.carry(digit)))
            } else {
                self.inner(&integer)
            });
            digits = rest;
        }
        found
    }

    const fn choice(self, node: &Node, mut arms: &[Arm], frame: Frame) -> Found {
        let is_whole_type = node.name().is_empty();
        let query = Self { includes_tags: self.takes(node), wants_lone_field: false, ..self };
        let mut found = Found::Nothing;
        while let [arm, rest @ ..] = arms {
            let in_arm = Self { skip: arm.name.len, ..query };
            match after(self.path, self.within_variant(arm.name)) {
                _ if !is_live(arm.nodes) => {}
                Some(path) if is_whole_type => return Self { path, ..in_arm }.variant(arm, frame),
                // The path may leave the variant out.
                None if is_whole_type => found = found.or(in_arm.variant(arm, frame)),
                Some(path @ [b'0', ..]) => found = found.or(Self { path, ..in_arm }.variant(arm, frame)),
                _ => found = found.or(query.nodes(arm.nodes, frame)),
            }
            arms = rest;
        }
        found
    }

    /// For a path that starts inside the arm.
    const fn variant(self, arm: &Arm, frame: Frame) -> Found {
        match (self.nodes(arm.nodes, frame), after(self.path, LONE_FIELD)) {
            (Found::Nothing, Some(path)) => {
                Self { path, wants_lone_field: true, ..self }.nodes(arm.nodes, frame)
            }
            (found, _) => found,
        }
    }
}
