//! A hash of what a layout means, whichever way it was written down.
//!
//! Give each stored bit a variable, and each fact about a value (this path is that variant, that
//! bit of this number is set) another. A value is then the product of its facts and of the stored
//! bits that it sets, and a layout is the sum of its values. Products of types multiply these
//! polynomials and sums add them, so one can be evaluated without listing the values. The
//! fingerprint is its value at a fixed point, modulo a prime.
//!
//! The point is given by `mix` and `variable`, with the salts in the order of `Salt`, from 1:
//!
//! | what | its value, modulo 2^61 - 1 |
//! | --- | --- |
//! | Bit `b` of byte `n` in memory is set | `mix(Stored, 8n + b)` |
//! | That bit is ignored | `variable(Ignored, the above, [])` |
//! | That bit, `c`, is a copy of the bit `o` | `variable(Copy, c, [o])` |
//! | The tags `a..b` in the bits `q` are read as one variant, which has several | `variable(Tags, q, [b]) / variable(Tags, q, [a])` |
//! | The place of the whole value | 0 |
//! | The place of arm, factor or element `i` of `p` | `variable(Step, p, [i])` |
//! | The sum at `p` is in arm `i`, where `true` is arm 0 | `variable(Variant, p, [i])` |
//! | Bit `i` of the number at `p` is set | `mix(variable(Bit, p, []), i)` |
//! | The number at `p` has these limits | `variable(Values, p, [kind, min, max, step])`, times `variable(Values, p, [first, last])` for each hole |
//!
//! A lone field has the place of what holds it. A number is summed over all patterns of its bits,
//! since its limits are a fact of their own, and one with a single value is only its stored bits.
//! A catch-all takes every raw value here, and beside it a variant without values counts as its tag.
//! The fingerprint is `mix(variable(Size, BITS, []), the sum)`.
//!
//! Three things cannot be multiplied out, and are hashed by the numbers that define them: a digit
//! or a shifted code, an array of more than 512 bits, and an embedding in a type that has a layout
//! of its own. There the same meaning, reached by another program, may have another fingerprint.
//! What `validate` and a `Codec` do is out of sight.
//!
//! The schema is the same sum with four differences. A field or a variant that has a name goes by
//! it: its place is `mix(Name, p)`, mixed with each byte of the name in turn, and an arm's `i` is the
//! place of its name from 0. Ignored bits have no variable. A `Lenient` at `p` is its word times
//! `variable(Meaning, p, [s])`, where `s` is the sum for its type alone, with bit `b` of the word as stored bit
//! `b`. And the result is `mix(variable(Schema, BITS, [big-endian, msb_first, CANONICAL]), the sum)`.
//!
//! Users store both hashes, so nothing here may change.

mod bit_map;
mod ignored;
mod modular;
mod place;

pub(crate) use modular::mix;

use super::is_verbatim;
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{
    Coding, Digit, Kind, Node, Path, Piece, Role, Scalar, Span, Text, abs, is_live,
};
use crate::shared::arith::{UNROLLED_BITS, ones, shl};
use crate::shared::flags::Flags;
use crate::shared::format::Format;
use bit_map::BitMap;
use modular::{PRIME, Salt, over, plus, times, variable};
use place::{Key, step};

/// Where a walk is: the integer, the frame in it, and the part of the value.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    map: &'a BitMap<'a>,
    frame: Frame,
    place: u64,
    key: Key,
}

impl Layout {
    /// A hash of what each bit means, for guarding stored data. It is the same on every platform and
    /// in every release.
    ///
    /// Unlike [`FINGERPRINT`](crate::Rep::FINGERPRINT), it knows fields and variants by their names,
    /// and sees the byte and bit order that a `PackedVec` stores the type in. It does not see the
    /// names of types, or what a `Codec` or `validate` does. Call it in a `const`, so that the
    /// compiler works it out.
    pub const fn schema(&self) -> u64 {
        self.hash(Key::Name)
    }

    /// The schema in the files of releases that did not look inside a `Lenient`.
    #[cfg(feature = "file")]
    pub(crate) const fn former_schema(&self) -> u64 {
        self.hash(Key::NameOutsideLenient)
    }

    pub(crate) const fn fingerprint(&self) -> u64 {
        self.hash(Key::Position)
    }

    const fn hash(&self, key: Key) -> u64 {
        let frame = Frame::raw(self).stored();
        // A swap of the whole stands for big-endian.
        let memory = BitMap::Memory;
        let whole = Frame::new(self.bits.next_multiple_of(8), Format::LITTLE);
        let at = Cursor { map: &memory.pinned(whole, Some(self.format())).0, frame, place: 0, key };
        let slack = if self.flags.has(Flags::IGNORES_PADDING) {
            Cursor { frame: self.slack(), ..at }.ignored(u128::MAX)
        } else {
            1
        };
        let bits = self.bits as u64;
        let format = self.format();
        let stream = [
            format.is_big_endian() as u128,
            format.is_msb_first() as u128,
            !self.flags.has(Flags::LOSSY) as u128,
        ];
        let seed = match key {
            Key::Position => variable(Salt::Size, bits, &[]),
            Key::Name | Key::NameOutsideLenient => variable(Salt::Schema, bits, &stream),
        };
        mix(seed, times(at.whole(self), slack))
    }
}

impl Cursor<'_> {
    const fn bit(self, index: usize) -> u64 {
        self.map.variable(self.frame.at + index)
    }

    const fn constant(self, mut value: u128) -> u64 {
        let mut product = 1;
        while value != 0 {
            product = times(product, self.bit(value.trailing_zeros() as usize));
            value = value & (value - 1);
        }
        product
    }

    /// For the bits of `mask`, and for every bit past the 128th, being read as anything.
    const fn ignored(self, mask: u128) -> u64 {
        if !matches!(self.key, Key::Position) {
            return 1;
        }
        let Frame { at, bits, .. } = self.frame;
        let mut product = if bits > 128 { ignored::run(self.map, at + 128, bits - 128) } else { 1 };
        let mut mask = mask & ones(bits);
        while mask != 0 {
            let bit = self.bit(mask.trailing_zeros() as usize);
            product = times(product, variable(Salt::Ignored, bit, &[]));
            mask = mask & (mask - 1);
        }
        product
    }

    const fn variant(self, index: usize, name: Text) -> u64 {
        variable(Salt::Variant, self.place, &[self.key.arm(index, name)])
    }

    const fn flag(self, bit: usize, inverted: bool) -> u64 {
        let yes = self.variant(0, Text::new(b"true"));
        let no = self.variant(1, Text::new(b"false"));
        let (set, clear) = if inverted { (no, yes) } else { (yes, no) };
        plus(times(set, self.bit(bit)), clear)
    }

    /// For a number whose bits are those of the frame.
    const fn number(self) -> u64 {
        let mut product = 1;
        let mut index = 0;
        let number = variable(Salt::Bit, self.place, &[]);
        while index < self.frame.bits {
            product = times(product, plus(1, times(mix(number, index as u64) % PRIME, self.bit(index))));
            index += 1;
        }
        product
    }

    const fn scalar(self, scalar: &Scalar) -> u64 {
        if matches!(scalar.kind, Kind::Bool) {
            return self.flag(0, false);
        }
        if scalar.min == scalar.max {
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
        times(values, Self { frame: self.frame.abs(0, bits), ..self }.number())
    }

    const fn nodes(self, mut nodes: &[Node]) -> u64 {
        if !is_live(nodes) {
            return 0;
        }
        let mut product = 1;
        while let [node, rest @ ..] = nodes {
            product = times(product, self.node(node));
            nodes = rest;
        }
        product
    }

    /// For a type that fills the frame.
    const fn whole(self, layout: &Layout) -> u64 {
        let embedding = match layout.embedding {
            Some(own) => variable(Salt::Embedding, self.place, &[own.hash(self.key) as u128]),
            None => 1,
        };
        let beyond_nodes = times(embedding, self.meaning(layout));
        if layout.flags.is_inhabited() { times(beyond_nodes, self.nodes(layout.nodes)) } else { 0 }
    }

    /// For what the word of a `Lenient` stands for. The byte order of that type plays no part in its word.
    const fn meaning(self, layout: &Layout) -> u64 {
        let (Some(inner), Key::Name) = (layout.meaning, self.key) else { return 1 };
        let word = Cursor { map: &BitMap::Memory, frame: Frame::raw(inner), place: 0, key: self.key };
        variable(Salt::Meaning, self.place, &[word.whole(inner) as u128])
    }

    const fn part(self, frame: Frame, name: Text, path: Path) -> Self {
        Self { frame, place: self.key.follow(self.place, name, path), ..self }
    }

    const fn within(self, at: Span) -> Self {
        Self { frame: self.frame.sub(at), ..self }
    }

    const fn pinned(self, nodes: &[Node], format: Option<Format>) -> u64 {
        let (map, frame) = self.map.pinned(self.frame, format);
        Cursor { map: &map, frame, ..self }.nodes(nodes)
    }

    /// For an integer of `width` bits whose low ones lie at `low` and whose rest is known by `salt`.
    const fn digit(self, nodes: &[Node], frame: Frame, low: Frame, salt: u64) -> u64 {
        let map = BitMap::Digit { outer: self.map, low, salt };
        Cursor { map: &map, frame, ..self }.nodes(nodes)
    }

    const fn node(self, node: &Node) -> u64 {
        let frame = self.frame;
        match *node {
            Node::Live(live) => live as u64,
            Node::Padding { ignored: false, .. } => 1,
            Node::Padding { at, .. } => self.within(at).ignored(u128::MAX),
            Node::Scalar(scalar) => self.scalar(scalar),
            // A leaf that holds the tag has the same range as its limits.
            Node::Tags { is_written: false, .. } => 1,
            Node::Tags { at, ranges, .. } => self.within(at).tags(ranges),
            Node::Flag { name, path, at, bit, inverted } => {
                self.part(frame.sub(at), name, path).flag(bit, inverted)
            }
            Node::Fixed { at, mask, value, role } => {
                let fixed = self.within(at);
                times(
                    fixed.constant(value),
                    if matches!(role, Role::Ignored) { fixed.ignored(mask) } else { 1 },
                )
            }
            Node::Leaf { name, path, at, of, coding: Coding::Plain } => {
                let leaf = self.part(frame.sub(at), name, path);
                let (map, frame) = self.map.pinned(of.parts_frame(leaf.frame), of.stated);
                Cursor { map: &map, frame, ..leaf }.whole(of)
            }
            Node::Leaf { name, path, at, of, coding } => {
                self.part(frame.sub(at), name, path).coded(of, coding)
            }
            Node::Choice { name, path, arms } => {
                let choice = self.part(frame, name, path);
                let mut sum = 0;
                let mut index = 0;
                while index < arms.len() {
                    let nodes = arms[index].nodes;
                    let tag = if is_live(nodes) { None } else { arms[index].reserved_tag(arms) };
                    let arm = if let Some(tag) = tag { self.node(tag) } else { self.nodes(nodes) };
                    sum = plus(sum, times(choice.variant(index, arms[index].name), arm));
                    index += 1;
                }
                sum
            }
            Node::Array { name, path, at, stride, len, nodes } => {
                self.part(frame.sub(at), name, path).array(at, stride, len, nodes)
            }
            // With no digits, it is the array that a derive which knows the numbers would write.
            Node::Powers { name, path, at, ref radix, nodes, .. } if radix.radix == 1 || radix.len == 0 => {
                self.part(frame.sub(at), name, path).array(abs(0, 0), radix.spill, radix.len, nodes)
            }
            Node::Frame { at, format, nodes } => self.within(at).pinned(nodes, format),
            Node::Scatter { width, pieces, nodes } => {
                let whole = Cursor {
                    map: &BitMap::Gather(self.map, frame, pieces),
                    frame: frame.fresh(width),
                    ..self
                };
                times(whole.nodes(nodes), self.copies(pieces, whole))
            }
            Node::Number { at, bias, digits } => self.digits(self.within(at), bias, digits),
            Node::Powers { name, path, at, ref radix, width, nodes } => {
                let array = self.part(frame.sub(at), name, path);
                let salt = variable(
                    Salt::Array,
                    array.place,
                    &[radix.len as u128, radix.radix, array.positions() as u128],
                );
                let first = Self { place: step(array.place, 0), ..array };
                times(salt, first.digit(nodes, frame.fresh(width), radix.low(array.frame, 0), salt))
            }
        }
    }

    /// For a tag that is written as the first of its ranges. How the others are grouped plays no part.
    const fn tags(self, mut ranges: &[[u128; 2]]) -> u64 {
        let own = self.constant(ranges[0][0]);
        let positions = self.positions();
        let mut all = 1;
        while let [[first, last], rest @ ..] = ranges {
            let ends = [*first, last.wrapping_add(1) & ones(self.frame.bits)];
            let [first, end] =
                [variable(Salt::Tags, positions, &[ends[0]]), variable(Salt::Tags, positions, &[ends[1]])];
            all = times(all, over(end, first));
            ranges = rest;
        }
        times(own, all)
    }

    /// For each bit of `whole` that a later piece stores again.
    const fn copies(self, mut pieces: &[Piece], whole: Cursor<'_>) -> u64 {
        let mut product = 1;
        let mut seen = 0;
        while let [piece, rest @ ..] = pieces {
            let bits = shl(ones(piece.at.width), piece.from);
            let mut index = 0;
            while seen & bits != 0 && index < piece.at.width {
                let original = whole.bit(piece.from + index) as u128;
                product = times(product, variable(Salt::Copy, self.within(piece.at).bit(index), &[original]));
                index += 1;
            }
            pieces = rest;
            seen = seen | bits;
        }
        product
    }

    /// For elements that run in the direction that `along` counts in.
    const fn array(self, along: Span, stride: usize, len: usize, nodes: &[Node]) -> u64 {
        let short = len <= 2 || (len <= UNROLLED_BITS && len * stride <= UNROLLED_BITS);
        let mut product = if short { 1 } else { variable(Salt::Array, self.place, &[len as u128]) };
        let mut index = 0;
        while index < if short { len } else { 2 } {
            let element = Self {
                frame: self.frame.sub(along.element(index, stride)),
                place: step(self.place, index),
                ..self
            };
            product = times(product, element.nodes(nodes));
            index = index + 1;
        }
        product
    }

    /// Stands for where a frame lies. A pattern can shuffle up to 128 bits, and more are in order.
    const fn positions(self) -> u64 {
        let mut hash = self.frame.bits as u64;
        let mut index = 0;
        while index < self.frame.bits && index < 128 {
            hash = mix(hash, self.bit(index));
            index = index + 1;
        }
        hash
    }

    const fn coded(self, of: &Layout, coding: Coding) -> u64 {
        let low = [Piece { from: 0, at: abs(0, self.frame.bits) }];
        let map = if is_verbatim(of, coding) {
            BitMap::Gather(self.map, self.frame, &low)
        } else {
            let salt = variable(Salt::Coding, self.positions(), &[coding as u128]);
            let none = self.frame.abs(0, 0);
            BitMap::Digit { outer: self.map, low: none, salt }
        };
        Cursor { map: &map, frame: Frame::raw(of), ..self }.whole(of)
    }

    const fn digits(self, number: Self, bias: u128, mut digits: &[Digit]) -> u64 {
        // A range of one code is a constant, as a derive that knows the numbers would write it.
        if let [only @ Digit { limit: 1, .. }] = digits {
            let low = [Piece { from: 0, at: only.low }];
            let inner = Cursor {
                map: &BitMap::Gather(self.map, self.frame, &low),
                frame: self.frame.fresh(only.width),
                ..self
            };
            return times(number.constant(bias), inner.nodes(only.nodes));
        }
        let mut salt = variable(Salt::Digit, number.positions(), &[bias]);
        let mut product = 1;
        while let [digit, rest @ ..] = digits {
            if digit.radix > 1 || digit.carry.width > 0 {
                salt =
                    variable(Salt::Digit, salt, &[digit.radix, self.within(digit.carry).positions() as u128]);
                product = times(product, salt);
            }
            product = times(
                product,
                self.digit(digit.nodes, self.frame.fresh(digit.width), self.frame.sub(digit.low), salt),
            );
            digits = rest;
        }
        product
    }
}
