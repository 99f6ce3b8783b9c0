//! The number of an `Implied` that has `with`, in a bit stream.

use super::cursor::BitCursor;
use super::out::BitOut;
use super::traits::BitWire;
use crate::runtime::wire::context::Mode;
use crate::runtime::wire::error::{Cause, Fault, Names, REFUSAL};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::traits::Start;
use crate::runtime::wire::types::Converted;
use crate::runtime::wire::types::convert::Convert;
use crate::shared::framing::Extent;

type Stored<'a, C, T> = <C as Convert<'a, T>>::Stored;

impl<'a, C: for<'v> Convert<'v, T, Stored: BitWire<'v, Args = ()>>, T> BitWire<'a> for Converted<C, T> {
    type Args = ();

    const BIT_NAME: &'static str = Stored::<'a, C, T>::BIT_NAME;
    const BIT_EXTENT: Extent = Stored::<'a, C, T>::BIT_EXTENT.converted(<C as Convert<'a, T>>::__EXTENT);
    const __BIT_LAYOUT: &'static WireLayout = Stored::<'a, C, T>::__BIT_LAYOUT;
    const __WIRE_NAMES: &'static Names = <Stored<'a, C, T> as BitWire>::__WIRE_NAMES;
    const __SOUND: () = <Stored<'a, C, T> as BitWire>::__SOUND;
    const __IS_SEQUENCE: bool = Stored::<'a, C, T>::__IS_SEQUENCE;

    crate::__wire_by_hidden_bit_methods!('a);

    #[inline(always)]
    fn __take<const BIG: bool, M: Mode>(cursor: &mut BitCursor<'a, M>, (): ()) -> Option<Self> {
        let at = cursor.here();
        let outer = cursor.inspect(true);
        let stored = BitWire::__take::<BIG, M>(cursor, ())?;
        cursor.restore(outer);
        C::from_stored(stored).map_or_else(|reason| cursor.refuse(reason, at), |value| Some(value.into()))
    }

    #[inline(always)]
    fn __put<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut BitOut<'_>,
        (): (),
        fault: &mut Fault,
    ) -> Option<()> {
        match C::to_stored(&self.0) {
            Ok(_) if REAL && !C::__admits(&self.0) => out.fail(Cause::Custom(REFUSAL), fault),
            Ok(stored) => BitWire::__put::<BIG, REAL>(&stored, out, (), fault),
            Err(reason) => out.fail(Cause::Custom(reason), fault),
        }
    }

    #[inline(always)]
    fn __begins<const BIG: bool, M: Mode>(cursor: &mut BitCursor<'a, M>) -> Start {
        <Stored<'a, C, T> as BitWire>::__begins::<BIG, M>(cursor)
    }
}
