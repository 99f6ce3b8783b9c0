//! Where the bytes of one value lie: in an array of its own, or in someone else's buffer.

use crate::runtime::bits::{Array, BYTES, Position, Source};
use crate::runtime::value::positions::InPlace;
use crate::runtime::value::{Rep, entry, scratch};
use core::fmt::Debug;
use core::hash::Hash;

/// `[u8; N]`, for some `N`.
pub trait ByteArray:
    StoreMut + Copy + Ord + Hash + Debug + AsRef<[u8]> + AsMut<[u8]> + Send + Sync + Unpin + 'static
{
    #[doc(hidden)]
    const ZERO: Self;
}

impl<const N: usize> ByteArray for [u8; N] {
    const ZERO: Self = [0; N];
}

/// Somewhere that the bits of one value lie.
pub trait Store {
    /// Where the bits of a `T` are in the source, which are not checked.
    type At<T: Rep>: Position;

    fn source<T: Rep>(&self) -> Source<'_>;

    fn value<T: Rep>(&self) -> T;

    /// The leaf at `P` in a `T`.
    #[inline(always)]
    fn field<T: Rep, F: Rep, P: Position>(&self) -> F {
        F::__get::<P>(&self.source::<T>())
    }
}

/// Whether a field is reached as a word of its own. Through a source or a sink, a debug build would check
/// the bounds of each byte.
pub(super) const fn is_extracted<P: Position>() -> bool {
    P::CARRIER == BYTES && P::BITS <= 64
}

/// The length is right already. Saying so makes it a constant, which spares each field a test.
#[inline(always)]
fn source_of<T: Rep>(bytes: &[u8]) -> Source<'_> {
    Source::stored::<InPlace<T>>(if cfg!(debug_assertions) {
        bytes
    } else {
        bytes.get(..T::BYTES).unwrap_or(&[])
    })
}

macro_rules! borrowed {
    ($($ty:ty),*) => {$(
        impl Store for $ty {
            type At<T: Rep> = InPlace<T>;

            #[inline(always)]
            fn source<T: Rep>(&self) -> Source<'_> {
                source_of::<T>(self)
            }

            #[inline(always)]
            fn value<T: Rep>(&self) -> T {
                entry::load(&self[..T::BYTES])
            }
        }
    )*};
}
borrowed!(&[u8], &mut [u8]);

impl<const N: usize> Store for [u8; N] {
    type At<T: Rep> = InPlace<T>;

    #[inline(always)]
    fn source<T: Rep>(&self) -> Source<'_> {
        Source::stored::<InPlace<T>>(self)
    }

    #[inline(always)]
    fn value<T: Rep>(&self) -> T {
        entry::load(self)
    }

    #[inline(always)]
    fn field<T: Rep, F: Rep, P: Position>(&self) -> F {
        if const { is_extracted::<P>() } {
            return F::__of_extracted::<P>(self.__load::<P>());
        }
        F::__get::<P>(&self.source::<T>())
    }
}

/// A store that setters can change. Each further bound here would slow the check of every setter.
#[diagnostic::on_unimplemented(
    message = "this packed form only borrows its bytes to read them, so it has no setters",
    label = "a `View` or an element of a collection cannot be changed",
    note = "use `ViewMut` to change a borrowed buffer, or `update` on a `PackedVec`"
)]
pub trait StoreMut: Store + Array {
    /// Whether the bytes are a packed form's own, and not as they were in someone else's buffer.
    const __IS_OWNED: bool;

    /// `as_ref`, which is a call in a debug build.
    fn __bytes(&self) -> &[u8];

    fn __bytes_mut(&mut self) -> &mut [u8];

    /// Lends the bytes of a `T`, and keeps the old ones if `work` panics.
    fn __undoably<T: Rep, R>(&mut self, work: impl FnOnce(&mut [u8]) -> R) -> R;
}

/// Puts the old bytes back when it is dropped. Where nothing can unwind, the optimiser drops the copy.
struct Undo<'a> {
    bytes: &'a mut [u8],
    old: &'a [u8],
}

impl Undo<'_> {
    #[inline(always)]
    fn unless_done<R>(self, work: impl FnOnce(&mut [u8]) -> R) -> R {
        let result = work(self.bytes);
        core::mem::forget(self);
        result
    }
}

impl Drop for Undo<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.bytes.copy_from_slice(self.old);
    }
}

impl<const N: usize> StoreMut for [u8; N] {
    const __IS_OWNED: bool = true;

    #[inline(always)]
    fn __bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn __bytes_mut(&mut self) -> &mut [u8] {
        self
    }

    #[inline(always)]
    fn __undoably<T: Rep, R>(&mut self, work: impl FnOnce(&mut [u8]) -> R) -> R {
        Undo { old: &{ *self }, bytes: self }.unless_done(work)
    }
}

impl StoreMut for &mut [u8] {
    const __IS_OWNED: bool = false;

    #[inline(always)]
    fn __bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn __bytes_mut(&mut self) -> &mut [u8] {
        self
    }

    #[inline(always)]
    fn __undoably<T: Rep, R>(&mut self, work: impl FnOnce(&mut [u8]) -> R) -> R {
        scratch::zeros::<T, R>(|old| {
            old.copy_from_slice(self);
            Undo { old, bytes: self }.unless_done(work)
        })
    }
}
