//! Integers as strings of bits, and what a decoder needs to know beside them.

use super::{BigUint, OracleError, Result, Value};
use crate::model::prelude::*;
use crate::{Endian, Format};
use bitvec::{field::BitField, order::Lsb0, slice::BitSlice, vec::BitVec};

/// The bits of an integer, least significant first.
pub(super) type Bits = BitVec<u8, Lsb0>;
pub(super) type Slice = BitSlice<u8, Lsb0>;

/// Whether a decoder checks the bits that carry no data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Padding {
    Checked,
    Ignored,
}

impl Padding {
    pub(super) fn accept(self, is_zero: bool) -> Result<()> {
        if is_zero || self == Self::Ignored { Ok(()) } else { Err(OracleError::Refused) }
    }

    pub(super) fn leaf(self, value: Option<Value>) -> Result<Value> {
        match self {
            Self::Checked => value.ok_or(OracleError::Refused),
            Self::Ignored => Ok(Value::Loose(value.map(Box::new))),
        }
    }
}

/// What the rules for bit patterns need to know of the type that they are part of.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub(super) ambient: Format,
    /// The format that the type states, or the default.
    pub(super) standalone: Format,
    pub(super) padding: Padding,
}

impl Context {
    pub(super) fn within(self, endian: Endian) -> Self {
        Self { ambient: Format::of(endian), ..self }
    }
}

pub(super) fn to_bits(number: &BigUint, width: usize) -> Result<Bits> {
    if number.bits() > width as u64 {
        return Err(OracleError::Unmet(format!("{number:#x} does not fit in {width} bits")));
    }
    let mut bytes = number.to_bytes_le();
    bytes.resize(width.div_ceil(8), 0);
    let mut bits = Bits::from_vec(bytes);
    bits.truncate(width);
    Ok(bits)
}

pub(super) fn bytes_of(bits: &Slice) -> Vec<u8> {
    bits.chunks(8).map(BitField::load_le).collect()
}

pub(super) fn number_of(bits: &Slice) -> BigUint {
    BigUint::from_bytes_le(&bytes_of(bits))
}

/// The integer that has the same stored bytes in the other format. What is not whole bytes has none to keep.
pub(super) fn in_order_of(bits: &Slice, one: Format, other: Format) -> Bits {
    if one.endian == other.endian || bits.len() % 8 != 0 {
        bits.to_bitvec()
    } else {
        Bits::from_vec(bytes_of(bits).into_iter().rev().collect())
    }
}

/// Lays `parts` one after another, and then zeros up to `width`.
pub(super) fn join(mut parts: Vec<Bits>, width: usize, format: Format) -> Bits {
    let used: usize = parts.iter().map(Bits::len).sum();
    parts.push(Bits::repeat(false, width.saturating_sub(used)));
    if format.is_msb_first() {
        parts.reverse();
    }
    let mut whole = Bits::with_capacity(width);
    parts.iter().for_each(|part| whole.extend_from_bitslice(part));
    whole
}

/// Takes the first field off `rest`.
pub(super) fn take<'a>(rest: &mut &'a Slice, size: Option<usize>, format: Format) -> Result<&'a Slice> {
    let width = size.filter(|width| *width <= rest.len()).ok_or(OracleError::Refused)?;
    let first;
    if format.is_msb_first() {
        (*rest, first) = rest.split_at(rest.len() - width);
    } else {
        (first, *rest) = rest.split_at(width);
    }
    Ok(first)
}
