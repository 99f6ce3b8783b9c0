//! Integers that take fewer bytes the smaller they are.

mod any_width;
mod groups;
mod quic;

pub use any_width::AnyWidth;
pub use quic::QuicInt;
pub(crate) use sealed::Value;

use super::cursor::{Cursor, Mode};
use super::error::{Cause, Fault, Names};
use super::number::by_wholes;
use super::out::Out;
use super::{Extent, Number, Wire, WireLayout};
use crate::runtime::layout::Layout;
use crate::runtime::value::Rep;
use crate::runtime::value::int::{Integer, Limit, Limited};
use crate::shared::framing::{Whole, Width};
use core::fmt;
use sealed::Scheme;

/// An integer in groups of seven bits, the lowest first, as in DWARF, WebAssembly, Protocol Buffers and MQTT.
///
/// For a signed `T` it is signed LEB128, which extends the sign. `T` may be limited, as in `Leb128<NonZero<u28>>`.
/// It refuses a padded form: see [`AnyWidth`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Leb128<T>(T);

/// An unsigned integer in groups of seven bits, the highest first, as in MIDI files, which use a `Vlq<u28>`.
///
/// It refuses a padded form: see [`AnyWidth`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vlq<T>(T);

/// [`Leb128`], [`Vlq`] or [`QuicInt`].
pub trait Varint: Number + Copy + Scheme {
    /// The integer that it holds.
    type Value;

    #[doc(hidden)]
    fn __get(self) -> Self::Value;
}

mod sealed {
    use super::{Cursor, Integer, Layout, Limit, Limited, Mode, Rep};

    #[diagnostic::on_unimplemented(
        message = "a varint holds an integer or a limited one, and `{Self}` is neither"
    )]
    pub trait Value: Rep + Copy {
        type Int: Integer;

        fn int(self) -> Self::Int;

        fn of(int: Self::Int) -> Option<Self>;
    }

    impl<T: Integer> Value for T {
        type Int = T;

        fn int(self) -> T {
            self
        }

        fn of(int: T) -> Option<T> {
            Some(int)
        }
    }

    impl<T: Integer, L: Limit> Value for Limited<T, L> {
        type Int = T;

        fn int(self) -> T {
            self.get()
        }

        fn of(int: T) -> Option<Self> {
            Self::new(int)
        }
    }

    pub trait Scheme: Sized {
        const NAME: &'static str;
        const BITS: usize;
        /// That of the integer.
        const LAYOUT: &'static Layout;
        const MAX_WIDTH: usize = <Self as Scheme>::BITS.div_ceil(7);

        /// The value at the cursor, which stays, and its width.
        fn decode<M: Mode>(cursor: &mut Cursor<'_, M>) -> Option<(Self, usize)>;

        /// Fills the bytes, which are of a width that it can take.
        fn encode(&self, bytes: &mut [u8]);

        fn has_width(width: usize) -> bool {
            (1..=Self::MAX_WIDTH).contains(&width)
        }

        /// The least width that it can take from `least` up, which may be past the most.
        fn width_from(&self, least: usize) -> usize;
    }
}

macro_rules! around_an_integer {
    ($($name:ident)*) => {$(
        impl<T: Value> $name<T> {
            /// The varint for this integer.
            pub const fn new(value: T) -> Self {
                Self(value)
            }

            /// The integer.
            pub const fn get(self) -> T {
                self.0
            }
        }

        impl<T: Value> From<T> for $name<T> {
            fn from(value: T) -> Self {
                Self(value)
            }
        }

        impl<T: fmt::Display> fmt::Display for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        impl<T: Value> Number for $name<T> {
            const __WIDTH: Option<Width> = T::__WIDTH;

            by_wholes!();

            #[inline(always)]
            fn __to_whole<const BIG: bool>(&self) -> Option<Whole> {
                self.0.__to_whole::<BIG>()
            }

            #[inline(always)]
            fn __from_whole<const BIG: bool>(number: Whole) -> Option<Self> {
                T::__from_whole::<BIG>(number).map(Self)
            }
        }

        impl<T: Value> Varint for $name<T> {
            type Value = T;

            fn __get(self) -> T {
                self.0
            }
        }
    )*};
}
around_an_integer!(Leb128 Vlq);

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
