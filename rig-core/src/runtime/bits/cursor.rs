//! What is known at compile time about some bits: where they are kept, and what an error calls them.

use super::{Frame, IS_TUNED};
use crate::shared::flags::Flags;
use crate::shared::format::Format;

/// The value behind a [`Position`](super::Position). None of its functions may panic, since they are also
/// evaluated for variants that have no values.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub(crate) frame: Frame,
    pub(crate) carrier: Carrier,
    pub(crate) origin: Origin,
    /// False where the bits are known to be valid.
    pub(crate) is_checked: bool,
    /// Whether a value that is read must pass its type's `validate`.
    pub(crate) validates: bool,
    /// Whether a value is written over an earlier one, whose padding stays.
    pub(crate) replaces: bool,
    /// Whether the integer is stored as a code, which has room only for what its layout says is written.
    pub(crate) is_coded: bool,
    /// Whether a value that is read goes straight into a slice, so that no `match` on it follows.
    pub(crate) is_bulk: bool,
    /// What `Rep::__clear_parts` looks for, as the flags of the types that it can be in.
    pub(crate) sought: Flags,
}

/// How the integer that a frame lies in is kept.
#[derive(Clone, Copy)]
pub(crate) enum Carrier {
    /// In a word of 32, 64 or 128 bits.
    Word(u8),
    /// In so many bytes, in the frame's byte order.
    Bytes(usize),
    /// In bytes, from a bit that is known only at run time. The bytes of a `reversed` integer run
    /// backwards from there, and need not start on those of the memory.
    Unaligned { reversed: bool },
}

/// The bytes that one access takes, and the bit of their integer that the frame starts at.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub(super) start: usize,
    pub(super) size: usize,
    pub(super) shift: u32,
}

/// Where the bits of an integer come from, in the numbering of the outermost type.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    /// How many of the low bits are copies of single bits there.
    copied: usize,
    /// Where bit 0 is.
    base: usize,
    /// Whether each further byte lies below the one before.
    mirrored: bool,
    /// The first bit and the width of what the other bits were worked out from.
    rest: (usize, usize),
}

impl Carrier {
    /// The fastest for an integer of its own.
    pub(crate) const fn of(bits: usize) -> Self {
        match bits {
            0..=32 => Self::Word(32),
            33..=64 => Self::Word(64),
            65..=128 => Self::Word(128),
            _ => Self::Bytes(bits.div_ceil(8)),
        }
    }
}

impl Cursor {
    /// For the outermost type, whose bits errors count from the start of `frame`.
    pub(crate) const fn root(frame: Frame, carrier: Carrier, is_checked: bool, validates: bool) -> Self {
        Self {
            frame,
            carrier,
            origin: Origin::from(frame.at.wrapping_neg()),
            is_checked,
            validates,
            replaces: false,
            is_coded: false,
            is_bulk: false,
            sought: Flags::MAY_HAVE_SPARE_BITS,
        }
    }

    pub(crate) const fn at(self, frame: Frame) -> Self {
        Self { frame, ..self }
    }

    /// The first bit and the width of the frame, as an error gives them.
    pub(super) const fn located(&self) -> (usize, usize) {
        self.origin.locate(self.frame.at, self.frame.bits)
    }

    /// The same bits in a format of their own.
    pub(super) const fn pinned(self, format: Format) -> Self {
        let Frame { bits, format: outer, .. } = self.frame;
        if format.is_big_endian() == outer.is_big_endian() {
            return self.at(self.frame.formatted(format));
        }
        if bits % 8 != 0 {
            // It has no bytes to reverse.
            return self.extended(bits, format, &self);
        }
        let carrier = match self.carrier {
            Carrier::Bytes(_) if self.frame.is_whole_bytes() => Carrier::Bytes(bits / 8),
            _ if bits <= 128 => Carrier::of(bits),
            Carrier::Unaligned { reversed } => Carrier::Unaligned { reversed: !reversed },
            _ => Carrier::Unaligned { reversed: true },
        };
        let (first, _) = self.located();
        let origin = match self.direction(8) {
            1 => Origin { mirrored: true, ..Origin::from(first.wrapping_add(bits).wrapping_sub(8)) },
            -1 => Origin::from(first),
            _ => Origin::derived(self.located()),
        };
        Self { frame: Frame::new(bits, format), carrier, origin, ..self }
    }

    /// Any element of the array in this frame. Its origin is that of the lowest.
    pub(super) const fn element(self, stride: usize) -> Self {
        let carrier = match self.carrier {
            Carrier::Bytes(_) if self.frame.at % 8 == 0 && stride % 8 == 0 => Carrier::Bytes(stride / 8),
            _ if stride <= 128 => Carrier::of(stride),
            Carrier::Unaligned { .. } => self.carrier,
            _ => Carrier::Unaligned { reversed: false },
        };
        let origin = match self.direction(stride) {
            0 => Origin::derived(self.located()),
            1 => Origin::from(self.located().0),
            _ => Origin { mirrored: true, ..Origin::from(self.origin.locate(self.frame.at, 8).0) },
        };
        Self { frame: self.frame.fresh(stride), carrier, origin, ..self }
    }

    /// Whether an integer that starts with this frame can be used where it is.
    pub(super) const fn holds(&self, bits: usize, format: Format) -> bool {
        bits <= self.frame.bits && format.is_big_endian() == self.frame.format.is_big_endian()
    }

    /// An integer of `bits` bits, whose low bits are this frame and whose rest comes from `number`.
    pub(crate) const fn extended(self, bits: usize, format: Format, number: &Self) -> Self {
        if self.holds(bits, format) {
            return self.at(self.frame.abs(0, bits).formatted(format));
        }
        let origin = match self.direction(1) {
            1 => Origin { copied: self.frame.bits, rest: number.located(), ..Origin::from(self.located().0) },
            _ => Origin::derived(cover(self.located(), number.located())),
        };
        Self { frame: Frame::new(bits, format), carrier: Carrier::of(bits), origin, ..self }
    }

    /// Whether the frame's runs of `stride` bits go up (1) or down (-1) in the outermost type, if either.
    pub(crate) const fn direction(&self, stride: usize) -> isize {
        if self.frame.at.saturating_add(self.frame.bits) > self.origin.copied {
            0
        } else if !self.origin.mirrored {
            1
        } else if self.frame.at % 8 == 0 && stride % 8 == 0 {
            -1
        } else {
            0
        }
    }

    /// The bytes that the frame touches. There are none if it lies outside its carrier.
    pub(super) const fn bytes(&self) -> Window {
        let Frame { at, bits, format } = self.frame;
        let first = at / 8;
        let size = bits.saturating_add(at % 8).div_ceil(8);
        let shift = (at % 8) as u32;
        match self.carrier {
            Carrier::Word(width) => Window { start: 0, size: 0, shift: (at % width as usize) as u32 },
            Carrier::Bytes(len) if bits > 0 && first + size <= len => {
                Window { start: if format.is_big_endian() { len - first - size } else { first }, size, shift }
            }
            _ => Window { start: 0, size: 0, shift: 0 },
        }
    }

    /// The bytes to access for a frame of at most 128 bits.
    pub(super) const fn window(&self) -> Window {
        let exact @ Window { start, size, .. } = self.bytes();
        let Carrier::Bytes(len) = self.carrier else { return exact };

        let word = start / 4 * 4;
        let is_bit_field = size > 0 && size * 8 != self.frame.bits;
        let lies_in_word = start % 4 + size <= 4 && word + 4 <= len;
        if size > 17 {
            Window { size: 0, ..exact }
        } else if IS_TUNED && is_bit_field && lies_in_word {
            // Neighbouring bit fields then share one load or store.
            exact.widened(word, 4, self.frame.format)
        } else if IS_TUNED && self.is_checked && matches!(size, 5..=7) && len >= 8 {
            // A wider load would stall just after a setter, but bytes that need checking come from elsewhere.
            exact.widened(if start + 8 <= len { start } else { len - 8 }, 8, self.frame.format)
        } else {
            exact
        }
    }
}

impl Window {
    /// The same bits in the `size` bytes from `start`, which include its own.
    const fn widened(self, start: usize, size: usize, format: Format) -> Self {
        let before = self.start - start;
        let below = if format.is_big_endian() { size - before - self.size } else { before };
        Self { start, size, shift: self.shift + 8 * below as u32 }
    }
}

impl Origin {
    /// For an integer whose bits are those from `base` up.
    const fn from(base: usize) -> Self {
        Self { copied: usize::MAX, base, mirrored: false, rest: (0, 0) }
    }

    /// For an integer that is worked out from a range of bits.
    pub(super) const fn derived(rest: (usize, usize)) -> Self {
        Self { copied: 0, base: 0, mirrored: false, rest }
    }

    /// The first bit and the width of the least range that some bits depend on.
    #[inline(always)]
    pub(crate) const fn locate(&self, at: usize, bits: usize) -> (usize, usize) {
        let end = at.wrapping_add(bits);
        let low = at & !7;
        if at >= self.copied {
            self.rest
        } else if end > self.copied {
            cover((self.base.wrapping_add(at), self.copied - at), self.rest)
        } else if !self.mirrored {
            (self.base.wrapping_add(at), bits)
        } else if end.wrapping_sub(low) <= 8 {
            (self.base.wrapping_sub(low).wrapping_add(at % 8), bits)
        } else {
            let high = end.wrapping_sub(1) & !7;
            (self.base.wrapping_sub(high), high.wrapping_sub(low).wrapping_add(8))
        }
    }
}

/// The least range that has both of two others. Each is its first bit and its width.
#[inline(always)]
const fn cover(a: (usize, usize), b: (usize, usize)) -> (usize, usize) {
    if a.1 == 0 || b.1 == 0 {
        return if a.1 == 0 { b } else { a };
    }
    let start = if a.0 < b.0 { a.0 } else { b.0 };
    let end_of_a = a.0.wrapping_add(a.1);
    let end_of_b = b.0.wrapping_add(b.1);
    let end = if end_of_a > end_of_b { end_of_a } else { end_of_b };
    (start, end.wrapping_sub(start))
}
