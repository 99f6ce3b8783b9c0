//! Integers of varying size.

use super::{Refusal, Result, arithmetic, require, take_bytes};
use crate::model::oracle::{BigInt, BigUint, Value};
use crate::model::prelude::*;

/// How a varint is split into bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// Groups of seven bits, the lowest first.
    Leb128,
    /// Groups of seven bits, the highest first.
    Vlq,
    /// Two bits that give the width, as in RFC 9000.
    Quic,
    /// The place of a number in 0, -1, 1, -2 and so on, as an unsigned `Leb128`.
    ZigZag,
    /// A number modulo 2⁶⁴, as an unsigned `Leb128`.
    ProtoInt,
}

/// A type of varint.
#[derive(Clone, Copy, Debug)]
pub struct Varint {
    /// How it is split.
    pub scheme: Scheme,
    /// The width of its integer, which is 62 for QUIC.
    pub bits: usize,
    /// Whether that is in two's complement.
    pub is_signed: bool,
    /// Whether it may take more bytes than it needs.
    pub may_be_padded: bool,
}

impl Varint {
    /// The numbers of bytes that can hold `number`, rising.
    pub(super) fn widths(&self, number: &BigInt) -> Vec<usize> {
        let mut widths: Vec<_> =
            if self.scheme == Scheme::Quic { vec![1, 2, 4, 8] } else { (1..=self.most_groups()).collect() };
        widths.retain(|width| self.payload(number, *width).is_some());
        widths
    }

    fn most_groups(&self) -> usize {
        if self.scheme == Scheme::ProtoInt { 10 } else { self.bits.div_ceil(7) }
    }

    fn is_lowest_first(&self) -> bool {
        !matches!(self.scheme, Scheme::Vlq | Scheme::Quic)
    }

    fn room(&self, width: usize) -> usize {
        if self.scheme == Scheme::Quic { 8 * width - 2 } else { 7 * width }
    }

    fn payload(&self, number: &BigInt, width: usize) -> Option<BigUint> {
        let is_negative = *number < BigInt::ZERO;
        let unsigned = match self.scheme {
            Scheme::ZigZag if is_negative => number * -2 - 1,
            Scheme::ZigZag => number * 2,
            Scheme::ProtoInt => arithmetic::bits(number, 64, true)?.into(),
            _ => return arithmetic::bits(number, self.room(width), self.is_signed),
        };
        arithmetic::bits(&unsigned, self.room(width), false)
    }

    /// The number that has this payload in so many bytes.
    fn number(&self, payload: BigUint, width: usize) -> Option<BigInt> {
        match self.scheme {
            Scheme::ZigZag if payload.bit(0) => Some((BigInt::from(payload) + 1) / -2),
            Scheme::ZigZag => Some(BigInt::from(payload) / 2),
            Scheme::ProtoInt => (payload.bits() <= 64).then(|| arithmetic::number(payload, 64, true)),
            _ => Some(arithmetic::number(payload, self.room(width), self.is_signed)),
        }
    }

    /// The value with this number, in the fewest bytes from `least` up.
    pub(super) fn with_number(&self, number: &BigInt, least: usize) -> Option<Value> {
        let bits = Value::Bits(arithmetic::bits(number, self.bits, self.is_signed)?.try_into().ok()?);
        let width = self.widths(number).into_iter().find(|width| *width >= least)?;
        Some(if self.may_be_padded { Value::pair(bits, Value::Bits(width as u128)) } else { bits })
    }

    /// The number of a value, and its width if that is more than it needs.
    pub(super) fn open(&self, value: &Value) -> Option<(BigInt, Option<usize>)> {
        let (bits, width) = match value.clone().into_pair() {
            Ok([bits, width]) => (bits, Some(width.into_bits().ok()? as usize)),
            Err(_) => (value.clone(), None),
        };
        let number = arithmetic::number(bits.into_bits().ok()?.into(), self.bits, self.is_signed);
        let padded = width.filter(|width| self.widths(&number).first() != Some(width));
        Some((number, padded))
    }

    pub(super) fn write(&self, value: &Value) -> Option<Vec<u8>> {
        let (number, padded) = self.open(value)?;
        let width = padded.or(self.widths(&number).first().copied())?;
        let mut digits = self.payload(&number, width)?.to_radix_le(self.radix());
        digits.resize(width, 0);
        if !self.is_lowest_first() {
            digits.reverse();
        }
        match self.scheme {
            Scheme::Quic => digits[0] |= (width.ilog2() as u8) << 6,
            _ => digits[..width - 1].iter_mut().for_each(|digit| *digit |= 0x80),
        }
        Some(digits)
    }

    fn radix(&self) -> u32 {
        if self.scheme == Scheme::Quic { 256 } else { 128 }
    }

    pub(super) fn read(&self, input: &mut &[u8]) -> Result<Value> {
        let width = match self.scheme {
            Scheme::Quic => 1 << (input.first().ok_or(Refusal::Incomplete)? >> 6),
            _ => 1 + input.iter().take_while(|byte| **byte >= 0x80).count(),
        };
        require(self.scheme == Scheme::Quic || width <= self.most_groups(), Refusal::Wrong)?;
        let mut digits = take_bytes(input, width)?.to_vec();
        match self.scheme {
            Scheme::Quic => digits[0] &= 0x3f,
            _ => digits.iter_mut().for_each(|digit| *digit &= 0x7f),
        }
        if self.is_lowest_first() {
            digits.reverse();
        }
        let payload = BigUint::from_radix_be(&digits, self.radix()).ok_or(Refusal::IllTyped)?;
        let number = self.number(payload, width).ok_or(Refusal::Wrong)?;
        require(self.may_be_padded || self.widths(&number).first() == Some(&width), Refusal::Wrong)?;
        self.with_number(&number, width).ok_or(Refusal::Wrong)
    }
}
