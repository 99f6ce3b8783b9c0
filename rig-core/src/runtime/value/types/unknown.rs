//! What a catch-all variant holds.

use super::int::Integer;
use crate::shared::arith::ones;
use core::{cmp, fmt, hash, marker::PhantomData};

/// An enum with a catch-all variant, whose raw value is an `R`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no catch-all variant that holds a `{R}`",
    note = "a catch-all is a variant whose first field is `Unknown<Self, {R}>`"
)]
pub trait Known<R> {
    /// Whether another variant has this tag or word.
    fn is_known(raw: u128) -> bool;
}

/// A tag, or a whole word, that belongs to no other variant of the enum `E`.
///
/// A variant whose first field has this type is the enum's catch-all. It cannot hold a known
/// variant's code, so every value still has its own bits.
///
/// ```
/// use rig_rep::{Unknown, prelude::*};
///
/// #[derive(Rep, Debug, PartialEq)]
/// #[rep(target = u8)]
/// enum Protocol {
///     #[rep(tag = 6)] Tcp,
///     #[rep(tag = 17)] Udp,
///     Other(Unknown<Self, u8>),
/// }
///
/// assert!(matches!(Protocol::from_bits(132)?, Protocol::Other(raw) if raw.get() == 132));
/// assert_eq!(Unknown::<Protocol, u8>::new(6), None); // that is `Tcp`
/// # Ok::<(), rig_rep::Error>(())
/// ```
#[repr(transparent)]
pub struct Unknown<E, R>(R, PhantomData<fn() -> E>);

impl<E, R: Integer> Unknown<E, R> {
    /// The raw value, unless another variant has it.
    #[inline]
    pub fn new(raw: R) -> Option<Self>
    where
        E: Known<R>,
    {
        (!E::is_known(raw.__value() & ones(R::BITS))).then_some(Self::__assume(raw))
    }

    /// The raw value.
    #[inline]
    pub const fn get(self) -> R {
        self.0
    }

    #[doc(hidden)]
    #[inline(always)]
    pub const fn __assume(raw: R) -> Self {
        Self(raw, PhantomData)
    }
}

// Derives would ask for each trait on `E` too, which contains this type.
impl<E, R: Copy> Clone for Unknown<E, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E, R: Copy> Copy for Unknown<E, R> {}

impl<E, R: PartialEq> PartialEq for Unknown<E, R> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<E, R: Eq> Eq for Unknown<E, R> {}

impl<E, R: Ord> PartialOrd for Unknown<E, R> {
    fn partial_cmp(&self, other: &Self) -> Option<cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<E, R: Ord> Ord for Unknown<E, R> {
    fn cmp(&self, other: &Self) -> cmp::Ordering {
        self.0.cmp(&other.0)
    }
}

impl<E, R: hash::Hash> hash::Hash for Unknown<E, R> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<E, R: fmt::Debug> fmt::Debug for Unknown<E, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
