//! Tuples, `Option` and `Result` on their own, in the paper's representation.
//!
//! A derive opens these where it sees them written. These impls serve where it cannot: behind an
//! alias, as a generic argument, or as an element of a collection.

use crate::runtime::bits::{Change, Cursor, Literal, N0, N8, Position, Seq, Sink, Source, positions};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Arm, Node, Role, Text, fixed, padding, seq};
use crate::runtime::value::error::{Fault, Names, Reason};
use crate::runtime::value::nested::{check_nesting, leaf, width};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::positions::{BitsOf, Entry};
use crate::runtime::value::{Pack, Rep};
use crate::shared::flags::Flags;
use core::convert::Infallible;
use core::marker::PhantomData;

impl Rep for Infallible {
    const BITS: usize = 0;
    const LAYOUT: &'static Layout =
        &Layout::new("Infallible", 0, Flags::EMPTY.and(Flags::ASCENDS, true), &[Node::Live(false)]);
    type __Fields<B: Copy> = NoFields<B>;
    type __FieldsMut<B> = NoFields<B>;

    fn __write<P: Position>(&self, _: &mut Sink<'_>) {}

    #[inline(always)]
    fn __read<P: Position>(_: &Source<'_>, fault: &mut Fault) -> Option<Self> {
        fault.no_values();
        None
    }
}

impl Pack for Infallible {
    type Bytes = [u8; 0];
}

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

macro_rules! tuples {
    ($done:tt) => {};
    ([$($ty:ident $index:tt)*] $next:ident $at:tt $($rest:tt)*) => {
        tuples!(@ $($ty $index)* $next $at; [$($ty::BITS,)* $next::BITS]);
        tuples!([$($ty $index)* $next $at] $($rest)*);
    };
    (@ $($ty:ident $index:tt)*; $widths:tt) => {
        impl<$($ty: Rep),*> Rep for ($($ty,)*) {
            const BITS: usize = if Self::__FLAGS.is_inhabited() { offset(&$widths, $widths.len()) } else { 0 };
            const LAYOUT: &'static Layout = &Layout { nodes: &[
                Node::Live(Self::__FLAGS.is_inhabited()),
                // A lone field is its own term, so it adds no step to the path.
                $(leaf::<$ty>(stringify!($index), if $widths.len() == 1 { &[] } else { &[$index] }, seq(offset(&$widths, $index), $ty::BITS))),*
            ], ..Layout::new("tuple", Self::BITS, Self::__FLAGS, &[]) };
            const __FLAGS: Flags = Flags::NONE $(.with::<$ty>().and(Flags::EMPTY, !$ty::__FLAGS.is_inhabited()))*;
            const __CHECK: () = { $(let () = $ty::__CHECK;)* check_nesting::<Self>() };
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

const TAG: usize = 8;

/// Where the payload of a sum at `P` lies, if it is a `T`.
type Payload<P, T> = Seq<P, N8, BitsOf<T>>;

positions! {
    /// The padding after that payload.
    Tail<P: Position, T: Rep> = P::CURSOR.at(P::CURSOR.frame.after(TAG + T::BITS));
}

/// The body of `__read` or `__verify` for a sum, given the method to call on the payload.
macro_rules! read_sum {
    ($source:ident, $fault:ident, $is_checked:expr, $method:ident, $($tag:literal $ty:ty, $build:expr;)*) => {{
        let tag = $source.u8::<Seq<P, N0, N8>>();
        $(if const { <$ty>::__FLAGS.is_inhabited() } && if $is_checked { tag == $tag } else { tag & 1 == $tag } {
            let Some(payload) = <$ty>::$method::<Payload<P, $ty>>($source, $fault) else {
                $fault.within::<Self>(2 * $tag + 2);
                return None;
            };
            if $is_checked && !$source.is_zero::<Tail<P, $ty>>() {
                $source.blame::<Tail<P, $ty>>($fault, Reason::PADDING);
                $fault.within::<Self>(2 * $tag + 1);
                return None;
            }
            return Some(($build)(payload));
        })*
        $source.refuse::<Seq<P, N0, N8>, _>($fault, Reason::TAG)
    }};
}

macro_rules! sums {
    ($($name:ident<$($parameter:ident),*>: $flags:ident { $($tag:literal $variant:ident($ty:ty) $pattern:pat => $payload:expr, $build:expr;)* })*) => {$(
        impl<$($parameter: Rep),*> Rep for $name<$($parameter),*> {
            const BITS: usize = if false $(|| <$ty>::__FLAGS.is_inhabited())* {
                width(TAG as u128 + crate::shared::arith::Op::Max.of(&[$(<$ty>::BITS as u128 * <$ty>::__FLAGS.is_inhabited() as u128),*]))
            } else {
                0
            };
            const LAYOUT: &'static Layout = &Layout {
                nodes: &[Node::Choice {
                    name: Text::EMPTY,
                    path: Text::EMPTY,
                    arms: &[$(Arm {
                        name: Text::new(stringify!($variant).as_bytes()),
                        catch_all: false,
                        nodes: &[
                            Node::Live(<$ty>::__FLAGS.is_inhabited()),
                            fixed(seq(0, TAG), 0xff, $tag, Role::Tag),
                            leaf::<$ty>(stringify!($variant), &[$tag], seq(TAG, <$ty>::BITS)),
                            padding(seq(TAG + <$ty>::BITS, Self::BITS.saturating_sub(TAG + <$ty>::BITS)), false),
                        ],
                    }),*],
                }],
                ..Layout::new(stringify!($name), Self::BITS, Self::__FLAGS, &[])
            };
            const __FLAGS: Flags = Flags::$flags $(.with::<$parameter>())* .and(Flags::EMPTY, Self::BITS == 0);
            const __CHECK: () = { $(let () = $parameter::__CHECK;)* check_nesting::<Self>() };
            const __NAMES: &'static Names = &Names {
                fields: &[$((concat!(".", stringify!($variant)), <$ty>::__NAMES)),*],
                ..Names::new::<Self>(stringify!($name), concat!($(".", stringify!($variant), "\n"),*), 4)
            };
            type __Fields<B: Copy> = NoFields<B>;
            type __FieldsMut<B> = NoFields<B>;

            #[inline(always)]
            fn __write<P: Position>(&self, sink: &mut Sink<'_>) {
                match self {
                    $($pattern => {
                        sink.set_u8::<Seq<P, N0, N8>>($tag);
                        <$ty>::__write::<Payload<P, $ty>>($payload, sink);
                    })*
                }
            }

            #[inline(always)]
            fn __read<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<Self> {
                read_sum!(source, fault, P::IS_CHECKED, __read, $($tag $ty, $build;)*)
            }

            #[inline(always)]
            fn __verify<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<()> {
                read_sum!(source, fault, true, __verify, $($tag $ty, |()| ();)*)
            }

            #[inline(always)]
            fn __clear_parts<P: Position>(change: &Change<'_>, sink: &mut Sink<'_>) {
                if change.touches::<Seq<P, N0, N8>>() {
                    return sink.wipe::<P>();
                }
                $(if const { <$ty>::__FLAGS.is_inhabited() } && change.after.u8::<Seq<P, N0, N8>>() == $tag {
                    change.clear_in::<$ty, Payload<P, $ty>>(sink);
                })*
            }

            #[inline]
            fn __admits(&self) -> bool {
                match self {
                    $($pattern => <$ty>::__admits($payload),)*
                }
            }
        }
    )*};
}
sums! {
    Option<T>: OPTION {
        0 None(()) None => &(), |()| None;
        1 Some(T) Some(value) => value, Some;
    }
    Result<T, E>: NONE {
        0 Ok(T) Ok(value) => value, Ok;
        1 Err(E) Err(value) => value, Err;
    }
}
