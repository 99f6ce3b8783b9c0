//! The kinds of packed form, and the newtype that gives each of them a type's accessors.

use super::held::Held;
use crate::runtime::value::{Pack, Packed, Rep};
use core::fmt::Debug;
use core::marker::PhantomData;

/// The newtype that a derive puts its accessors on.
pub trait Wrapper<B> {
    fn __wrap(held: B) -> Self;
    fn __held(&self) -> &B;
    fn __held_mut(&mut self) -> &mut B;
}

/// The wrapper of a type without accessors.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct NoFields<B>(pub(crate) B);

impl<B> Wrapper<B> for NoFields<B> {
    #[inline(always)]
    fn __wrap(held: B) -> Self {
        Self(held)
    }

    #[inline(always)]
    fn __held(&self) -> &B {
        &self.0
    }

    #[inline(always)]
    fn __held_mut(&mut self) -> &mut B {
        &mut self.0
    }
}

/// The holder of a `Packed`, whose accessors may be `const fn`s.
#[derive(Debug)]
pub struct InPacked;

/// Any other holder. They share a type so that one impl can have their accessors, apart from those
/// `const fn`s.
#[derive(Debug)]
pub struct Other<Which>(PhantomData<Which>);

/// The holder of a view, or of an element of a collection.
pub type Lent = Other<()>;

/// The holder of a `Writeback`.
pub type Outgoing = Other<InPacked>;

/// The bound on the setters of a type with flags that writing clears.
#[diagnostic::on_unimplemented(
    message = "a setter here would write pending flags back, and so clear them",
    label = "this type has a flag that writing clears",
    note = "change a `rig_rep::register::Writeback::new(packed)`, which leaves those flags alone"
)]
pub trait IsOutgoing {}

impl IsOutgoing for Outgoing {}

/// A holder that owns the store `S` of a `T`, so that `with_x` can give a changed copy.
pub trait Owner<T: Rep, S: Copy>: Sized {
    /// The packed form that it is the holder of.
    type Form;

    fn form(fields: T::__Fields<Held<T, S, Self>>) -> Self::Form;
}

impl<T: Pack> Owner<T, T::Bytes> for InPacked {
    type Form = Packed<T>;

    #[inline(always)]
    fn form(fields: T::__Fields<Held<T, T::Bytes, Self>>) -> Packed<T> {
        Packed::__from_fields(fields)
    }
}
