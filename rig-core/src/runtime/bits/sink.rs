//! Writing the bits at a position, from the narrowest integer that holds them.

use super::memory::*;
use super::{AllBytes, BYTES, Cursor, IS_TUNED, Position, Source, UNALIGNED, positions};
use crate::shared::arith::ones;

/// An integer to write into. Its fields are those of a [`Source`].
#[derive(Debug)]
pub struct Sink<'a> {
    pub word: u128,
    pub(super) bytes: &'a mut [u8],
    pub(super) at: usize,
}

positions! {
    Lowest64<P: Position> = P::CURSOR.at(P::CURSOR.frame.abs(0, 64));
    Highest64<P: Position> = P::CURSOR.at(P::CURSOR.frame.abs(P::BITS.saturating_sub(64), 64));
}

/// Clears the bits `$clear` at `P`, and then sets those of `$set` that are in `$mask`. All are `$int`s.
macro_rules! merge {
    ($sink:ident, $clear:expr, $set:expr, $mask:expr, $int:ident) => {
        match P::CARRIER {
            32 => merge!(@ u32, $sink, $clear, $set, $mask),
            64 => merge!(@ u64, $sink, $clear, $set, $mask),
            BYTES => store!($sink.bytes, $clear, $set & $mask, $int),
            UNALIGNED => $sink.merge_at::<P>(0, P::BITS, $clear as u128, ($set & $mask) as u128),
            _ => merge!(@ u128, $sink, $clear, $set, $mask),
        }
    };
    // Masked in a narrower integer, fields tempt the optimiser into vector code that is slower.
    (@ $word:ident, $sink:ident, $clear:expr, $set:expr, $mask:expr) => {
        $sink.word = ($sink.word as $word & !(($clear as $word) << P::SHIFT)
            | ($set as $word) << P::SHIFT & ($mask as $word) << P::SHIFT) as u128
    };
}

macro_rules! setters {
    ($($int:ident $set:ident $put:ident)*) => {$(
        /// Fills the bits at `P`, which hold zeros, with the low bits of `value`. Safe methods of
        /// `arbitrary-int` can leave further bits set, which must not reach another field.
        #[inline(always)]
        #[allow(clippy::unnecessary_cast)]
        pub const fn $set<P: Position>(&mut self, value: $int) {
            merge!(self, P::STALE as $int, value, P::MASK as $int, $int);
        }

        /// Sets some of the bits at `P`, which others share.
        #[inline(always)]
        #[allow(clippy::unnecessary_cast)]
        pub const fn $put<P: Position>(&mut self, value: $int) {
            merge!(self, 0 as $int, value, $int::MAX, $int);
        }
    )*};
}

impl<'a> Sink<'a> {
    /// A word of zeros.
    #[inline(always)]
    pub const fn zero() -> Self {
        Self { word: 0, bytes: &mut [], at: 0 }
    }

    /// A word that holds a value already.
    #[inline(always)]
    pub const fn word(word: u128) -> Self {
        Self { word, bytes: &mut [], at: 0 }
    }

    /// Writes into `bytes`, or into a word of zeros until [`finish`](Self::finish).
    #[inline(always)]
    pub const fn bytes(bytes: &'a mut [u8]) -> Self {
        Self { word: 0, bytes, at: 0 }
    }

    /// [`bytes`](Self::bytes), over those of the outermost position `P`, which may hold anything.
    #[inline(always)]
    pub const fn cleared<P: Position>(bytes: &'a mut [u8]) -> Self {
        let mut index = 0;
        while P::CARRIER == BYTES && index < bytes.len() {
            bytes[index] = 0;
            index += 1;
        }
        Self::bytes(bytes)
    }

    /// [`bytes`](Self::bytes), but the word starts as what those of the outermost position `P` hold.
    #[inline(always)]
    pub const fn stored<P: Position>(bytes: &'a mut [u8]) -> Self {
        Self {
            word: if const { P::CARRIER == BYTES } { 0 } else { Source::stored::<P>(bytes).word },
            bytes,
            at: 0,
        }
    }

    /// Stores the word, if the outermost position `P` has been written there.
    #[inline(always)]
    pub const fn finish<P: Position>(&mut self) {
        match P::CARRIER {
            BYTES => {}
            _ if const { IS_TUNED && matches!(AllBytes::<P>::BITS / 8, 11 | 13..=15) } => {
                // Two stores take the place of three or four. The second fills what the first left as zeros.
                let shared = const { 128usize.saturating_sub(AllBytes::<P>::BITS) % 64 };
                self.set_u64::<Highest64<AllBytes<P>>>(((self.word >> 64) as u64) << shared);
                self.set_u64::<Lowest64<AllBytes<P>>>(self.word as u64);
            }
            32 => self.set_u32::<AllBytes<P>>(self.word as u32),
            64 => self.set_u64::<AllBytes<P>>(self.word as u64),
            _ => self.set_u128::<AllBytes<P>>(self.word),
        }
    }

    /// What it holds so far.
    #[inline(always)]
    pub const fn source(&self) -> Source<'_> {
        Source { word: self.word, bytes: self.bytes, at: self.at }
    }

    setters! {
        u8 set_u8 put_u8
        u16 set_u16 put_u16
        u32 set_u32 put_u32
        u64 set_u64 put_u64
        u128 set_u128 put_u128
    }

    /// Clears the bits `mask` at `P`.
    #[inline(always)]
    #[allow(clippy::unnecessary_cast)]
    pub const fn clear<P: Position>(&mut self, mask: u128) {
        merge!(self, mask, 0u128, 0u128, u128);
    }

    /// Clears the bits at `P`, however many.
    #[inline(always)]
    pub const fn wipe<P: Position>(&mut self) {
        if const { P::BITS <= 128 } {
            return self.clear::<P>(P::MASK);
        }
        let mut done = 0;
        while done < P::BITS {
            let bits = if P::BITS - done < 8 { P::BITS - done } else { 8 };
            self.merge_at::<P>(done, bits, ones(bits), 0);
            done += 8;
        }
    }
}
