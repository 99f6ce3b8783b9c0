//! A range of bits, with the format that applies in it.

use crate::shared::format::{Format, Order};

/// Bits of the enclosing frame.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub offset: usize,
    pub width: usize,
    /// Whether `offset` counts from the least significant bit and not from the first field's end.
    pub absolute: bool,
}

pub(crate) const fn seq(offset: usize, width: usize) -> Span {
    Span { offset, width, absolute: false }
}

pub(crate) const fn abs(offset: usize, width: usize) -> Span {
    Span { offset, width, absolute: true }
}

/// Offsets wrap, because those in a variant that turns out to have no values mean nothing.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The lowest bit.
    pub at: usize,
    pub bits: usize,
    pub format: Format,
}

impl Frame {
    /// A whole integer of `bits` bits.
    #[inline(always)]
    pub const fn new(bits: usize, format: Format) -> Self {
        Self { at: 0, bits, format }
    }

    /// That integer in its own bytes, where the slack comes after the last field.
    pub const fn stored(self) -> Self {
        Self::new(self.bits.next_multiple_of(8), self.format).seq(0, self.bits)
    }

    pub const fn sub(self, span: Span) -> Self {
        if span.absolute { self.abs(span.offset, span.width) } else { self.seq(span.offset, span.width) }
    }

    pub(crate) const fn holds(self, bit: usize) -> bool {
        bit.wrapping_sub(self.at) < self.bits
    }

    /// `width` bits, `offset` from the least significant end.
    #[inline(always)]
    pub const fn abs(self, offset: usize, width: usize) -> Self {
        Self { at: self.at.wrapping_add(offset), bits: width, ..self }
    }

    /// `width` bits, `offset` from the end that the first field takes.
    #[inline(always)]
    pub const fn seq(self, offset: usize, width: usize) -> Self {
        match self.format.order {
            Order::LsbFirst => self.abs(offset, width),
            Order::MsbFirst => self.abs(self.bits.wrapping_sub(offset).wrapping_sub(width), width),
        }
    }

    /// What is left once the fields have taken `bits`.
    pub(crate) const fn after(self, bits: usize) -> Self {
        self.seq(bits, self.bits.saturating_sub(bits))
    }

    /// A whole integer of `bits` bits, in this frame's format.
    #[inline(always)]
    pub const fn fresh(self, bits: usize) -> Self {
        Self { at: 0, bits, ..self }
    }

    #[inline(always)]
    pub const fn formatted(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// Up to 64 bits, from `done` on.
    #[inline(always)]
    pub(crate) const fn chunk(self, done: usize) -> Self {
        self.abs(done, if self.bits - done > 64 { 64 } else { self.bits - done })
    }

    pub(crate) const fn is_whole_bytes(self) -> bool {
        self.at % 8 == 0 && self.bits % 8 == 0
    }
}
