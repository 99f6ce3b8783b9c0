//! Bits whose offset is known only at run time. They are mostly reached a byte at a time.

use super::{Carrier, IS_TUNED, Position, Sink, Source, UNALIGNED};
use crate::shared::arith::{ones, shl, shr};

/// The most bits that eight bytes hold wherever they start, in whole bytes.
const PIECE: usize = 56;

/// The index of the byte of an integer that is `rank` from the least significant.
#[inline(always)]
const fn index<P: Position>(len: usize, rank: usize) -> usize {
    if P::IS_BIG != is_reversed::<P>() { len.wrapping_sub(rank).wrapping_sub(1) } else { rank }
}

#[inline(always)]
pub(super) const fn is_reversed<P: Position>() -> bool {
    const { matches!(P::CURSOR.carrier, Carrier::Unaligned { reversed: true }) }
}

/// How many of the bits that are `left` to take at once.
#[inline(always)]
const fn next_piece(left: usize) -> usize {
    if left < PIECE { left } else { PIECE }
}

impl Source<'_> {
    /// Up to 128 bits, `offset` from the least significant end of `P`.
    #[inline(always)]
    pub const fn get_at<P: Position>(&self, offset: usize, bits: usize) -> u128 {
        let at = offset.wrapping_add(const { P::CURSOR.frame.at });
        match P::CARRIER {
            32 => (self.word as u32).wrapping_shr(at as u32) as u128 & ones(bits),
            64 => (self.word as u64).wrapping_shr(at as u32) as u128 & ones(bits),
            128 => self.word.wrapping_shr(at as u32) & ones(bits),
            _ => self.gather::<P>(self.at.wrapping_add(at), bits),
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn gather<P: Position>(&self, at: usize, bits: usize) -> u128 {
        let mut value = 0;
        let mut done = 0;
        while done < bits {
            let width = next_piece(bits - done);
            let word = self.bytes_from::<P>(at / 8 + done / 8, (width + 14) / 8);
            value |= shl((word >> (at % 8) & ones(width) as u64) as u128, done);
            done += width;
        }
        value
    }

    /// The `count` bytes from the one of rank `first`, which are eight at most, and perhaps some after them.
    #[inline(always)]
    const fn bytes_from<P: Position>(&self, first: usize, count: usize) -> u64 {
        if const { IS_TUNED && P::CARRIER == UNALIGNED && !is_reversed::<P>() } && self.bytes.len() >= 8 {
            // Near the end, the load starts earlier.
            let last = self.bytes.len() - 8;
            let start = if first < last { first } else { last };
            let window = self.bytes.split_at(if P::IS_BIG { last - start } else { start }).1;
            if let (Some(window), skipped @ ..8) = (window.first_chunk(), first - start) {
                let word = if P::IS_BIG { u64::from_be_bytes(*window) } else { u64::from_le_bytes(*window) };
                return word >> (8 * skipped);
            }
            return 0;
        }

        // The count does not depend on the offset, so the loop can be unrolled.
        let mut word = 0;
        let mut rank = 0;
        while rank < count {
            word |= (self.byte::<P>(first + rank) as u64) << (8 * rank);
            rank += 1;
        }
        word
    }

    #[inline(always)]
    const fn byte<P: Position>(&self, rank: usize) -> u8 {
        if !is_reversed::<P>() {
            return self.stored_byte::<P>(rank);
        }
        let bit = (self.word as usize).wrapping_sub(rank.wrapping_mul(8));
        let pair = [self.stored_byte::<P>(bit / 8), self.stored_byte::<P>(bit.wrapping_add(8) / 8)];
        (u16::from_le_bytes(pair) >> (bit % 8)) as u8
    }

    #[inline(always)]
    const fn stored_byte<P: Position>(&self, rank: usize) -> u8 {
        let index = index::<P>(self.bytes.len(), rank);
        if index < self.bytes.len() { self.bytes[index] } else { 0 }
    }
}

impl Sink<'_> {
    /// Clears the bits `clear` and sets the bits `set`, of `bits` that are `offset` from the least
    /// significant end of `P`.
    #[inline(always)]
    pub const fn merge_at<P: Position>(&mut self, offset: usize, bits: usize, clear: u128, set: u128) {
        let at = offset.wrapping_add(const { P::CURSOR.frame.at });
        macro_rules! in_word {
            ($word:ty) => {{
                let clear = (clear as $word).wrapping_shl(at as u32);
                let set = (set as $word).wrapping_shl(at as u32);
                self.word = (self.word as $word & !clear | set) as u128;
            }};
        }
        match P::CARRIER {
            32 => in_word!(u32),
            64 => in_word!(u64),
            128 => in_word!(u128),
            _ => self.scatter::<P>(self.at.wrapping_add(at), bits, clear, set),
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn scatter<P: Position>(&mut self, at: usize, bits: usize, clear: u128, set: u128) {
        let mut done = 0;
        while done < bits {
            let width = next_piece(bits - done);
            let clear = ((shr(clear, done) & ones(width)) as u64) << (at % 8);
            let set = ((shr(set, done) & ones(width)) as u64) << (at % 8);

            let mut rank = 0;
            while rank < (width + 14) / 8 {
                self.byte::<P>(
                    at / 8 + done / 8 + rank,
                    (clear >> (8 * rank)) as u8,
                    (set >> (8 * rank)) as u8,
                );
                rank += 1;
            }
            done += width;
        }
    }

    #[inline(always)]
    const fn byte<P: Position>(&mut self, rank: usize, clear: u8, set: u8) {
        if !is_reversed::<P>() {
            return self.stored_byte::<P>(rank, clear, set);
        }
        let bit = (self.word as usize).wrapping_sub(rank.wrapping_mul(8));
        let clear = (clear as u16) << (bit % 8);
        let set = (set as u16) << (bit % 8);
        self.stored_byte::<P>(bit / 8, clear as u8, set as u8);
        self.stored_byte::<P>(bit.wrapping_add(8) / 8, (clear >> 8) as u8, (set >> 8) as u8);
    }

    #[inline(always)]
    const fn stored_byte<P: Position>(&mut self, rank: usize, clear: u8, set: u8) {
        let index = index::<P>(self.bytes.len(), rank);
        if index < self.bytes.len() {
            self.bytes[index] = self.bytes[index] & !clear | set;
        }
    }
}
