//! A few bits of a stream, reached by one load or store.

use crate::shared::arith::ones;

/// Runs `$body` with `$int` as the narrowest integer of at least `$span` bits.
macro_rules! by_span {
    ($span:expr, |$int:ident| $body:block) => {
        by_span!($span, $int $body u8 u16 u32 u64; u128)
    };
    ($span:expr, $int:ident $body:block $($narrow:ident)*; $widest:ident) => {
        $(if $span <= $narrow::BITS as usize {
            type $int = $narrow;
            $body
        } else)* {
            type $int = $widest;
            $body
        }
    };
}

/// Bits of a stream that end within `span` bits of their first byte's start.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) at: usize,
    pub(super) bits: usize,
    pub(super) span: usize,
    pub(super) is_big: bool,
}

impl Run {
    /// The lowest bit of the run, in an integer of `size` bits loaded from a multiple of `unit` bits.
    #[inline(always)]
    const fn shift(self, size: u32, unit: usize) -> u32 {
        let offset = (self.at % unit) as u32;
        if self.is_big { size - self.bits as u32 - offset } else { offset }
    }
}

/// Reads a run.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
#[allow(clippy::unnecessary_cast)]
pub(super) fn peek(bytes: &[u8], run: Run) -> u128 {
    if run.bits == 0 {
        return 0;
    }
    by_span!(run.span, |Int| {
        let first = run.at / 8;
        // Each arm makes an integer, since the optimiser would pass 16 bytes between them through the stack.
        let word = match bytes.get(first..first + size_of::<Int>()).and_then(<[u8]>::first_chunk) {
            Some(window) => Int::from_le_bytes(*window),
            None => Int::from_le_bytes(last_window(bytes, first)),
        };
        let word = if run.is_big { word.swap_bytes() } else { word };
        (word >> run.shift(Int::BITS, 8) & ones(run.bits) as Int) as u128
    })
}

/// Borrowed bytes have no spare tail, so their last few elements are read from a padded copy.
#[cold]
#[inline(never)]
fn last_window<const N: usize>(bytes: &[u8], first: usize) -> [u8; N] {
    core::array::from_fn(|index| bytes.get(first + index).copied().unwrap_or(0))
}

/// How to write a run. Loading bytes that overlap a recent store in part stalls the processor, and the
/// windows of neighbours do that.
#[derive(Clone, Copy)]
pub(super) enum Write {
    /// Loads and stores its whole window, which takes the fewest instructions.
    Scattered,
    /// Loads only pieces that a neighbour's store holds all of, or none of.
    InTurn,
    /// Loads only its first byte, and may clear what follows it in its window.
    #[cfg(feature = "alloc")]
    Last,
}

/// Writes over a run.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
#[allow(clippy::unnecessary_cast)]
pub(super) fn poke(bytes: &mut [u8], run: Run, value: u128, how: Write) {
    if run.bits == 0 {
        return;
    }
    by_span!(run.span, |Int| {
        let len = run.span.div_ceil(8);
        // Three bytes are written in turn as the two aligned pairs that they lie in, which saves a store.
        let unit = if matches!(how, Write::InTurn) && len == 3 { 2 } else { 1 };
        let first = run.at / 8 / unit * unit;

        let shift = run.shift(Int::BITS, 8 * unit);
        let stored = |word: Int| if run.is_big { word.swap_bytes() } else { word };
        let keep = stored((!ones(run.bits) as Int).rotate_left(shift));
        let new = stored((value as Int) << shift);
        let Some(window) = bytes.get_mut(first..first + size_of::<Int>()).and_then(<[u8]>::first_chunk_mut)
        else {
            return merge_last(bytes, first, keep.to_le_bytes(), new.to_le_bytes());
        };

        let keeps = keep.to_le_bytes();
        let news = new.to_le_bytes();
        let byte = |window: &mut [u8], at: usize| window[at] = window[at] & keeps[at] | news[at];
        let pair = |window: &mut [u8], at: usize| {
            let get = |bytes: &[u8]| u16::from_le_bytes([bytes[at], bytes[at + 1]]);
            let merged = get(window) & get(&keeps) | get(&news);
            window[at..at + 2].copy_from_slice(&merged.to_le_bytes());
        };

        match (how, len) {
            (Write::Scattered, _) => *window = (Int::from_le_bytes(*window) & keep | new).to_le_bytes(),
            #[cfg(feature = "alloc")]
            (Write::Last, _) => {
                *window = ((window[0] & before(run.at, run.is_big)) as Int | new).to_le_bytes()
            }
            (Write::InTurn, ..=2) => (0..len).for_each(|at| byte(window, at)),
            (Write::InTurn, 3) => {
                pair(window, 0);
                pair(window, 2);
            }
            (Write::InTurn, _) => {
                // Bits to keep lie only in the first byte and the last two.
                let head = (window[0] as Int & keep | new).to_le_bytes();
                window[..len - 2].copy_from_slice(&head[..len - 2]);
                pair(window, len - 2);
            }
        }
    });
}

/// Borrowed bytes have no spare tail, so their last few elements are written a byte at a time.
#[cold]
#[inline(never)]
fn merge_last<const N: usize>(bytes: &mut [u8], first: usize, keep: [u8; N], new: [u8; N]) {
    for (index, byte) in bytes[first..].iter_mut().enumerate() {
        *byte = *byte & keep[index] | new[index];
    }
}

/// The bits of a byte that come before position `at` in it.
#[inline(always)]
pub(super) const fn before(at: usize, is_big: bool) -> u8 {
    if is_big { !(0xff >> (at % 8)) } else { !(0xff << (at % 8)) }
}
