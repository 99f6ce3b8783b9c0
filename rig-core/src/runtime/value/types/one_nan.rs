//! Floats with a single NaN.

use super::int::sealed::Sealed;
use super::{ConstFns, HasConstFns, through_const_fns};
use crate::runtime::bits::{Position, Sink, Source, cold_path};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Node, Scalar};
use crate::runtime::value::error::{Fault, Names, Reason};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::{Pack, Rep};
use core::{cmp::Ordering, fmt, hash};

/// An `f64` or an `f32` that has only one NaN. It is stored just as the float is.
///
/// Under `compact`, `dense` and `ordered`, other variants can then use the bits of NaNs. So an enum of a
/// `OneNan<f64>`, an `i32` and a `u48` takes 64 bits, which is NaN-boxing.
///
/// It compares as `total_cmp` does and hashes by its bits. So its NaN equals itself and comes last, and
/// `-0.0` comes before `0.0`. For the comparisons of IEEE 754, use [`get`](Self::get).
///
/// ```
/// use rig_rep::{OneNan, int::u48, prelude::*};
///
/// #[derive(Rep)]
/// #[rep(via = compact)]
/// enum Value { Float(OneNan<f64>), Int(i32), Object(u48) }
///
/// assert_eq!(Value::BITS, 64);
/// assert_eq!(OneNan::new(f64::NAN), OneNan::new(-f64::NAN));
/// assert_eq!(OneNan::new(1.5).get(), 1.5);
/// ```
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct OneNan<F>(F);

/// `f32` or `f64`.
pub trait Float: Copy + Sealed {
    #[doc(hidden)]
    fn __fold(self) -> OneNan<Self>;
}

impl<F: Float> OneNan<F> {
    /// The same number. Every NaN becomes the positive quiet one that has no payload.
    #[inline(always)]
    pub fn new(value: F) -> Self {
        value.__fold()
    }

    /// The plain float.
    #[inline(always)]
    pub const fn get(self) -> F {
        self.0
    }
}

impl<F: Float> From<F> for OneNan<F> {
    #[inline]
    fn from(value: F) -> Self {
        Self::new(value)
    }
}

impl<F: fmt::Debug> fmt::Debug for OneNan<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<F: fmt::Display> fmt::Display for OneNan<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

macro_rules! floats {
    ($($ty:ident $int:ident)*) => {$(
        impl Sealed for $ty {}

        impl Float for $ty {
            #[inline(always)]
            fn __fold(self) -> OneNan<Self> {
                OneNan::<Self>::const_new(self)
            }
        }

        impl OneNan<$ty> {
            const SCALAR: Scalar =
                Scalar::with_one_nan($int::BITS as usize, $ty::INFINITY.to_bits() as u128);
            /// Rust does not promise the bits of its own `NAN`.
            const NAN: $int = Self::SCALAR.float_ends().1 as $int;

            /// [`new`](Self::new) as a `const fn`. The type must be named in full.
            #[inline(always)]
            pub const fn const_new(value: $ty) -> Self {
                if value.is_nan() {
                    // A conditional move would make each result in a chain of arithmetic wait for this test.
                    cold_path();
                    return Self($ty::from_bits(Self::NAN));
                }
                Self(value)
            }
        }

        impl From<OneNan<$ty>> for $ty {
            #[inline]
            fn from(value: OneNan<$ty>) -> Self {
                value.0
            }
        }

        impl PartialEq for OneNan<$ty> {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.0.to_bits() == other.0.to_bits()
            }
        }

        impl Eq for OneNan<$ty> {}

        impl PartialOrd for OneNan<$ty> {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl Ord for OneNan<$ty> {
            #[inline]
            fn cmp(&self, other: &Self) -> Ordering {
                self.0.total_cmp(&other.0)
            }
        }

        impl hash::Hash for OneNan<$ty> {
            #[inline]
            fn hash<H: hash::Hasher>(&self, state: &mut H) {
                self.0.to_bits().hash(state);
            }
        }

        impl Rep for OneNan<$ty> {
            const BITS: usize = $int::BITS as usize;
            const LAYOUT: &'static Layout = &Layout {
                name: concat!("OneNan<", stringify!($ty), ">"),
                nodes: &[Node::Scalar(&Self::SCALAR)],
                ..*$ty::LAYOUT
            };
            const __NAMES: &'static Names = &Names::of_scalar::<Self>();
            type __Fields<B: Copy> = NoFields<B>;
            type __FieldsMut<B> = NoFields<B>;

            through_const_fns!();
        }

        impl Pack for OneNan<$ty> {
            type Bytes = <$ty as Pack>::Bytes;
        }

        impl HasConstFns for OneNan<$ty> {
            type ConstFns = ConstFns<Self>;
        }

        impl ConstFns<OneNan<$ty>> {
            #[inline(always)]
            pub const fn __const_write<P: Position>(value: &OneNan<$ty>, sink: &mut Sink<'_>) {
                ConstFns::<$ty>::__const_write::<P>(&value.0, sink);
            }

            #[inline(always)]
            pub const fn __const_read<P: Position>(
                source: &Source<'_>,
                fault: &mut Fault,
            ) -> Option<OneNan<$ty>> {
                let bits = source.$int::<P>();
                if P::IS_CHECKED && $ty::from_bits(bits).is_nan() && bits != OneNan::<$ty>::NAN {
                    return source.refuse::<P, _>(fault, Reason::LIMIT);
                }
                Some(OneNan($ty::from_bits(bits)))
            }
        }
    )*};
}
floats!(f32 u32 f64 u64);
