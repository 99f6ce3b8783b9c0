//! Bits that a layout accepts, built from its nodes. The caller unpacks them, and so trusts nothing here.

use crate::runtime::bits::{Frame, N0, Scratch, Sink, Source, Trusted, rank_of_char};
use crate::runtime::layout::Layout;
use crate::runtime::layout::byte_order::is_swapped;
use crate::runtime::layout::node::{Arm, Coding, Digit, Node, Scalar, is_live};
use crate::shared::arith::shr;
use crate::shared::format::Format;
use alloc::{vec, vec::Vec};
use arbitrary::{Result, Unstructured};

/// How often a part that the user's code refuses is drawn again.
const TRIES: usize = 32;

/// The first of a few attempts that gives something. Spent input would only repeat itself.
pub(super) fn retried<T>(
    input: &mut Unstructured<'_>,
    mut attempt: impl FnMut(&mut Unstructured<'_>) -> Result<Option<T>>,
) -> Result<Option<T>> {
    for _ in 0..TRIES {
        let left = input.len();
        match attempt(input)? {
            None if input.len() < left => {}
            found => return Ok(found),
        }
    }
    Ok(None)
}

/// The packed bytes of a value, unless the user's code or a catch-all refuses them.
pub(super) fn bytes(layout: &Layout, input: &mut Unstructured<'_>) -> Result<Vec<u8>> {
    let mut integer = Integer::zero(layout.bits);
    if layout.flags.is_inhabited() {
        integer.nodes(layout.nodes, Frame::raw(layout).stored(), input)?;
    }
    if layout.format().is_big_endian() {
        integer.0.reverse();
    }
    Ok(integer.0)
}

/// The start of little-endian bytes, for offsets that are given at run time.
type Anywhere = Scratch<N0, Trusted>;

/// An integer of any width, lowest byte first.
struct Integer(Vec<u8>);

impl Integer {
    fn zero(bits: usize) -> Self {
        Self(vec![0; bits.div_ceil(8)])
    }

    fn drawn(nodes: &[Node], frame: Frame, input: &mut Unstructured<'_>) -> Result<Self> {
        let mut integer = Self::zero(frame.bits);
        integer.nodes(nodes, frame, input)?;
        Ok(integer)
    }

    /// Up to 128 bits. Those that it does not have are zero.
    fn get(&self, at: usize, bits: usize) -> u128 {
        let bits = bits.min(128).min((self.0.len() * 8).saturating_sub(at));
        Source::bytes(&self.0).get_at::<Anywhere>(at, bits)
    }

    fn put(&mut self, frame: Frame, value: u128) {
        Sink::bytes(&mut self.0).merge_at::<Anywhere>(frame.at, frame.bits.min(128), 0, value);
    }

    /// Fills a frame with the bits of `other` from `from` on.
    fn copy(&mut self, frame: Frame, other: &Self, from: usize) {
        for done in (0..frame.bits).step_by(64) {
            self.put(frame.chunk(done), other.get(from + done, frame.chunk(done).bits));
        }
    }

    /// A part that is an integer of its own, with the bytes of its format if it states one.
    fn framed(
        nodes: &[Node],
        frame: Frame,
        format: Option<Format>,
        input: &mut Unstructured<'_>,
    ) -> Result<Self> {
        let own = format.unwrap_or(frame.format);
        let mut integer = Self::drawn(nodes, frame.fresh(frame.bits).formatted(own), input)?;
        if is_swapped(frame, format) {
            integer.0.reverse();
        }
        Ok(integer)
    }

    /// A value of another type. Its guard is asked at once, so that one refusal does not cost the
    /// whole of what holds it.
    fn nested(of: &Layout, frame: Frame, input: &mut Unstructured<'_>) -> Result<Self> {
        let found = retried(input, |input| {
            let own = Self::framed(of.nodes, of.parts_frame(frame), of.stated, input)?;
            let is_refused =
                of.bits <= 128 && of.guard.is_some_and(|guard| !guard(own.get(0, 128), frame.format));
            Ok((!is_refused).then_some(own))
        })?;
        Ok(found.unwrap_or_else(|| Self::zero(0)))
    }

    fn nodes(&mut self, nodes: &[Node], frame: Frame, input: &mut Unstructured<'_>) -> Result<()> {
        nodes.iter().try_for_each(|node| self.node(node, frame, input))
    }

    fn node(&mut self, node: &Node, frame: Frame, input: &mut Unstructured<'_>) -> Result<()> {
        match *node {
            Node::Tags { at, is_written: true, ranges: &[[own, _], ..] } => self.put(frame.sub(at), own),
            Node::Live(_) | Node::Padding { .. } | Node::Tags { .. } => {}
            Node::Scalar(scalar) => self.put(frame, number(scalar, input)?),
            Node::Fixed { at, mask, value, .. } => self.put(frame.sub(at), value & mask),
            Node::Flag { at, bit, .. } => {
                self.put(frame.sub(at).abs(bit, 1), input.arbitrary::<bool>()?.into())
            }
            Node::Leaf { at, of, coding, .. } => self.leaf(of, coding, frame.sub(at), input)?,
            Node::Choice { arms, .. } => {
                let live: Vec<&Arm> = arms.iter().filter(|arm| is_live(arm.nodes)).collect();
                self.nodes(input.choose(&live)?.nodes, frame, input)?;
            }
            Node::Array { at, stride, len, nodes, .. } => {
                for index in 0..len {
                    self.nodes(nodes, frame.sub(at).sub(at.element(index, stride)), input)?;
                }
            }
            Node::Frame { at, format, nodes } => {
                self.copy(frame.sub(at), &Self::framed(nodes, frame.sub(at), format, input)?, 0);
            }
            Node::Scatter { width, pieces, nodes } => {
                let own = Self::drawn(nodes, frame.fresh(width), input)?;
                pieces.iter().for_each(|piece| self.copy(frame.sub(piece.at), &own, piece.from));
            }
            Node::Number { at, bias, digits } => {
                let number = self.digits(digits, frame, input)?;
                self.put(frame.sub(at), number.wrapping_add(bias));
            }
            Node::Powers { at, ref radix, width, nodes, .. } => {
                let frame = frame.sub(at);
                let mut block = 0_u128;
                for index in (0..radix.len).rev() {
                    let head = self.digit(nodes, radix.low(frame, index), width, input)?;
                    block = block.wrapping_mul(radix.radix).wrapping_add(head);
                    if index % radix.per_block == 0 {
                        self.put(radix.block(frame, index).0, core::mem::take(&mut block));
                    }
                }
            }
        }
        Ok(())
    }

    fn leaf(
        &mut self,
        of: &Layout,
        coding: Coding,
        frame: Frame,
        input: &mut Unstructured<'_>,
    ) -> Result<()> {
        let raw = Frame::raw(of);
        match coding {
            Coding::Plain => self.copy(frame, &Self::nested(of, frame, input)?, 0),
            Coding::Rank => self.put(frame, rank_of_char(&input.arbitrary()?)),
            Coding::Code | Coding::Key if of.bits > 128 => {
                self.copy(frame, &Self::nested(of, raw, input)?, 0)
            }
            Coding::Key => self.put(frame, of.keys().encode(Self::nested(of, raw, input)?.get(0, 128))),
            Coding::Code => self.put(frame, of.codes().encode(Self::nested(of, raw, input)?.get(0, 128))),
        }
        Ok(())
    }

    /// Writes the low bits and carries of the digits, and gives the number that is left.
    fn digits(&mut self, digits: &[Digit], frame: Frame, input: &mut Unstructured<'_>) -> Result<u128> {
        digits.iter().rev().try_fold(0, |number, digit| {
            let head = self.digit(digit.nodes, frame.sub(digit.low), digit.width, input)?;
            self.put(frame.sub(digit.carry), number);
            Ok(shr(number, digit.carry.width).wrapping_mul(digit.radix).wrapping_add(head))
        })
    }

    /// Draws an integer of `width` bits, writes its low bits, and gives the rest.
    fn digit(
        &mut self,
        nodes: &[Node],
        low: Frame,
        width: usize,
        input: &mut Unstructured<'_>,
    ) -> Result<u128> {
        let own = Self::drawn(nodes, low.fresh(width), input)?;
        self.copy(low, &own, 0);
        Ok(own.get(low.bits, width.saturating_sub(low.bits)))
    }
}

/// One of a scalar's values, with its sign extended.
fn number(scalar: &Scalar, input: &mut Unstructured<'_>) -> Result<u128> {
    let key = scalar.min + input.int_in_range(0..=(scalar.max - scalar.min) / scalar.step)? * scalar.step;
    Ok(scalar.key(scalar.next_from(key)))
}
