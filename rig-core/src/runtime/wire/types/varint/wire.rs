//! The varints as `Wire`s.

use super::scheme::{Scheme, Value, Varint};
use super::{AnyWidth, Leb128, ProtoInt, QuicInt, Vlq, ZigZag};
use crate::runtime::wire::context::{Cursor, Mode, Out};
use crate::runtime::wire::error::{Cause, Fault, Names};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::number::Index;
use crate::runtime::wire::traits::Wire;
use crate::shared::framing::{Extent, Whole};

/// The constants of `Wire` and its number, for a varint of this scheme.
macro_rules! constants {
    ($scheme:ty, is_padded: $is_padded:literal) => {
        const WIRE_NAME: &'static str = <$scheme>::NAME;
        const EXTENT: Extent = Extent::new(1, Some(<$scheme>::MAX_WIDTH)).in_any_format();
        const WIRE_LAYOUT: &'static WireLayout =
            &WireLayout::varint(Self::WIRE_NAME, Self::EXTENT, <$scheme as Scheme>::LAYOUT, $is_padded);
        const __WIRE_NAMES: &'static Names = &Names::new(Self::WIRE_NAME, &[]);

        #[inline]
        fn __number(&self) -> Option<Whole> {
            Index::number::<false>(self)
        }
    };
}

/// Implements `Wire` for a varint that has only its shortest form.
macro_rules! shortest_form {
    ([$($generics:tt)*] $ty:ty) => {
        impl<'a, $($generics)*> Wire<'a> for $ty {
            type Args = ();

            constants!(Self, is_padded: false);

            crate::__wire_by_hidden_methods!('a);

            #[inline(always)]
            fn __take<const BIG: bool, M: Mode>(cursor: &mut Cursor<'a, M>, (): ()) -> Option<Self> {
                let (varint, width) = Self::decode(cursor)?;
                if M::CHECKS && width > 1 && width != varint.width_from(0) {
                    return cursor.fail(Cause::PADDED_VARINT);
                }
                cursor.take(width)?;
                Some(varint)
            }

            #[inline(always)]
            fn __put<const BIG: bool, const REAL: bool>(
                &self,
                out: &mut Out<'_>,
                (): (),
                fault: &mut Fault,
            ) -> Option<()> {
                out.push::<REAL>(self.width_from(0), fault, |bytes| self.encode(bytes))
            }
        }
    };
}

shortest_form!([T: Value] Leb128<T>);
shortest_form!([T: Value] Vlq<T>);
shortest_form!([T: Value] ZigZag<T>);
shortest_form!([T: Value] ProtoInt<T>);
shortest_form!([] QuicInt);

impl<'a, V: Varint> Wire<'a> for AnyWidth<V> {
    type Args = ();

    constants!(V, is_padded: true);

    crate::__wire_by_hidden_methods!('a);

    #[inline(always)]
    fn __take<const BIG: bool, M: Mode>(cursor: &mut Cursor<'a, M>, (): ()) -> Option<Self> {
        let (varint, width) = V::decode(cursor)?;
        cursor.take(width)?;
        Some(Self { varint, width: width as u8 })
    }

    #[inline(always)]
    fn __put<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut Out<'_>,
        (): (),
        fault: &mut Fault,
    ) -> Option<()> {
        let varint = self.varint;
        out.push::<REAL>(self.width(), fault, |bytes| varint.encode(bytes))
    }
}
