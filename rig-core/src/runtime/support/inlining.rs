//! How one derive reaches the parts of a type that it inlines.
//!
//! The inlining derive cannot name the other type's fields or their types, which may be private
//! and are not in its scope. It makes them parameters of its impl, which these traits then fix.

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

/// `Self`, as a projection, which can fix an impl's parameter.
pub trait Itself<Asker> {
    type This: ?Sized;
}

impl<T: ?Sized, Asker> Itself<Asker> for T {
    type This = T;
}
