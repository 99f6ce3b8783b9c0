//! The outermost bit stream, which starts on a byte and is padded to whole ones.

use super::cursor::BitCursor;
use super::out::BitOut;
use super::traits::{BitTagged, BitWire};
use crate::runtime::wire::context::{Cursor, Mode, Out};
use crate::runtime::wire::error::Fault;
use crate::runtime::wire::traits::Start;
use core::marker::PhantomData;

/// A `T` among bytes, where `BIG` is the byte order around it.
#[derive(Debug)]
pub struct Outermost<'a, T, const BIG: bool>(PhantomData<fn(&'a ()) -> T>);

/// Evaluates `$body` with `$order` as the order of the stream, which a const argument cannot work out.
macro_rules! in_own_order {
    (|$order:ident| $body:expr) => {
        if const { T::__PLAN.format(BIG).is_big_endian() } {
            const $order: bool = true;
            $body
        } else {
            const $order: bool = false;
            $body
        }
    };
}

impl<'a, T: BitWire<'a>, const BIG: bool> Outermost<'a, T, BIG> {
    /// Has `read` take bits from the bytes at the cursor, and passes the rest of the last byte.
    #[inline(always)]
    fn lend<M: Mode>(
        cursor: &mut Cursor<'a, M>,
        ignores_padding: bool,
        read: impl FnOnce(&mut BitCursor<'a, M>) -> Option<T>,
    ) -> Option<T> {
        let start = cursor.rest();
        let mut bits = BitCursor::new(core::mem::replace(cursor, cursor.fork()));
        let mut value = read(&mut bits);
        if value.is_some() && in_own_order!(|ORDER| bits.finish_byte::<ORDER>(!ignores_padding)).is_none() {
            value = None;
        }

        let unread = bits.rest().len() + bits.loaded.len as usize / 8;
        *cursor = bits.bytes;
        cursor.go_to(start.get(start.len().wrapping_sub(unread)..).unwrap_or_default());
        value
    }

    #[inline(always)]
    pub fn take<M: Mode>(cursor: &mut Cursor<'a, M>, ignores_padding: bool, args: T::Args) -> Option<T> {
        Self::lend(
            cursor,
            ignores_padding,
            #[inline(always)]
            |bits| in_own_order!(|ORDER| T::__take::<ORDER, M>(bits, args)),
        )
    }

    #[inline(always)]
    pub fn put<const REAL: bool>(
        value: &T,
        out: &mut Out<'_>,
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        BitOut::lend::<REAL>(
            out,
            #[inline(always)]
            |bits| in_own_order!(|ORDER| value.__put::<ORDER, REAL>(bits, args, fault)),
        )
    }

    #[inline(always)]
    pub fn begins<M: Mode>(cursor: &mut Cursor<'a, M>) -> Start {
        let bits = &mut BitCursor::<M>::new(cursor.fork());
        let start = in_own_order!(|ORDER| T::__begins::<ORDER, M>(bits));
        if M::EXPLAINS && start == Start::No {
            cursor.fault = bits.bytes.fault;
        }
        start
    }
}

impl<'a, T: BitTagged<'a>, const BIG: bool> Outermost<'a, T, BIG> {
    #[inline(always)]
    pub fn take_body<M: Mode>(
        tag: T::Tag,
        cursor: &mut Cursor<'a, M>,
        ignores_padding: bool,
        args: T::Args,
    ) -> Option<T> {
        Self::lend(
            cursor,
            ignores_padding,
            #[inline(always)]
            |bits| in_own_order!(|ORDER| T::take_body::<ORDER, M>(tag, bits, args)),
        )
    }

    #[inline(always)]
    pub fn put_body<const REAL: bool>(
        value: &T,
        out: &mut Out<'_>,
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        BitOut::lend::<REAL>(
            out,
            #[inline(always)]
            |bits| in_own_order!(|ORDER| value.put_body::<ORDER, REAL>(bits, args, fault)),
        )
    }
}

/// The items of `Wire`, for a bit stream. `$bytes` and `$bits` are what generated code names in each.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_in_whole_bytes {
    ($bytes:ident, $bits:ident, $lifetime:lifetime, $ignores_padding:literal) => {
        type Args = <Self as $bits::Wire<$lifetime>>::Args;

        const WIRE_NAME: &'static ::core::primitive::str = <Self as $bits::Wire<$lifetime>>::BIT_NAME;
        const EXTENT: $bytes::Extent =
            <Self as $bits::Wire<$lifetime>>::BIT_EXTENT.in_whole_bytes().lossy_if($ignores_padding);
        const WIRE_LAYOUT: &'static $bytes::WireLayout =
            &<Self as $bits::Wire<$lifetime>>::__BIT_LAYOUT.__in_whole_bytes();
        const __WIRE_NAMES: &'static $bytes::Names = <Self as $bits::Wire<$lifetime>>::__WIRE_NAMES;
        const __PLAN: &'static $bytes::Plan<'static> = <Self as $bits::Wire<$lifetime>>::__PLAN;
        const __SOUND: () = <Self as $bits::Wire<$lifetime>>::__SOUND;

        $bytes::by_hidden_methods!($lifetime);

        #[inline(always)]
        fn __take<const __BIG: ::core::primitive::bool, __M: $bytes::Mode>(
            __cursor: &mut $bytes::Cursor<$lifetime, __M>,
            __args: <Self as $bits::Wire<$lifetime>>::Args,
        ) -> ::core::option::Option<Self> {
            $bits::Outermost::<Self, __BIG>::take(__cursor, $ignores_padding, __args)
        }

        #[inline(always)]
        fn __put<const __BIG: ::core::primitive::bool, const __REAL: ::core::primitive::bool>(
            &self,
            __out: &mut $bytes::Out<'_>,
            __args: <Self as $bits::Wire<$lifetime>>::Args,
            __fault: &mut $bytes::Fault,
        ) -> ::core::option::Option<()> {
            $bits::Outermost::<Self, __BIG>::put::<__REAL>(self, __out, __args, __fault)
        }

        #[inline(always)]
        fn __begins<const __BIG: ::core::primitive::bool, __M: $bytes::Mode>(
            __cursor: &mut $bytes::Cursor<$lifetime, __M>,
        ) -> $bytes::Start {
            $bits::Outermost::<Self, __BIG>::begins(__cursor)
        }
    };
}

/// The same for `Tagged`, by which its tag can be a field of the type around it.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_tagged_in_whole_bytes {
    ($bytes:ident, $bits:ident, $lifetime:lifetime, $ignores_padding:literal) => {
        type Tag = <Self as $bits::Tagged<$lifetime>>::Tag;

        const BODY: $bytes::Extent =
            <Self as $bits::Tagged<$lifetime>>::BODY.in_whole_bytes().lossy_if($ignores_padding);
        const IS_SIGNED: ::core::primitive::bool = <Self as $bits::Tagged<$lifetime>>::IS_SIGNED;
        const IS_SPELLED: ::core::primitive::bool = <Self as $bits::Tagged<$lifetime>>::IS_SPELLED;
        const MAGIC: &'static [::core::primitive::u8] = <Self as $bits::Tagged<$lifetime>>::MAGIC;

        #[inline(always)]
        fn tag(&self) -> <Self as $bits::Tagged<$lifetime>>::Tag {
            <Self as $bits::Tagged<$lifetime>>::tag(self)
        }

        #[inline(always)]
        fn take_body<const __BIG: ::core::primitive::bool, __M: $bytes::Mode>(
            __tag: <Self as $bits::Tagged<$lifetime>>::Tag,
            __cursor: &mut $bytes::Cursor<$lifetime, __M>,
            __args: <Self as $bits::Wire<$lifetime>>::Args,
        ) -> ::core::option::Option<Self> {
            $bits::Outermost::<Self, __BIG>::take_body(__tag, __cursor, $ignores_padding, __args)
        }

        #[inline(always)]
        fn put_body<const __BIG: ::core::primitive::bool, const __REAL: ::core::primitive::bool>(
            &self,
            __out: &mut $bytes::Out<'_>,
            __args: <Self as $bits::Wire<$lifetime>>::Args,
            __fault: &mut $bytes::Fault,
        ) -> ::core::option::Option<()> {
            $bits::Outermost::<Self, __BIG>::put_body::<__REAL>(self, __out, __args, __fault)
        }
    };
}
