//! The store of a `Niched`, and the niche that it is flipped by.

use super::room::{Nichable, NonZeroWord};
use crate::runtime::bits::{Sink, Source, Trusted, Wide};
use crate::runtime::layout::facts::{Niche, NoNiche, Question};
use crate::runtime::value::admission::clears_padding;
use crate::runtime::value::amend::amended;
use crate::runtime::value::packed::store::Store;
use crate::runtime::value::packed::store_mut::StoreMut;
use crate::runtime::value::positions::Raw;
use crate::runtime::value::{Rep, entry};
use crate::shared::arith::{Message, ones};
use crate::shared::flags::Flags;
use core::marker::PhantomData;

/// The integer of a value, with the bits of its type's niche flipped. Only the niche would give zero.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Flipped<W>(pub(super) W);

/// The niche of a `T`, if it has one. Tests ask this, since without one a `Niched<T>` would not build.
pub const fn niche_of<T: Nichable>() -> Option<u128> {
    if let Ok(niche) = Keeping::<T, T::__Word>::FOUND { Some(niche.word) } else { None }
}

/// Why there is no `Niched<T>`, if there is none.
pub(crate) const fn niche_flaw<T: Nichable>() -> Option<Message> {
    let fact = match Keeping::<T, T::__Word>::FOUND {
        Ok(_) => return None,
        Err(NoNiche::EveryWordIsTaken) => " has no niche: its layout uses every word of {} bits",
        Err(NoNiche::TooManyCases) => " has too many cases to find a niche among its words of {} bits",
    };
    let note = if T::__FLAGS.has(Flags::GUARD) {
        "\nnote: a constant cannot ask a `validate`, a `Codec` or a `target` type which words it refuses"
    } else {
        ""
    };
    let help = "\nhelp: use `Packed` in place of `Niched`, or give up a word, as a narrower field or a \
                `NonZero` does";
    let fact = Message::new(fact, &[T::BITS as u128]);
    Some(Message::quoted(T::LAYOUT.name).and(fact.as_str()).and(note).and(help))
}

/// How a `T` is kept in a `W`.
pub(super) struct Keeping<T, W>(PhantomData<(T, W)>);

impl<T: Rep, W: NonZeroWord> Keeping<T, W> {
    const FOUND: Result<Niche, NoNiche> = {
        let () = T::__CHECK;
        // No node shows the padding that an outer `reset` gives to a nested type.
        let holds_only_packed_words = clears_padding::<T>() && !T::__FLAGS.has(Flags::RESETS_INSIDE);
        T::LAYOUT.niche(W::BITS, if holds_only_packed_words { Question::IsPacked } else { Question::Unpacks })
    };

    // Without a niche no `Niched` is made. If these failed too, each use would add a note to that error.

    /// The bit that is set in every stored word, if there is one.
    const SPARE: u128 = if let Ok(Niche { word, is_spare_bit: true }) = Self::FOUND { word } else { 0 };
    /// The bits that are stored inverted.
    pub(super) const INVERTED: u128 =
        if let Ok(Niche { word, is_spare_bit: false }) = Self::FOUND { word } else { 0 };
    /// The bits that hold the value.
    const USED: u128 = ones(T::BITS) & !Self::SPARE;
}

impl<W: NonZeroWord> Flipped<W> {
    /// Takes the integer of a valid `T`.
    #[inline(always)]
    pub(super) fn new<T: Rep>(integer: u128) -> Self {
        Self(W::narrow(integer ^ Keeping::<T, W>::INVERTED | Keeping::<T, W>::SPARE))
    }

    #[inline(always)]
    pub(super) fn integer<T: Rep>(self) -> u128 {
        (self.0.widen() ^ Keeping::<T, W>::INVERTED) & Keeping::<T, W>::USED
    }
}

impl<W: NonZeroWord> Store for Flipped<W> {
    type At<T: Rep> = Raw<T, Trusted>;

    #[inline(always)]
    fn source<T: Rep>(&self) -> Source<'_> {
        Source::word(self.integer::<T>())
    }

    #[inline(always)]
    fn value<T: Rep>(&self) -> Wide<T> {
        T::__get_wide::<Self::At<T>>(&self.source::<T>())
    }
}

impl<W: NonZeroWord> StoreMut for Flipped<W> {
    const __IS_OWNED: bool = true;

    #[inline(always)]
    fn __edit<T: Rep>(&mut self, write: impl FnOnce(&mut Sink<'_>)) {
        let mut sink = Sink::word(self.integer::<T>());
        write(&mut sink);
        *self = Self::new::<T>(sink.word);
    }

    #[inline(always)]
    fn __replace<T: Rep>(&mut self, value: &T) {
        *self = Self::new::<T>(entry::to_raw(value));
    }

    #[inline(always)]
    fn __amend<T: Rep>(&mut self, value: &T) {
        *self = Self::new::<T>(amended::<T, Self::At<T>>(self.integer::<T>(), &self.value().0, value));
    }

    #[inline(always)]
    fn __update<T: Rep, R>(&mut self, change: impl FnOnce(&mut T) -> R) -> R {
        let mut value = self.value().0;
        let result = change(&mut value);
        self.__replace(&value);
        result
    }
}
