//! How a `const fn` packs the types of this folder.

use crate::shared::arith::Message;
use core::marker::PhantomData;

/// A type that `const fn`s can pack. They cannot call a trait's methods, so `ConstFns` names a type
/// that has `__const_write` and `__const_read` as its own.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be packed in a `const fn`",
    note = "if `{Self}` derives `Rep`, add `#[rep(const_fn)]` to it",
    note = "a `Codec` cannot run in a `const fn`, and an alias of an array, tuple or `Option` must be written out"
)]
#[doc(hidden)]
pub trait HasConstFns {
    type ConstFns;
    const FLAW: &'static Option<Message> = &None;
}

/// The `const fn`s of a type from this crate or from `core`.
#[doc(hidden)]
pub struct ConstFns<T>(PhantomData<T>);

impl<T> ConstFns<T> {
    /// None of those types has a `validate`.
    #[inline(always)]
    pub const fn __const_is_valid(_: &T) -> bool {
        true
    }
}

/// The methods of `Rep`, for a type whose `const fn`s have their bodies.
macro_rules! through_const_fns {
    () => {
        #[inline(always)]
        fn __write<P: Position>(&self, sink: &mut Sink<'_>) {
            ConstFns::<Self>::__const_write::<P>(self, sink);
        }

        #[inline(always)]
        fn __read<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<Self> {
            ConstFns::<Self>::__const_read::<P>(source, fault)
        }
    };
}
pub(crate) use through_const_fns;

/// A value whose leaves are all zero bits, which stands in for the variants that a value is not.
#[doc(hidden)]
pub trait Blank {
    const BLANK: Self;
}

/// Calls `$implement!([generics] type)` for each integer type, since `const fn`s cannot be generic over them.
macro_rules! for_each_integer {
    ($implement:ident) => {
        for_each_integer!($implement: UInt u8 u16 u32 u64 u128);
        for_each_integer!($implement: Int i8 i16 i32 i64 i128);
    };
    ($implement:ident: $odd:ident $($ty:ident)*) => {$(
        $implement!([] $ty);
        $implement!([const N: usize] arbitrary_int::$odd<$ty, N>);
    )*};
}
pub(crate) use for_each_integer;
