//! Tuples, arrays, `Option` and `Result` on their own, in the paper's representation.
//!
//! A derive opens these where it sees them written. These impls serve where it cannot: behind an
//! alias, as a generic argument, or as an element of a collection.

use crate::runtime::layout::node::{Arm, Node, Role, fixed, leaf, padding, seq};
use crate::runtime::number::width;
use crate::runtime::packed::held::NoFields;
use crate::runtime::wire::{Frame, Sink, Source, read_array};
use crate::{Codec, Layout, Pack, Rep};
use core::convert::Infallible;
use core::marker::PhantomData;
use core::net::{Ipv4Addr, Ipv6Addr};

impl Rep for Infallible {
    const BITS: usize = 0;
    const LAYOUT: &'static Layout =
        &Layout { name: "Infallible", inhabited: false, nodes: &[Node::Live(false)], ..Layout::NEW };
    type __Fields<B: Copy> = NoFields<B>;

    fn __write<S: Sink>(&self, _: &mut S, _: Frame) {}

    #[inline(always)]
    fn __read<S: Source>(_: &S, _: Frame) -> Option<Self> {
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
            const LAYOUT: &'static Layout = &Layout { name: $name, ..Layout::NEW };
            type __Fields<B: Copy> = NoFields<B>;

            #[inline(always)]
            fn __write<S: Sink>(&self, _: &mut S, _: Frame) {}

            #[inline(always)]
            fn __read<S: Source>(_: &S, _: Frame) -> Option<Self> {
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

macro_rules! tuples {
    ($done:tt) => {};
    ([$($ty:ident $index:tt)*] $next:ident $at:tt $($rest:tt)*) => {
        tuples!(@ $($ty $index)* $next $at; [$($ty::BITS,)* $next::BITS]);
        tuples!([$($ty $index)* $next $at] $($rest)*);
    };
    (@ $($ty:ident $index:tt)*; $widths:tt) => {
        impl<$($ty: Rep),*> Rep for ($($ty,)*) {
            const BITS: usize = if true $(&& $ty::LAYOUT.inhabited)* { offset(&$widths, $widths.len()) } else { 0 };
            const LAYOUT: &'static Layout = &Layout {
                nodes: &[
                    Node::Live(true $(&& $ty::LAYOUT.inhabited)*),
                    // A lone field is its own term, so it adds no step to the path.
                    $(leaf::<$ty>(stringify!($index), if $widths.len() == 1 { &[] } else { &[$index] }, seq(offset(&$widths, $index), $ty::BITS))),*
                ],
                inhabited: true $(&& $ty::LAYOUT.inhabited)*,
                ..Layout::around("tuple", Self::BITS, &[$($ty::LAYOUT),*])
            };
            const __CHECK: () = { $(let () = $ty::__CHECK;)* Self::LAYOUT.assert_aligned() };
            type __Fields<W: Copy> = NoFields<W>;

            #[inline(always)]
            fn __write<S: Sink>(&self, sink: &mut S, frame: Frame) {
                $(self.$index.__write(sink, frame.seq(const { offset(&$widths, $index) }, $ty::BITS));)*
            }

            #[inline(always)]
            fn __read<S: Source>(source: &S, frame: Frame) -> Option<Self> {
                Some(($($ty::__read(source, frame.seq(const { offset(&$widths, $index) }, $ty::BITS))?,)*))
            }

            #[inline]
            fn __admits(&self) -> bool {
                $(self.$index.__admits())&&*
            }
        }
    };
}
tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

impl<T: Rep, const N: usize> Rep for [T; N] {
    const BITS: usize = if T::LAYOUT.inhabited { width(T::BITS as u128 * N as u128) } else { 0 };
    const LAYOUT: &'static Layout = &Layout {
        nodes: &[Node::Array {
            name: "",
            path: b"",
            at: seq(0, Self::BITS),
            stride: T::BITS,
            len: N,
            nodes: &[leaf::<T>("", b"", seq(0, T::BITS))],
        }],
        inhabited: N == 0 || T::LAYOUT.inhabited,
        ..Layout::around("array", Self::BITS, &[T::LAYOUT])
    };
    const __CHECK: () = {
        let () = T::__CHECK;
        Self::LAYOUT.assert_aligned();
    };
    type __Fields<B: Copy> = NoFields<B>;

    #[inline(always)]
    fn __write<S: Sink>(&self, sink: &mut S, frame: Frame) {
        for (index, element) in self.iter().enumerate() {
            element.__write(sink, frame.seq(index * T::BITS, T::BITS));
        }
    }

    #[inline(always)]
    fn __read<S: Source>(source: &S, frame: Frame) -> Option<Self> {
        read_array(
            frame.checked,
            |index| index,
            #[inline(always)]
            |index| T::__read(source, frame.seq(index * T::BITS, T::BITS)),
        )
    }

    #[inline]
    fn __admits(&self) -> bool {
        self.iter().all(T::__admits)
    }
}

impl<const N: usize> Pack for [u8; N] {
    type Bytes = Self;
}

const TAG: usize = 8;

#[inline(always)]
fn write_arm<T: Rep, S: Sink>(tag: u128, value: &T, sink: &mut S, frame: Frame) {
    sink.set(frame.seq(0, TAG), tag);
    value.__write(sink, frame.seq(TAG, T::BITS));
}

#[inline(always)]
fn read_arm<T: Rep, S: Source>(source: &S, frame: Frame) -> Option<T> {
    let tail = frame.seq(TAG + T::BITS, frame.bits.saturating_sub(TAG + T::BITS));
    if frame.checked && !source.is_zero(tail) { None } else { T::__read(source, frame.seq(TAG, T::BITS)) }
}

macro_rules! sums {
    ($($name:ident<$($parameter:ident),*> { $($tag:literal $variant:ident($ty:ty) $pattern:pat => $payload:expr, $build:expr;)* })*) => {$(
        impl<$($parameter: Rep),*> Rep for $name<$($parameter),*> {
            const BITS: usize = if false $(|| <$ty>::LAYOUT.inhabited)* {
                width(TAG as u128 + crate::arith::Op::Max.of(&[$(<$ty>::BITS as u128 * <$ty>::LAYOUT.inhabited as u128),*]))
            } else {
                0
            };
            const LAYOUT: &'static Layout = &Layout {
                nodes: &[Node::Choice {
                    name: "",
                    path: b"",
                    arms: &[$(Arm {
                        name: stringify!($variant),
                        catch_all: false,
                        nodes: &[
                            Node::Live(<$ty>::LAYOUT.inhabited),
                            fixed(seq(0, TAG), 0xff, $tag, Role::Tag),
                            leaf::<$ty>(stringify!($variant), &[$tag], seq(TAG, <$ty>::BITS)),
                            padding(seq(TAG + <$ty>::BITS, Self::BITS.saturating_sub(TAG + <$ty>::BITS)), false),
                        ],
                    }),*],
                }],
                inhabited: Self::BITS > 0,
                ..Layout::around(stringify!($name), Self::BITS, &[$($parameter::LAYOUT),*])
            };
            const __CHECK: () = { $(let () = $parameter::__CHECK;)* Self::LAYOUT.assert_aligned() };
            type __Fields<B: Copy> = NoFields<B>;

            #[inline(always)]
            fn __write<S: Sink>(&self, sink: &mut S, frame: Frame) {
                match self {
                    $($pattern => write_arm::<$ty, S>($tag, $payload, sink, frame),)*
                }
            }

            #[inline(always)]
            fn __read<S: Source>(source: &S, frame: Frame) -> Option<Self> {
                let tag = source.get(frame.seq(0, TAG));
                if frame.checked && tag > 1 {
                    return None;
                }
                $(if tag & 1 == $tag {
                    return read_arm::<$ty, S>(source, frame).map($build);
                })*
                None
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
    Option<T> {
        0 None(()) None => &(), |()| None;
        1 Some(T) Some(value) => value, Some;
    }
    Result<T, E> {
        0 Ok(T) Ok(value) => value, Ok;
        1 Err(E) Err(value) => value, Err;
    }
}

macro_rules! addresses {
    ($($ty:ident $octets:literal)*) => {$(
        /// Its octets, in order.
        impl Codec for $ty {
            type Repr = [u8; $octets];
            const NAME: &'static str = stringify!($ty);

            #[inline]
            fn encode(value: &Self) -> Self::Repr {
                value.octets()
            }

            #[inline]
            fn decode(octets: Self::Repr) -> Option<Self> {
                Some(octets.into())
            }
        }
    )*};
}
addresses!(Ipv4Addr 4 Ipv6Addr 16);
