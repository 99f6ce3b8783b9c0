//! Where the bits of an element lie in a stream. Positions count bits from the stream's start.

use crate::Rep;
use crate::arith::ones;
#[cfg(feature = "alloc")]
use crate::runtime::{
    bits::{self, Frame, InPlace, Sink},
    scratch,
};
use core::marker::PhantomData;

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

/// The stream of `T`s.
pub(super) struct Stream<T>(PhantomData<T>);

impl<T: Rep> Stream<T> {
    const BIG: bool = T::__FLAGS.format().is_big_endian();
    /// Whether the elements are byte strings.
    pub(super) const WHOLE: bool = T::BITS > 0 && T::BITS % 8 == 0;
    /// After this many elements, the next starts a byte again.
    pub(super) const GROUP: usize = 8 >> (T::BITS | 8).trailing_zeros();
    /// The most bits from the start of an element's first byte to the element's end.
    const SPAN: usize = T::BITS + 8 - 8 / Self::GROUP;
    /// Whether an element is reached by one load and a shift.
    pub(super) const NARROW: bool = !Self::WHOLE && Self::SPAN <= 128;
    /// How many bytes from an element's first an access to it may touch.
    pub(super) const REACH: usize = if Self::WHOLE { T::BYTES } else { T::BYTES + 16 };
    /// Whether equal sequences have equal bytes.
    pub(super) const CANONICAL: bool = T::CANONICAL || T::BITS == 0;

    /// The bits of a byte that come before position `at` in it.
    #[inline(always)]
    pub(super) const fn before(at: usize) -> u8 {
        before(at, Self::BIG)
    }

    /// The integer of the narrow element at `at`.
    #[inline(always)]
    pub(super) fn word(bytes: &[u8], at: usize) -> u128 {
        peek(bytes, Self::element(at))
    }

    #[inline(always)]
    const fn element(at: usize) -> Run {
        Run { at, bits: T::BITS, span: Self::SPAN, big: Self::BIG }
    }
}

/// Writing needs [`REACH`](Self::REACH) bytes from the first byte of each element that it touches.
#[cfg(feature = "alloc")]
impl<T: Rep> Stream<T> {
    const RAW: Frame = Frame::of::<T>();

    /// A frame of the element at `at`.
    #[inline(always)]
    const fn run(at: usize, frame: Frame) -> Run {
        let offset = if Self::BIG { T::BITS - frame.at - frame.bits } else { frame.at };
        Run { at: at + offset, bits: frame.bits, span: frame.bits + 7, big: Self::BIG }
    }

    /// Writes over the element at `at`. If a `Codec` panics, the old one stays.
    #[inline(always)]
    pub(super) fn replace(bytes: &mut [u8], at: usize, value: &T) {
        if const { Self::WHOLE && T::__FLAGS.has(crate::flags::Flags::CODEC) } {
            scratch::packed(value, |own| bytes[at / 8..at / 8 + T::BYTES].copy_from_slice(own));
        } else if const { Self::WHOLE } {
            bits::store(value, &mut bytes[at / 8..at / 8 + T::BYTES]);
        } else if const { Self::NARROW } {
            poke(bytes, Self::element(at), bits::to_raw(value), true);
        } else {
            scratch::pieces(value, |frame, piece| poke(bytes, Self::run(at, frame), piece.into(), true));
        }
    }

    /// Writes the element at `at` as the last one.
    #[inline(always)]
    pub(super) fn append(bytes: &mut [u8], at: usize, value: &T) {
        if const { Self::NARROW } {
            poke(bytes, Self::element(at), bits::to_raw(value), false);
        } else {
            Self::replace(bytes, at, value);
            Self::end(bytes, at + T::BITS);
        }
    }

    /// Clears the rest of the byte that the stream ends in.
    #[inline(always)]
    pub(super) fn end(bytes: &mut [u8], at: usize) {
        if !Self::WHOLE && at % 8 != 0 {
            bytes[at / 8] &= Self::before(at);
        }
    }

    /// Exchanges the elements at two positions, without running any of the user's code.
    #[inline]
    pub(super) fn swap(bytes: &mut [u8], a: usize, b: usize) {
        if const { Self::WHOLE } {
            let (low, high) = (a.min(b) / 8, a.max(b) / 8);
            if low != high {
                let (below, above) = bytes.split_at_mut(high);
                below[low..low + T::BYTES].swap_with_slice(&mut above[..T::BYTES]);
            }
            return;
        }
        for done in (0..T::BITS).step_by(64) {
            let [a, b] = [a, b].map(|at| Self::run(at, Self::RAW.chunk(done)));
            let (first, second) = (peek(bytes, a), peek(bytes, b));
            poke(bytes, a, second, true);
            poke(bytes, b, first, true);
        }
    }

    /// Moves `count` elements up by one, and the one after them down to `index`, likewise.
    pub(super) fn rotate_up(bytes: &mut [u8], index: usize, count: usize) {
        let (first, last) = (index * T::BITS, (index + count) * T::BITS);
        if const { Self::WHOLE } {
            return bytes[first / 8..last / 8 + T::BYTES].rotate_right(T::BYTES);
        }
        scratch::zeros::<T, _>(|kept| {
            let chunks = || (0..T::BITS).step_by(64).map(|done| Self::RAW.chunk(done));
            let mut kept = Sink::bytes(kept);
            chunks().for_each(|chunk| {
                kept.merge_at::<InPlace<T>>(chunk.at, chunk.bits, 0, peek(bytes, Self::run(last, chunk)))
            });
            Self::shift(bytes, index, index + 1, count);
            let get = |chunk: Frame| kept.source().get_at::<InPlace<T>>(chunk.at, chunk.bits);
            chunks().for_each(|chunk| poke(bytes, Self::run(first, chunk), get(chunk), true));
        });
    }

    /// Copies `count` elements between indices. The two ranges may overlap.
    pub(super) fn shift(bytes: &mut [u8], from: usize, to: usize, count: usize) {
        /// The most bits that one 8-byte access holds wherever they start.
        const PIECE: usize = 57;
        let (from, to, total) = (from * T::BITS, to * T::BITS, count * T::BITS);
        if Self::WHOLE {
            return bytes.copy_within(from / 8..(from + total) / 8, to / 8);
        }
        let copy = |done: usize| {
            let run = Run { at: from + done, bits: PIECE.min(total - done), span: 64, big: Self::BIG };
            let piece = peek(bytes, run);
            poke(bytes, Run { at: to + done, ..run }, piece, true);
        };
        let starts = (0..total).step_by(PIECE);
        if to < from { starts.for_each(copy) } else { starts.rev().for_each(copy) }
    }
}

/// Bits of a stream that end within `span` bits of their first byte's start.
#[derive(Clone, Copy)]
struct Run {
    at: usize,
    bits: usize,
    span: usize,
    big: bool,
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
fn peek(bytes: &[u8], run: Run) -> u128 {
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

/// Unless `keeps_rest`, it clears what follows the run. It then loads only one byte, which spares
/// a stall on the store just before.
#[cfg(feature = "alloc")]
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
#[allow(clippy::unnecessary_cast)]
fn poke(bytes: &mut [u8], run: Run, value: u128, keeps_rest: bool) {
    if run.bits == 0 {
        return;
    }
    by_span!(run.span, |Int| {
        let (first, shift) = (run.at / 8, run.shift(Int::BITS));
        let window = &mut bytes[first..first + size_of::<Int>()];
        let stored = |word: Int| if run.big { word.swap_bytes() } else { word };
        let kept = if keeps_rest {
            Int::from_le_bytes(core::array::from_fn(|index| window[index]))
                & !stored((ones(run.bits) as Int) << shift)
        } else {
            (window[0] & before(run.at, run.big)) as Int
        };
        window.copy_from_slice(&(kept | stored((value as Int) << shift)).to_le_bytes());
    });
}

#[inline(always)]
const fn before(at: usize, big: bool) -> u8 {
    if big { !(0xff >> (at % 8)) } else { !(0xff << (at % 8)) }
}
