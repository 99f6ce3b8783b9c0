//! Bits that a layout accepts, built from its nodes. The caller unpacks them, and so trusts nothing here.

use crate::runtime::bits::{Frame, N0, Scratch, Sink, Source, Trusted, rank_of_char};
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Coded, Inner, Link, Number, Powers, Step};
use crate::runtime::layout::node::{Arm, Coding, Node, Scalar, is_live};
use crate::shared::arith::shr;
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

    /// A value of another type, as it lies in a frame like this one. Its guard is asked at once, so that one
    /// refusal does not cost the whole of what holds it.
    fn nested(of: &Layout, frame: Frame, input: &mut Unstructured<'_>) -> Result<Self> {
        let inner = Inner::leaf(of, frame.fresh(frame.bits));
        let found = retried(input, |input| {
            let mut integer = Self::zero(frame.bits);
            integer.inner(&inner, input)?;
            let guard = of.guard.filter(|_| of.bits <= 128);
            let is_accepted = guard.is_none_or(|guard| guard(integer.get(0, 128), frame.format));
            Ok(is_accepted.then_some(integer))
        })?;
        Ok(found.unwrap_or_else(|| Self::zero(0)))
    }

    fn nodes(&mut self, nodes: &[Node], frame: Frame, input: &mut Unstructured<'_>) -> Result<()> {
        nodes.iter().try_for_each(|node| self.node(node, frame, input))
    }

    fn node(&mut self, node: &Node, frame: Frame, input: &mut Unstructured<'_>) -> Result<()> {
        match node.step(frame) {
            Step::Live(_) | Step::Padding { .. } | Step::Tags { written: None, .. } => {}
            Step::Scalar(scalar) => self.put(frame, value_of(scalar, input)?),
            Step::Flag { at, .. } => self.put(at, input.arbitrary::<bool>()?.into()),
            Step::Fixed { at, mask, value, .. } => self.put(at, value & mask),
            Step::Tags { at, written: Some(tag), .. } => self.put(at, tag),
            Step::Choice(arms) => {
                let live: Vec<&Arm> = arms.iter().filter(|arm| is_live(arm.nodes)).collect();
                self.nodes(input.choose(&live)?.nodes, frame, input)?;
            }
            Step::Leaf(of, inner) => self.copy(inner.at, &Self::nested(of, inner.at, input)?, 0),
            Step::Coded(coded) => self.coded(&coded, input)?,
            Step::Inner(inner) => _ = self.inner(&inner, input)?,
            Step::Array(array) => {
                for index in 0..array.len {
                    self.nodes(array.nodes, array.element(index), input)?;
                }
            }
            Step::Number(number) => self.number(&number, input)?,
            Step::Powers(powers) => self.powers(&powers, input)?,
        }
        Ok(())
    }

    /// Draws an inner integer and stores its stretches. It gives the digit above them, if there is one.
    fn inner(&mut self, inner: &Inner, input: &mut Unstructured<'_>) -> Result<u128> {
        if matches!(inner.link, Link::Same) {
            return self.nodes(inner.nodes, inner.frame, input).map(|()| 0);
        }
        let mut integer = Self::zero(inner.frame.bits);
        integer.nodes(inner.nodes, inner.frame, input)?;
        for stretch in (0..).map_while(|index| inner.stretch(index)) {
            self.copy(stretch.to, &integer, stretch.from);
        }
        Ok(integer.get(inner.at.bits, inner.frame.bits.saturating_sub(inner.at.bits)))
    }

    fn coded(&mut self, coded: &Coded, input: &mut Unstructured<'_>) -> Result<()> {
        let Coded { of, coding, at } = *coded;
        if coding == Coding::Rank {
            self.put(at, rank_of_char(&input.arbitrary()?));
            return Ok(());
        }
        let integer = Self::nested(of, Frame::raw(of), input)?;
        match coding {
            _ if coded.is_wide() => self.copy(at, &integer, 0),
            Coding::Key => self.put(at, of.keys().encode(integer.get(0, 128))),
            _ => self.put(at, of.codes().encode(integer.get(0, 128))),
        }
        Ok(())
    }

    fn number(&mut self, number: &Number, input: &mut Unstructured<'_>) -> Result<()> {
        let mut sum = 0;
        for digit in number.digits.iter().rev() {
            let drawn = self.inner(&number.integer(digit), input)?;
            self.put(number.carry(digit), sum);
            sum = shr(sum, digit.carry.width).wrapping_mul(digit.radix).wrapping_add(drawn);
        }
        self.put(number.at, sum.wrapping_add(number.bias));
        Ok(())
    }

    fn powers(&mut self, powers: &Powers<'_>, input: &mut Unstructured<'_>) -> Result<()> {
        let radix = powers.radix;
        let mut block = 0_u128;
        for index in (0..radix.len).rev() {
            let drawn = self.inner(&powers.element(index), input)?;
            block = block.wrapping_mul(radix.radix).wrapping_add(drawn);
            if index % radix.per_block == 0 {
                self.put(powers.block(index).0, core::mem::take(&mut block));
            }
        }
        Ok(())
    }
}

/// One of a scalar's values, with its sign extended.
fn value_of(scalar: &Scalar, input: &mut Unstructured<'_>) -> Result<u128> {
    let key = scalar.min + input.int_in_range(0..=(scalar.max - scalar.min) / scalar.step)? * scalar.step;
    Ok(scalar.key(scalar.next_from(key)))
}
