//! How one derive reaches the parts of a type that it inlines.
//!
//! The inlining derive cannot name the other type's fields or their types, which may be private
//! and are not in its scope. It makes them parameters of its impl, which these traits then fix.

use super::{Codec, Rep};
use crate::shared::arith::Message;
use core::convert::Infallible;

/// A sum. Longer ones nest, eight to a level.
pub enum Coproduct<
    A = Infallible,
    B = Infallible,
    C = Infallible,
    D = Infallible,
    E = Infallible,
    F = Infallible,
    G = Infallible,
    H = Infallible,
> {
    V0(A),
    V1(B),
    V2(C),
    V3(D),
    V4(E),
    V5(F),
    V6(G),
    V7(H),
}

/// Takes a value apart into a tuple of its fields, or a [`Coproduct`] of those, and puts it together.
///
/// It is the same for every `Asker`. Without one, a bound on one asker's impl would also answer
/// for each of its fields that opens the same type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not have the shape that its name promised",
    note = "another type of the same name may shadow it: write its path in full"
)]
pub trait Open<'a, Refs, Parts, Asker>: Sized {
    fn split(&'a self) -> Refs;

    fn join(parts: Parts) -> Self;

    /// The type's `validate`.
    #[inline(always)]
    fn admits(&self) -> bool {
        true
    }
}

/// The types and lengths in a type's definition that only the compiler can resolve, as a [`Coproduct`].
/// It has an `Asker` for the reason that [`Open`] does.
pub trait Leaves<Asker> {
    type All;
}

/// Names the parts of a [`Coproduct`], for `const fn`s, which cannot be generic over them.
pub trait Slots {
    type V0;
    type V1;
    type V2;
    type V3;
    type V4;
    type V5;
    type V6;
    type V7;
}

impl<A, B, C, D, E, F, G, H> Slots for Coproduct<A, B, C, D, E, F, G, H> {
    type V0 = A;
    type V1 = B;
    type V2 = C;
    type V3 = D;
    type V4 = E;
    type V5 = F;
    type V6 = G;
    type V7 = H;
}

/// The length of `[(); N]`.
pub trait Length {
    const LEN: usize;
}

impl<const N: usize> Length for [(); N] {
    const LEN: usize = N;
}

/// Holds for a `Key` that is just as visible as a group of fields. An accessor that sees through
/// `inline` has its caller infer the key, which the compiler refuses where the fields are private.
pub trait Sees<const GROUP: usize, Key> {}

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

/// `Self`, as a projection, which can fix an impl's parameter.
pub trait Itself<Asker> {
    type This: ?Sized;
}

impl<T: ?Sized, Asker> Itself<Asker> for T {
    type This = T;
}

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

/// Fails constant evaluation where a field is declared, and not inside its type.
#[track_caller]
pub const fn require_sound(flaw: &Option<Message>) {
    if let Some(flaw) = flaw {
        panic!("{}", flaw.as_str());
    }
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
impl<T: crate::Bits> WordField for T {}

/// `Integer`, with an error that speaks of a catch-all.
#[diagnostic::on_unimplemented(
    message = "a catch-all's raw value is an integer, but `{Self}` is none",
    label = "use an integer as wide as the tag, as in `Unknown<Self, u8>`"
)]
pub trait RawTag {
    const HOLDS: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: super::int::Integer> RawTag for T {}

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

/// The body of a getter whose impl has parameters that its callers must not name.
pub trait Get<const INDEX: usize, Keys, Value> {
    fn get(&self) -> Value;
}

/// The same for a setter.
pub trait Set<const INDEX: usize, Keys, Value, Outcome> {
    fn set(&mut self, value: Value) -> Outcome;
}

/// A value whose leaves are all zero bits, which stands in for the variants that a value is not.
pub trait Blank {
    const BLANK: Self;
}
