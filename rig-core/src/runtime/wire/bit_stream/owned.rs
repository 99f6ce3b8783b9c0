//! The sequences of `alloc`, in a bit stream.

use super::cursor::BitCursor;
use super::end::{BitEnd, Exhausted};
use super::out::BitOut;
use super::sequence::{Sequence, put_elements, take_element};
use super::traits::{BitWire, Coding, Narrow, Own};
#[cfg(feature = "stream")]
use crate::runtime::wire::context::Checked;
use crate::runtime::wire::context::Mode;
use crate::runtime::wire::error::{Cause, Fault, Names};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::traits::Start;
use crate::shared::framing::{Extent, Whole};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

/// Reads the elements into a `Vec`. Memory is taken only for those that have been read, whatever a count
/// claims.
#[inline(always)]
fn collect<'a, T: BitWire<'a>, C: Coding, const BIG: bool, M: Mode>(
    cursor: &mut BitCursor<'a, M>,
    end: &impl BitEnd<'a>,
    args: C::Args<T::Args>,
) -> Option<Vec<T>> {
    #[cfg(feature = "stream")]
    if const { M::SKIMS } {
        let again = &mut cursor.fork::<Checked>();
        super::skim::elements::<T, C, BIG, M, _>(cursor, end, args)?;
        if cursor.bytes.is_hollow() {
            return Some(Vec::new());
        }

        // An expression will look at the elements, so even a skim builds them.
        again.bytes.window.progress = None;
        return collect::<T, C, BIG, Checked>(again, end, args).or_else(|| cursor.fail(Cause::MEMORY));
    }

    let mut all = Vec::new();
    loop {
        let is_end = end.is_at::<BIG>(cursor, all.len());
        if is_end == Start::Yes {
            return Some(all);
        }
        if cursor.spend(size_of::<T>()).is_none() {
            return cursor.bytes.fault.in_element(all.len());
        }
        all.push(take_element::<T, C, BIG, M>(cursor, (end, is_end), all.len(), args)?);
    }
}

/// The text that began `at`.
#[inline(always)]
fn text(bytes: Vec<u8>, at: usize, cursor: &mut BitCursor<'_, impl Mode>) -> Option<String> {
    String::from_utf8(bytes).ok().or_else(|| cursor.fail_at(Cause::UTF8, at))
}

/// The same for other elements, which are always in order.
#[inline(always)]
fn any<T, S: From<Vec<T>>>(elements: Vec<T>, _: usize, _: &mut BitCursor<'_, impl Mode>) -> Option<S> {
    Some(elements.into())
}

/// Implements `Sequence` and `BitWire` for a type that `$build` makes from a `Vec` of `$element`. On its own
/// it takes all the bits that are left.
macro_rules! sequence {
    ([$($generics:tt)*] $ty:ty, $name:literal, $element:ty, $build:ident, is_text: $is_text:literal) => {
        impl<'a, $($generics)*> BitWire<'a> for $ty {
            type Args = <$element as BitWire<'a>>::Args;

            const BIT_NAME: &'static str = $name;
            const BIT_EXTENT: Extent = <$element>::BIT_EXTENT.repeated_in_bits(None).allocating_if(true);
            const __BIT_LAYOUT: &'static WireLayout =
                &WireLayout::sequence($name, Self::BIT_EXTENT, <$element>::__BIT_LAYOUT, $is_text);
            const __WIRE_NAMES: &'static Names =
                &Names::sequence($name, &[("[..]", <$element>::__WIRE_NAMES)]);
            const __SOUND: () = <$element>::__SOUND;
            const __IS_SEQUENCE: bool = true;
            const __NARROWS: bool = <$element>::__NARROWS;

            crate::__wire_by_hidden_bit_methods!('a);

            #[inline(always)]
            fn __take<const BIG: bool, M: Mode>(
                cursor: &mut BitCursor<'a, M>,
                args: Self::Args,
            ) -> Option<Self> {
                Self::take_until::<Own, BIG, M>(cursor, Exhausted, args)
            }

            #[inline(always)]
            fn __put<const BIG: bool, const REAL: bool>(
                &self,
                out: &mut BitOut<'_>,
                args: Self::Args,
                fault: &mut Fault,
            ) -> Option<()> {
                out.spend(size_of_val(self.elements()));
                put_elements::<$element, Own, BIG, REAL>(self.elements(), out, args, fault)
            }

            #[inline(always)]
            fn __put_narrow<const BIG: bool, const REAL: bool>(
                &self,
                out: &mut BitOut<'_>,
                width: Whole,
                fault: &mut Fault,
            ) -> Option<()> {
                out.spend(size_of_val(self.elements()));
                put_elements::<$element, Narrow, BIG, REAL>(self.elements(), out, width, fault)
            }
        }

        impl<'a, $($generics)*> Sequence<'a> for $ty {
            type Element = $element;

            #[inline(always)]
            fn elements(&self) -> &[$element] {
                self.as_ref()
            }

            #[inline(always)]
            fn take_until<C: Coding, const BIG: bool, M: Mode>(
                cursor: &mut BitCursor<'a, M>,
                end: impl BitEnd<'a>,
                args: C::Args<Self::Args>,
            ) -> Option<Self> {
                let at = cursor.here();
                let elements = collect::<$element, C, BIG, M>(cursor, &end, args)?;
                $build(elements, at, cursor)
            }
        }
    };
}

sequence!([T: BitWire<'a>] Vec<T>, "Vec", T, any, is_text: false);
sequence!([T: BitWire<'a>] Box<[T]>, "Vec", T, any, is_text: false);
sequence!([] String, "text", u8, text, is_text: true);
