//! Changing a stored value without changing its *spare bits*.
//!
//! Those are the bits in which valid bytes differ from what their value packs to: ignored padding, a tag from
//! `also`, and what a lossy `Codec` drops. A change keeps them, except in a part that it replaces.

use super::{AllBytes, BYTES, InPlace, Numeral, Position, Sink, Source, StatedFormat, Stored, Trusted, load};
use crate::Rep;
use crate::runtime::scratch;

/// What a value packed to before a change, and what it packs to now.
#[derive(Clone, Copy, Debug)]
pub struct Change<'a> {
    pub before: Source<'a>,
    pub after: Source<'a>,
}

/// The first three are those of a [`Source`], for both sides.
impl Change<'_> {
    #[inline(always)]
    pub fn pinned<P: Position, F: StatedFormat>(&self) -> Self {
        Self { before: self.before.pinned::<P, F>(), after: self.after.pinned::<P, F>() }
    }

    #[inline(always)]
    pub fn element<P: Position, S: Numeral>(&self, offset: usize) -> Self {
        Self { before: self.before.element::<P, S>(offset), after: self.after.element::<P, S>(offset) }
    }

    #[inline(always)]
    pub fn extended<Low: Position, P: Position>(&self, head: u128) -> Self {
        Self { before: self.before.extended::<Low, P>(head), after: self.after.extended::<Low, P>(head) }
    }

    /// The same change of the integer that `gather` makes of some pieces.
    #[inline(always)]
    pub fn gathered(&self, gather: impl Fn(&Source<'_>) -> u128) -> Self {
        Self { before: Source::word(gather(&self.before)), after: Source::word(gather(&self.after)) }
    }

    /// Whether any bit at `P` has changed.
    #[inline(always)]
    pub fn touches<P: Position>(&self) -> bool {
        (0..P::BITS).step_by(64).any(|done| {
            let bits = (P::BITS - done).min(64);
            self.before.get_at::<P>(done, bits) != self.after.get_at::<P>(done, bits)
        })
    }

    /// [`Rep::__clear_parts`], for a value that has no parts.
    #[inline(always)]
    pub fn clear_whole<P: Position>(&self, sink: &mut Sink<'_>) {
        if self.touches::<P>() {
            sink.wipe::<P>();
        }
    }

    /// The same for a `T`, unless nothing inside it is sought.
    #[inline(always)]
    pub fn clear_in<T: Rep, P: Position>(&self, sink: &mut Sink<'_>) {
        if const { T::__FLAGS.has(P::SOUGHT) } {
            T::__clear_parts::<P>(self, sink);
        }
    }
}

/// Writes `value` over the valid bytes of another value, and keeps the spare bits of the parts that are the same.
#[inline(always)]
pub(crate) fn amend<T: Rep>(value: &T, bytes: &mut [u8]) {
    if const { Stored::<T, Trusted>::CARRIER == BYTES } {
        amend_bytes(value, bytes);
    } else {
        amend_word::<T, Stored<T, Trusted>>(value, bytes);
    }
}

#[inline(always)]
fn amend_word<T: Rep, P: Position>(value: &T, bytes: &mut [u8]) {
    #[inline(always)]
    fn packed<T: Rep, P: Position>(value: &T) -> Source<'static> {
        let mut sink = Sink::zero();
        value.__write::<P>(&mut sink);
        Source::word(sink.word)
    }
    let stored = Source::stored::<P>(bytes).word;
    let change = Change { before: packed::<T, P>(&load(bytes)), after: packed::<T, P>(value) };
    let mut spare = Sink::word(stored ^ change.before.word);
    change.clear_in::<T, P>(&mut spare);
    Sink::bytes(bytes).set_u64::<AllBytes<P>>((spare.word ^ change.after.word) as u64);
}

#[inline]
fn amend_bytes<T: Rep>(value: &T, bytes: &mut [u8]) {
    fn flip(bytes: &mut [u8], bits: &[u8]) {
        bytes.iter_mut().zip(bits).for_each(|(byte, bits)| *byte ^= bits);
    }
    scratch::packed(&load::<T>(bytes), |before| {
        scratch::packed(value, |after| {
            let change = Change { before: Source::bytes(before), after: Source::bytes(after) };
            // What is left of the bytes is their spare bits.
            flip(bytes, before);
            change.clear_in::<T, InPlace<T>>(&mut Sink::bytes(bytes));
            flip(bytes, after);
        });
    });
}
