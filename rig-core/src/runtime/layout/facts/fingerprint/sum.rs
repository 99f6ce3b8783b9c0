//! The sum over the values that some nodes describe, node by node.

use super::bit_map::BitMap;
use super::ignored;
use super::modular::{PRIME, Salt, mix, over, plus, times, variable};
use super::place::{Key, step};
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Array, Coded, Inner, Link, Number, Powers, Step, Stretch};
use crate::runtime::layout::node::{Arm, Digit, Node, Role, Scalar, ScalarKind, Text, is_live};
use crate::shared::arith::{UNROLLED_BITS, ones, shl};

/// Where a walk is: the integer, the frame in it, and the part of the value.
#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    map: &'a BitMap<'a>,
    frame: Frame,
    place: u64,
    key: Key,
}

/// The ways from one node to the next.
impl<'a> Walk<'a> {
    pub(super) const fn new(map: &'a BitMap<'a>, frame: Frame, key: Key) -> Self {
        Self { map, frame, place: 0, key }
    }

    const fn at(self, frame: Frame) -> Self {
        Self { frame, ..self }
    }

    /// At the part of the value that a node stands for.
    const fn part(self, node: &Node) -> Self {
        let (name, path) = node.route();
        Self { place: self.key.follow(self.place, name, path), ..self }
    }

    /// For a type that fills the frame.
    pub(super) const fn whole(self, layout: &Layout) -> u64 {
        if !layout.flags.is_inhabited() {
            return 0;
        }
        let embedding = match layout.embedding {
            Some(as_term) => variable(Salt::Embedding, self.place, &[as_term.hash(self.key) as u128]),
            None => 1,
        };
        times(times(embedding, self.meaning(layout)), self.nodes(layout.nodes))
    }

    /// For what the word of a `Lenient` stands for. The byte order of that type plays no part in its word.
    const fn meaning(self, layout: &Layout) -> u64 {
        let (Some(meaning), Key::Name) = (layout.meaning, self.key) else { return 1 };
        let sum = Walk::new(&BitMap::Memory, Frame::raw(meaning), self.key).whole(meaning);
        variable(Salt::Meaning, self.place, &[sum as u128])
    }

    const fn nodes(self, mut nodes: &[Node]) -> u64 {
        if !is_live(nodes) {
            return 0;
        }
        let mut product = 1;
        while let [node, rest @ ..] = nodes {
            let factor = match node.step(self.frame) {
                Step::Live(is_live) => is_live as u64,
                Step::Scalar(scalar) => self.scalar(scalar),
                Step::Flag { at, inverted } => self.part(node).at(at).flag(inverted),
                Step::Fixed { at, mask, value, role: Role::Ignored } => {
                    times(self.at(at).constant(value), self.at(at).ignored(mask))
                }
                Step::Fixed { at, value, .. } => self.at(at).constant(value),
                Step::Tags { at, ranges, written: Some(tag) } => self.at(at).tags(tag, ranges),
                // The leaf that holds the tag has the same range as its limits.
                Step::Tags { written: None, .. } => 1,
                Step::Padding { at, ignored: true } => self.at(at).ignored(u128::MAX),
                Step::Padding { ignored: false, .. } => 1,
                Step::Choice(arms) => self.choice(self.part(node), arms),
                Step::Leaf(of, inner) => {
                    Walk { map: &self.map.enter(&inner, None), frame: inner.frame, ..self.part(node) }
                        .whole(of)
                }
                Step::Coded(coded) => self.part(node).coded(&coded),
                Step::Inner(inner) => self.inner(&inner, None),
                Step::Array(array) => self.part(node).array(&array),
                Step::Number(number) => self.digits(&number),
                Step::Powers(powers) => self.part(node).powers(&powers),
            };
            product = times(product, factor);
            nodes = rest;
        }
        product
    }

    /// If the inner integer has a digit on top, that is known by `salt`.
    const fn inner(self, inner: &Inner, salt: Option<u64>) -> u64 {
        let inside = Walk { map: &self.map.enter(inner, salt), frame: inner.frame, ..self };
        let sum = inside.nodes(inner.nodes);
        if matches!(inner.link, Link::Pieces(_)) { times(sum, self.copies(inner, inside)) } else { sum }
    }

    /// For each bit of the integer `inside` that a later piece stores again.
    const fn copies(self, inner: &Inner, inside: Walk<'_>) -> u64 {
        let mut product = 1;
        let mut seen = 0;
        let mut piece = 0;
        while let Some(Stretch { from, to }) = inner.stretch(piece) {
            let mask = shl(ones(to.bits), from);
            let mut index = 0;
            while seen & mask != 0 && index < to.bits {
                let copy = self.at(to).bit(index);
                let original = inside.bit(from + index);
                product = times(product, variable(Salt::Copy, copy, &[original as u128]));
                index += 1;
            }
            seen |= mask;
            piece += 1;
        }
        product
    }

    /// The names in the arms start where this walk is, and not at the place of the `choice`.
    const fn choice(self, choice: Self, arms: &[Arm]) -> u64 {
        let mut sum = 0;
        let mut index = 0;
        while index < arms.len() {
            let arm = &arms[index];
            let reserved_tag = if is_live(arm.nodes) { None } else { arm.reserved_tag(arms) };
            let values = match reserved_tag {
                Some(tag) => self.nodes(core::slice::from_ref(tag)),
                None => self.nodes(arm.nodes),
            };
            sum = plus(sum, times(choice.variant(index, arm.name), values));
            index += 1;
        }
        sum
    }

    const fn array(self, array: &Array) -> u64 {
        let len = array.len;
        let is_short = len <= 2 || (len <= UNROLLED_BITS && len * array.stride <= UNROLLED_BITS);
        let hashed = if is_short { len } else { 2 };
        let mut product = if is_short { 1 } else { variable(Salt::Array, self.place, &[len as u128]) };
        let mut index = 0;
        while index < hashed {
            let element = Self { frame: array.element(index), place: step(self.place, index), ..self };
            product = times(product, element.nodes(array.nodes));
            index += 1;
        }
        product
    }

    const fn coded(self, coded: &Coded) -> u64 {
        let mut integer = coded.integer();
        let mut salt = None;
        if !coded.is_verbatim() {
            // All of the integer is one digit.
            integer.at.bits = 0;
            salt = Some(variable(Salt::Coding, self.at(coded.at).positions(), &[coded.coding as u128]));
        }
        Walk { map: &self.map.enter(&integer, salt), frame: integer.frame, ..self }.whole(coded.of)
    }

    const fn digits(self, number: &Number) -> u64 {
        // A range of one code is a constant, as a derive that knows the numbers would write it.
        if let [only @ Digit { limit: 1, .. }] = number.digits {
            return times(self.at(number.at).constant(number.bias), self.inner(&number.integer(only), None));
        }
        let mut salt = variable(Salt::Digit, self.at(number.at).positions(), &[number.bias]);
        let mut product = 1;
        let mut digits = number.digits;
        while let [digit, rest @ ..] = digits {
            if digit.radix > 1 || digit.carry.width > 0 {
                let carry = self.at(number.carry(digit)).positions();
                salt = variable(Salt::Digit, salt, &[digit.radix, carry as u128]);
                product = times(product, salt);
            }
            product = times(product, self.inner(&number.integer(digit), Some(salt)));
            digits = rest;
        }
        product
    }

    const fn powers(self, powers: &Powers<'_>) -> u64 {
        // With no digits, it is the array that a derive which knows the numbers would write.
        if let Some(array) = powers.as_array() {
            return self.array(&array);
        }
        let positions = self.at(powers.at).positions();
        let numbers = [powers.radix.len as u128, powers.radix.radix, positions as u128];
        let salt = variable(Salt::Array, self.place, &numbers);
        let first = Self { place: step(self.place, 0), ..self };
        times(salt, first.inner(&powers.element(0), Some(salt)))
    }
}

/// What the bits of the frame itself add.
impl Walk<'_> {
    const fn bit(self, index: usize) -> u64 {
        self.map.variable(self.frame.at + index)
    }

    const fn constant(self, mut value: u128) -> u64 {
        let mut product = 1;
        while value != 0 {
            product = times(product, self.bit(value.trailing_zeros() as usize));
            value &= value - 1;
        }
        product
    }

    /// For the bits of `mask`, and for every bit past the 128th, being read as anything.
    pub(super) const fn ignored(self, mask: u128) -> u64 {
        if !matches!(self.key, Key::Position) {
            return 1;
        }
        let Frame { at, bits, .. } = self.frame;
        let mut product = if bits > 128 { ignored::run(self.map, at + 128, bits - 128) } else { 1 };
        let mut mask = mask & ones(bits);
        while mask != 0 {
            let bit = self.bit(mask.trailing_zeros() as usize);
            product = times(product, variable(Salt::Ignored, bit, &[]));
            mask &= mask - 1;
        }
        product
    }

    const fn variant(self, index: usize, name: Text) -> u64 {
        variable(Salt::Variant, self.place, &[self.key.arm(index, name)])
    }

    const fn flag(self, inverted: bool) -> u64 {
        let yes = self.variant(0, Text::new(b"true"));
        let no = self.variant(1, Text::new(b"false"));
        let (set, clear) = if inverted { (no, yes) } else { (yes, no) };
        plus(times(set, self.bit(0)), clear)
    }

    /// For a number whose bits are those of the frame.
    const fn number(self) -> u64 {
        let mut product = 1;
        let mut index = 0;
        let number = variable(Salt::Bit, self.place, &[]);
        while index < self.frame.bits {
            let is_set = mix(number, index as u64) % PRIME;
            product = times(product, plus(1, times(is_set, self.bit(index))));
            index += 1;
        }
        product
    }

    const fn scalar(self, scalar: &Scalar) -> u64 {
        if matches!(scalar.kind, ScalarKind::Bool) {
            return self.flag(false);
        }
        if scalar.is_constant() {
            return self.constant(scalar.key(scalar.min) & ones(self.frame.bits));
        }
        let mut values =
            variable(Salt::Values, self.place, &[scalar.kind as u128, scalar.min, scalar.max, scalar.step]);
        let mut index = 0;
        while index < scalar.holes.len() {
            if let Some((first, last)) = scalar.holes[index] {
                values = times(values, variable(Salt::Values, self.place, &[first, last]));
            }
            index += 1;
        }
        let bits =
            if scalar.is_signed() || self.frame.bits < scalar.bits { self.frame.bits } else { scalar.bits };
        times(values, self.at(self.frame.abs(0, bits)).number())
    }

    /// For a tag that is written as `tag`, and read from any of the ranges. How those are grouped plays no
    /// part.
    const fn tags(self, tag: u128, mut ranges: &[[u128; 2]]) -> u64 {
        let positions = self.positions();
        let mut product = self.constant(tag);
        while let [[first, last], rest @ ..] = ranges {
            let start = variable(Salt::Tags, positions, &[*first]);
            let end = variable(Salt::Tags, positions, &[last.wrapping_add(1) & ones(self.frame.bits)]);
            product = times(product, over(end, start));
            ranges = rest;
        }
        product
    }

    /// Stands for where a frame lies. A pattern can shuffle up to 128 bits, and more are in order.
    const fn positions(self) -> u64 {
        let mut hash = self.frame.bits as u64;
        let mut index = 0;
        while index < self.frame.bits && index < 128 {
            hash = mix(hash, self.bit(index));
            index += 1;
        }
        hash
    }
}
