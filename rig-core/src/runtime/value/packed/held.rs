//! Valid bits of a type, wherever they are kept: what accessors work on.

use super::holder::InPacked;
use super::store::{Store, StoreMut, is_extracted};
use crate::runtime::bits::{Abs, Numeral, Position, Seq, Sink, Source};
use crate::runtime::value::admission::require_valid;
use crate::runtime::value::amend::amend;
use crate::runtime::value::error::Fault;
use crate::runtime::value::positions::{InPlace, OwnBytes, Replacing};
use crate::runtime::value::{Rep, entry};
use crate::shared::flags::Flags;
use core::marker::PhantomData;

/// A store that holds a valid `T`, and the kind of packed form that it is in.
#[derive(Debug)]
#[repr(transparent)]
pub struct Held<T, S, Holder> {
    pub(crate) store: S,
    pub(super) of: PhantomData<fn() -> (T, Holder)>,
}

impl<T, S: Copy, Holder> Clone for Held<T, S, Holder> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, S: Copy, Holder> Copy for Held<T, S, Holder> {}

/// What a `const fn` can use.
impl<T: Rep, const N: usize> Held<T, [u8; N], InPacked> {
    /// The bytes of a valid word.
    #[inline(always)]
    pub const fn of_word(word: u128) -> Self {
        let mut bytes = [0; N];
        Sink::bytes(&mut bytes).set_u128::<OwnBytes<T>>(word);
        Self::__assume(bytes)
    }

    #[inline(always)]
    pub const fn word(&self) -> u128 {
        Source::bytes(&self.store).u128::<OwnBytes<T>>()
    }

    #[inline(always)]
    pub const fn const_source(&self) -> Source<'_> {
        Source::stored::<InPlace<T>>(&self.store)
    }

    /// It must be finished, at [`InPlace`].
    #[inline(always)]
    pub const fn const_sink(&mut self) -> Sink<'_> {
        Sink::stored::<InPlace<T>>(&mut self.store)
    }
}

impl<T: Rep, S: Store, Holder> Held<T, S, Holder> {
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

    /// For an enum with payloads, the index of its variant. That of a catch-all is past the last.
    #[inline(always)]
    pub fn variant(&self) -> u32 {
        let source = &self.source();
        if T::__is_unknown::<S::At<T>>(source) {
            u32::MAX
        } else {
            T::__variant::<S::At<T>>(source, &mut Fault::none())
        }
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

impl<T: Rep, S: StoreMut, Holder> Held<T, S, Holder> {
    /// Whether the bytes may differ from what their value packs to. A `Packed` has cleared what it does not
    /// keep, but a `Writeback` then puts its own bits in some fields.
    const HAS_SPARE_BITS: bool = !T::CANONICAL
        && (!S::__IS_OWNED
            || T::__FLAGS.has(Flags::KEEPS_PADDING)
            || T::__FLAGS.has(Flags::CLEARS)
            || T::__FLAGS.has(Flags::WRITE_ONLY));

    /// Lends the bytes. If a `Codec` panics while they are half written, the old value stays.
    #[inline(always)]
    fn rewrite<R>(&mut self, work: impl FnOnce(&mut [u8]) -> R) -> R {
        if const { T::__FLAGS.has(Flags::CODEC) } {
            self.store.__undoably::<T, R>(work)
        } else {
            work(self.store.__bytes_mut())
        }
    }

    /// Changes the value with code written for the plain type.
    #[inline(always)]
    pub(crate) fn update<R>(&mut self, change: impl FnOnce(&mut T) -> R) -> R {
        if const { Self::HAS_SPARE_BITS || T::__FLAGS.has(Flags::GUARD) } {
            let mut value = self.value();
            let result = change(&mut value);
            self.replace(&value);
            return result;
        }
        T::__update(self.store.__bytes_mut(), change)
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

    /// Stores another value, and panics if `validate` refuses it.
    #[inline(always)]
    pub fn replace(&mut self, value: &T) {
        require_valid(value);
        self.replace_valid(value);
    }

    /// Stores a value that `validate` has accepted.
    #[inline(always)]
    pub(crate) fn replace_valid(&mut self, value: &T) {
        self.rewrite(
            #[inline(always)]
            |bytes| {
                if const { Self::HAS_SPARE_BITS } { amend(value, bytes) } else { entry::store(value, bytes) }
            },
        );
    }

    /// Writes over the leaf at `P`.
    #[inline(always)]
    fn set<F: Rep, P: Position>(&mut self, value: &F) {
        // Even an empty call would cost a debug build something.
        if const { F::__FLAGS.has(Flags::VALIDATES) } {
            require_valid(value);
        }
        if const { is_extracted::<P>() && !Replacing::<P, F>::REPLACES } {
            return self.store.__store::<P>(value.__to_extracted::<P>());
        }
        self.edit(
            #[inline(always)]
            |sink| {
                sink.vacate::<P, F>();
                value.__write::<Replacing<P, F>>(sink);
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
