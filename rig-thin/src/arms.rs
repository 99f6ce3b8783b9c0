//! The types of the arms' pointers, as a tree. A list would be as deep as it is long.

use crate::pointer::Pointer;
use core::marker::PhantomData;

pub trait Sealed {}

/// `(P,)` for one arm whose pointer is a `P`, or a pair of trees. Arms are numbered from the left.
pub trait Arms: Sealed {
    /// How many arms there are.
    const LEN: usize;

    /// Whether `visitor` stops at some arm, where the first has the number `N`.
    #[doc(hidden)]
    fn any<N: Number>(visitor: &impl Visitor) -> bool;
}

/// What to do with each arm.
pub trait Visitor {
    /// Whether to stop at arm number `N`, whose pointer is a `P`.
    fn visit<N: Number, P: Pointer>(&self) -> bool;
}

/// A number as a type, so that it is a constant before the optimiser runs.
pub trait Number {
    const VALUE: usize;
}

pub(crate) struct Zero;

impl Number for Zero {
    const VALUE: usize = 0;
}

/// The number after the arms `A`, which start at `N`.
struct After<N, A>(PhantomData<(N, A)>);

impl<N: Number, A: Arms> Number for After<N, A> {
    const VALUE: usize = N::VALUE + A::LEN;
}

impl<P: Pointer> Sealed for (P,) {}

impl<P: Pointer> Arms for (P,) {
    const LEN: usize = 1;

    #[inline(always)]
    fn any<N: Number>(visitor: &impl Visitor) -> bool {
        visitor.visit::<N, P>()
    }
}

impl<A: Arms, B: Arms> Sealed for (A, B) {}

impl<A: Arms, B: Arms> Arms for (A, B) {
    const LEN: usize = A::LEN + B::LEN;

    #[inline(always)]
    fn any<N: Number>(visitor: &impl Visitor) -> bool {
        A::any::<N>(visitor) || B::any::<After<N, A>>(visitor)
    }
}

/// The path to the only arm.
pub struct Here;

/// A path into the first tree of a pair.
pub struct Left<Path>(Path);

/// A path into the second tree of a pair.
pub struct Right<Path>(Path);

/// The arm at the end of `Path`.
pub trait At<Path>: Arms + Leads<Path> {
    /// Its pointer.
    type Pointer: Pointer;
    /// Its number.
    const NUMBER: usize;
}

/// The seal of [`At`]. Without it, a path of the user's would let the user implement that for our trees.
pub trait Leads<Path> {}

impl<P> Leads<Here> for (P,) {}
impl<A: Leads<Path>, B, Path> Leads<Left<Path>> for (A, B) {}
impl<A, B: Leads<Path>, Path> Leads<Right<Path>> for (A, B) {}

impl<P: Pointer> At<Here> for (P,) {
    type Pointer = P;
    const NUMBER: usize = 0;
}

impl<A: At<Path>, B: Arms, Path> At<Left<Path>> for (A, B) {
    type Pointer = A::Pointer;
    const NUMBER: usize = A::NUMBER;
}

impl<A: Arms, B: At<Path>, Path> At<Right<Path>> for (A, B) {
    type Pointer = B::Pointer;
    const NUMBER: usize = A::LEN + B::NUMBER;
}
