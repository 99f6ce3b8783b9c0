//! Writes a value by following the nodes of a layout, as their documentation says.

use crate::support::define;
use rig_rep_core::Format;
use rig_rep_core::model::layout::{Arm, Coding, Digit, Node, Place, Powers, Role, Span};
use rig_rep_core::model::{Base, BigUint, Derivation, Environment, Head, Num, Rule, Term, Value};
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bit {
    pub set: bool,
    /// Whether a reader takes either value.
    pub ignored: bool,
}

fn bits_of(number: &BigUint, width: usize) -> Vec<Bit> {
    assert!(number.bits() <= width as u64, "{number} does not fit in {width} bits");
    (0..width as u64).map(|bit| Bit { set: number.bit(bit), ignored: false }).collect()
}

fn number_of(bits: &[Bit]) -> BigUint {
    bits.iter().rfold(BigUint::ZERO, |high, bit| (high << 1) + u8::from(bit.set))
}

/// The bytes that store an integer, which fills them from the end that the first field takes.
pub fn stored(bits: &[Bit], format: Format) -> Vec<u8> {
    let slack = if format.is_msb_first() { bits.len().next_multiple_of(8) - bits.len() } else { 0 };
    let mut bytes = (number_of(bits) << slack).to_bytes_le();
    bytes.resize(bits.len().div_ceil(8), 0);
    if format.is_big_endian() {
        bytes.reverse();
    }
    bytes
}

/// An integer that is being written, least significant bit first.
struct Frame<'a> {
    bits: Vec<Option<Bit>>,
    format: Format,
    /// The choices that tags alone must decide, each with the arm that was written.
    direct: Vec<(&'a [Arm], usize)>,
}

#[derive(Clone)]
pub struct Writer<'a> {
    env: &'a Environment,
    source: &'a Term,
    value: &'a Value,
    /// The current index of each array that is being looped over.
    indices: Vec<(&'a Place, usize)>,
}

impl<'a> Writer<'a> {
    pub fn new(env: &'a Environment, source: &'a Term, value: &'a Value) -> Self {
        Self { env, source, value, indices: Vec::new() }
    }

    /// Panics unless the nodes account for each of `width` bits once.
    pub fn frame(&self, nodes: &'a [Node], width: usize, format: Format) -> Vec<Bit> {
        let mut frame = Frame { bits: vec![None; width], format, direct: Vec::new() };
        self.list(nodes, &mut frame);
        let bits: Vec<Bit> = frame.bits.iter().map(|bit| bit.expect("a bit has no node")).collect();
        for (arms, taken) in &frame.direct {
            for (index, arm) in arms.iter().enumerate().filter(|(_, arm)| !arm.catch_all) {
                if self.is_live(arm) || arm.is_reserved() {
                    let mut tags = arm.nodes.iter().filter(|node| node.selects());
                    let selected = tags.all(|tag| self.is_selected(tag, &bits, &frame));
                    assert_eq!(selected, index == *taken, "the tags of arm {index}, in arm {taken}");
                }
            }
        }
        bits
    }

    fn is_live(&self, arm: &Arm) -> bool {
        !matches!(arm.nodes.first(), Some(Node::Live(live)) if self.number(live) == 0)
    }

    fn is_selected(&self, tag: &Node, bits: &[Bit], frame: &Frame) -> bool {
        let read = |at| u128::try_from(number_of(&bits[self.range(at, frame)])).unwrap();
        match tag {
            Node::Fixed { at, mask, value, role: Role::Tag } => read(at) & mask == self.number(value),
            Node::Fixed { at, role: Role::Tags(ranges), .. } => ranges
                .iter()
                .any(|[first, last]| (self.number(first)..=self.number(last)).contains(&read(at))),
            Node::Number { at, bias, digits, selects: true } => read(at)
                .checked_sub(self.number(bias))
                .is_some_and(|code| code < self.number(&digits[0].limit)),
            _ => panic!("{tag:?} is no tag"),
        }
    }

    fn list(&self, nodes: &'a [Node], frame: &mut Frame<'a>) {
        let order = |node: &Node| (!matches!(node, Node::Live(_)), !node.selects());
        assert!(nodes.is_sorted_by_key(order), "liveness and tags do not come first in {nodes:?}");
        nodes.iter().for_each(|node| self.node(node, frame));
    }

    fn node(&self, node: &'a Node, frame: &mut Frame<'a>) {
        let format = frame.format;
        match node {
            Node::Live(live) => assert_ne!(self.number(live), 0, "a value is in a dead list"),
            Node::Leaf { place, at, coding } => {
                self.put(at, self.leaf(place, self.size(&at.width), *coding, format), frame)
            }
            Node::Flag { place, at, bit, inverted } => {
                let set = (*self.part(place).1 == true.into()) != *inverted;
                self.put_masked(at, 1 << bit, u128::from(set) << bit, false, frame);
            }
            Node::Fixed { at, mask, value, role } => {
                self.put_masked(at, *mask, self.number(value), *role == Role::Ignored, frame)
            }
            Node::Padding { at, ignored } => {
                self.put(at, vec![Bit { set: false, ignored: *ignored }; self.size(&at.width)], frame)
            }
            Node::Choice { place, arms, direct } => {
                let (sum, value) = self.part(place);
                let taken = match value {
                    Value::Arm(arm, _) => *arm,
                    flag => usize::from(*flag == false.into()),
                };
                assert!(arms[taken].is_live());
                // Only the outermost sum has its catch-all marked.
                let unmarked = *place != Place::ROOT
                    && match sum.head() {
                        Head::Tagged(tags) => tags.catch_all().is_some(),
                        Head::Ranged(tags) => tags.catch_all().is_some(),
                        _ => false,
                    };
                frame.direct.extend((*direct && !unmarked).then_some((&arms[..], taken)));
                self.list(&arms[taken].nodes, frame);
            }
            Node::Array { place, at, stride, len, nodes } => {
                let element = |index| self.at(place, index).frame(nodes, self.size(stride), format);
                let mut elements: Vec<_> = (0..self.size(len)).map(element).collect();
                if format.is_msb_first() && !at.absolute {
                    elements.reverse();
                }
                self.put(at, elements.concat(), frame);
            }
            Node::Frame { at, endian, nodes } => {
                let inner = endian.map_or(format, Format::of);
                let mut bits = self.frame(nodes, self.size(&at.width), inner);
                if inner.endian != format.endian {
                    bits = bits.chunks(8).rev().flatten().copied().collect();
                }
                self.put(at, bits, frame);
            }
            Node::Scatter { width, pieces, nodes } => {
                let bits = self.frame(nodes, self.size(width), format);
                for piece in pieces {
                    self.put(&piece.at, bits[piece.from..][..self.size(&piece.at.width)].to_vec(), frame);
                }
            }
            Node::Number { at, bias, digits, .. } => {
                let number = digits.iter().rfold(BigUint::ZERO, |high, digit| self.digit(high, digit, frame));
                self.put(at, bits_of(&(number + self.number(bias)), self.size(&at.width)), frame);
            }
            Node::Powers { place, at, powers, nodes } => {
                self.put(at, self.powers(place, powers, nodes, self.size(&at.width), format), frame)
            }
        }
    }

    /// Writes the digit's bit fields, and gives the number with the digit in it.
    fn digit(&self, high: BigUint, digit: &'a Digit, frame: &mut Frame) -> BigUint {
        let spill = self.size(&digit.low.width);
        let carry = self.size(&digit.carry.width);
        let bits = self.frame(&digit.nodes, self.size(&digit.width).max(spill), frame.format);
        self.put(&digit.low, bits[..spill].to_vec(), frame);
        self.put(&digit.carry, bits_of(&(&high % (BigUint::from(1u8) << carry)), carry), frame);
        let number = (high >> carry) * self.number(&digit.radix) + number_of(&bits[spill..]);
        assert!(number < self.number(&digit.limit).into());
        number
    }

    fn powers(
        &self,
        place: &'a Option<Place>,
        Powers { len, width, spill, radix, per_block, block_bits }: &Powers,
        nodes: &'a [Node],
        total: usize,
        format: Format,
    ) -> Vec<Bit> {
        let element = |index| self.at(place, index).frame(nodes, self.size(width), format);
        let elements = (0..self.size(len)).map(element).collect::<Vec<_>>();
        let spill = self.size(spill);
        let block = |block: &[Vec<Bit>]| {
            block
                .iter()
                .rfold(BigUint::ZERO, |high, bits| high * self.number(radix) + number_of(&bits[spill..]))
        };
        let blocks = (elements.chunks(self.size(per_block).max(1)))
            .rfold(BigUint::ZERO, |high, digits| (high << self.size(block_bits)) + block(digits));
        let mut bits: Vec<Bit> = elements.iter().flat_map(|bits| &bits[..spill]).copied().collect();
        bits.extend(bits_of(&blocks, total - bits.len()));
        bits
    }

    /// A leaf alone is the oracle's business: a layout says only where it goes, and in what coding.
    fn leaf(&self, place: &Place, width: usize, coding: Coding, format: Format) -> Vec<Bit> {
        let (term, value) = self.part(place);
        let code = |rule: Rule| match define(self.env, term, rule).embed(value) {
            Ok(Value::Fin(code)) => code,
            other => panic!("{other:?} is no code"),
        };
        let number = match (coding, term.head(), value) {
            (Coding::Code, ..) => code(Rule::Code),
            (Coding::Rank, Head::Base(Base::Char), _) => code(Rule::Rank),
            (
                Coding::Plain,
                Head::Base(base @ (Base::Signed(_) | Base::NonZeroSigned(_))),
                Value::Bits(raw),
            ) => {
                let mut bits = bits_of(&(*raw).into(), base.bits());
                bits.resize(width, bits[base.bits() - 1]);
                return bits;
            }
            (Coding::Plain, Head::Base(_), Value::Bits(raw)) => (*raw).into(),
            (Coding::Plain, Head::Fin(_), Value::Fin(code)) => code.clone(),
            (Coding::Plain, Head::Opaque(_), _) => {
                let alone = define(self.env, term, Derivation::Refl).with_format(Some(format));
                let bytes = alone.encode(value).unwrap();
                let read =
                    if format.is_big_endian() { BigUint::from_bytes_be } else { BigUint::from_bytes_le };
                read(&bytes) >> if format.is_msb_first() { 8 * bytes.len() - alone.bits() } else { 0 }
            }
            _ => panic!("{term} is no leaf with the coding {coding:?}"),
        };
        bits_of(&number, width)
    }

    fn part(&self, place: &Place) -> (&'a Term, &'a Value) {
        let bare = |mut term: &'a Term| {
            while let Head::Endian(_) = term.head() {
                term = &term.children()[0];
            }
            term
        };
        let mut term = bare(self.source);
        let mut value = self.value;
        for (depth, &step) in place.0.iter().enumerate() {
            let index = match step {
                Place::EACH => self.indices.iter().rfind(|(array, _)| array.0 == place.0[..depth]).unwrap().1,
                _ => step as usize,
            };
            value = match value {
                Value::Tuple(parts) => &parts[index],
                Value::Arm(arm, payload) if *arm == index => payload,
                _ => panic!("{place:?} is no part of the value"),
            };
            term = bare(&term.children()[if let Head::Array(_) = term.head() { 0 } else { index }]);
        }
        (term, value)
    }

    fn at(&self, array: &'a Option<Place>, index: usize) -> Self {
        let mut inner = self.clone();
        inner.indices.extend(array.as_ref().map(|array| (array, index)));
        inner
    }

    fn put(&self, at: &Span, bits: Vec<Bit>, frame: &mut Frame) {
        assert_eq!(bits.len(), self.size(&at.width));
        for (index, bit) in self.range(at, frame).zip(bits) {
            assert_eq!(frame.bits[index].replace(bit), None, "bit {index} has two nodes");
        }
    }

    fn put_masked(&self, at: &Span, mask: u128, value: u128, ignored: bool, frame: &mut Frame) {
        let reach = u128::BITS - mask.leading_zeros();
        assert!(
            mask != 0 && at.width.known().is_none_or(|width| width >= reach.into()),
            "{mask:#x} at {at:?}"
        );
        assert_eq!(value & !mask, 0, "a constant is outside its mask");
        let bits = bits_of(&value.into(), self.size(&at.width));
        for (shift, index) in self.range(at, frame).enumerate().filter(|(shift, _)| mask >> shift & 1 == 1) {
            assert_eq!(
                frame.bits[index].replace(Bit { ignored, ..bits[shift] }),
                None,
                "bit {index} has two nodes"
            );
        }
    }

    fn range(&self, at: &Span, frame: &Frame) -> Range<usize> {
        let offset = self.size(&at.offset);
        let width = self.size(&at.width);
        let from_top = frame.format.is_msb_first() && !at.absolute;
        let low = if from_top { frame.bits.len() - offset - width } else { offset };
        low..low + width
    }

    fn number(&self, number: &Num) -> u128 {
        number.known().unwrap_or_else(|| self.env.number(number).unwrap())
    }

    fn size(&self, number: &Num) -> usize {
        self.number(number).try_into().unwrap()
    }
}
