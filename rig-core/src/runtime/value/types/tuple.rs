//! Tuples and unit types on their own, in the paper's representation.
//!
//! A derive opens a tuple where it sees one written. These impls serve where it cannot: behind an
//! alias, as a generic argument, or as an element of a collection.

use crate::runtime::bits::{Change, Literal, Position, Seq, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Node, seq};
use crate::runtime::value::error::{Fault, Names};
use crate::runtime::value::nested::{check_nesting, leaf, width};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::positions::{BitsOf, Entry};
use crate::runtime::value::{Pack, Rep};
use crate::shared::flags::Flags;
use core::marker::PhantomData;

macro_rules! units {
    ($([$($generics:tt)*] $ty:ty = $value:expr, $name:literal;)*) => {$(
        impl<$($generics)*> Rep for $ty {
            const BITS: usize = 0;
            const LAYOUT: &'static Layout = &Layout::new($name, 0, Flags::ASCENDS, &[]);
            type __Fields<B: Copy> = NoFields<B>;
            type __FieldsMut<B> = NoFields<B>;

            #[inline(always)]
            fn __write<P: Position>(&self, _: &mut Sink<'_>) {}

            #[inline(always)]
            fn __read<P: Position>(_: &Source<'_>, _: &mut Fault) -> Option<Self> {
                Some($value)
            }
        }

        impl<$($generics)*> Pack for $ty {
            type Bytes = [u8; 0];
        }
    )*};
}
units! {
    [] () = (), "()";
    [T: ?Sized] PhantomData<T> = PhantomData, "PhantomData";
}

/// The width of the first `count` of these types.
const fn offset(widths: &[usize], count: usize) -> usize {
    if count == 0 { 0 } else { width(widths[count - 1] as u128 + offset(widths, count - 1) as u128) }
}

/// Where a field of the tuple at `P` lies.
type Field<P, Tuple, const INDEX: usize, T> = Seq<P, Entry<Tuple, Literal<INDEX>>, BitsOf<T>>;

/// Reads or verifies that field, or else returns.
macro_rules! field {
    ($ty:ident::$method:ident($source:ident, $fault:ident), $index:tt) => {
        match $ty::$method::<Field<P, Self, $index, $ty>>($source, $fault) {
            Some(value) => value,
            None => {
                $fault.within::<Self>(2 * $index + 2);
                return None;
            }
        }
    };
}

/// Implements `Rep` for each tuple that the list of parameters starts with.
macro_rules! tuples {
    ($done:tt) => {};
    ([$($ty:ident $index:tt)*] $next:ident $at:tt $($rest:tt)*) => {
        tuples!(@ $($ty $index)* $next $at; [$($ty::BITS,)* $next::BITS]);
        tuples!([$($ty $index)* $next $at] $($rest)*);
    };
    (@ $($ty:ident $index:tt)*; $widths:tt) => {
        impl<$($ty: Rep),*> Rep for ($($ty,)*) {
            const BITS: usize =
                if Self::__FLAGS.is_inhabited() { offset(&$widths, $widths.len()) } else { 0 };
            const LAYOUT: &'static Layout = &Layout {
                nodes: &[
                    Node::Live(Self::__FLAGS.is_inhabited()),
                    $(leaf::<$ty>(
                        stringify!($index),
                        // A lone field is its own term, so it adds no step to the path.
                        if $widths.len() == 1 { &[] } else { &[$index] },
                        seq(offset(&$widths, $index), $ty::BITS),
                    )),*
                ],
                ..Layout::new("tuple", Self::BITS, Self::__FLAGS, &[])
            };
            const __FLAGS: Flags =
                Flags::NONE $(.with::<$ty>().and(Flags::EMPTY, !$ty::__FLAGS.is_inhabited()))*;
            const __CHECK: () = {
                $(let () = $ty::__CHECK;)*
                check_nesting::<Self>()
            };
            const __NUMS: &'static [u128] = &[$(offset(&$widths, $index) as u128),*];
            const __NAMES: &'static Names = &Names {
                fields: &[$((concat!(".", $index), $ty::__NAMES)),*],
                ..Names::new::<Self>("tuple", "", 2 * $widths.len() as u32)
            };
            type __Fields<W: Copy> = NoFields<W>;
            type __FieldsMut<W> = NoFields<W>;

            #[inline(always)]
            fn __write<P: Position>(&self, sink: &mut Sink<'_>) {
                $(self.$index.__write::<Field<P, Self, $index, $ty>>(sink);)*
            }

            #[inline(always)]
            fn __read<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<Self> {
                Some(($(field!($ty::__read(source, fault), $index),)*))
            }

            #[inline(always)]
            fn __verify<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<()> {
                $(field!($ty::__verify(source, fault), $index);)*
                Some(())
            }

            #[inline(always)]
            fn __clear_parts<P: Position>(change: &Change<'_>, sink: &mut Sink<'_>) {
                $(change.clear_in::<$ty, Field<P, Self, $index, $ty>>(sink);)*
            }

            #[inline]
            fn __admits(&self) -> bool {
                $(self.$index.__admits())&&*
            }
        }
    };
}
tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
