//! Our own field types under `serde`. Each is the plain number that it holds, and is checked on the way in.

use crate::runtime::register::Lenient;
use crate::runtime::value::types::Known;
use crate::runtime::value::types::int::{Integer, Limit, Limited};
use crate::runtime::value::types::one_nan::Float;
use crate::runtime::value::{Bits, Char8, Const, OneNan, Rep, Unknown};
use serde_core::de::{Deserialize, Deserializer, Error};
use serde_core::{Serialize, Serializer};

macro_rules! as_numbers {
    ($(
        [$($generics:tt)*] $ty:ty: $number:ty,
        get: |$value:ident| $get:expr,
        new: |$raw:ident| $new:expr;
    )*) => {$(
        impl<$($generics)*> Serialize for $ty
        where
            $number: Serialize,
        {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $value = *self;
                $get.serialize(serializer)
            }
        }

        impl<'de, $($generics)*> Deserialize<'de> for $ty
        where
            $number: Deserialize<'de>,
        {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let $raw = <$number>::deserialize(deserializer)?;
                $new
            }
        }
    )*};
}
#[cfg(feature = "wire")]
pub(super) use as_numbers;

/// For a number that a `T` does not allow.
fn outside<T: Rep, E: Error>() -> E {
    E::custom(format_args!("this `{}` must be {}", T::__NAMES.name, T::__NAMES.requirement))
}

/// For a number that an `Unknown` does not allow.
fn known<E: Error>() -> E {
    E::custom("this number belongs to another variant, so the catch-all cannot hold it")
}

as_numbers! {
    [] Char8: u8,
    get: |value| value.0,
    new: |raw| Ok(Self(raw));

    [F: Float] OneNan<F>: F,
    get: |value| value.get(),
    new: |raw| Ok(Self::new(raw));

    [T: Bits] Lenient<T>: T::Word,
    get: |value| value.to_bits(),
    new: |raw| Ok(Self::from_bits(raw));

    [T: Integer, L: Limit] Limited<T, L>: T,
    get: |value| value.get(),
    new: |raw| Self::new(raw).ok_or_else(outside::<Self, _>);

    [T: Integer, const VALUE: i128] Const<T, VALUE>: T,
    get: |value| value.get(),
    new: |raw| {
        let is_the_value = raw.__value() == Self::new().get().__value();
        is_the_value.then(Self::new).ok_or_else(outside::<Self, _>)
    };

    [E: Known<R>, R: Integer] Unknown<E, R>: R,
    get: |value| value.get(),
    new: |raw| Self::new(raw).ok_or_else(known);
}
