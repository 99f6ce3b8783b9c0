//! Fields with one value.

use super::int::Integer;
use super::{ConstFns, HasConstFns, through_const_fns};
use crate::runtime::bits::{Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Limits, Node};
use crate::runtime::value::error::{Fault, Names, Reason};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::{Pack, Rep};
use crate::shared::arith::{Message, ones};
use core::{fmt, marker::PhantomData};

/// A field that always holds `VALUE`, as wide as a `T`: a magic number, or a version.
///
/// It takes no memory. Packing writes the value and unpacking refuses any other.
///
/// ```
/// use rig_rep::{Const, prelude::*};
///
/// #[derive(Rep, Debug)]
/// struct Header { magic: Const<u8, 0x7e>, len: u8 }
///
/// assert_eq!(Header { magic: Const::new(), len: 3 }.to_bytes(), [0x7e, 3]);
/// assert!(Header::unpack(&[0x7f, 3]).is_err());
/// assert_eq!(size_of::<Header>(), 1);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Const<T, const VALUE: i128>(PhantomData<T>);

impl<T: Integer, const VALUE: i128> Const<T, VALUE> {
    const LIMITS: Limits = Limits { range: Some((VALUE, VALUE)), ..Limits::NONE };
    const RAW: u128 = VALUE as u128 & ones(Self::LAYOUT.bits);

    /// The one value of the type.
    pub const fn new() -> Self {
        Self(PhantomData)
    }

    /// `VALUE`, as a `T`.
    #[inline]
    pub fn get(self) -> T {
        T::__wrap(Self::RAW)
    }
}

impl<T: Integer, const VALUE: i128> Default for Const<T, VALUE> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T, const VALUE: i128> fmt::Debug for Const<T, VALUE> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        VALUE.fmt(f)
    }
}

impl<T: Integer, const VALUE: i128> Rep for Const<T, VALUE> {
    const BITS: usize = T::BITS;
    const LAYOUT: &'static Layout =
        &Layout { nodes: &[Node::Scalar(&T::__SCALAR.limited(Self::LIMITS))], ..*T::LAYOUT };
    const __NAMES: &'static Names = &Names::of_scalar::<Self>();
    const __FLAW: &'static Option<Message> = &T::__SCALAR.flaw_of(Self::LIMITS);
    type __Fields<B: Copy> = NoFields<B>;
    type __FieldsMut<B> = NoFields<B>;

    through_const_fns!();
}

impl<T: Integer + Pack, const VALUE: i128> Pack for Const<T, VALUE> {
    type Bytes = T::Bytes;
}

impl<T: Integer, const VALUE: i128> HasConstFns for Const<T, VALUE> {
    type ConstFns = ConstFns<Self>;
    const FLAW: &'static Option<Message> = Self::__FLAW;
}

impl<T: Integer, const VALUE: i128> ConstFns<Const<T, VALUE>> {
    #[inline(always)]
    pub const fn __const_write<P: Position>(_: &Const<T, VALUE>, sink: &mut Sink<'_>) {
        sink.set_u128::<P>(Const::<T, VALUE>::RAW);
    }

    #[inline(always)]
    pub const fn __const_read<P: Position>(
        source: &Source<'_>,
        fault: &mut Fault,
    ) -> Option<Const<T, VALUE>> {
        if P::IS_CHECKED && source.u128::<P>() != Const::<T, VALUE>::RAW {
            return source.refuse::<P, _>(fault, Reason::ONLY_VALUE);
        }
        Some(Const(PhantomData))
    }
}
