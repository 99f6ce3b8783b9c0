//! `as` in an expression.

use super::operand::{Operand, Primitive, width};
use crate::runtime::wire::number::Index;
use crate::shared::arith::ones;
use crate::shared::framing::{Whole, Width};

/// A value under `as`. On a float the inherent method is found first, and on any other [`CastOfNumber`].
#[derive(Debug)]
pub struct Cast<'v, T: ?Sized>(pub &'v T);

macro_rules! floats {
    ($($ty:ty)*) => {$(
        impl Cast<'_, $ty> {
            /// It rounds towards zero and saturates, as in Rust.
            #[inline(always)]
            pub fn __to<U: Primitive>(self) -> Operand<U> {
                let Width { bits, is_signed } = const { width::<U>() };
                let number = if is_signed {
                    let max = i128::MAX >> (128 - bits);
                    Whole::signed((*self.0 as i128).clamp(-max - 1, max))
                } else {
                    Whole::unsigned((*self.0 as u128).min(ones(bits)))
                };
                Operand::new(Some(number))
            }
        }
    )*};
}
floats!(f32 f64);

/// Casts a value that is no float.
pub trait CastOfNumber<T: ?Sized> {
    fn __to<U: Primitive>(self) -> Operand<U>
    where
        T: Index;
}

impl<T: ?Sized> CastOfNumber<T> for Cast<'_, T> {
    /// An enum gives its discriminant.
    #[inline(always)]
    fn __to<U: Primitive>(self) -> Operand<U>
    where
        T: Index,
    {
        let number = self.0.discriminant().or_else(|| Operand::of(self.0).0);
        Operand::<T>::new(number).cast()
    }
}
