//! `Arbitrary` for the field types of `wire`, so that it can be derived beside `Wire`.

use super::arbitrary_value;
use crate::runtime::value::int::u62;
use crate::runtime::wire::number::Index;
use crate::runtime::wire::types::varint::Value;
use crate::runtime::wire::{AnyWidth, Implied, Leb128, List, ProtoInt, QuicInt, Varint, Vlq, Wire, ZigZag};
#[cfg(feature = "bit_stream")]
use crate::runtime::wire::{ByteBoundary, ExpGolomb};
use arbitrary::{Arbitrary, Error, Result, Unstructured};

impl<'a, T: Index> Arbitrary<'a> for Implied<T> {
    fn arbitrary(_: &mut Unstructured<'a>) -> Result<Self> {
        Ok(Self::new())
    }

    fn size_hint(_: usize) -> (usize, Option<usize>) {
        (0, Some(0))
    }
}

macro_rules! from_their_integers {
    ($($name:ident)*) => {$(
        impl<'a, T: Value> Arbitrary<'a> for $name<T> {
            fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
                arbitrary_value(input).map(Self::new)
            }
        }
    )*};
}
from_their_integers!(Leb128 Vlq ZigZag ProtoInt);
#[cfg(feature = "bit_stream")]
from_their_integers!(ExpGolomb);

#[cfg(feature = "bit_stream")]
impl<'a> Arbitrary<'a> for ByteBoundary {
    fn arbitrary(_: &mut Unstructured<'a>) -> Result<Self> {
        Ok(Self)
    }

    fn size_hint(_: usize) -> (usize, Option<usize>) {
        (0, Some(0))
    }
}

impl<'a> Arbitrary<'a> for QuicInt {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        let value = arbitrary_value::<u62>(input)?;
        let shift = input.int_in_range(0..=62)?;
        Self::new(value.value() >> shift).ok_or(Error::IncorrectFormat)
    }
}

impl<'a, V: Varint + Arbitrary<'a>> Arbitrary<'a> for AnyWidth<V> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        let varint = input.arbitrary()?;
        let width = input.int_in_range(0..=19)?;
        Ok(Self::with_width(varint, width).unwrap_or_else(|| Self::new(varint)))
    }
}

/// It borrows the fuzzer's bytes: the first run of valid elements in a slice of them.
impl<'a, T: Wire<'a, Args = ()>> Arbitrary<'a> for List<'a, T> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        let bytes: &[u8] = input.arbitrary()?;
        let start = (0..bytes.len()).find(|start| T::from_wire_prefix(&bytes[*start..]).is_ok());
        let bytes = &bytes[start.unwrap_or(bytes.len())..];

        let mut rest = bytes;
        while let Ok((_, after)) = T::from_wire_prefix(rest) {
            if after.len() == rest.len() {
                break;
            }
            rest = after;
        }
        Self::from_wire(&bytes[..bytes.len() - rest.len()]).map_err(|_| Error::IncorrectFormat)
    }
}
