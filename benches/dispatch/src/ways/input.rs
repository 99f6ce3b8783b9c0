//! A member's bytes, and their words.

use super::{BITS, BYTES, IS_BIG_ENDIAN, Value, Window, Word, on_bits};
use rig_rep::prelude::*;

pub type Bytes = [u8; BYTES];

/// The unused bits of the last byte.
const SLACK: usize = BYTES * 8 - BITS;

pub fn bytes_of(words: &[u128]) -> Vec<Bytes> {
    let bytes = |word: &u128| {
        let all = if IS_BIG_ENDIAN { (word << (128 - BITS)).to_be_bytes() } else { word.to_le_bytes() };
        std::array::from_fn(|index| all[index])
    };
    words.iter().map(bytes).collect()
}

pub fn values_of(all: &[Bytes]) -> Vec<Value> {
    all.iter().map(|bytes| Value::unpack(bytes).expect("the words are valid")).collect()
}

pub fn packed_of(all: &[Bytes]) -> Vec<Packed<Value>> {
    all.iter().map(|bytes| Packed::from_bytes(bytes).expect("the words are valid")).collect()
}

#[inline(always)]
pub fn word_of(bytes: &Bytes) -> Word {
    let mut all = [0; size_of::<Word>()];
    all[..BYTES].copy_from_slice(bytes);
    if IS_BIG_ENDIAN {
        Word::from_be_bytes(all) >> (Word::BITS as usize - BITS)
    } else {
        Word::from_le_bytes(all)
    }
}

/// One step on bytes that may be anything.
#[inline(always)]
pub fn on_checked_bytes(bytes: &Bytes, state: u64) -> Option<u64> {
    if IS_BIG_ENDIAN && bytes[BYTES - 1] & !(u8::MAX << SLACK) != 0 {
        return None;
    }
    on_bits::<true>(word_of(bytes), state)
}

/// The word at an index of a stream that has a `Window` of bytes after its end.
#[inline(always)]
pub fn word_at(stream: &[u8], index: usize) -> Option<Word> {
    if SLACK == 0 {
        return stream.as_chunks().0.get(index).map(word_of);
    }
    let at = index * BITS;
    let window = *stream.get(at / 8..at / 8 + size_of::<Window>())?.first_chunk()?;
    let above = Window::BITS as usize - BITS;
    let highest = if IS_BIG_ENDIAN {
        Window::from_be_bytes(window) << (at % 8)
    } else {
        Window::from_le_bytes(window) >> (at % 8) << above
    };
    Some((highest >> above) as Word)
}
