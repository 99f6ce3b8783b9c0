//! The sequences of `alloc`.

use super::end::Rest;
use super::{End, Keeping, Sequence, elements, taking_the_rest};
use crate::runtime::bits::trusted;
use crate::runtime::wire::context::{Checked, Cursor, Element, Mode, Out, traced};
use crate::runtime::wire::error::{Cause, Fault, Names};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::traits::Wire;
use crate::shared::framing::Extent;
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

/// The most bytes that are reserved for elements that have not been read, whatever a count claims.
const AHEAD: usize = 1024;

/// Reads the elements into a `Vec`.
#[inline(always)]
fn collect<'a, T: Wire<'a>, const BIG: bool, M: Mode>(
    cursor: &mut Cursor<'a, M>,
    end: impl End<'a>,
    args: T::Args,
) -> Option<Vec<T>> {
    if const { M::SKIMS } {
        let bytes = elements::check::<T, BIG, M>(cursor, end, args)?;
        if cursor.is_hollow() {
            return Some(Vec::new());
        }

        // An expression will look at the elements, so even a skim builds them.
        let again = &mut cursor.fork::<Checked>();
        again.window.progress = None;
        again.go_to(bytes);
        return collect::<T, BIG, _>(again, Rest, args).or_else(|| cursor.fail(Cause::MEMORY));
    }

    // Elements of one size are all checked first, so that the `Vec` is allocated once.
    if let Some(stride) = const { elements::stride::<T>() } {
        let chunks = elements::check::<T, BIG, M>(cursor, end, args)?.chunks_exact(stride);
        cursor.spend(chunks.len().saturating_mul(size_of::<T>()))?;
        let decode = |bytes| trusted(T::__take::<BIG, _>(&mut Cursor::trusting(bytes), args));
        return Some(chunks.map(decode).collect());
    }

    let mut all = Vec::with_capacity(end.claimed().min(AHEAD / size_of::<T>().max(1)));
    elements::read::<T, M>(
        cursor,
        end,
        #[inline(always)]
        |cursor| {
            cursor.spend(size_of::<T>())?;
            all.push(traced!(cursor, Element, T, T::__take::<BIG, M>(cursor, args))?);
            Some(())
        },
    )?;
    Some(all)
}

/// Implements `Sequence` and `Wire` for types that own elements of any `T`.
macro_rules! of_elements {
    ($($ty:ty)*) => {$(
        taking_the_rest!([T: Wire<'a>] $ty, "Vec", T, is_text: false, allocates: true);

        impl<'a, T: Wire<'a>> Sequence<'a> for $ty {
            const ELEMENT: Extent = T::EXTENT;

            #[inline(always)]
            fn count(&self) -> usize {
                self.len()
            }

            #[inline]
            fn take_until<const BIG: bool, M: Mode>(
                cursor: &mut Cursor<'a, M>,
                end: impl End<'a>,
                args: T::Args,
            ) -> Option<Self> {
                collect::<T, BIG, M>(cursor, end, args).map(Self::from)
            }

            #[inline(always)]
            fn put_without<const BIG: bool, const REAL: bool>(
                &self,
                forbidden: &[u8],
                out: &mut Out<'_>,
                args: T::Args,
                fault: &mut Fault,
            ) -> Option<()> {
                elements::write::<T, BIG, REAL>(self, Keeping::Allocated, forbidden, out, args, fault)
            }
        }
    )*};
}
of_elements!(Vec<T> Box<[T]>);

/// The same for types that are made from borrowed bytes or text.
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
            fn take_until<const BIG: bool, M: Mode>(
                cursor: &mut Cursor<'a, M>,
                end: impl End<'a>,
                (): (),
            ) -> Option<Self> {
                <&$borrowed>::take_until::<BIG, M>(cursor, end, ()).map(Self::from)
            }

            #[inline(always)]
            fn put_without<const BIG: bool, const REAL: bool>(
                &self,
                _: &[u8],
                out: &mut Out<'_>,
                (): (),
                fault: &mut Fault,
            ) -> Option<()> {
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
