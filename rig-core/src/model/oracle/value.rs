//! Values of terms.

use super::{BigUint, OracleError, Result, field, low_word};
use crate::model::prelude::*;

/// A value of a [`Term`](crate::model::Term).
///
/// An opaque leaf has the values of what it is defined as, and a term with its own byte order has
/// those of its inside.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A base type's bits, with zeros above its width. `true` is 1.
    Bits(u128),
    /// A number below the count of a `Fin`.
    Fin(BigUint),
    /// An arm of a sum, by its index.
    Arm(usize, Box<Value>),
    /// The factors of a product, or the elements of an array. The value of `1` has none.
    Tuple(Vec<Value>),
    /// A leaf read under `padding = ignore`, or none if its bits are invalid, before it is known
    /// whether it is padding. It is a value of no term, and never leaves the decoder.
    #[doc(hidden)]
    Loose(Option<Box<Value>>),
}

impl Value {
    /// The value of `1`.
    pub const UNIT: Self = Self::Tuple(Vec::new());

    /// `value` in two's complement, in `width` bits.
    pub fn signed(value: i128, width: u8) -> Self {
        Self::Bits(low_word(&field(&(value as u128).into(), 0, width.into())))
    }

    /// A value of a `Fin`.
    pub fn fin(number: impl Into<BigUint>) -> Self {
        Self::Fin(number.into())
    }

    /// `payload` in the arm with this index.
    pub fn arm(index: usize, payload: impl Into<Self>) -> Self {
        Self::Arm(index, Box::new(payload.into()))
    }

    /// A value of a product or an array.
    pub fn tuple(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::Tuple(parts.into_iter().collect())
    }

    pub(super) fn pair(left: Self, right: Self) -> Self {
        Self::Tuple(vec![left, right])
    }

    pub(super) fn into_bits(self) -> Result<u128> {
        if let Self::Bits(bits) = self.settled()? { Ok(bits) } else { Err(OracleError::IllTyped) }
    }

    pub(super) fn into_fin(self) -> Result<BigUint> {
        if let Self::Fin(number) = self.settled()? { Ok(number) } else { Err(OracleError::IllTyped) }
    }

    pub(super) fn into_arm(self) -> Result<(usize, Self)> {
        if let Self::Arm(index, payload) = self { Ok((index, *payload)) } else { Err(OracleError::IllTyped) }
    }

    pub(super) fn into_tuple(self) -> Result<Vec<Self>> {
        if let Self::Tuple(parts) = self { Ok(parts) } else { Err(OracleError::IllTyped) }
    }

    pub(super) fn into_pair(self) -> Result<[Self; 2]> {
        self.into_tuple()?.try_into().map_err(|_| OracleError::IllTyped)
    }

    /// The same value with every loose leaf taken as data.
    pub(super) fn settled(self) -> Result<Self> {
        Ok(match self {
            Self::Loose(leaf) => *leaf.ok_or(OracleError::Refused)?,
            Self::Arm(index, payload) => Self::arm(index, payload.settled()?),
            Self::Tuple(parts) => Self::Tuple(parts.into_iter().map(Self::settled).collect::<Result<_>>()?),
            Self::Bits(_) | Self::Fin(_) => self,
        })
    }

    /// Whether this is `padding`, but for loose leaves, which may hold anything.
    pub(super) fn passes_for(&self, padding: &Self) -> bool {
        match (self, padding) {
            (Self::Loose(_), _) => true,
            (Self::Arm(i, a), Self::Arm(j, b)) => i == j && a.passes_for(b),
            (Self::Tuple(a), Self::Tuple(b)) => a.iter().zip(b).all(|(a, b)| a.passes_for(b)),
            _ => self == padding,
        }
    }
}

impl From<()> for Value {
    fn from((): ()) -> Self {
        Self::UNIT
    }
}

macro_rules! by_bits {
    ($($($base:ty),+ => $bits:expr;)+) => {$($(
        impl From<$base> for Value {
            fn from(value: $base) -> Self {
                let bits: fn($base) -> u128 = $bits;
                Self::Bits(bits(value))
            }
        }
    )+)+};
}

by_bits! {
    bool, char, u8, u16, u32, u64, u128 => u128::from;
    i8, i16, i32, i64, i128 => |value| value as u128 & (u128::MAX >> (128 - 8 * size_of_val(&value)));
    f32, f64 => |value| value.to_bits().into();
}
