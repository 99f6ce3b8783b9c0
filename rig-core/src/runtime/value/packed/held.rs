//! Valid bits of a type, wherever they are kept: what accessors work on.

use super::holder::InPacked;
use super::store::Store;
use super::store_mut::StoreMut;
use crate::runtime::bits::{Abs, Numeral, Seq, Sink, Source, narrow};
use crate::runtime::value::Rep;
use crate::runtime::value::admission::require_valid;
use crate::runtime::value::error::Fault;
use crate::runtime::value::positions::{InPlace, OwnBytes};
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
        narrow!(S::value::<T>, &self.store)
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

/// Defines the method that writes over a leaf, for each way to say where it lies.
macro_rules! setters {
    ($($name:ident $position:ident),*) => {$(
        #[inline(always)]
        pub fn $name<F: Rep, Offset: Numeral, Width: Numeral>(&mut self, value: &F) {
            // Even an empty call would cost a debug build something.
            if const { F::__FLAGS.has(Flags::VALIDATES) } {
                require_valid(value);
            }
            self.store.__set::<T, F, $position<S::At<T>, Offset, Width>>(value);
        }
    )*};
}

impl<T: Rep, S: StoreMut, Holder> Held<T, S, Holder> {
    /// Whether the bytes may differ from what their value packs to. A `Packed` has cleared what it does not
    /// keep, but a `Writeback` then puts its own bits in some fields.
    const HAS_SPARE_BITS: bool = !T::CANONICAL
        && (!S::__IS_OWNED
            || T::__FLAGS.has(Flags::KEEPS_PADDING)
            || T::__FLAGS.has(Flags::CLEARS)
            || T::__FLAGS.has(Flags::WRITE_ONLY));

    /// Changes the value with code written for the plain type.
    #[inline(always)]
    pub(crate) fn update<R>(&mut self, change: impl FnOnce(&mut T) -> R) -> R {
        if const { Self::HAS_SPARE_BITS || T::__FLAGS.has(Flags::GUARD) } {
            let mut value = self.value();
            let result = change(&mut value);
            self.replace(&value);
            return result;
        }
        self.store.__update(change)
    }

    /// Lends a sink whose position is [`Store::At`].
    #[inline(always)]
    pub fn edit(&mut self, write: impl FnOnce(&mut Sink<'_>)) {
        self.store.__edit::<T>(write);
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
        if const { Self::HAS_SPARE_BITS } { self.store.__amend(value) } else { self.store.__replace(value) }
    }

    setters!(set_seq Seq, set_abs Abs);
}
