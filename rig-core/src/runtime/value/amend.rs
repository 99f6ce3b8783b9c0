//! Writing a value over another, and keeping the [spare bits](Change) of the parts that stay.

use super::entry::load;
use super::positions::{InPlace, Stored};
use super::{Rep, scratch};
use crate::runtime::bits::{AllBytes, BYTES, Change, Position, Sink, Source, Trusted};

impl Change<'_> {
    /// [`Rep::__clear_parts`] for a `T`, unless nothing inside it is sought.
    #[inline(always)]
    pub fn clear_in<T: Rep, P: Position>(&self, sink: &mut Sink<'_>) {
        if const { T::__FLAGS.has(P::SOUGHT) } {
            T::__clear_parts::<P>(self, sink);
        }
    }
}

/// Writes `value` over the valid bytes of another value, and keeps the spare bits of the parts that are the
/// same.
#[inline(always)]
pub(crate) fn amend<T: Rep>(value: &T, bytes: &mut [u8]) {
    if const { Stored::<T, Trusted>::CARRIER == BYTES } {
        amend_bytes(value, bytes);
    } else {
        amend_word::<T, Stored<T, Trusted>>(value, bytes);
    }
}

/// [`amend`] for a type that is loaded as one word.
#[inline(always)]
fn amend_word<T: Rep, P: Position>(value: &T, bytes: &mut [u8]) {
    let word = amended::<T, P>(Source::stored::<P>(bytes).word, &load(bytes).0, value);
    Sink::bytes(bytes).set_u64::<AllBytes<P>>(word as u64);
}

/// The word that holds `new` at `P`, with the spare bits of the word `stored`, which holds `old`.
#[inline(always)]
pub(crate) fn amended<T: Rep, P: Position>(stored: u128, old: &T, new: &T) -> u128 {
    #[inline(always)]
    fn packed<T: Rep, P: Position>(value: &T) -> Source<'static> {
        let mut sink = Sink::zero();
        value.__write::<P>(&mut sink);
        Source::word(sink.word)
    }

    let change = Change { before: packed::<T, P>(old), after: packed::<T, P>(new) };
    let mut spare = Sink::word(stored ^ change.before.word);
    change.clear_in::<T, P>(&mut spare);
    spare.word ^ change.after.word
}

/// [`amend`] for a wider type.
#[inline]
fn amend_bytes<T: Rep>(value: &T, bytes: &mut [u8]) {
    fn flip(bytes: &mut [u8], bits: &[u8]) {
        bytes.iter_mut().zip(bits).for_each(|(byte, bits)| *byte ^= bits);
    }

    scratch::packed(&load::<T>(bytes).0, |before| {
        scratch::packed(value, |after| {
            let change = Change { before: Source::bytes(before), after: Source::bytes(after) };
            // What is left of the bytes is their spare bits.
            flip(bytes, before);
            change.clear_in::<T, InPlace<T>>(&mut Sink::bytes(bytes));
            flip(bytes, after);
        });
    });
}
