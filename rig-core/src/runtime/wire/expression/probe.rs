//! Questions that generated code asks of any type, whatever traits it has.
//!
//! Each has an inherent answer for the types with some trait. For the others, the compiler passes over that
//! and finds the one in [`Otherwise`].

use super::constant::{Blind, Lens, Visible};
use crate::runtime::value::Rep;
use core::marker::PhantomData;

/// What the questions about a `T` are put to. `NAME` is the hash of a member's name, in those about one.
#[derive(Debug)]
pub struct Probe<T: ?Sized, const NAME: u64 = 0>(PhantomData<T>);

impl<T: ?Sized, const NAME: u64> Probe<T, NAME> {
    #[inline(always)]
    pub const fn of(_: &T) -> Self {
        Self(PhantomData)
    }
}

impl<T: Rep> Probe<T> {
    pub const __IS_REP: bool = true;
}

impl<T: Visible> Probe<T> {
    pub const __LENS: T::Lens = T::Lens::NEW;

    pub fn __lens(self) -> T::Lens {
        T::Lens::NEW
    }
}

impl<T: ?Sized + Skips<NAME>, const NAME: u64> Probe<T, NAME> {
    pub fn __member(self) -> SkippedMember {
        SkippedMember
    }
}

impl<T: Copy> Probe<T> {
    #[inline(always)]
    pub fn __copied(self, value: &T) -> T {
        *value
    }
}

/// The answers for a type that lacks the trait.
pub trait Otherwise: Sized {
    const __IS_REP: bool = false;
    /// What shows a constant of the type to the schema.
    const __LENS: Blind = Blind;

    fn __lens(self) -> Blind {
        Blind
    }

    /// Whether the member is on the wire.
    #[inline(always)]
    fn __member(self) {}

    /// The value if it can be copied, and else the reference.
    #[inline(always)]
    fn __copied<T: ?Sized>(self, value: &T) -> &T {
        value
    }
}

impl<T: ?Sized, const NAME: u64> Otherwise for Probe<T, NAME> {}

/// A struct that has `skip` on the field whose name has this hash.
pub trait Skips<const NAME: u64> {}

impl<T: Skips<NAME>, const NAME: u64> Skips<NAME> for &T {}

#[cfg(feature = "alloc")]
impl<T: Skips<NAME>, const NAME: u64> Skips<NAME> for alloc::boxed::Box<T> {}

/// The answer for a member that has `skip`. It is not [`OnTheWire`].
#[derive(Debug)]
pub struct SkippedMember;

/// The answer for any other member.
#[diagnostic::on_unimplemented(
    message = "this member has `skip`, so it is not on the wire and a reader cannot know it",
    label = "a reader would see its default",
    note = "remove `skip` from it, or pass its value as a parameter with `params(..)`"
)]
pub trait OnTheWire {}

#[diagnostic::do_not_recommend]
impl OnTheWire for () {}

/// Fails to compile for a member that has `skip`.
#[inline(always)]
pub fn require_stored(_: impl OnTheWire) {}
