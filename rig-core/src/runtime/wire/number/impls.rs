//! The numbers of every `Rep`, of `usize` and `isize`, and of an unknown tag.

use super::{Number, by_wholes};
use crate::runtime::bits::{Carrier, Cursor, Frame, Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Coding, Node, ScalarKind};
use crate::runtime::value::error::Fault;
use crate::runtime::value::int::Integer;
use crate::runtime::value::nested::layout_of;
use crate::runtime::value::types::Known;
use crate::runtime::value::{Rep, Unknown};
use crate::runtime::wire::traits::{Alone, Placed};
use crate::shared::flags::Flags;
use crate::shared::framing::{Whole, Width};
use core::marker::PhantomData;

/// What the one number in a `T` is, if it is nothing else. An integer target says it all.
const fn kind<T: Rep>() -> Option<ScalarKind> {
    if T::__FLAGS.has(Flags::HAS_WORD) {
        return Some(if T::__FLAGS.has(Flags::SIGNED_WORD) {
            ScalarKind::Signed
        } else {
            ScalarKind::Unsigned
        });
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

/// The bits of a value of up to 128, as an integer.
#[inline(always)]
pub(crate) fn to_raw<T: Rep, const BIG: bool>(value: &T) -> u128 {
    let mut sink = Sink::zero();
    value.__write::<AsNumber<T, BIG>>(&mut sink);
    sink.word
}

/// The value that has these bits, if one does.
#[inline(always)]
pub(crate) fn from_raw<T: Rep, const BIG: bool>(raw: u128) -> Option<T> {
    T::__read::<AsNumber<T, BIG>>(&Source::word(raw), &mut Fault::none())
}

#[diagnostic::do_not_recommend]
impl<T: Rep> Number for T {
    const __IS_NUMBER: bool = Self::__WIDTH.is_some();
    const __FOLLOWS_ORDER: bool = !T::__FLAGS.has(Flags::HAS_WORD) && follows_order(layout_of::<T>());
    const __WIDTH: Option<Width> = match kind::<T>() {
        _ if T::BITS > 128 => None,
        Some(ScalarKind::Float) => None,
        Some(ScalarKind::Bool) if T::BITS == 8 => Some(Width::BOOL),
        kind => Some(Width { bits: T::BITS, is_signed: matches!(kind, Some(ScalarKind::Signed)) }),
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

/// Implements `Number` for types whose width in an expression is that of `$wide` on every platform.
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
