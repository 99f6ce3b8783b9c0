//! Integers that are made of the bits of another: a part with its own byte order, an array's element,
//! and a digit with the bits below it.
//!
//! A sink for such a part is a word of its own wherever the part fits in one. So each function that gives
//! one has another that takes its word back.

use super::unaligned::is_reversed;
use super::{BYTES, Each, Numeral, Pinned, Position, Sink, Source, StatedFormat, UNALIGNED};
use crate::shared::arith::{shl, shr};

/// Reverses the bytes of the word of `P`, if it is whole bytes.
#[inline(always)]
const fn reverse<P: Position>(word: u128) -> u128 {
    let spare = const { (P::CARRIER as usize).wrapping_sub(P::BITS) as u32 };
    match P::CARRIER {
        _ if const { P::BITS % 8 != 0 } => word,
        32 => (word as u32).swap_bytes().wrapping_shr(spare) as u128,
        64 => (word as u64).swap_bytes().wrapping_shr(spare) as u128,
        _ => word.swap_bytes().wrapping_shr(spare),
    }
}

/// The `word` and the `at` of an unaligned integer, once the bytes at `P` are reversed.
#[inline(always)]
const fn mirror<P: Position>(word: u128, at: usize) -> (u128, usize) {
    let last = at.wrapping_add(const { P::CURSOR.frame.at.wrapping_add(P::BITS).wrapping_sub(8) });
    if is_reversed::<P>() { (0, (word as usize).wrapping_sub(last)) } else { (last as u128, 0) }
}

/// Whether all of the integer `P` lies at `Low`, in the byte order that it has there.
const fn is_in_place<Low: Position, P: Position>() -> bool {
    Low::CURSOR.holds(P::BITS, P::CURSOR.frame.format)
}

/// Whether the integer `P`, whose low bits lie at `Low`, needs no bytes of its own.
pub(crate) const fn is_at_hand<Low: Position, P: Position>() -> bool {
    is_in_place::<Low, P>() || P::CARRIER != BYTES
}

/// Where the `len` bytes start that are `offset` bits into `P`.
#[inline(always)]
const fn start<P: Position>(offset: usize, len: usize) -> usize {
    let start = const { P::CURSOR.bytes().start };
    let size = const { P::CURSOR.bytes().size };
    if P::IS_BIG { (start + size).wrapping_sub(offset / 8 + len) } else { start + offset / 8 }
}

/// The `$len` bytes that are `$offset` bits into `P`, or else `$none`.
macro_rules! part {
    ($bytes:expr, $split:ident, $offset:expr, $len:expr, $none:expr) => {
        match $bytes.$split(start::<P>($offset, $len)) {
            Some((_, rest)) => match rest.$split($len) {
                Some((part, _)) => part,
                None => $none,
            },
            None => $none,
        }
    };
}

impl<'a> Source<'a> {
    /// The bytes of a position that is whole bytes, and those after them.
    #[inline(always)]
    pub(super) const fn bytes_at<P: Position>(&self) -> &'a [u8] {
        match self.bytes.split_at_checked(const { P::CURSOR.bytes().start }) {
            Some((_, rest)) => rest,
            None => &[],
        }
    }

    /// The source for `Pinned<P, F>`.
    #[inline(always)]
    pub const fn pinned<P: Position, F: StatedFormat>(&self) -> Self {
        if const { P::IS_BIG == F::FORMAT.is_big_endian() } {
            return *self;
        }
        match Pinned::<P, F>::CARRIER {
            BYTES => Self::bytes(part!(self.bytes, split_at_checked, 0, P::BITS / 8, &[])),
            UNALIGNED => {
                let (word, at) = mirror::<P>(self.word, self.at);
                Self { word, bytes: self.bytes, at }
            }
            _ => Self::word(reverse::<Pinned<P, F>>(self.u128::<P>())),
        }
    }

    /// The source for the `Each<P, S>` that is `offset` from the least significant end of the array.
    #[inline(always)]
    pub const fn element<P: Position, S: Numeral>(&self, offset: usize) -> Self {
        match Each::<P, S>::CARRIER {
            BYTES => Self::bytes(part!(self.bytes, split_at_checked, offset, S::VALUE / 8, &[])),
            UNALIGNED => {
                Self { at: self.at.wrapping_add(offset).wrapping_add(const { P::CURSOR.frame.at }), ..*self }
            }
            _ => Self::word(self.get_at::<P>(offset, S::VALUE)),
        }
    }

    /// The source for `P`, whose low bits lie at `Low` and whose rest is `head`. It [`is_at_hand`].
    #[inline(always)]
    pub const fn extended<Low: Position, P: Position>(&self, head: u128) -> Self {
        if const { is_in_place::<Low, P>() } {
            *self
        } else {
            Self::word(self.u128::<Low>() | shl(head, Low::BITS))
        }
    }
}

impl Sink<'_> {
    /// The bytes of a position that is whole bytes, and those after them.
    #[inline(always)]
    pub(super) const fn bytes_at<P: Position>(&mut self) -> &mut [u8] {
        match self.bytes.split_at_mut_checked(const { P::CURSOR.bytes().start }) {
            Some((_, rest)) => rest,
            None => &mut [],
        }
    }

    /// The sink for `Pinned<P, F>`. Unless it `keeps` what is there, that must be zeros.
    #[inline(always)]
    pub const fn pinned<P: Position, F: StatedFormat>(&mut self, keeps: bool) -> Sink<'_> {
        if const { P::IS_BIG == F::FORMAT.is_big_endian() } {
            return Sink { word: self.word, bytes: self.bytes, at: self.at };
        }
        match Pinned::<P, F>::CARRIER {
            BYTES => Sink::bytes(part!(self.bytes, split_at_mut_checked, 0, P::BITS / 8, &mut [])),
            UNALIGNED => {
                let (word, at) = mirror::<P>(self.word, self.at);
                Sink { word, bytes: self.bytes, at }
            }
            _ => Sink { word: if keeps { self.source().pinned::<P, F>().word } else { 0 }, ..Sink::zero() },
        }
    }

    /// Takes back the word of a sink from [`pinned`](Self::pinned).
    #[inline(always)]
    pub const fn end_pinned<P: Position, F: StatedFormat>(&mut self, keeps: bool, word: u128) {
        if const { P::IS_BIG == F::FORMAT.is_big_endian() } {
            self.word = word;
        } else if const { Pinned::<P, F>::CARRIER > UNALIGNED } {
            if keeps {
                self.wipe::<P>();
            }
            self.set_u128::<P>(reverse::<Pinned<P, F>>(word));
        }
    }

    /// The sink for the `Each<P, S>` that is `offset` from the least significant end of the array.
    #[inline(always)]
    pub const fn element<P: Position, S: Numeral>(&mut self, offset: usize) -> Sink<'_> {
        match Each::<P, S>::CARRIER {
            BYTES => Sink::bytes(part!(self.bytes, split_at_mut_checked, offset, S::VALUE / 8, &mut [])),
            UNALIGNED => {
                let at = self.at.wrapping_add(offset).wrapping_add(const { P::CURSOR.frame.at });
                Sink { word: self.word, bytes: self.bytes, at }
            }
            _ => Sink::zero(),
        }
    }

    /// Takes back the word of a sink from [`element`](Self::element) or [`old_element`](Self::old_element).
    #[inline(always)]
    pub const fn end_element<P: Position, S: Numeral>(&mut self, offset: usize, word: u128) {
        if const { Each::<P, S>::CARRIER > UNALIGNED } {
            self.merge_at::<P>(offset, S::VALUE, 0, word);
        }
    }

    /// [`element`](Self::element), where the sink starts as what the element holds. A word of its own is
    /// taken out of the array until it ends.
    #[inline(always)]
    pub const fn old_element<P: Position, S: Numeral>(&mut self, offset: usize) -> Sink<'_> {
        if const { Each::<P, S>::CARRIER <= UNALIGNED } {
            return self.element::<P, S>(offset);
        }
        let word = self.source().element::<P, S>(offset).word;
        self.merge_at::<P>(offset, S::VALUE, Each::<P, S>::MASK, 0);
        Sink { word, ..Sink::zero() }
    }

    /// [`extended`](Self::extended), where the sink starts as what `Low` holds, and `P` has just those bits.
    #[inline(always)]
    pub const fn old_extended<Low: Position, P: Position>(&mut self) -> Sink<'_> {
        if const { is_in_place::<Low, P>() } {
            return self.extended::<Low, P>();
        }
        let word = self.source().u128::<Low>();
        self.wipe::<Low>();
        Sink { word, ..Sink::zero() }
    }

    /// The sink for `P`, whose low bits go to `Low`. It [`is_at_hand`].
    #[inline(always)]
    pub const fn extended<Low: Position, P: Position>(&mut self) -> Sink<'_> {
        if const { is_in_place::<Low, P>() } {
            Sink { word: self.word, bytes: self.bytes, at: self.at }
        } else {
            Sink::zero()
        }
    }

    /// Takes back the word of such a sink, and gives the bits that `Low` has no room for.
    #[inline(always)]
    pub const fn end_extended<Low: Position, P: Position>(&mut self, word: u128) -> u128 {
        if const { is_in_place::<Low, P>() } {
            self.word = word;
            return 0;
        }
        self.take_low::<Low>(word)
    }

    /// Writes the low bits of `word` at `Low`, and gives the rest.
    #[inline(always)]
    pub const fn take_low<Low: Position>(&mut self, word: u128) -> u128 {
        self.set_u128::<Low>(word);
        shr(word, Low::BITS)
    }
}
