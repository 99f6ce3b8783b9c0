//! Arrays whose elements are no `Rep`s, in a bit stream.

use super::cursor::BitCursor;
use super::out::BitOut;
use super::sequence::put_elements;
use super::trace::traced;
use super::traits::{BitWire, Own};
use crate::runtime::bits::trusted;
use crate::runtime::wire::context::{Element, Mode};
use crate::runtime::wire::error::{Fault, Names};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::types::Each;
use crate::shared::framing::Extent;

impl<'a, T: BitWire<'a>, const N: usize> BitWire<'a> for Each<T, N> {
    type Args = T::Args;

    const BIT_NAME: &'static str = "array";
    const BIT_EXTENT: Extent = T::BIT_EXTENT.repeated_in_bits(Some(N));
    const __BIT_LAYOUT: &'static WireLayout = &WireLayout::array(Self::BIT_EXTENT, T::__BIT_LAYOUT, N);
    const __WIRE_NAMES: &'static Names = &Names::sequence("array", &[("[..]", T::__WIRE_NAMES)]);
    const __SOUND: () = T::__SOUND;

    crate::__wire_by_hidden_bit_methods!('a);

    #[inline(always)]
    fn __take<const BIG: bool, M: Mode>(cursor: &mut BitCursor<'a, M>, args: T::Args) -> Option<Self> {
        let mut elements = [const { None }; N];
        for (index, element) in elements.iter_mut().enumerate() {
            *element = traced!(cursor, Element, T, T::__take::<BIG, M>(cursor, args));
            if element.is_none() {
                let missing = N - 1 - index;
                cursor.bytes.fault.expect(missing.saturating_mul(const { T::BIT_EXTENT.min() }) / 8);
                return cursor.bytes.fault.in_element(index);
            }
        }
        Some(Self(elements.map(trusted)))
    }

    #[inline(always)]
    fn __put<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut BitOut<'_>,
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        put_elements::<T, Own, BIG, REAL>(&self.0, out, args, fault)
    }
}
