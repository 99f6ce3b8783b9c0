//! The number of an `Implied` that has `with`.

use super::convert::Convert;
use crate::runtime::wire::context::{Cursor, Mode, Out};
use crate::runtime::wire::error::{Fault, Names, REFUSAL};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::number::Number;
use crate::runtime::wire::traits::Wire;
use crate::shared::framing::{Extent, Whole, Width};
use core::marker::PhantomData;

/// A `T` that `C` stores. It counts as the number of the `T`, and not as that of what is stored.
#[derive(Debug)]
pub struct Converted<C, T>(pub(crate) T, PhantomData<C>);

impl<C, T> From<T> for Converted<C, T> {
    #[inline(always)]
    fn from(value: T) -> Self {
        Self(value, PhantomData)
    }
}

impl<C, T: PartialEq> PartialEq for Converted<C, T> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<'a, C: for<'v> Convert<'v, T, Stored: Wire<'v, Args = ()>>, T> Wire<'a> for Converted<C, T> {
    type Args = ();

    const WIRE_NAME: &'static str = <C as Convert<'a, T>>::Stored::WIRE_NAME;
    const EXTENT: Extent = <C as Convert<'a, T>>::__EXTENT.in_own_bytes();
    const WIRE_LAYOUT: &'static WireLayout = <C as Convert<'a, T>>::Stored::WIRE_LAYOUT;
    const __WIRE_NAMES: &'static Names = <C as Convert<'a, T>>::Stored::__WIRE_NAMES;
    const __SOUND: () = <C as Convert<'a, T>>::Stored::__SOUND;

    crate::__wire_by_hidden_methods!('a);

    #[inline(always)]
    fn __take<const BIG: bool, M: Mode>(cursor: &mut Cursor<'a, M>, (): ()) -> Option<Self> {
        let at = cursor.here();
        let outer = cursor.inspect(true);
        let stored = Wire::__take::<BIG, M>(cursor, ())?;
        cursor.restore(outer);
        C::from_stored(stored).map_or_else(|reason| cursor.refuse(reason, at), |value| Some(value.into()))
    }

    #[inline(always)]
    fn __put<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut Out<'_>,
        (): (),
        fault: &mut Fault,
    ) -> Option<()> {
        match C::to_stored(&self.0) {
            Ok(_) if REAL && !C::__admits(&self.0) => fault.refuse(REFUSAL, out.at),
            Ok(stored) => stored.__put::<BIG, REAL>(out, (), fault),
            Err(reason) => fault.refuse(reason, out.at),
        }
    }
}

impl<C, T: Number> Number for Converted<C, T> {
    const __IS_NUMBER: bool = T::__IS_NUMBER;
    const __HAS_ONE_FORM: bool = T::__HAS_ONE_FORM;
    const __WIDTH: Option<Width> = T::__WIDTH;

    fn to_number(&self) -> Option<i128> {
        self.0.to_number()
    }

    fn from_number(number: i128) -> Option<Self> {
        T::from_number(number).map(Self::from)
    }

    #[inline(always)]
    fn __to_whole<const BIG: bool>(&self) -> Option<Whole> {
        self.0.__to_whole::<BIG>()
    }

    #[inline(always)]
    fn __from_whole<const BIG: bool>(number: Whole) -> Option<Self> {
        T::__from_whole::<BIG>(number).map(Self::from)
    }
}
