//! Bounds on the types of fields, each with an error that speaks of the attribute which needs it.

use crate::runtime::value::int::Integer;
use crate::runtime::value::{Bits, Codec, Rep};
use crate::shared::arith::Message;

/// Type equality. As a bound it lets a public impl carry a private type.
#[diagnostic::on_unimplemented(
    message = "this `{Self}` is not the type that the derive knows by that name",
    label = "the derive expects the `{T}` of `core` or `rig_rep`",
    note = "put `#[rep(opaque)]` on the field to use the type that is in scope, or write the other's path"
)]
pub trait Same<T: ?Sized> {
    fn cast(self) -> T
    where
        Self: Sized,
        T: Sized;
}

impl<T: ?Sized> Same<T> for T {
    #[inline(always)]
    fn cast(self) -> T
    where
        T: Sized,
    {
        self
    }
}

/// Type equality, for the leaves of two definitions that have one name.
#[diagnostic::on_unimplemented(
    message = "`{Self}` and `{T}` are paired by their name, but they are different types",
    note = "use one type in both places, or put `#[rep(inline)]` on both fields to pair what is inside"
)]
pub trait Paired<T> {}

#[diagnostic::do_not_recommend]
impl<T> Paired<T> for T {}

pub const fn paired<A: Paired<B>, B>() {}

/// `T`, by way of an array whose length may fail to compile. It is then a type in error, which
/// silences the errors that would follow.
pub trait Gate<T> {
    type This;
}

impl<T> Gate<T> for [(); 0] {
    type This = T;
}

/// `Rep`, with an error that speaks of a field and lists no other types.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no layout in bits",
    label = "the type of a field must implement `Rep`",
    note = "if `{Self}` is yours, add `#[derive(Rep)]` to it, or implement `rig_rep::Codec` for it",
    note = "if it is not, put `#[rep(with = ..)]` on the field and name a `Codec` for it"
)]
pub trait Field {
    const FLAW: &'static Option<Message>;
}

#[diagnostic::do_not_recommend]
impl<T: Rep> Field for T {
    const FLAW: &'static Option<Message> = T::__FLAW;
}

/// `Bits`, with an error that speaks of `word`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no integer to store as a `word`",
    label = "`word` needs a type whose `target` is an integer",
    note = "add `#[rep(target = u16)]`, or another width, to `{Self}`"
)]
pub trait WordField {
    const HOLDS: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: Bits> WordField for T {}

/// `Integer`, with an error that speaks of a catch-all.
#[diagnostic::on_unimplemented(
    message = "a catch-all's raw value is an integer, but `{Self}` is none",
    label = "use an integer as wide as the tag, as in `Unknown<Self, u8>`"
)]
pub trait RawTag {
    const HOLDS: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: Integer> RawTag for T {}

/// `Default`, with an error that speaks of `skip`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `Default`, which unpacking gives to a field with `skip`",
    label = "implement `Default` for this type, or wrap it in an `Option`"
)]
pub trait Skipped: Sized {
    fn fresh() -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Default> Skipped for T {
    #[inline(always)]
    fn fresh() -> Self {
        Self::default()
    }
}

/// `Codec<T>`, with an error that speaks of `with`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no `Codec` for `{T}`",
    label = "`with` needs a type that implements `Codec<{T}>`",
    note = "`As<R>` serves for a `Copy` type with `Into<R>` and `TryFrom<R>`"
)]
pub trait CodecFor<T> {
    const HOLDS: () = ();
}

#[diagnostic::do_not_recommend]
impl<T, C: Codec<T>> CodecFor<T> for C {}
