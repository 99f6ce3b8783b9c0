//! Valid bits of a type, wherever they are kept: what accessors work on.

use crate::checked::require_valid;
use crate::runtime::bits::{
    self, Abs, Array, BYTES, Extracted, InPlace, Numeral, OwnBytes, Position, Replacing, Seq, Sink, Source,
};
use crate::runtime::error::Fault;
use crate::runtime::scratch;
use crate::shared::flags::Flags;
use crate::{Pack, Packed, Rep, register::Writeback};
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
pub trait Wrapper<B> {
    fn __wrap(held: B) -> Self;
    fn __held(&self) -> &B;
    fn __held_mut(&mut self) -> &mut B;
}

/// The wrapper of a type without accessors.
#[derive(Clone, Copy, Debug)]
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
const fn is_extracted<P: Position>() -> bool {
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

impl Store for &[u8] {
    type At<T: Rep> = InPlace<T>;

    #[inline(always)]
    fn source<T: Rep>(&self) -> Source<'_> {
        source_of::<T>(self)
    }

    #[inline(always)]
    fn value<T: Rep>(&self) -> T {
        bits::load(&self[..T::BYTES])
    }
}

impl Store for &mut [u8] {
    type At<T: Rep> = InPlace<T>;

    #[inline(always)]
    fn source<T: Rep>(&self) -> Source<'_> {
        source_of::<T>(self)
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

/// The holder of a `Packed`, whose accessors may be `const fn`s.
#[derive(Debug)]
pub struct Own;

/// Any other holder.
#[derive(Debug)]
pub struct Other<Kind>(PhantomData<Kind>);

/// The holder of a view, or of an element of a collection.
pub type Lent = Other<()>;

/// The holder of a `Writeback`.
pub type Outgoing = Other<Own>;

#[diagnostic::on_unimplemented(
    message = "a setter here would write pending flags back, and so clear them",
    label = "this type has a flag that writing clears",
    note = "change a `rig_rep::register::Writeback::new(packed)`, which leaves those flags alone"
)]
pub trait IsOutgoing {}

impl IsOutgoing for Outgoing {}

/// A holder that owns its bytes, so that `with_x` can give a changed copy.
pub trait Owner: Sized {
    type Of<T: Pack>;

    fn of<T: Pack>(fields: T::__Fields<Held<T, T::Bytes, Self>>) -> Self::Of<T>;
}

impl Owner for Own {
    type Of<T: Pack> = Packed<T>;

    #[inline(always)]
    fn of<T: Pack>(fields: T::__Fields<Held<T, T::Bytes, Self>>) -> Packed<T> {
        Packed::__from_fields(fields)
    }
}

impl Owner for Outgoing {
    type Of<T: Pack> = Writeback<T>;

    #[inline(always)]
    fn of<T: Pack>(fields: T::__Fields<Held<T, T::Bytes, Self>>) -> Writeback<T> {
        Writeback(fields)
    }
}

/// A store that holds a valid `T`, and the kind of packed form that it is in.
#[derive(Debug)]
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
impl<T: Rep, const N: usize> Held<T, [u8; N], Own> {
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
    /// Whether the bytes may differ from what their value packs to. A `Packed` has cleared what it does not keep,
    /// but a `Writeback` then puts its own bits in some fields.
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
                if const { Self::HAS_SPARE_BITS } {
                    bits::amend(value, bytes)
                } else {
                    bits::store(value, bytes)
                }
            },
        );
    }

    #[inline(always)]
    fn set<F: Rep, P: Position>(&mut self, value: &F) {
        // Even an empty call would cost a debug build something.
        if const { F::__FLAGS.has(Flags::VALIDATES) } {
            require_valid(value);
        }
        if const { is_extracted::<P>() && !Replacing::<P, F>::REPLACES } {
            let mut sink = Sink::zero();
            value.__write::<Extracted<P>>(&mut sink);
            return self.store.__store::<P>(sink.word as u64);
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
