//! Numbers as bits.

use crate::model::prelude::*;
use core::ops::RangeInclusive;

/// How a number is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Code {
    /// In so many bits, fewer than 127.
    Plain(usize),
    /// In so many groups of eight bits, with the highest first or else the lowest, whatever the stream's
    /// order.
    Bytes(usize, bool),
    /// As an Exp-Golomb code.
    Golomb,
    /// As so many zeros, which a reader does not look at.
    Ignored(usize),
}

/// A type whose values are numbers.
#[derive(Clone, Debug)]
#[allow(clippy::exhaustive_structs, reason = "tests build it")]
pub struct Leaf {
    /// How they are stored.
    pub code: Code,
    /// Whether the code has negative ones.
    pub is_signed: bool,
    /// Those that are allowed.
    pub range: RangeInclusive<i128>,
}

/// The low `width` bits of a number.
fn digits(number: i128, width: usize, is_big: bool) -> Vec<bool> {
    (0..width).map_to_vec(|index| number >> (if is_big { width - 1 - index } else { index }) & 1 == 1)
}

/// The unsigned number in some bits.
fn unsigned(bits: &[bool], is_big: bool) -> i128 {
    let weight = |index: usize| 1 << if is_big { bits.len() - 1 - index } else { index };
    (0..bits.len()).filter(|index| bits[*index]).map(weight).sum()
}

/// The same groups of eight, in the other order.
fn swapped(bits: &[bool]) -> Vec<bool> {
    bits.chunks(8).rev().flatten().copied().collect_vec()
}

impl Leaf {
    /// Any integer of this width.
    pub fn integer(width: usize, is_signed: bool) -> Self {
        let count = 1i128 << width;
        let least = if is_signed { -(count / 2) } else { 0 };
        Self { code: Code::Plain(width), is_signed, range: least..=least + count - 1 }
    }

    /// The same numbers, as far as they fit in the width that `bits` gives, unless it cannot have that.
    pub(super) fn narrowed(&self, width: i128) -> Option<Self> {
        let Code::Plain(most) = self.code else { panic!("only a plain integer has a width") };
        let width = usize::try_from(width).ok().filter(|width| *width <= most)?;
        let fitting = Self::integer(width, self.is_signed);
        let least = *self.range.start().max(fitting.range.start());
        let greatest = *self.range.end().min(fitting.range.end());
        Some(Self { range: least..=greatest, ..fitting })
    }

    /// The bits of a number, if it is allowed.
    pub(super) fn write(&self, number: i128, is_big: bool) -> Option<Vec<bool>> {
        self.range.contains(&number).then(|| match self.code {
            Code::Plain(width) | Code::Ignored(width) => digits(number, width, is_big),
            Code::Bytes(len, order) if order == is_big => digits(number, 8 * len, is_big),
            Code::Bytes(len, _) => swapped(&digits(number, 8 * len, is_big)),
            Code::Golomb => {
                let rank = if self.is_signed { 2 * number.abs() - i128::from(number > 0) } else { number };
                let zeros = (0..).take_while(|zeros| (2 << zeros) - 1 <= rank).count();
                [vec![false; zeros], vec![true], digits(rank - ((1 << zeros) - 1), zeros, is_big)].concat()
            }
        })
    }

    /// The allowed number that some bits begin with, and how many it takes.
    pub(super) fn read(&self, bits: &[bool], is_big: bool) -> Option<(i128, usize)> {
        let (number, len) = match self.code {
            Code::Ignored(width) => (bits.get(..width).and(Some(0))?, width),
            Code::Bytes(len, order) if order == is_big => (unsigned(bits.get(..8 * len)?, is_big), 8 * len),
            Code::Bytes(len, _) => (unsigned(&swapped(bits.get(..8 * len)?), is_big), 8 * len),
            Code::Plain(width) => {
                let raw = unsigned(bits.get(..width)?, is_big);
                let is_negative = self.is_signed && 2 * raw >= 1 << width;
                (raw - if is_negative { 1 << width } else { 0 }, width)
            }
            Code::Golomb => {
                let zeros = bits.iter().position(|bit| *bit).filter(|zeros| *zeros < 100)?;
                let rank = (1 << zeros) - 1 + unsigned(bits.get(zeros + 1..2 * zeros + 1)?, is_big);
                let signed = if rank % 2 == 1 { (rank + 1) / 2 } else { -(rank / 2) };
                (if self.is_signed { signed } else { rank }, 2 * zeros + 1)
            }
        };
        self.range.contains(&number).then_some((number, len))
    }

    /// An allowed number at random, if there is one. Unless it `must_be_small`, it has any size.
    pub(super) fn sample(&self, must_be_small: bool, random: &mut dyn FnMut() -> u128) -> Option<i128> {
        let least = *self.range.start();
        let greatest = *self.range.end();
        let near_zero = (random() % 5) as i128;
        let anywhere = random() as i128 >> (random() % 128);
        let number = if must_be_small || random() % 4 == 0 { near_zero } else { anywhere };

        let is_wrapped = random() % 4 != 0 && !self.range.contains(&number);
        (least <= greatest).then(|| match is_wrapped {
            true => least + number.rem_euclid(greatest - least + 1),
            false => number.clamp(least, greatest),
        })
    }
}
