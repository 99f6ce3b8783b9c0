//! A few bits of a stream, reached by one load or store.

use crate::arith::ones;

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
    pub(super) big: bool,
}

impl Run {
    /// The lowest bit of the run, in an integer of `size` bits loaded from its first byte.
    #[inline(always)]
    const fn shift(self, size: u32) -> u32 {
        let offset = (self.at % 8) as u32;
        if self.big { size - self.bits as u32 - offset } else { offset }
    }
}

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
#[allow(clippy::unnecessary_cast)]
pub(super) fn peek(bytes: &[u8], run: Run) -> u128 {
    if run.bits == 0 {
        return 0;
    }
    by_span!(run.span, |Int| {
        let first = run.at / 8;
        let window = match bytes.get(first..first + size_of::<Int>()).and_then(<[u8]>::first_chunk) {
            Some(window) => *window,
            None => last_window(bytes, first),
        };
        let word = if run.big { Int::from_be_bytes(window) } else { Int::from_le_bytes(window) };
        (word >> run.shift(Int::BITS) & ones(run.bits) as Int) as u128
    })
}

/// Borrowed bytes have no spare tail, so their last few elements are read from a padded copy.
#[cold]
#[inline(never)]
fn last_window<const N: usize>(bytes: &[u8], first: usize) -> [u8; N] {
    core::array::from_fn(|index| bytes.get(first + index).copied().unwrap_or(0))
}

/// Unless `keeps_rest`, it may clear what follows the run in its window. It then loads only one byte,
/// which spares a stall on the store just before.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
#[allow(clippy::unnecessary_cast)]
pub(super) fn poke(bytes: &mut [u8], run: Run, value: u128, keeps_rest: bool) {
    if run.bits == 0 {
        return;
    }
    by_span!(run.span, |Int| {
        let (first, shift) = (run.at / 8, run.shift(Int::BITS));
        let stored = |word: Int| if run.big { word.swap_bytes() } else { word };
        let (mask, new) = (stored((ones(run.bits) as Int) << shift), stored((value as Int) << shift));
        let Some(window) = bytes.get_mut(first..first + size_of::<Int>()).and_then(<[u8]>::first_chunk_mut)
        else {
            return merge_last(bytes, first, mask.to_le_bytes(), new.to_le_bytes());
        };
        let kept = if keeps_rest {
            Int::from_le_bytes(*window) & !mask
        } else {
            (window[0] & before(run.at, run.big)) as Int
        };
        *window = (kept | new).to_le_bytes();
    });
}

/// Likewise, those last elements are written a byte at a time.
#[cold]
#[inline(never)]
fn merge_last<const N: usize>(bytes: &mut [u8], first: usize, mask: [u8; N], new: [u8; N]) {
    for (index, byte) in bytes[first..].iter_mut().enumerate() {
        *byte = *byte & !mask[index] | new[index];
    }
}

/// The bits of a byte that come before position `at` in it.
#[inline(always)]
pub(super) const fn before(at: usize, big: bool) -> u8 {
    if big { !(0xff >> (at % 8)) } else { !(0xff << (at % 8)) }
}
