//! Integers without bounds. An operation that has no value, or none in the range of Rust's integers, unwinds.

use rig_rep::int::{i7, u4, u7};
use rig_rep_core::model::BigInt;
use std::{ops, panic};

#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub struct Wide(pub BigInt);

struct NoValue;

pub fn known<T>(value: Option<T>) -> T {
    value.unwrap_or_else(|| panic::resume_unwind(Box::new(NoValue)))
}

/// What some code comes to, if each step has a value.
pub fn evaluate<T>(code: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(panic::AssertUnwindSafe(code))
        .map_err(|payload| assert!(payload.is::<NoValue>()))
        .ok()
}

pub trait Integer {
    fn unbounded(self) -> BigInt;
}

macro_rules! integers {
    ($($ty:ident)* ; $($odd:ident)*) => {
        $(impl Integer for $ty {
            fn unbounded(self) -> BigInt {
                self.into()
            }
        })*
        $(impl Integer for $odd {
            fn unbounded(self) -> BigInt {
                self.value().into()
            }
        })*
    };
}
integers!(bool u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128; u4 u7 i7);

pub fn wide(number: impl Integer) -> Wide {
    Wide(number.unbounded())
}

fn in_range(number: BigInt) -> Wide {
    known((BigInt::from(i128::MIN) <= number && number <= u128::MAX.into()).then_some(Wide(number)))
}

impl Wide {
    pub fn to<T: TryFrom<BigInt>>(self) -> T {
        known(self.0.try_into().ok())
    }

    fn divisor(self) -> BigInt {
        known((self.0 != BigInt::ZERO).then_some(self.0))
    }

    /// As a shift or a power. A greater one comes to the same as this, which is as odd.
    fn exponent(self) -> u32 {
        let most = BigInt::from(200) + (&self.0 & BigInt::from(1));
        Self(self.0.min(most)).to()
    }

    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    pub fn abs(self) -> Self {
        in_range(self.0.clone().max(-self.0))
    }

    pub fn pow(self, exponent: Self) -> Self {
        in_range(self.0.pow(exponent.exponent()))
    }

    pub fn div_ceil(self, divisor: Self) -> Self {
        let divisor = divisor.divisor();
        let quotient = &self.0 / &divisor;
        let is_below = (self.0 - &quotient * &divisor) * divisor > BigInt::ZERO;
        in_range(quotient + u8::from(is_below))
    }

    pub fn next_multiple_of(self, unit: Self) -> Self {
        known((unit > wide(0)).then_some(()));
        self.div_ceil(unit.clone()) * unit
    }
}

macro_rules! operators {
    ($($name:ident $method:ident |$right:ident| $operand:expr;)*) => {$(
        impl ops::$name for Wide {
            type Output = Self;

            fn $method(self, $right: Self) -> Self {
                in_range(ops::$name::$method(self.0, $operand))
            }
        }
    )*};
}
operators! {
    Add add |right| right.0;
    Sub sub |right| right.0;
    Mul mul |right| right.0;
    Div div |right| right.divisor();
    Rem rem |right| right.divisor();
    Shl shl |right| right.exponent();
    Shr shr |right| right.exponent();
    BitAnd bitand |right| right.0;
    BitXor bitxor |right| right.0;
    BitOr bitor |right| right.0;
}

impl ops::Not for Wide {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}
