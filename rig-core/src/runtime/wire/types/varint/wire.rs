//! The varints as `Wire`s.

use super::scheme::{Scheme, Value, Varint};
use super::{AnyWidth, Leb128, QuicInt, Vlq};
use crate::runtime::wire::context::{Cursor, Mode, Out};
use crate::runtime::wire::error::{Cause, Fault, Names};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::traits::Wire;
use crate::shared::framing::Extent;

macro_rules! wires {
    ($([$($generics:tt)*] $ty:ty, $scheme:ty, $is_padded:literal, |$varint:ident, $width:ident| $build:expr, |$own:ident| $parts:expr;)*) => {$(
        impl<'a, $($generics)*> Wire<'a> for $ty {
            type Args = ();

            const WIRE_NAME: &'static str = <$scheme>::NAME;
            const EXTENT: Extent = Extent::new(1, Some(<$scheme>::MAX_WIDTH)).in_any_format();
            const WIRE_LAYOUT: &'static WireLayout =
                &WireLayout::varint(Self::WIRE_NAME, Self::EXTENT, <$scheme as Scheme>::LAYOUT, $is_padded);

            crate::__wire_by_hidden_methods!('a);

            const __WIRE_NAMES: &'static Names = &Names::new(Self::WIRE_NAME, &[]);

            #[inline(always)]
            fn __take<const BIG: bool, M: Mode>(cursor: &mut Cursor<'a, M>, (): ()) -> Option<Self> {
                let ($varint, $width) = <$scheme>::decode(cursor)?;
                if M::CHECKS && !$is_padded && $width > 1 && $width != $varint.width_from(0) {
                    return cursor.fail(Cause::PADDED_VARINT);
                }
                cursor.take($width).map(|_| $build)
            }

            #[inline(always)]
            fn __put<const BIG: bool, const REAL: bool>(&self, out: &mut Out<'_>, (): (), fault: &mut Fault) -> Option<()> {
                let $own = self;
                let (varint, width) = $parts;
                out.push::<REAL>(width, fault, |bytes| varint.encode(bytes))
            }
        }
    )*};
}
wires! {
    [T: Value] Leb128<T>, Self, false, |varint, width| varint, |own| (own, own.width_from(0));
    [T: Value] Vlq<T>, Self, false, |varint, width| varint, |own| (own, own.width_from(0));
    [] QuicInt, Self, false, |varint, width| varint, |own| (own, own.width_from(0));
    [V: Varint] AnyWidth<V>, V, true, |varint, width| Self { varint, width: width as u8 }, |own| (own.varint, own.width());
}
