//! Valid bits of a type, wherever they are kept: what accessors work on.

use crate::Rep;
use crate::flags::Flags;
use crate::runtime::bits::{
    self, Abs, Array, BYTES, Extracted, InPlace, Numeral, Position, Seq, Sink, Source,
};
use crate::runtime::error::Fault;
use core::fmt::Debug;
use core::hash::Hash;
use core::marker::PhantomData;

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
const fn is_extracted<P: Position>() -> bool {
    P::CARRIER == BYTES && P::BITS <= 64
}

/// The length is right already. Saying so makes it a constant, which spares each field a test.
impl Store for &[u8] {
    type At<T: Rep> = InPlace<T>;

    #[inline(always)]
    fn source<T: Rep>(&self) -> Source<'_> {
        Source::stored::<InPlace<T>>(if cfg!(debug_assertions) {
            self
        } else {
            self.get(..T::BYTES).unwrap_or(&[])
        })
    }

    #[inline(always)]
    fn value<T: Rep>(&self) -> T {
        bits::load(&self[..T::BYTES])
    }
}

impl<const N: usize> Store for [u8; N] {
    type At<T: Rep> = InPlace<T>;

    #[inline(always)]
    fn source<T: Rep>(&self) -> Source<'_> {
        Source::stored::<InPlace<T>>(self)
    }

    #[inline(always)]
    fn value<T: Rep>(&self) -> T {
        bits::load(self)
    }

    #[inline(always)]
    fn field<T: Rep, F: Rep, P: Position>(&self) -> F {
        if const { is_extracted::<P>() } {
            return F::__get::<Extracted<P>>(&Source::word(self.__load::<P>() as u128));
        }
        F::__get::<P>(&self.source::<T>())
    }
}

/// A store that setters can change. Each further bound here would slow the check of every setter.
pub trait StoreMut: Store + Array {
    /// `as_ref`, which is a call in a debug build.
    fn __bytes(&self) -> &[u8];

    fn __bytes_mut(&mut self) -> &mut [u8];
}

impl<const N: usize> StoreMut for [u8; N] {
    #[inline(always)]
    fn __bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn __bytes_mut(&mut self) -> &mut [u8] {
        self
    }
}

/// A store that holds a valid `T`.
#[derive(Debug)]
pub struct Held<T, S> {
    pub(crate) store: S,
    pub(super) of: PhantomData<fn() -> T>,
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
    pub fn source(&self) -> Source<'_> {
        self.store.source::<T>()
    }

    #[inline(always)]
    pub fn value(&self) -> T {
        self.store.value()
    }

    /// For an enum without fields, whether it is this variant.
    #[inline(always)]
    pub fn is(&self, variant: T) -> bool {
        core::mem::discriminant(&self.value()) == core::mem::discriminant(&variant)
    }

    /// For an enum with payloads, the index of its variant.
    #[inline(always)]
    pub fn variant(&self) -> u32 {
        T::__variant::<S::At<T>>(&self.source(), &mut Fault::none())
    }

    /// The leaf at an offset from the first field's end.
    #[inline(always)]
    pub fn seq<F: Rep, Offset: Numeral, Width: Numeral>(&self) -> F {
        self.store.field::<T, F, Seq<S::At<T>, Offset, Width>>()
    }

    /// The leaf at an offset from the least significant end.
    #[inline(always)]
    pub fn abs<F: Rep, Offset: Numeral, Width: Numeral>(&self) -> F {
        self.store.field::<T, F, Abs<S::At<T>, Offset, Width>>()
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

impl<T: Rep, S: StoreMut> Held<T, S> {
    /// Lends the bytes. If a `Codec` panics while they are half written, the old value stays.
    /// Where nothing can unwind, the optimiser drops the copy.
    #[inline(always)]
    pub(crate) fn rewrite<R>(&mut self, work: impl FnOnce(&mut [u8]) -> R) -> R {
        if const { !T::__FLAGS.has(Flags::CODEC) } {
            return work(self.store.__bytes_mut());
        }
        let undo = Undo { old: self.store, store: &mut self.store };
        let result = work(undo.store.__bytes_mut());
        core::mem::forget(undo);
        result
    }

    /// Lends a sink whose position is [`InPlace`].
    #[inline(always)]
    pub fn edit(&mut self, write: impl FnOnce(&mut Sink<'_>)) {
        self.rewrite(
            #[inline(always)]
            |bytes| {
                let mut sink = Sink::stored::<InPlace<T>>(bytes);
                write(&mut sink);
                sink.finish::<InPlace<T>>();
            },
        );
    }

    #[inline(always)]
    pub fn replace(&mut self, value: &T) {
        self.rewrite(
            #[inline(always)]
            |bytes| bits::store(value, bytes),
        );
    }

    #[inline(always)]
    fn set<F: Rep, P: Position>(&mut self, value: &F) {
        if const { is_extracted::<P>() } {
            let mut sink = Sink::zero();
            value.__write::<Extracted<P>>(&mut sink);
            return self.store.__store::<P>(sink.word as u64);
        }
        self.edit(
            #[inline(always)]
            |sink| {
                sink.wipe::<P>();
                value.__write::<P>(sink);
            },
        );
    }

    #[inline(always)]
    pub fn set_seq<F: Rep, Offset: Numeral, Width: Numeral>(&mut self, value: &F) {
        self.set::<F, Seq<InPlace<T>, Offset, Width>>(value);
    }

    #[inline(always)]
    pub fn set_abs<F: Rep, Offset: Numeral, Width: Numeral>(&mut self, value: &F) {
        self.set::<F, Abs<InPlace<T>, Offset, Width>>(value);
    }
}
