//! Types that are one number. Each takes all the bits that it is given, which may be fewer than
//! the type has, as for a one-bit `bool`, or more, as for a widened integer.

use super::{Blank, ConstFns, HasConstFns, through_const_fns};
use crate::runtime::bits::{Position, Sink, Source, char_of_code};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Node, Scalar, ScalarKind};
use crate::runtime::value::error::{Fault, Names, Reason};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::{Pack, Rep};

/// The paper's 8-bit character. Every byte is one, read as Latin-1.
///
/// ```
/// use rig_rep::{Char8, prelude::*};
///
/// assert_eq!(char::from(Char8::unpack(&[0xe9])?), 'é');
/// assert!(Char8::try_from('€').is_err());
/// # Ok::<(), rig_rep::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Char8(pub u8);

impl From<Char8> for char {
    fn from(value: Char8) -> Self {
        value.0.into()
    }
}

impl TryFrom<char> for Char8 {
    type Error = core::char::TryFromCharError;

    fn try_from(value: char) -> Result<Self, Self::Error> {
        value.try_into().map(Self)
    }
}

/// Implements `Rep` for a type that is one number, with the bodies in its `const fn`s. The items after
/// `write` and `read` go into that impl too.
macro_rules! scalar {
    (
        [$($generics:tt)*] $ty:ty,
        name: $name:expr,
        scalar: $scalar:expr,
        $(blank: $blank:expr,)?
        write: |$value:ident, $sink:ident| $write:expr,
        read: |$source:ident, $fault:pat_param| $read:expr,
        $({ $($items:tt)* })?
    ) => {
        impl<$($generics)*> ConstFns<$ty> {
            #[inline(always)]
            #[allow(clippy::unnecessary_cast)]
            pub const fn __const_write<P: Position>(&$value: &$ty, $sink: &mut Sink<'_>) {
                $write
            }

            #[inline(always)]
            #[allow(clippy::unnecessary_cast)]
            pub const fn __const_read<P: Position>($source: &Source<'_>, $fault: &mut Fault) -> Option<$ty> {
                $read
            }
        }

        scalar!(@blank [$($generics)*] $ty $(, $blank)?);

        impl<$($generics)*> HasConstFns for $ty {
            type ConstFns = ConstFns<Self>;
        }

        impl<$($generics)*> Rep for $ty {
            const BITS: usize = $scalar.bits;
            const LAYOUT: &'static Layout =
                &Layout::new($name, <Self as Rep>::BITS, $scalar.order(), &[Node::Scalar(&$scalar)]);
            const __NAMES: &'static Names = &Names::of_scalar::<Self>();
            type __Fields<B: Copy> = NoFields<B>;
            type __FieldsMut<B> = NoFields<B>;

            through_const_fns!();

            $($($items)*)?
        }
    };
    (@blank $generics:tt $ty:ty) => {};
    (@blank [$($generics:tt)*] $ty:ty, $blank:expr) => {
        impl<$($generics)*> Blank for $ty {
            const BLANK: Self = $blank;
        }
    };
}

/// Implements `Pack` for types that take as many bytes packed as they do in memory.
macro_rules! machine_sized {
    ($($ty:ty),*) => {$(
        impl Pack for $ty {
            type Bytes = [u8; size_of::<$ty>()];
        }
    )*};
}

pub(super) use {machine_sized, scalar};

scalar! {
    [] bool,
    name: "bool",
    scalar: const { Scalar::new(ScalarKind::Bool, 8).at_most(1) },
    blank: false,
    write: |value, sink| sink.set_u8::<P>(value as u8),
    read: |source, fault| match source.u8::<P>() {
        2.. if P::IS_CHECKED => source.refuse::<P, _>(fault, Reason::LIMIT),
        raw => Some(raw & 1 == 1),
    },
    {
        #[inline(always)]
        fn __of_extracted<P: Position>(word: u64) -> Self {
            word & 1 == 1
        }

        #[inline(always)]
        fn __to_extracted<P: Position>(&self) -> u64 {
            *self as u64 & P::MASK as u64
        }
    }
}

scalar! {
    [] Char8,
    name: "Char8",
    scalar: const { Scalar::new(ScalarKind::Char, 8) },
    blank: Char8(0),
    write: |value, sink| sink.set_u8::<P>(value.0),
    read: |source, _| Some(Char8(source.u8::<P>())),
}

scalar! {
    [] char,
    name: "char",
    scalar: const { Scalar::new(ScalarKind::Char, 32).at_most(char::MAX as i128).without(0xd800, 0xdfff) },
    blank: '\0',
    write: |value, sink| sink.set_u32::<P>(value as u32),
    read: |source, fault| match char_of_code(source.u32::<P>(), P::IS_CHECKED) {
        None => source.refuse::<P, _>(fault, Reason::LIMIT),
        found => found,
    },
}

scalar! {
    [] f32,
    name: "f32",
    scalar: const { Scalar::new(ScalarKind::Float, 32) },
    blank: 0.0,
    write: |value, sink| sink.set_u32::<P>(value.to_bits()),
    read: |source, _| Some(f32::from_bits(source.u32::<P>())),
}

scalar! {
    [] f64,
    name: "f64",
    scalar: const { Scalar::new(ScalarKind::Float, 64) },
    blank: 0.0,
    write: |value, sink| sink.set_u64::<P>(value.to_bits()),
    read: |source, _| Some(f64::from_bits(source.u64::<P>())),
}

machine_sized!(bool, Char8, char, f32, f64);
