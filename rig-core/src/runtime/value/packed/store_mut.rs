//! The stores that setters can change, and how those that are bytes are changed.

use super::store::{Store, is_extracted};
use crate::runtime::bits::{Array, Position, Sink};
use crate::runtime::value::amend::amend;
use crate::runtime::value::positions::Replacing;
use crate::runtime::value::{Rep, entry, scratch};
use crate::shared::flags::Flags;

/// A store that setters can change. Each further bound here would slow the check of every setter.
///
/// After a panic in any of these methods, the old value stays.
#[diagnostic::on_unimplemented(
    message = "this packed form only borrows its bytes to read them, so it has no setters",
    label = "a `View` or an element of a collection cannot be changed",
    note = "use `ViewMut` to change a borrowed buffer, or `update` on a `PackedVec`"
)]
pub trait StoreMut: Store {
    /// Whether the bits are a packed form's own, and not as they were in someone else's buffer.
    const __IS_OWNED: bool;

    /// Lends a sink whose position is [`Store::At`].
    fn __edit<T: Rep>(&mut self, write: impl FnOnce(&mut Sink<'_>));

    /// Writes over the leaf at `P` in a `T`.
    #[inline(always)]
    fn __set<T: Rep, F: Rep, P: Position>(&mut self, value: &F) {
        self.__edit::<T>(overwriting::<F, P>(value));
    }

    /// Stores another value as packing does.
    fn __replace<T: Rep>(&mut self, value: &T);

    /// Stores another value, and keeps the spare bits of the parts that stay.
    fn __amend<T: Rep>(&mut self, value: &T);

    /// Changes a value that has no spare bits, and in which the user's code has no say.
    fn __update<T: Rep, R>(&mut self, change: impl FnOnce(&mut T) -> R) -> R;
}

/// Writes a leaf at `P` where another was.
#[inline(always)]
fn overwriting<F: Rep, P: Position>(value: &F) -> impl FnOnce(&mut Sink<'_>) {
    #[inline(always)]
    move |sink| {
        sink.vacate::<P, F>();
        value.__write::<Replacing<P, F>>(sink);
    }
}

/// Bytes that can be changed.
pub trait ByteStore: Store + Array {
    /// Whether they are an array, and not borrowed.
    const __IS_ARRAY: bool;

    /// `as_ref`, which is a call in a debug build.
    fn __bytes(&self) -> &[u8];

    fn __bytes_mut(&mut self) -> &mut [u8];

    /// Lends the bytes of a `T`, and keeps the old ones if `work` panics.
    fn __undoably<T: Rep, R>(&mut self, work: impl FnOnce(&mut [u8]) -> R) -> R;
}

/// Lends the bytes of a `T`. If a `Codec` panics while they are half written, the old value stays.
#[inline(always)]
fn rewrite<T: Rep>(store: &mut impl ByteStore, work: impl FnOnce(&mut [u8])) {
    if const { T::__FLAGS.has(Flags::CODEC) } {
        store.__undoably::<T, ()>(work);
    } else {
        work(store.__bytes_mut());
    }
}

#[diagnostic::do_not_recommend]
impl<S: ByteStore> StoreMut for S {
    const __IS_OWNED: bool = S::__IS_ARRAY;

    #[inline(always)]
    fn __edit<T: Rep>(&mut self, write: impl FnOnce(&mut Sink<'_>)) {
        rewrite::<T>(
            self,
            #[inline(always)]
            |bytes| {
                let mut sink = Sink::stored::<S::At<T>>(bytes);
                write(&mut sink);
                sink.finish::<S::At<T>>();
            },
        );
    }

    #[inline(always)]
    fn __set<T: Rep, F: Rep, P: Position>(&mut self, value: &F) {
        if const { is_extracted::<P>() && !Replacing::<P, F>::REPLACES } {
            return self.__store::<P>(value.__to_extracted::<P>());
        }
        self.__edit::<T>(overwriting::<F, P>(value));
    }

    #[inline(always)]
    fn __replace<T: Rep>(&mut self, value: &T) {
        rewrite::<T>(
            self,
            #[inline(always)]
            |bytes| entry::store(value, bytes),
        );
    }

    #[inline(always)]
    fn __amend<T: Rep>(&mut self, value: &T) {
        rewrite::<T>(
            self,
            #[inline(always)]
            |bytes| amend(value, bytes),
        );
    }

    #[inline(always)]
    fn __update<T: Rep, R>(&mut self, change: impl FnOnce(&mut T) -> R) -> R {
        T::__update(self.__bytes_mut(), change)
    }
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

impl<const N: usize> ByteStore for [u8; N] {
    const __IS_ARRAY: bool = true;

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

impl ByteStore for &mut [u8] {
    const __IS_ARRAY: bool = false;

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
