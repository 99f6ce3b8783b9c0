//! Fields as numbers.

use super::fixed::{Alone, Placed};
use crate::runtime::bits::{Carrier, Cursor, Frame, Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Coding, Kind, Node};
use crate::runtime::value::error::Fault;
use crate::runtime::value::int::Integer;
use crate::runtime::value::nested::layout_of;
use crate::runtime::value::types::Known;
use crate::runtime::value::{Rep, Unknown};
use crate::shared::flags::Flags;
use crate::shared::framing::{Whole, Width};
use core::marker::PhantomData;

/// A type that can be a length, a count, a tag or a flag.
///
/// A [`Rep`] with an integer target counts as its `to_bits()`. Any other counts as the number in its bits, which is
/// signed if the type is a signed integer or wraps one.
///
/// Implement this and [`Wire`](super::Wire) to use a varint of your own in [`Implied`](super::Implied) and `prefix`.
/// Those keep only the number, of which your type may have several forms, so the type around them is not canonical.
pub trait Number: Sized {
    #[doc(hidden)]
    const __IS_NUMBER: bool = true;
    /// Whether it has several parts, which the format around it puts in order.
    #[doc(hidden)]
    const __FOLLOWS_ORDER: bool = false;
    /// Whether no two values are known to have one number.
    #[doc(hidden)]
    const __HAS_ONE_FORM: bool = false;
    #[doc(hidden)]
    const __WIDTH: Option<Width> = None;

    /// The number, if it is an `i128`.
    fn to_number(&self) -> Option<i128>;

    /// The value that has this number, if one does.
    fn from_number(number: i128) -> Option<Self>;

    /// `BIG` matters only to a type that follows the order around it.
    #[doc(hidden)]
    #[inline(always)]
    fn __to_whole<const BIG: bool>(&self) -> Option<Whole> {
        self.to_number().map(Whole::signed)
    }

    #[doc(hidden)]
    #[inline(always)]
    fn __from_whole<const BIG: bool>(number: Whole) -> Option<Self> {
        // A `from_number` that truncates would write a wrong length.
        Self::from_number(number.to_i128()?).filter(|value| value.to_number() == number.to_i128())
    }

    /// What `as` gives, if that is not its number.
    #[doc(hidden)]
    #[inline(always)]
    fn __cast(&self) -> Option<Whole> {
        None
    }
}

/// The public methods of `Number`, for a type that has the hidden ones.
macro_rules! by_wholes {
    () => {
        const __HAS_ONE_FORM: bool = true;

        #[inline(always)]
        fn to_number(&self) -> Option<i128> {
            self.__to_whole::<false>()?.to_i128()
        }

        #[inline(always)]
        fn from_number(number: i128) -> Option<Self> {
            Self::__from_whole::<false>(number.into())
        }
    };
}
pub(super) use by_wholes;

/// What the one number in a `T` is, if it is nothing else. An integer target says it all.
const fn kind<T: Rep>() -> Option<Kind> {
    if T::__FLAGS.has(Flags::HAS_WORD) {
        return Some(if T::__FLAGS.has(Flags::SIGNED_WORD) { Kind::Signed } else { Kind::Unsigned });
    }
    let mut layout = layout_of::<T>();
    loop {
        match layout.nodes {
            [Node::Scalar(scalar)] => return Some(scalar.kind),
            [Node::Leaf { of, coding: Coding::Plain, .. }] if of.bits == layout.bits => layout = of,
            _ => return None,
        }
    }
}

/// Whether the format around a layout moves any of its bits.
const fn follows_order(layout: &Layout) -> bool {
    layout.stated.is_none() && layout.distinct_formats().len() > 1
}

/// The position of a `T` in its own integer.
struct AsNumber<T, const BIG: bool>(PhantomData<T>);

impl<T: Rep, const BIG: bool> Position for AsNumber<T, BIG> {
    const CURSOR: Cursor = {
        let has_word = T::__FLAGS.has(Flags::HAS_WORD);
        let format = if has_word { T::__FLAGS.format() } else { Alone::<T, BIG>::PLACE.format };
        Cursor::root(Frame::new(T::BITS, format), Carrier::of(T::BITS), true, true)
    };
}

#[inline(always)]
pub(super) fn to_raw<T: Rep, const BIG: bool>(value: &T) -> u128 {
    let mut sink = Sink::zero();
    value.__write::<AsNumber<T, BIG>>(&mut sink);
    sink.word
}

#[inline(always)]
pub(super) fn from_raw<T: Rep, const BIG: bool>(raw: u128) -> Option<T> {
    T::__read::<AsNumber<T, BIG>>(&Source::word(raw), &mut Fault::none())
}

#[diagnostic::do_not_recommend]
impl<T: Rep> Number for T {
    const __IS_NUMBER: bool = Self::__WIDTH.is_some();
    const __FOLLOWS_ORDER: bool = !T::__FLAGS.has(Flags::HAS_WORD) && follows_order(layout_of::<T>());
    const __WIDTH: Option<Width> = match kind::<T>() {
        _ if T::BITS > 128 => None,
        Some(Kind::Float) => None,
        Some(Kind::Bool) if T::BITS == 8 => Some(Width::BOOL),
        kind => Some(Width { bits: T::BITS, is_signed: matches!(kind, Some(Kind::Signed)) }),
    };

    by_wholes!();

    #[inline(always)]
    fn __to_whole<const BIG: bool>(&self) -> Option<Whole> {
        if const { !Self::__IS_NUMBER } {
            return None;
        }
        Some(Self::__WIDTH?.number(to_raw::<T, BIG>(self)))
    }

    #[inline(always)]
    fn __from_whole<const BIG: bool>(number: Whole) -> Option<Self> {
        if const { !Self::__IS_NUMBER } {
            return None;
        }
        from_raw::<T, BIG>(Self::__WIDTH?.fit(number)?)
    }

    #[inline(always)]
    fn __cast(&self) -> Option<Whole> {
        self.__discriminant()
    }
}

macro_rules! machine_words {
    ($($ty:ident as $wide:ident)*) => {$(
        impl Number for $ty {
            const __WIDTH: Option<Width> = $wide::__WIDTH;

            by_wholes!();

            #[inline(always)]
            fn __to_whole<const BIG: bool>(&self) -> Option<Whole> {
                Some(Whole::signed(*self as i128))
            }

            #[inline(always)]
            fn __from_whole<const BIG: bool>(number: Whole) -> Option<Self> {
                number.to_i128()?.try_into().ok()
            }
        }
    )*};
}
machine_words!(usize as u64 isize as i64);

impl<E: Known<R>, R: Integer> Number for Unknown<E, R> {
    const __WIDTH: Option<Width> = R::__WIDTH;

    by_wholes!();

    #[inline(always)]
    fn __to_whole<const BIG: bool>(&self) -> Option<Whole> {
        self.get().__to_whole::<BIG>()
    }

    #[inline(always)]
    fn __from_whole<const BIG: bool>(number: Whole) -> Option<Self> {
        Self::new(R::__from_whole::<BIG>(number)?)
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
    const FOLLOWS_ORDER: bool;
    const WIDTH: Option<Width>;
    /// Whether it may write other bytes when it is made again from its number and what is kept.
    const IS_LOSSY_IMPLIED: bool;
    /// The same, if nothing is kept.
    const IS_LOSSY_PREFIX: bool = Self::IS_LOSSY_IMPLIED || size_of::<Self::Kept>() > 0;

    fn number<const BIG: bool>(&self) -> Option<Whole>;

    #[inline(always)]
    fn discriminant(&self) -> Option<Whole> {
        None
    }

    fn kept(&self) -> Self::Kept;

    fn rebuild<const BIG: bool>(number: Whole, kept: Self::Kept) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Number> Index for T {
    type Kept = ();
    const NOTHING: () = ();
    const IS_NUMBER: bool = T::__IS_NUMBER;
    const FOLLOWS_ORDER: bool = T::__FOLLOWS_ORDER;
    const WIDTH: Option<Width> = T::__WIDTH;
    const IS_LOSSY_IMPLIED: bool = !T::__HAS_ONE_FORM;

    #[inline(always)]
    fn number<const BIG: bool>(&self) -> Option<Whole> {
        self.__to_whole::<BIG>()
    }

    #[inline(always)]
    fn discriminant(&self) -> Option<Whole> {
        self.__cast()
    }

    #[inline(always)]
    fn kept(&self) {}

    #[inline(always)]
    fn rebuild<const BIG: bool>(number: Whole, (): ()) -> Option<Self> {
        T::__from_whole::<BIG>(number)
    }
}

/// Fails constant evaluation for a type that has no number.
#[track_caller]
pub(super) const fn require_number<T: Index>() {
    assert!(
        T::IS_NUMBER,
        "a float, or a type of over 128 bits, is not a number here: put braces around the expression to write it in plain Rust"
    );
}
