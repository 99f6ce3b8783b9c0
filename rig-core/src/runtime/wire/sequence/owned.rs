//! The sequences of `alloc`.

use super::{End, Sequence, elements, taking_the_rest};
use crate::runtime::bits::trusted;
use crate::runtime::wire::error::Fault;
use crate::runtime::wire::out::Out;
use crate::runtime::wire::{Extent, Wire};
use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};

/// Memory is taken only for elements that have been read, whatever a count claims.
#[inline(always)]
fn collect<'a, T: Wire<'a>, const BIG: bool, const CHECK: bool>(
    input: &mut &'a [u8],
    end: impl End,
    args: T::Args,
    fault: &mut Fault,
) -> Option<Vec<T>> {
    if let Some(stride) = const { elements::stride::<T>() } {
        let chunks = elements::read::<T, BIG, CHECK>(input, end, args, fault, drop)?.chunks_exact(stride);
        return Some(
            chunks
                .map(|mut bytes| trusted(T::__take::<BIG, false>(&mut bytes, args, &mut Fault::none())))
                .collect(),
        );
    }
    let mut all = Vec::new();
    elements::read::<T, BIG, CHECK>(input, end, args, fault, |element| all.push(element))?;
    Some(all)
}

macro_rules! of_elements {
    ($($ty:ty)*) => {$(
        taking_the_rest!([T: Wire<'a>] $ty, "Vec", T, is_text: false);

        impl<'a, T: Wire<'a>> Sequence<'a> for $ty {
            const ELEMENT: Extent = T::EXTENT;

            #[inline(always)]
            fn count(&self) -> usize {
                self.len()
            }

            #[inline]
            fn take_until<const BIG: bool, const CHECK: bool>(input: &mut &'a [u8], end: impl End, args: T::Args, fault: &mut Fault) -> Option<Self> {
                collect::<T, BIG, CHECK>(input, end, args, fault).map(Self::from)
            }

            #[inline(always)]
            fn put_without<const BIG: bool, const REAL: bool>(&self, forbidden: &[u8], out: &mut Out<'_>, args: T::Args, fault: &mut Fault) -> Option<()> {
                elements::write::<T, BIG, REAL>(self, forbidden, out, args, fault)
            }
        }
    )*};
}
of_elements!(Vec<T> Box<[T]>);

macro_rules! of_bytes {
    ($($ty:ty, $borrowed:ty, $name:literal, is_text: $is_text:literal;)*) => {$(
        taking_the_rest!([] $ty, $name, u8, is_text: $is_text);

        impl<'a> Sequence<'a> for $ty {
            const ELEMENT: Extent = u8::EXTENT;

            #[inline(always)]
            fn count(&self) -> usize {
                self.len()
            }

            #[inline]
            fn take_until<const BIG: bool, const CHECK: bool>(input: &mut &'a [u8], end: impl End, (): (), fault: &mut Fault) -> Option<Self> {
                <&$borrowed>::take_until::<BIG, CHECK>(input, end, (), fault).map(Self::from)
            }

            #[inline(always)]
            fn put_without<const BIG: bool, const REAL: bool>(&self, _: &[u8], out: &mut Out<'_>, (): (), fault: &mut Fault) -> Option<()> {
                out.extend::<REAL>(<$borrowed as AsRef<[u8]>>::as_ref(self), fault)
            }
        }
    )*};
}
of_bytes! {
    Cow<'a, [u8]>, [u8], "bytes", is_text: false;
    Cow<'a, str>, str, "text", is_text: true;
    String, str, "text", is_text: true;
    Box<str>, str, "text", is_text: true;
}
