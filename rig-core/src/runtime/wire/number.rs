//! Fields as numbers, and those that the value drops.

use super::fixed::{fitted, from_raw, to_raw};
use crate::arith::sign_extend;
use crate::int::Integer;
use crate::runtime::layout::node::{Coding, Kind, Node};
use crate::runtime::types::Known;
use crate::{Layout, Rep, Unknown};
use core::{cmp, fmt, hash, marker::PhantomData};

/// A type that can be a length, a count, a tag or a flag.
///
/// A [`Rep`] counts as the number in its bits, which is signed if the type is a signed integer or wraps one.
/// Implement this and [`Wire`](super::Wire) to use a varint of your own in [`Implied`] and `prefix`.
pub trait Number: Sized {
    #[doc(hidden)]
    const __IS_NUMBER: bool = true;

    /// The number, if it is an `i128`.
    fn to_number(&self) -> Option<i128>;

    /// The value that has this number, if one does.
    fn from_number(number: i128) -> Option<Self>;

    /// The number of an array or a struct depends on the byte order that it inherits.
    #[doc(hidden)]
    #[inline(always)]
    fn __to_number<const BIG: bool>(&self) -> Option<i128> {
        self.to_number()
    }

    #[doc(hidden)]
    #[inline(always)]
    fn __from_number<const BIG: bool>(number: i128) -> Option<Self> {
        Self::from_number(number)
    }
}

/// What the one number in a layout is, if it is nothing else.
const fn kind(mut layout: &Layout) -> Option<Kind> {
    loop {
        match layout.nodes {
            [Node::Scalar(scalar)] => return Some(scalar.kind),
            [Node::Leaf { of, coding: Coding::Plain, .. }] if of.bits == layout.bits => layout = of,
            _ => return None,
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Rep> Number for T {
    const __IS_NUMBER: bool = T::BITS <= 128 && !matches!(kind(T::LAYOUT), Some(Kind::Float));

    #[inline(always)]
    fn to_number(&self) -> Option<i128> {
        self.__to_number::<false>()
    }

    #[inline(always)]
    fn from_number(number: i128) -> Option<Self> {
        Self::__from_number::<false>(number)
    }

    #[inline(always)]
    fn __to_number<const BIG: bool>(&self) -> Option<i128> {
        if const { !Self::__IS_NUMBER } {
            None
        } else if const { matches!(kind(T::LAYOUT), Some(Kind::Signed)) } {
            Some(sign_extend(to_raw::<T, BIG>(self), T::BITS))
        } else {
            i128::try_from(to_raw::<T, BIG>(self)).ok()
        }
    }

    #[inline(always)]
    fn __from_number<const BIG: bool>(number: i128) -> Option<Self> {
        if const { !Self::__IS_NUMBER } {
            return None;
        }
        from_raw::<T, BIG>(fitted(number, T::BITS, const { matches!(kind(T::LAYOUT), Some(Kind::Signed)) })?)
    }
}

impl Number for usize {
    #[inline(always)]
    fn to_number(&self) -> Option<i128> {
        i128::try_from(*self).ok()
    }

    #[inline(always)]
    fn from_number(number: i128) -> Option<Self> {
        number.try_into().ok()
    }
}

impl<E: Known<R>, R: Integer> Number for Unknown<E, R> {
    #[inline(always)]
    fn to_number(&self) -> Option<i128> {
        self.get().to_number()
    }

    #[inline(always)]
    fn from_number(number: i128) -> Option<Self> {
        Self::new(R::from_number(number)?)
    }
}

/// A [`Number`], or an [`AnyWidth`](super::AnyWidth), of which an `Implied` keeps the width.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number",
    label = "an integer, a varint, a `bool` or another `Rep` can stand here",
    note = "to write the expression in plain Rust, put braces around it",
    note = "an `Implied` has no value outside its own type: make it a plain field"
)]
pub trait Index: Sized {
    type Kept: Copy;
    const NOTHING: Self::Kept;
    const IS_NUMBER: bool;
    /// Whether it writes other bytes if nothing is kept.
    const KEEPS: bool = size_of::<Self::Kept>() > 0;

    fn value<const BIG: bool>(&self) -> Option<i128>;

    fn kept(&self) -> Self::Kept;

    fn rebuild<const BIG: bool>(number: i128, kept: Self::Kept) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Number> Index for T {
    type Kept = ();
    const NOTHING: () = ();
    const IS_NUMBER: bool = T::__IS_NUMBER;

    #[inline(always)]
    fn value<const BIG: bool>(&self) -> Option<i128> {
        self.__to_number::<BIG>()
    }

    #[inline(always)]
    fn kept(&self) {}

    #[inline(always)]
    fn rebuild<const BIG: bool>(number: i128, (): ()) -> Option<Self> {
        T::__from_number::<BIG>(number)
    }
}

/// What a field counts as in an expression.
#[inline(always)]
pub fn number<T: Index, const BIG: bool>(value: &T) -> Option<i128> {
    const {
        assert!(
            T::IS_NUMBER,
            "a float, or a type of over 128 bits, is not a number here: put braces around the expression to write it in plain Rust"
        );
    };
    value.value::<BIG>()
}

/// A length, count, flag, tag or checksum that is on the wire as a `T`, but not in memory.
///
/// Writing works it out from the data that it describes, so the two cannot disagree. It takes no memory,
/// except that an `Implied<AnyWidth<V>>` keeps the width that it was read in. All values are equal.
pub struct Implied<T: Index>(T::Kept, PhantomData<fn() -> T>);

impl<T: Index> Implied<T> {
    /// The value to build a struct with.
    pub const fn new() -> Self {
        Self(T::NOTHING, PhantomData)
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn __of(stored: &T) -> Self {
        Self(stored.kept(), PhantomData)
    }

    pub(super) const fn keeping(kept: T::Kept) -> Self {
        Self(kept, PhantomData)
    }

    pub(super) const fn kept(self) -> T::Kept {
        self.0
    }
}

impl<T: Index> Default for Implied<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Index> Clone for Implied<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Index> Copy for Implied<T> {}

impl<T: Index> PartialEq for Implied<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T: Index> Eq for Implied<T> {}

impl<T: Index> PartialOrd for Implied<T> {
    fn partial_cmp(&self, other: &Self) -> Option<cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Index> Ord for Implied<T> {
    fn cmp(&self, _: &Self) -> cmp::Ordering {
        cmp::Ordering::Equal
    }
}

impl<T: Index> hash::Hash for Implied<T> {
    fn hash<H: hash::Hasher>(&self, _: &mut H) {}
}

impl<T: Index> fmt::Debug for Implied<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Implied")
    }
}
