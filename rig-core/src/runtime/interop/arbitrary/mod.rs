//! Valid values from a fuzzer's bytes.

mod draw;
#[cfg(feature = "wire")]
mod wire;

use crate::runtime::collections::PackedVec;
use crate::runtime::register::Lenient;
use crate::runtime::value::int::{Integer, Limit, Limited};
use crate::runtime::value::types::Known;
use crate::runtime::value::types::one_nan::Float;
use crate::runtime::value::{Bits, Char8, Const, Nichable, Niched, OneNan, Pack, Packed, Rep, Unknown};
use arbitrary::{Arbitrary, Error, Result, Unstructured};

/// A value of any [`Rep`], from a fuzzer's bytes.
///
/// It follows the layout, choosing a variant and then its fields, so a type with few valid bit
/// strings is no harder than one with many. `Packed<T>`, `Niched<T>` and `PackedVec<T>` implement
/// `Arbitrary` with it, and it suits `#[arbitrary(with = rig_rep::arbitrary_value)]` on a field.
///
/// ```
/// use arbitrary::Unstructured;
/// use rig_rep::{Const, arbitrary_value, int::Ranged, prelude::*};
///
/// #[derive(Rep)]
/// struct Roll { magic: Const<u32, 0xd1ce>, pips: Ranged<u8, 1, 6> }
///
/// let roll: Roll = arbitrary_value(&mut Unstructured::new(b"any bytes at all"))?;
/// assert!((1..=6).contains(&roll.pips.get()));
/// # Ok::<(), arbitrary::Error>(())
/// ```
///
/// # Errors
///
/// `IncorrectFormat` if the type has no values, or if a `validate` function, a
/// [`Codec`](crate::Codec) or a catch-all variant refuses every one of several tries.
pub fn arbitrary_value<T: Rep>(input: &mut Unstructured<'_>) -> Result<T> {
    draw::retried(input, |input| Ok(T::unpack(&draw::bytes(T::LAYOUT, input)?).ok()))?
        .ok_or(Error::IncorrectFormat)
}

impl<'a, T: Pack> Arbitrary<'a> for Packed<T> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        Ok(Self::of_valid(&arbitrary_value(input)?))
    }
}

impl<'a, T: Nichable> Arbitrary<'a> for Niched<T> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        Ok(Self::of_valid(&arbitrary_value(input)?))
    }
}

impl<'a, T: Rep> Arbitrary<'a> for PackedVec<T> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        let mut vec = Self::new();
        while T::__FLAGS.is_inhabited() && input.arbitrary()? {
            vec.push(arbitrary_value(input)?);
        }
        Ok(vec)
    }
}

impl<'a, T: Integer, L: Limit> Arbitrary<'a> for Limited<T, L> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        arbitrary_value(input)
    }
}

impl<'a, T: Bits> Arbitrary<'a> for Lenient<T> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        // Few words may be values of `T`, so those get half of the draws.
        let value = if input.arbitrary()? { arbitrary_value::<T>(input).ok() } else { None };
        value.map_or_else(|| arbitrary_value(input), |value| Ok(Self::from_bits(value.to_bits())))
    }
}

impl<'a, T: Integer, const VALUE: i128> Arbitrary<'a> for Const<T, VALUE> {
    fn arbitrary(_: &mut Unstructured<'a>) -> Result<Self> {
        Ok(Self::new())
    }

    fn size_hint(_: usize) -> (usize, Option<usize>) {
        (0, Some(0))
    }
}

impl<'a> Arbitrary<'a> for Char8 {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        input.arbitrary().map(Self)
    }

    fn size_hint(depth: usize) -> (usize, Option<usize>) {
        u8::size_hint(depth)
    }
}

impl<'a, F: Float + Arbitrary<'a>> Arbitrary<'a> for OneNan<F> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        input.arbitrary().map(Self::new)
    }

    fn size_hint(depth: usize) -> (usize, Option<usize>) {
        F::size_hint(depth)
    }
}

impl<'a, E: Known<R>, R: Integer> Arbitrary<'a> for Unknown<E, R> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        // An odd stride meets every value of up to 16 bits, and spreads over a wider word.
        const STRIDE: u128 = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835;
        let first = arbitrary_value::<R>(input)?.__value();
        (0..1 << R::BITS.min(16))
            .find_map(|step| Self::new(R::__wrap(first.wrapping_add(STRIDE.wrapping_mul(step)))))
            .ok_or(Error::IncorrectFormat)
    }
}
