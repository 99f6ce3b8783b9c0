//! The hooks of `explain`, for a cursor that may be at any bit.

use super::traits::BitWire;
use crate::runtime::value::Rep;
use crate::runtime::wire::context::{Sight, Subject, Traceable};
use crate::runtime::wire::layout::WireLayout;
use crate::shared::framing::Whole;
use core::marker::PhantomData;

/// A `T` as the hooks see it in a bit stream.
#[derive(Debug)]
pub(super) struct InBits<T>(PhantomData<T>);

impl<'a, T: BitWire<'a>> Traceable<'a> for InBits<T> {
    type Value = T;

    const TRACED_LAYOUT: &'static WireLayout = T::__BIT_LAYOUT;

    fn traced_number(value: &T) -> Option<Whole> {
        value.__number_in_bits()
    }
}

impl<T: Rep> Subject for InBits<T> {
    const SIGHT: Sight = Sight::Streamed(T::LAYOUT, <T as BitWire>::BIT_EXTENT.min());
}

/// An enum's own tag, or the magic bytes before that.
#[derive(Debug)]
pub(super) struct Lead<const IS_MAGIC: bool>;

impl<const IS_MAGIC: bool> Subject for Lead<IS_MAGIC> {
    const SIGHT: Sight = Sight::Remark(if IS_MAGIC { "magic" } else { "tag" });
}

/// The place of a cursor in a stream of the order `BIG`.
macro_rules! point {
    ($cursor:ident) => {
        $crate::runtime::wire::context::Point {
            rest: $cursor.bytes.window.rest,
            loaded: $cursor.loaded.len,
            is_big: Some(BIG),
        }
    };
}
pub(super) use point;

/// Says that a `$ty`, which is a `Rep`, is about to be read from a cursor of the mode `M`.
macro_rules! show {
    ($cursor:ident, $ty:ty) => {
        if const { M::TRACES } {
            $cursor.bytes.mode.show::<super::trace::InBits<$ty>>(super::trace::point!($cursor));
        }
    };
}
pub(super) use show;

/// Puts the hooks around an expression that may read a `$ty` from it.
macro_rules! traced {
    ($cursor:ident, $subject:ty, $ty:ty, $read:expr $(, $tag:expr)?) => {
        $crate::runtime::wire::context::traced_at!(
            $cursor.bytes.mode,
            super::trace::point!($cursor),
            $subject,
            super::trace::InBits<$ty>,
            $read
            $(, $tag)?
        )
    };
}
pub(super) use traced;
