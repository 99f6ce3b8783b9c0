//! Where the bits of an element lie in a stream. Positions count bits from the stream's start.

use super::moves::Mover;
use super::window::{Run, Write, before, peek, poke};
use crate::runtime::bits::Frame;
use crate::runtime::value::amend::amend;
use crate::runtime::value::{Rep, entry, scratch};
use crate::shared::flags::Flags;
use core::{cmp::Ordering, marker::PhantomData};

/// The stream of `T`s.
pub(super) struct Stream<T>(PhantomData<T>);

impl<T: Rep> Stream<T> {
    const IS_BIG: bool = T::__FLAGS.format().is_big_endian();
    const RAW: Frame = Frame::of::<T>();
    /// What moves many elements at once.
    pub(super) const MOVER: Mover = Mover { is_big: Self::IS_BIG };
    /// Whether the elements are byte strings.
    pub(super) const WHOLE: bool = T::BITS > 0 && T::BITS % 8 == 0;
    /// After this many elements, the next starts a byte again.
    pub(super) const GROUP: usize = 8 >> (T::BITS | 8).trailing_zeros();
    /// The most bits from the start of an element's first byte to the element's end.
    pub(super) const SPAN: usize = T::BITS + 8 - 8 / Self::GROUP;
    /// Whether one load and a shift give an element's integer.
    pub(super) const IS_WORD: bool = Self::SPAN <= 128;
    /// Whether that is how a value is read and written.
    pub(super) const NARROW: bool = !Self::WHOLE && Self::IS_WORD;
    /// How many bytes from an element's first an access to it may touch.
    pub(super) const REACH: usize = if Self::WHOLE { T::BYTES } else { T::BYTES + 16 };
    /// Whether equal sequences have equal bytes.
    pub(super) const CANONICAL: bool = T::CANONICAL || T::BITS == 0;
    /// Whether the integers of the elements are in the order of their values.
    pub(super) const ASCENDS: bool = T::__FLAGS.has(Flags::ASCENDS);

    /// The bits of a byte that come before position `at` in it.
    #[inline(always)]
    pub(super) const fn before(at: usize) -> u8 {
        before(at, Self::IS_BIG)
    }

    /// The integer of the element at `at`, which [is a word](Self::IS_WORD).
    #[inline(always)]
    pub(super) fn word(bytes: &[u8], at: usize) -> u128 {
        peek(bytes, Self::element(at))
    }

    /// Writes that integer.
    #[inline(always)]
    pub(super) fn put_word(bytes: &mut [u8], at: usize, word: u128, how: Write) {
        poke(bytes, Self::element(at), word, how);
    }

    #[inline(always)]
    const fn element(at: usize) -> Run {
        Run { at, bits: T::BITS, span: Self::SPAN, is_big: Self::IS_BIG }
    }

    /// A frame of the element at `at`.
    #[inline(always)]
    const fn run(at: usize, frame: Frame) -> Run {
        let offset = if Self::IS_BIG { T::BITS - frame.at - frame.bits } else { frame.at };
        Run { at: at + offset, bits: frame.bits, span: frame.bits + 7, is_big: Self::IS_BIG }
    }

    /// The frames of up to 64 bits that make an element, from the lowest.
    #[inline(always)]
    fn pieces() -> impl DoubleEndedIterator<Item = Frame> {
        (0..T::BITS.div_ceil(64)).map(|index| Self::RAW.chunk(index * 64))
    }

    /// Writes over the element at `at`. If a `Codec` panics, the old one stays.
    #[inline(always)]
    pub(super) fn replace(bytes: &mut [u8], at: usize, value: &T) {
        if const { Self::WHOLE && T::__FLAGS.has(Flags::CODEC) } {
            scratch::packed(value, |packed| bytes[at / 8..at / 8 + T::BYTES].copy_from_slice(packed));
        } else if const { Self::WHOLE } {
            entry::store(value, &mut bytes[at / 8..at / 8 + T::BYTES]);
        } else if const { Self::NARROW } {
            Self::put_word(bytes, at, entry::to_raw(value), Write::InTurn);
        } else {
            scratch::pieces(value, |frame, piece| {
                poke(bytes, Self::run(at, frame), piece.into(), Write::Scattered)
            });
        }
    }

    /// [`replace`](Self::replace), but it keeps the spare bits of the parts that have not changed.
    #[inline(always)]
    pub(super) fn amend(bytes: &mut [u8], at: usize, value: &T) {
        if const { Self::CANONICAL } {
            return Self::replace(bytes, at, value);
        }
        scratch::zeros::<T, _>(|element| {
            scratch::join::<T>(element, |frame| peek(bytes, Self::run(at, frame)) as u64);
            amend(value, element);
            scratch::pieces_of::<T>(element, |frame, piece| {
                poke(bytes, Self::run(at, frame), piece.into(), Write::Scattered)
            });
        });
    }

    /// Writes the element at `at` as the last one. It needs [`REACH`](Self::REACH) bytes from its first.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn append(bytes: &mut [u8], at: usize, value: &T) {
        if const { Self::NARROW } {
            Self::put_word(bytes, at, entry::to_raw(value), Write::Last);
        } else {
            Self::replace(bytes, at, value);
            Self::end(bytes, at + T::BITS);
        }
    }

    /// Clears the rest of the byte that the stream ends in.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn end(bytes: &mut [u8], at: usize) {
        if !Self::WHOLE && at % 8 != 0 {
            bytes[at / 8] &= Self::before(at);
        }
    }

    /// Copies the element at one position to another, without running any of the user's code.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(super) fn copy(bytes: &mut [u8], from: usize, to: usize) {
        if const { Self::WHOLE } {
            bytes.copy_within(from / 8..from / 8 + T::BYTES, to / 8);
        } else if const { Self::NARROW } {
            Self::put_word(bytes, to, Self::word(bytes, from), Write::InTurn);
        } else {
            for piece in Self::pieces() {
                poke(bytes, Self::run(to, piece), peek(bytes, Self::run(from, piece)), Write::Scattered);
            }
        }
    }

    /// Exchanges the elements at two positions, without running any of the user's code.
    #[inline]
    pub(super) fn swap(bytes: &mut [u8], a: usize, b: usize) {
        #[inline(always)]
        fn swap_runs(bytes: &mut [u8], a: Run, b: Run) {
            let first = peek(bytes, a);
            let second = peek(bytes, b);
            poke(bytes, a, second, Write::Scattered);
            poke(bytes, b, first, Write::Scattered);
        }

        if const { Self::WHOLE } {
            let low = a.min(b) / 8;
            let high = a.max(b) / 8;
            if low != high {
                let (below, above) = bytes.split_at_mut(high);
                below[low..low + T::BYTES].swap_with_slice(&mut above[..T::BYTES]);
            }
        } else if const { Self::NARROW } {
            swap_runs(bytes, Self::element(a), Self::element(b));
        } else {
            Self::pieces().for_each(|piece| swap_runs(bytes, Self::run(a, piece), Self::run(b, piece)));
        }
    }

    /// Compares the integers of two elements, each given as a stream and a position in it.
    #[inline]
    pub(super) fn compare(a: (&[u8], usize), b: (&[u8], usize)) -> Ordering {
        let from_top =
            |(bytes, at)| Self::pieces().rev().map(move |piece| peek(bytes, Self::run(at, piece)) as u64);
        from_top(a).cmp(from_top(b))
    }
}
