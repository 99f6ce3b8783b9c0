//! A packed value that threads and interrupt handlers share.

use crate::runtime::layout::facts::Question;
use crate::runtime::value::packed::store::ByteArray;
use crate::runtime::value::{Pack, Packed, Rep};
use crate::shared::flags::Flags;
use core::sync::atomic::Ordering;
use core::{fmt, marker::PhantomData};

/// A `T` of up to 64 bits in the narrowest atomic integer that holds it.
///
/// The methods are those of `core`'s atomics, with the same orderings and the same panics. Values are
/// compared by what they pack to, so a NaN equals itself, and one that a `validate` refuses is a panic. A
/// target has it for the widths that it can compare and swap.
///
/// ```
/// use core::sync::atomic::Ordering::Relaxed;
/// use rig_rep::{atomic::AtomicPacked, prelude::*};
///
/// #[derive(Rep, Debug, PartialEq)]
/// enum State { Idle, Busy { job: u16 } }
///
/// static STATE: AtomicPacked<State> = AtomicPacked::zeroed();
///
/// assert_eq!(STATE.swap(State::Busy { job: 7 }, Relaxed), State::Idle);
/// assert_eq!(STATE.load(Relaxed), State::Busy { job: 7 });
/// ```
///
/// # Layout
///
/// It is laid out as that atomic integer, whose value is the packed bytes read as a little-endian number.
#[repr(transparent)]
pub struct AtomicPacked<T: Pack<Bytes: Fits>>(<T::Bytes as Fits>::Atomic, PhantomData<fn(T) -> T>);

impl<T: Pack<Bytes: Fits>> AtomicPacked<T> {
    /// Starts with this value.
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Fits::new(value.to_bytes()), PhantomData)
    }

    /// Starts with the value whose bits are all zero, as a `static` can. If there is none, this does not
    /// compile.
    #[inline]
    pub const fn zeroed() -> Self {
        const { require_zeroed::<T>() };
        Self(<T::Bytes as Fits>::ZEROED, PhantomData)
    }

    /// The value.
    #[inline]
    pub fn load(&self, order: Ordering) -> T {
        Self::unpacked(Fits::load(&self.0, order))
    }

    /// Replaces the value.
    #[inline]
    pub fn store(&self, value: T, order: Ordering) {
        Fits::store(&self.0, value.to_bytes(), order);
    }

    /// Replaces the value, and gives the old one.
    #[inline]
    pub fn swap(&self, value: T, order: Ordering) -> T {
        Self::unpacked(Fits::swap(&self.0, value.to_bytes(), order))
    }

    /// Replaces the value if it is `current`, and gives the old one.
    ///
    /// ```
    /// use core::sync::atomic::Ordering::Relaxed;
    /// use rig_rep::atomic::AtomicPacked;
    ///
    /// let grade = AtomicPacked::new('b');
    /// assert_eq!(grade.compare_exchange('b', 'a', Relaxed, Relaxed), Ok('b'));
    /// assert_eq!(grade.compare_exchange('b', 'c', Relaxed, Relaxed), Err('a'));
    /// ```
    ///
    /// # Errors
    ///
    /// The value, if it is another.
    #[inline]
    pub fn compare_exchange(&self, current: T, new: T, success: Ordering, failure: Ordering) -> Result<T, T> {
        let found = Fits::compare_exchange(&self.0, current.to_bytes(), new.to_bytes(), success, failure);
        found.map(Self::unpacked).map_err(Self::unpacked)
    }

    /// Replaces the value with what `change` makes of it, and gives the old one. If another thread gets in
    /// between, `change` is called again.
    ///
    /// ```
    /// use core::sync::atomic::Ordering::Relaxed;
    /// use rig_rep::atomic::AtomicPacked;
    ///
    /// let total = AtomicPacked::new(1.5_f32);
    /// assert_eq!(total.fetch_update(Relaxed, Relaxed, |total| Some(total + 1.0)), Ok(1.5));
    /// assert_eq!(total.load(Relaxed), 2.5);
    /// ```
    ///
    /// # Errors
    ///
    /// The value, if `change` gives `None` for it.
    #[inline]
    pub fn fetch_update(
        &self,
        set_order: Ordering,
        fetch_order: Ordering,
        mut change: impl FnMut(T) -> Option<T>,
    ) -> Result<T, T> {
        let mut old: T::Bytes = Fits::load(&self.0, fetch_order);
        while let Some(new) = change(Self::unpacked(old)) {
            match Fits::compare_exchange(&self.0, old, new.to_bytes(), set_order, fetch_order) {
                Ok(_) => return Ok(Self::unpacked(old)),
                Err(found) => old = found,
            }
        }
        Err(Self::unpacked(old))
    }

    #[inline(always)]
    fn unpacked(bytes: T::Bytes) -> T {
        Packed::<T>::assume(bytes).unpack()
    }
}

impl<T: Pack<Bytes: Fits> + Default> Default for AtomicPacked<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Pack<Bytes: Fits> + fmt::Debug> fmt::Debug for AtomicPacked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.load(Ordering::Relaxed).fmt(f)
    }
}

/// The [`Pack::Bytes`] of a type that fits in an atomic integer. Generic code needs it as a bound.
///
/// ```
/// use core::sync::atomic::Ordering::Relaxed;
/// use rig_rep::{atomic::{AtomicPacked, Fits}, prelude::*};
///
/// fn take<T: Pack<Bytes: Fits> + Default>(shared: &AtomicPacked<T>) -> T {
///     shared.swap(T::default(), Relaxed)
/// }
///
/// let count = AtomicPacked::new(5_u16);
/// assert_eq!(take(&count), 5);
/// assert_eq!(take(&count), 0);
/// ```
#[diagnostic::on_unimplemented(
    message = "no atomic integer of this target holds a `{Self}`",
    note = "an `AtomicPacked` holds up to 64 bits: try `via = compact`, or use a lock"
)]
pub trait Fits: ByteArray {
    #[doc(hidden)]
    type Atomic: Send + Sync;
    #[doc(hidden)]
    const ZEROED: Self::Atomic;
    #[doc(hidden)]
    fn new(bytes: Self) -> Self::Atomic;
    #[doc(hidden)]
    fn load(atomic: &Self::Atomic, order: Ordering) -> Self;
    #[doc(hidden)]
    fn store(atomic: &Self::Atomic, bytes: Self, order: Ordering);
    #[doc(hidden)]
    fn swap(atomic: &Self::Atomic, bytes: Self, order: Ordering) -> Self;
    #[doc(hidden)]
    fn compare_exchange(
        atomic: &Self::Atomic,
        old: Self,
        new: Self,
        success: Ordering,
        failure: Ordering,
    ) -> Result<Self, Self>;
}

/// Implements `Fits` for the lengths in bytes that each atomic integer serves.
macro_rules! widths {
    ($($bits:literal $atomic:ident $int:ident: $($len:literal)*;)*) => {$($(
        #[cfg(target_has_atomic = $bits)]
        const _: () = {
            use core::sync::atomic::$atomic;

            #[inline(always)]
            fn word(bytes: [u8; $len]) -> $int {
                $int::from_le_bytes(core::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0)))
            }

            #[inline(always)]
            fn bytes(word: $int) -> [u8; $len] {
                core::array::from_fn(|index| word.to_le_bytes()[index])
            }

            #[diagnostic::do_not_recommend]
            impl Fits for [u8; $len] {
                type Atomic = $atomic;
                #[allow(clippy::declare_interior_mutable_const, reason = "each use is a new one")]
                const ZEROED: $atomic = $atomic::new(0);

                #[inline(always)]
                fn new(bytes: Self) -> $atomic {
                    $atomic::new(word(bytes))
                }

                #[inline(always)]
                fn load(atomic: &$atomic, order: Ordering) -> Self {
                    bytes(atomic.load(order))
                }

                #[inline(always)]
                fn store(atomic: &$atomic, bytes: Self, order: Ordering) {
                    atomic.store(word(bytes), order);
                }

                #[inline(always)]
                fn swap(atomic: &$atomic, new: Self, order: Ordering) -> Self {
                    bytes(atomic.swap(word(new), order))
                }

                #[inline(always)]
                fn compare_exchange(
                    atomic: &$atomic,
                    old: Self,
                    new: Self,
                    success: Ordering,
                    failure: Ordering,
                ) -> Result<Self, Self> {
                    atomic.compare_exchange(word(old), word(new), success, failure).map(bytes).map_err(bytes)
                }
            }
        };
    )*)*};
}

widths! {
    "8" AtomicU8 u8: 0 1;
    "16" AtomicU16 u16: 2;
    "32" AtomicU32 u32: 3 4;
    "64" AtomicU64 u64: 5 6 7 8;
}

/// Fails constant evaluation unless some `T` packs to zeros.
#[track_caller]
const fn require_zeroed<T: Rep>() {
    let () = T::__CHECK;
    assert!(
        !T::__FLAGS.has(Flags::CODEC)
            && !T::__FLAGS.has(Flags::VALIDATES)
            && !T::__FLAGS.has(Flags::RESETS_INSIDE)
            && T::LAYOUT.refusal(0, 0, Question::IsPacked).is_none(),
        "no value of this type is known to pack to zeros, as when it has a `Codec` or a `validate`, or \
         `reset` sets its padding: use `AtomicPacked::new`"
    );
}
