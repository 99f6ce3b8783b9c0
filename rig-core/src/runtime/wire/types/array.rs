//! Arrays whose elements are no `Rep`s.
//!
//! Every `Rep` is a `Wire`, so no second impl can cover the other arrays. The derive asks whether the element
//! is a `Rep`, and has [`Elements`] choose what is stored.

use crate::runtime::bits::trusted;
use crate::runtime::value::Rep;
use crate::runtime::wire::context::{Cursor, Element, Mode, Out, traced};
use crate::runtime::wire::error::{Fault, Names};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::traits::Wire;
use crate::runtime::wire::types::sequence::{Keeping, write_elements};
use crate::shared::framing::Extent;

/// Chooses an [`Array`], by whether the elements are `Rep`s.
#[derive(Debug)]
pub struct Elements<const ARE_REPS: bool>;

/// How an array of `N` values of `T` is stored.
pub trait Array<T, const N: usize> {
    type Stored;

    /// The array that was stored.
    fn open(stored: Self::Stored) -> [T; N];

    /// The array as what is stored, if the two are one type.
    fn as_stored(array: &[T; N]) -> Option<&Self::Stored>;
}

impl<T: Rep, const N: usize> Array<T, N> for Elements<true> {
    type Stored = [T; N];

    #[inline(always)]
    fn open(stored: [T; N]) -> [T; N] {
        stored
    }

    #[inline(always)]
    fn as_stored(array: &[T; N]) -> Option<&[T; N]> {
        Some(array)
    }
}

impl<T, const N: usize> Array<T, N> for Elements<false> {
    type Stored = Each<T, N>;

    #[inline(always)]
    fn open(stored: Each<T, N>) -> [T; N] {
        stored.0
    }

    #[inline(always)]
    fn as_stored(_: &[T; N]) -> Option<&Each<T, N>> {
        None
    }
}

/// Values that are stored one after another.
#[derive(Debug)]
pub struct Each<T, const N: usize>(pub(crate) [T; N]);

impl<'a, T: Wire<'a>, const N: usize> Wire<'a> for Each<T, N> {
    type Args = T::Args;

    const WIRE_NAME: &'static str = "array";
    const EXTENT: Extent = T::EXTENT.times(N);
    const WIRE_LAYOUT: &'static WireLayout = &WireLayout::array(Self::EXTENT, T::WIRE_LAYOUT, N);
    const __WIRE_NAMES: &'static Names = &Names::sequence("array", &[("[..]", T::__WIRE_NAMES)]);
    const __SOUND: () = T::__SOUND;

    crate::__wire_by_hidden_methods!('a);

    #[inline]
    fn __take<const BIG: bool, M: Mode>(cursor: &mut Cursor<'a, M>, args: T::Args) -> Option<Self> {
        let mut elements = [const { None }; N];
        for (index, element) in elements.iter_mut().enumerate() {
            *element = traced!(cursor, Element, T, T::__take::<BIG, M>(cursor, args));
            if element.is_none() {
                let missing = N - 1 - index;
                cursor.fault.expect(missing.saturating_mul(const { T::EXTENT.min() }));
                return cursor.fault.in_element(index);
            }
        }
        Some(Self(elements.map(trusted)))
    }

    #[inline]
    fn __put<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut Out<'_>,
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        write_elements::<T, BIG, REAL>(&self.0, Keeping::InPlace, &[], out, args, fault)
    }
}
