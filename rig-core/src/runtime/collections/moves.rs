//! Moving runs of bits of any length, by whole words. Nothing here knows the type of an element, so it
//! is compiled once and runs none of the user's code.

use super::window::{Run, Write, peek, poke};
use core::ops::Range;

/// Whether the target is likely to have stack to spare. A microcontroller does not.
pub(super) const HAS_LARGE_STACK: bool = usize::BITS >= 64;
/// The bytes that are moved through the stack at once.
pub(super) const BLOCK: usize = if HAS_LARGE_STACK { 2048 } else { 64 };
const BLOCK_BITS: usize = BLOCK * 8;
/// The most bits that one 8-byte access holds wherever they start.
const SHORT: usize = 57;

/// Room for a block that starts anywhere in its first byte.
type Buffer = [u8; BLOCK + 1];

/// Moves the bits of streams of one byte order. No bit outside a target is changed.
#[derive(Clone, Copy)]
pub(super) struct Mover {
    pub(super) is_big: bool,
}

impl Mover {
    #[inline(always)]
    const fn short(self, at: usize, bits: usize) -> Run {
        Run { at, bits, span: 64, is_big: self.is_big }
    }

    fn get(self, bytes: &[u8], at: usize, bits: usize) -> u64 {
        peek(bytes, self.short(at, bits)) as u64
    }

    fn put(self, bytes: &mut [u8], at: usize, bits: usize, word: u64) {
        poke(bytes, self.short(at, bits), word.into(), Write::Scattered);
    }

    /// Copies the bits `from` of one buffer to the position `to` of another.
    pub(super) fn copy(self, source: &[u8], from: Range<usize>, target: &mut [u8], to: usize) {
        let (head, whole, tail) = divide(to, from.len());
        let first = self.get(source, from.start, head);
        let last = self.get(source, from.end - tail, tail);
        self.put(target, to, head, first);
        self.put(target, to + from.len() - tail, tail, last);
        if whole == 0 {
            return;
        }

        let at = from.start + head;
        let target = &mut target[to.div_ceil(8)..][..whole];
        let early = &source[at / 8..][..whole];
        let offset = (at % 8) as u32;
        if offset == 0 {
            return target.copy_from_slice(early);
        }
        let late = &source[at / 8 + 1..][..whole];
        if self.is_big {
            funnel(target, late, early, 8 - offset)
        } else {
            funnel(target, early, late, offset)
        }
    }

    /// Copies the bits `from` to the position `to`. The two may overlap.
    pub(super) fn copy_within(self, bytes: &mut [u8], from: Range<usize>, to: usize) {
        let bits = from.len();
        if from.start == to {
            return;
        }
        if bits <= SHORT {
            self.put(bytes, to, bits, self.get(bytes, from.start, bits));
        } else if from.start % 8 == to % 8 {
            let (head, whole, tail) = divide(to, bits);
            let first = self.get(bytes, from.start, head);
            let last = self.get(bytes, from.end - tail, tail);
            let start = from.start.div_ceil(8);
            bytes.copy_within(start..start + whole, to.div_ceil(8));
            self.put(bytes, to, head, first);
            self.put(bytes, to + bits - tail, tail, last);
        } else {
            let buffer: &mut Buffer = &mut [0; BLOCK + 1];
            let is_down = to < from.start;
            let copy = |block: Range<usize>| {
                let from = from.start + block.start..from.start + block.end;
                let to = to + block.start;
                // In the buffer the bits lie as they will in the target, so they are shifted only once.
                self.copy(bytes, from, buffer, to % 8);
                self.copy(buffer, to % 8..to % 8 + block.len(), bytes, to);
            };
            if is_down { blocks(bits).for_each(copy) } else { blocks(bits).rev().for_each(copy) }
        }
    }

    /// Rotates the bits `within`, so that the one at `middle` comes first.
    pub(super) fn rotate(self, bytes: &mut [u8], within: Range<usize>, mut middle: usize) {
        let Range { mut start, mut end } = within;
        if middle == start || middle == end {
            return;
        }
        if (start | middle | end) % 8 == 0 {
            return bytes[start / 8..end / 8].rotate_left((middle - start) / 8);
        }

        let buffer: &mut Buffer = &mut [0; BLOCK + 1];
        // Each exchange puts the shorter side in its place for good, so the work is linear.
        while (middle - start).min(end - middle) > BLOCK_BITS {
            let left = middle - start;
            let right = end - middle;
            if left <= right {
                self.exchange(bytes, start, middle, left, buffer);
                start = middle;
                middle += left;
            } else {
                self.exchange(bytes, middle - right, middle, right, buffer);
                end = middle;
                middle -= right;
            }
        }

        // The shorter side now fits in the buffer, and waits there while the other moves.
        let left = middle - start;
        let right = end - middle;
        if left <= right {
            self.copy(bytes, start..middle, buffer, 0);
            self.copy_within(bytes, middle..end, start);
            self.copy(buffer, 0..left, bytes, start + right);
        } else {
            self.copy(bytes, middle..end, buffer, 0);
            self.copy_within(bytes, start..middle, start + right);
            self.copy(buffer, 0..right, bytes, start);
        }
    }

    /// Exchanges two runs of `bits`, of which the one at `low` ends before the one at `high` starts.
    fn exchange(self, bytes: &mut [u8], low: usize, high: usize, bits: usize, buffer: &mut Buffer) {
        for block in blocks(bits) {
            let low = low + block.start;
            let high = high + block.start;
            let bits = block.len();
            self.copy(bytes, low..low + bits, buffer, high % 8);
            self.copy_within(bytes, high..high + bits, low);
            self.copy(buffer, high % 8..high % 8 + bits, bytes, high);
        }
    }

    /// Fills the bits `within` with copies of their first `width`.
    pub(super) fn repeat(self, bytes: &mut [u8], within: Range<usize>, width: usize) {
        let mut done = within.start + width;
        let mut pattern = width;
        while done < within.end {
            let bits = pattern.min(within.end - done);
            self.copy_within(bytes, within.start..within.start + bits, done);
            done += bits;
            // The pattern doubles until it is whole bytes and worth a call, and then stays in the cache.
            if pattern % 8 != 0 || pattern < 2 * BLOCK_BITS {
                pattern = done - within.start;
            }
        }
    }
}

/// The blocks of a run of `bits`, counted from its start.
pub(super) fn blocks(bits: usize) -> impl DoubleEndedIterator<Item = Range<usize>> {
    (0..bits).step_by(BLOCK_BITS).map(move |start| start..start + BLOCK_BITS.min(bits - start))
}

/// A run as the bits before its first whole byte, its whole bytes, and the bits after those.
fn divide(at: usize, bits: usize) -> (usize, usize, usize) {
    let head = (at.wrapping_neg() % 8).min(bits);
    (head, (bits - head) / 8, (bits - head) % 8)
}

/// Makes each byte of `target` from the top of a byte of `low` and the bottom of one of `high`.
fn funnel(target: &mut [u8], low: &[u8], high: &[u8], shift: u32) {
    // The mask keeps the bytes of a word apart, so the processor's byte order plays no part.
    let mask = u64::from_ne_bytes([0xff >> shift; 8]);
    let word = |bytes: &[u8]| bytes.first_chunk().map_or(0, |bytes| u64::from_ne_bytes(*bytes));
    for ((target, low), high) in target.chunks_exact_mut(8).zip(low.chunks_exact(8)).zip(high.chunks_exact(8))
    {
        let joined = word(low) >> shift & mask | word(high) << (8 - shift) & !mask;
        target.copy_from_slice(&joined.to_ne_bytes());
    }
    for index in target.len() / 8 * 8..target.len() {
        target[index] = low[index] >> shift | high[index] << (8 - shift);
    }
}
