//! Integers with fewer values.

use super::int::Integer;
use super::int::sealed::Sealed;
use super::{ConstFns, HasConstFns, for_each_integer};
use crate::runtime::bits::{Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Limits, Node, Scalar};
use crate::runtime::value::error::{Fault, Names, Reason};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::{Pack, Rep};
use crate::shared::arith::Message;
use core::{fmt, marker::PhantomData};

/// An integer of type `T` that keeps to the limit `L`. It is stored just as a `T` is.
///
/// A pair of limits is a limit too: `Limited<i10, (Step<16>, Not<0>)>` is a multiple of 16 other
/// than zero. At most four single values can be ruled out.
///
/// ```
/// use rig_rep::{int::{Between, Limited, Step}, prelude::*};
///
/// type Angle = Limited<u16, (Between<0, 270>, Step<90>)>;
///
/// assert_eq!(Angle::new(180).map(Angle::get), Some(180));
/// assert_eq!(Angle::new(45), None);
/// assert!(Angle::unpack(&360_u16.to_le_bytes()).is_err());
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Limited<T, L>(T, PhantomData<L>);

/// An integer from `MIN` to `MAX`, inclusive.
///
/// ```
/// use rig_rep::{int::Ranged, prelude::*};
///
/// type Month = Ranged<u8, 1, 12>;
/// assert!(Month::new(12).is_some());
/// assert!(Month::new(13).is_none());
///
/// #[derive(Rep)]
/// #[rep(via = compact)]
/// struct Expiry(Option<Month>);
///
/// assert_eq!(Expiry::BITS, 4); // 13 values
/// ```
pub type Ranged<T, const MIN: i128, const MAX: i128> = Limited<T, Between<MIN, MAX>>;
/// An integer other than zero, at any width.
///
/// ```
/// use rig_rep::int::{NonZero, u3};
///
/// assert!(NonZero::new(u3::new(5)).is_some());
/// assert!(NonZero::new(u3::new(0)).is_none());
/// ```
pub type NonZero<T> = Limited<T, Not<0>>;
/// An integer other than `VALUE`.
///
/// ```
/// use rig_rep::{int::Except, prelude::*};
///
/// type Address = Except<u8, 0xff>;
/// assert_eq!(Address::unpack(&[0xfe])?.get(), 0xfe);
/// assert!(Address::unpack(&[0xff]).is_err());
/// # Ok::<(), rig_rep::Error>(())
/// ```
pub type Except<T, const VALUE: i128> = Limited<T, Not<VALUE>>;
/// A multiple of `STEP`. A pattern may leave out the low bits that this makes zero.
///
/// ```
/// use rig_rep::int::Multiple;
///
/// type Offset = Multiple<i16, 4>;
/// assert!(Offset::new(-8).is_some());
/// assert!(Offset::new(6).is_none());
/// ```
pub type Multiple<T, const STEP: u128> = Limited<T, Step<STEP>>;

/// A rule on values: [`Between`], [`Not`], [`Step`] or a pair of rules.
///
/// ```
/// use rig_rep::int::{Between, Limit, Limited, Not};
///
/// fn count<L: Limit>() -> usize {
///     (0..=u8::MAX).filter_map(Limited::<u8, L>::new).count()
/// }
///
/// assert_eq!(count::<Between<1, 10>>(), 10);
/// assert_eq!(count::<(Between<1, 10>, Not<7>)>(), 9);
/// ```
pub trait Limit: Copy + Sealed {
    #[doc(hidden)]
    const __LIMITS: Limits;
}

macro_rules! limits {
    ($($(#[$doc:meta])* $name:ident<$(const $parameter:ident: $ty:ty),*> = $limits:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name<$(const $parameter: $ty),*>;

        impl<$(const $parameter: $ty),*> Sealed for $name<$($parameter),*> {}

        impl<$(const $parameter: $ty),*> Limit for $name<$($parameter),*> {
            const __LIMITS: Limits = $limits;
        }
    )*};
}
limits! {
    /// Allows `MIN` to `MAX`, inclusive.
    ///
    /// ```
    /// use rig_rep::int::{Between, Limited};
    ///
    /// assert!(Limited::<i8, Between<-1, 1>>::new(-1).is_some());
    /// assert!(Limited::<i8, Between<-1, 1>>::new(2).is_none());
    /// ```
    Between<const MIN: i128, const MAX: i128> = Limits { range: Some((MIN, MAX)), ..Limits::NONE };
    /// Allows all but `VALUE`.
    ///
    /// ```
    /// use rig_rep::int::{Limited, Not};
    ///
    /// assert!(Limited::<i8, Not<-128>>::new(-127).is_some());
    /// assert!(Limited::<i8, Not<-128>>::new(-128).is_none());
    /// ```
    Not<const VALUE: i128> = Limits { except: [Some(VALUE), None, None, None], ..Limits::NONE };
    /// Allows the multiples of `STEP`.
    ///
    /// ```
    /// use rig_rep::int::{Limited, Step};
    ///
    /// assert!(Limited::<i8, Step<5>>::new(-10).is_some());
    /// assert!(Limited::<i8, Step<5>>::new(12).is_none());
    /// ```
    Step<const STEP: u128> = Limits { step: STEP, ..Limits::NONE };
}

impl<A: Limit, B: Limit> Sealed for (A, B) {}

impl<A: Limit, B: Limit> Limit for (A, B) {
    const __LIMITS: Limits = A::__LIMITS.and(B::__LIMITS);
}

impl<T: Integer, L: Limit> Limited<T, L> {
    const SCALAR: Scalar = T::__SCALAR.limited(L::__LIMITS);
    /// The same values. Its end is rounded up, so the optimiser can see when that is the end of `T` itself.
    const ROUNDED_UP: Scalar = match Self::SCALAR {
        scalar if scalar.step.is_power_of_two() => Scalar { max: scalar.max | (scalar.step - 1), ..scalar },
        scalar => scalar,
    };
    const REASON: Reason = Reason::outside(&Self::SCALAR);

    /// Whether the limit allows a value with its sign extended. A range alone needs no look at `SCALAR`,
    /// which a debug build would copy.
    #[inline(always)]
    const fn allows(value: u128) -> bool {
        let min = const { Self::SCALAR.key(Self::SCALAR.min) };
        let max = const { Self::SCALAR.key(Self::SCALAR.max) };
        if const { Self::SCALAR.step != 1 || Self::SCALAR.has_hole_in(0, u128::MAX) } {
            Self::ROUNDED_UP.allows(value)
        } else if const { Self::SCALAR.is_signed() } {
            value as i128 >= min as i128 && value as i128 <= max as i128
        } else {
            value >= min && value <= max
        }
    }

    /// The `value` that was read at `P`, which is `wide` with its sign extended.
    #[inline(always)]
    const fn accept<P: Position>(
        value: T,
        wide: u128,
        source: &Source<'_>,
        fault: &mut Fault,
    ) -> Option<Self> {
        if P::IS_CHECKED && !Self::allows(wide) {
            return source.refuse::<P, Self>(fault, Self::REASON);
        }
        Some(Self(value, PhantomData))
    }

    /// The value, if the limit allows it.
    #[inline]
    pub fn new(value: T) -> Option<Self> {
        Self::allows(value.__value()).then_some(Self(value, PhantomData))
    }

    /// The plain integer.
    #[inline]
    pub const fn get(self) -> T {
        self.0
    }
}

/// Zero, or else the allowed value that is nearest to it.
impl<T: Integer, L: Limit> Default for Limited<T, L> {
    #[inline]
    fn default() -> Self {
        Self(T::__wrap(const { Self::SCALAR.nearest_to_zero() }), PhantomData)
    }
}

impl<T: fmt::Debug, L> fmt::Debug for Limited<T, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: fmt::Display, L> fmt::Display for Limited<T, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: Integer, L: Limit> Rep for Limited<T, L> {
    const BITS: usize = T::BITS;
    const LAYOUT: &'static Layout = &Layout { nodes: &[Node::Scalar(&const { Self::SCALAR })], ..*T::LAYOUT };
    const __NAMES: &'static Names = &Names::of_scalar::<Self>();
    const __FLAW: &'static Option<Message> = &T::__SCALAR.flaw_of(L::__LIMITS);
    type __Fields<B: Copy> = NoFields<B>;
    type __FieldsMut<B> = NoFields<B>;

    #[inline(always)]
    fn __write<P: Position>(&self, sink: &mut Sink<'_>) {
        self.0.__write::<P>(sink);
    }

    #[inline(always)]
    fn __read<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<Self> {
        // In a debug build, `?` is a call.
        #[allow(clippy::question_mark)]
        let Some(value) = T::__read::<P>(source, fault) else { return None };
        Self::accept::<P>(value, value.__value(), source, fault)
    }
}

impl<T: Integer + Pack, L: Limit> Pack for Limited<T, L> {
    type Bytes = T::Bytes;
}

impl<T: Integer, L: Limit> HasConstFns for Limited<T, L> {
    type ConstFns = ConstFns<Self>;
    const FLAW: &'static Option<Message> = Self::__FLAW;
}

macro_rules! const_fns {
    ([$($generics:tt)*] $ty:ty) => {
        impl<L: Limit, $($generics)*> Limited<$ty, L> {
            /// [`new`](Self::new) as a `const fn`. The type must be named in full.
            #[inline]
            pub const fn const_new(value: $ty) -> Option<Self> {
                if Self::allows(ConstFns::<$ty>::value(value)) {
                    Some(Self(value, PhantomData))
                } else {
                    None
                }
            }
        }

        impl<L: Limit, $($generics)*> ConstFns<Limited<$ty, L>> {
            #[inline(always)]
            pub const fn __const_write<P: Position>(value: &Limited<$ty, L>, sink: &mut Sink<'_>) {
                ConstFns::<$ty>::__const_write::<P>(&value.0, sink);
            }

            #[inline(always)]
            pub const fn __const_read<P: Position>(
                source: &Source<'_>,
                fault: &mut Fault,
            ) -> Option<Limited<$ty, L>> {
                let Some(value) = ConstFns::<$ty>::__const_read::<P>(source, fault) else { return None };
                Limited::accept::<P>(value, ConstFns::<$ty>::value(value), source, fault)
            }
        }
    };
}
for_each_integer!(const_fns);
