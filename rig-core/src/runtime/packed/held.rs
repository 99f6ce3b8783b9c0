//! Valid bits of a type, wherever they are kept: what accessors work on.

use crate::Rep;
use crate::runtime::layout::node::Span;
use crate::runtime::wire::{self, Bytes, BytesMut, Frame, Sink, Source};
use core::fmt::Debug;
use core::hash::Hash;
use core::marker::PhantomData;

/// `[u8; N]`, for some `N`.
pub trait ByteArray:
    Store + Copy + Ord + Hash + Debug + AsRef<[u8]> + AsMut<[u8]> + Send + Sync + Unpin + 'static
{
    #[doc(hidden)]
    const ZERO: Self;
}

impl<const N: usize> ByteArray for [u8; N] {
    const ZERO: Self = [0; N];
}

/// The newtype that a derive puts its accessors on.
pub trait Wrapper<B>: Copy {
    fn __wrap(held: B) -> Self;
    fn __held(&self) -> &B;
    fn __held_mut(&mut self) -> &mut B;
}

/// The wrapper of a type without accessors.
#[derive(Clone, Copy, Debug)]
pub struct NoFields<B>(pub(crate) B);

impl<B: Copy> Wrapper<B> for NoFields<B> {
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

/// Somewhere that the bits of one value lie.
pub trait Store: Copy {
    /// The bits of a `T`, with an unchecked frame in its own format.
    fn open<T: Rep>(&self) -> (impl Source, Frame);

    #[inline(always)]
    fn value<T: Rep>(&self) -> T {
        let (source, frame) = self.open::<T>();
        wire::trusted(T::__read(&source, frame))
    }
}

macro_rules! own_bytes {
    ($([$($generics:tt)*] $store:ty;)*) => {$(
        impl<$($generics)*> Store for $store {
            #[inline(always)]
            fn open<T: Rep>(&self) -> (impl Source, Frame) {
                let frame = const { Frame::stored(T::LAYOUT, false) };
                // The length is right already. Saying so makes it a constant, with no path to a panic.
                (Bytes::new(self.get(..T::BYTES).unwrap_or(&[]), frame.format), frame)
            }

            #[inline(always)]
            fn value<T: Rep>(&self) -> T {
                wire::trusted(wire::load(&self[..T::BYTES], false))
            }
        }
    )*};
}
own_bytes! {
    [const N: usize] [u8; N];
    [] &[u8];
}

/// A store that holds a valid `T`.
#[derive(Debug)]
pub struct Held<T, S> {
    pub(crate) store: S,
    of: PhantomData<fn() -> T>,
}

impl<T, S: Copy> Clone for Held<T, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, S: Copy> Copy for Held<T, S> {}

impl<T: Rep, S: Store> Held<T, S> {
    #[inline(always)]
    pub const fn __assume(store: S) -> Self {
        Self { store, of: PhantomData }
    }

    #[inline(always)]
    pub fn open(&self) -> (impl Source, Frame) {
        self.store.open::<T>()
    }

    #[inline(always)]
    pub fn value(&self) -> T {
        self.store.value()
    }

    /// The leaf at an offset from the first field's end.
    #[inline(always)]
    pub fn seq<F: Rep>(&self, offset: usize, width: usize) -> F {
        let (source, frame) = self.open();
        wire::trusted(F::__read(&source, frame.seq(offset, width)))
    }

    /// The leaf at an offset from the least significant end.
    #[inline(always)]
    pub fn abs<F: Rep>(&self, offset: usize, width: usize) -> F {
        let (source, frame) = self.open();
        wire::trusted(F::__read(&source, frame.abs(offset, width)))
    }
}

/// Puts the old bytes back when it is dropped.
struct Undo<'a, S: Copy> {
    store: &'a mut S,
    old: S,
}

impl<S: Copy> Drop for Undo<'_, S> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.store = self.old;
    }
}

impl<T: Rep, S: ByteArray> Held<T, S> {
    /// Lends the bytes. If a `Codec` panics while they are half written, the old value stays.
    /// Where nothing can unwind, the optimiser drops the copy.
    #[inline(always)]
    pub(crate) fn rewrite<R>(&mut self, work: impl FnOnce(&mut [u8]) -> R) -> R {
        if const { !T::LAYOUT.has_codec } {
            return work(self.store.as_mut());
        }
        let undo = Undo { old: self.store, store: &mut self.store };
        let result = work(undo.store.as_mut());
        core::mem::forget(undo);
        result
    }

    #[inline(always)]
    pub fn edit(&mut self, write: impl FnOnce(&mut BytesMut<'_>, Frame)) {
        let frame = const { Frame::stored(T::LAYOUT, false) };
        self.rewrite(
            #[inline(always)]
            |bytes| write(&mut BytesMut::new(bytes, frame.format), frame),
        );
    }

    #[inline(always)]
    pub fn replace(&mut self, value: &T) {
        self.rewrite(
            #[inline(always)]
            |bytes| wire::store(value, bytes),
        );
    }

    #[inline(always)]
    fn set<F: Rep>(&mut self, at: Span, value: &F) {
        self.edit(
            #[inline(always)]
            |sink, frame| {
                sink.wipe(frame.sub(at));
                value.__write(sink, frame.sub(at));
            },
        );
    }

    #[inline(always)]
    pub fn set_seq<F: Rep>(&mut self, offset: usize, width: usize, value: &F) {
        self.set(Span { offset, width, absolute: false }, value);
    }

    #[inline(always)]
    pub fn set_abs<F: Rep>(&mut self, offset: usize, width: usize, value: &F) {
        self.set(Span { offset, width, absolute: true }, value);
    }
}
