//! `Option`, `Result` and `Infallible` on their own, in the paper's representation.
//!
//! As with tuples, these impls serve where a derive does not see the type written.

use crate::runtime::bits::{Change, Cursor, N0, N8, Position, Seq, Sink, Source, positions};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Arm, Node, Role, Text, fixed, padding, seq};
use crate::runtime::value::error::{Fault, Names, Reason};
use crate::runtime::value::nested::{check_nesting, leaf, width};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::positions::BitsOf;
use crate::runtime::value::{Pack, Rep};
use crate::shared::arith::{Op, plain_tag_width};
use crate::shared::flags::Flags;
use core::convert::Infallible;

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

/// The width of the tag, which is one byte.
const TAG: usize = plain_tag_width(2);

/// Where the tag of a sum at `P` lies.
type Tag<P> = Seq<P, N0, N8>;

/// Where the payload of a sum at `P` lies, if it is a `T`.
type Payload<P, T> = Seq<P, N8, BitsOf<T>>;

positions! {
    /// The padding after that payload.
    Tail<P: Position, T: Rep> = P::CURSOR.at(P::CURSOR.frame.after(TAG + T::BITS));
}

/// The body of `__read` or `__verify` for a sum, given the method to call on the payload.
macro_rules! read_sum {
    (
        $source:ident, $fault:ident, $is_checked:expr, $method:ident,
        $($tag:literal $ty:ty, $build:expr;)*
    ) => {{
        let tag = $source.u8::<Tag<P>>();
        $(
            if const { <$ty>::__FLAGS.is_inhabited() }
                && if $is_checked { tag == $tag } else { tag & 1 == $tag }
            {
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
            }
        )*
        $source.refuse::<Tag<P>, _>($fault, Reason::TAG)
    }};
}

/// Each variant is its tag and payload type, how to reach its payload, and how to build it from one.
macro_rules! sums {
    ($(
        $name:ident<$($parameter:ident),*>: $flags:ident {
            $($tag:literal $variant:ident($ty:ty) $pattern:pat => $payload:expr, $build:expr;)*
        }
    )*) => {$(
        impl<$($parameter: Rep),*> Rep for $name<$($parameter),*> {
            const BITS: usize = if false $(|| <$ty>::__FLAGS.is_inhabited())* {
                let payloads = [$(<$ty>::BITS as u128 * <$ty>::__FLAGS.is_inhabited() as u128),*];
                width(TAG as u128 + Op::Max.of(&payloads))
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
                            padding(
                                seq(TAG + <$ty>::BITS, Self::BITS.saturating_sub(TAG + <$ty>::BITS)),
                                false,
                            ),
                        ],
                    }),*],
                }],
                ..Layout::new(stringify!($name), Self::BITS, Self::__FLAGS, &[])
            };
            const __FLAGS: Flags =
                Flags::$flags $(.with::<$parameter>())* .and(Flags::EMPTY, Self::BITS == 0);
            const __CHECK: () = {
                $(let () = $parameter::__CHECK;)*
                check_nesting::<Self>()
            };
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
                        sink.set_u8::<Tag<P>>($tag);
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
                if change.touches::<Tag<P>>() {
                    return sink.wipe::<P>();
                }
                $(
                    if const { <$ty>::__FLAGS.is_inhabited() } && change.after.u8::<Tag<P>>() == $tag {
                        change.clear_in::<$ty, Payload<P, $ty>>(sink);
                    }
                )*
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
