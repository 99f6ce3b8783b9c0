//! A range of bits, with the format that applies in it.

use crate::runtime::layout::node::Span;
use crate::{Format, Layout};

/// Offsets wrap, because those in a variant that turns out to have no values mean nothing.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The lowest bit.
    pub at: usize,
    pub bits: usize,
    pub format: Format,
    /// False where the bits are known to be valid.
    pub checked: bool,
    /// False where the bits are checked only to find the variant of a value that is already packed.
    /// `validate` has no say in that, since the value may be one that it refuses.
    pub validates: bool,
}

impl Frame {
    /// A whole integer of `bits` bits.
    #[inline(always)]
    pub const fn new(bits: usize, format: Format, checked: bool) -> Self {
        Self { at: 0, bits, format, checked, validates: true }
    }

    /// A type's own integer.
    #[inline(always)]
    pub const fn raw(layout: &Layout, checked: bool) -> Self {
        Self::new(layout.bits, layout.format(), checked)
    }

    /// A type in its own bytes, where the slack comes after the last field.
    #[inline(always)]
    pub const fn stored(layout: &Layout, checked: bool) -> Self {
        Self::new(layout.bits.next_multiple_of(8), layout.format(), checked).seq(0, layout.bits)
    }

    /// `width` bits, `offset` from the least significant end.
    #[inline(always)]
    pub const fn abs(self, offset: usize, width: usize) -> Self {
        Self { at: self.at.wrapping_add(offset), bits: width, ..self }
    }

    /// `width` bits, `offset` from the end that the first field takes.
    #[inline(always)]
    pub const fn seq(self, offset: usize, width: usize) -> Self {
        let from_top = self.bits.wrapping_sub(offset).wrapping_sub(width);
        self.abs(if self.format.is_msb_first() { from_top } else { offset }, width)
    }

    #[inline(always)]
    pub const fn sub(self, span: Span) -> Self {
        if span.absolute { self.abs(span.offset, span.width) } else { self.seq(span.offset, span.width) }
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

    #[inline(always)]
    pub const fn unchecked(self) -> Self {
        Self { checked: false, ..self }
    }

    /// The same bits, checked as far as those of `other` are.
    #[inline(always)]
    pub const fn judged_as(self, other: Self) -> Self {
        Self { checked: other.checked, validates: other.validates, ..self }
    }

    /// Whether a value that is read must pass its type's `validate`.
    #[inline(always)]
    pub const fn is_validated(self) -> bool {
        self.checked && self.validates
    }

    /// Up to 64 bits, from `done` on.
    #[inline(always)]
    pub(crate) const fn chunk(self, done: usize) -> Self {
        self.abs(done, if self.bits - done > 64 { 64 } else { self.bits - done })
    }
}
