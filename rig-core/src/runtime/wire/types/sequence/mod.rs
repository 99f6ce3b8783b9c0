//! Types that hold any number of elements. On their own they take the rest of their region.

mod bytes;
mod elements;
mod end;
mod list;
#[cfg(feature = "alloc")]
mod owned;
#[cfg(feature = "stream")]
mod skim;
mod terminator;

pub(crate) use elements::{Keeping, write as write_elements};
pub use end::{Count, End, Next};
pub use list::{List, ListIter};
pub use terminator::extent_of;
pub(crate) use terminator::{Terminator, TerminatorOrRest, with_bytes};

use crate::runtime::wire::context::{Cursor, Mode, Out};
use crate::runtime::wire::error::Fault;
use crate::runtime::wire::traits::Wire;
use crate::shared::framing::Extent;

/// A type that `count` and `until` can end.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a sequence",
    label = "`count` and `until` need one",
    note = "use `&[u8]`, `&str`, `List<T>`, `Vec<T>`, `String`, or a `Box` or a `Cow` of a slice",
    note = "to give one value a region of so many bytes, use `bytes`"
)]
pub trait Sequence<'a>: Wire<'a> {
    /// The extent of one element.
    const ELEMENT: Extent;

    /// How many elements it has. For text, those are bytes.
    fn count(&self) -> usize;

    /// Reads the elements, and leaves whatever marks their end.
    fn take_until<const BIG: bool, M: Mode>(
        cursor: &mut Cursor<'a, M>,
        end: impl End<'a>,
        args: Self::Args,
    ) -> Option<Self>;

    /// Writes the elements. Where their size varies, it fails if one begins with `forbidden`, unless that is
    /// empty.
    fn put_without<const BIG: bool, const REAL: bool>(
        &self,
        forbidden: &[u8],
        out: &mut Out<'_>,
        args: Self::Args,
        fault: &mut Fault,
    ) -> Option<()>;
}

/// Implements `Wire` for a [`Sequence`] of `$element`, which on its own takes the rest of its region.
macro_rules! taking_the_rest {
    (
        [$($generics:tt)*] $ty:ty, $name:literal, $element:ty,
        is_text: $is_text:literal
        $(, allocates: $allocates:literal)?
    ) => {
        impl<'a, $($generics)*> Wire<'a> for $ty {
            type Args = <$element as Wire<'a>>::Args;

            const WIRE_NAME: &'static str = $name;
            const EXTENT: Extent = <$element>::EXTENT.repeated()$(.allocating_if($allocates))?;
            const WIRE_LAYOUT: &'static WireLayout =
                &WireLayout::sequence($name, Self::EXTENT, <$element>::WIRE_LAYOUT, $is_text);
            const __WIRE_NAMES: &'static Names =
                &Names::sequence($name, &[("[..]", <$element>::__WIRE_NAMES)]);
            const __SOUND: () = <$element>::__SOUND;

            $crate::__wire_by_hidden_methods!('a);

            #[inline(always)]
            fn __take<const BIG: bool, M: Mode>(
                cursor: &mut Cursor<'a, M>,
                args: Self::Args,
            ) -> Option<Self> {
                Self::take_until::<BIG, M>(cursor, super::end::Rest, args)
            }

            #[inline(always)]
            fn __put<const BIG: bool, const REAL: bool>(
                &self,
                out: &mut Out<'_>,
                args: Self::Args,
                fault: &mut Fault,
            ) -> Option<()> {
                self.put_without::<BIG, REAL>(&[], out, args, fault)
            }
        }
    };
}
use taking_the_rest;
