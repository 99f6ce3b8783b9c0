//! Changing a stored value without changing its *spare bits*.
//!
//! Those are the bits in which valid bytes differ from what their value packs to: ignored padding, a tag from
//! `also`, and what a lossy `Codec` drops. A change keeps them, except in a part that it replaces.

use super::{Numeral, Position, Sink, Source, StatedFormat};

/// What a value packed to before a change, and what it packs to now.
#[derive(Clone, Copy, Debug)]
pub struct Change<'a> {
    pub before: Source<'a>,
    pub after: Source<'a>,
}

/// `pinned`, `element` and `extended` are those of a [`Source`], for both sides.
impl Change<'_> {
    #[inline(always)]
    pub fn pinned<P: Position, F: StatedFormat>(&self) -> Self {
        Self { before: self.before.pinned::<P, F>(), after: self.after.pinned::<P, F>() }
    }

    #[inline(always)]
    pub fn element<P: Position, S: Numeral>(&self, offset: usize) -> Self {
        Self { before: self.before.element::<P, S>(offset), after: self.after.element::<P, S>(offset) }
    }

    #[inline(always)]
    pub fn extended<Low: Position, P: Position>(&self, head: u128) -> Self {
        Self { before: self.before.extended::<Low, P>(head), after: self.after.extended::<Low, P>(head) }
    }

    /// This change, as seen in the integer that `gather` makes of some pieces.
    #[inline(always)]
    pub fn gathered(&self, gather: impl Fn(&Source<'_>) -> u128) -> Self {
        Self { before: Source::word(gather(&self.before)), after: Source::word(gather(&self.after)) }
    }

    /// Whether any bit at `P` has changed.
    #[inline(always)]
    pub fn touches<P: Position>(&self) -> bool {
        (0..P::BITS).step_by(64).any(|done| {
            let bits = (P::BITS - done).min(64);
            self.before.get_at::<P>(done, bits) != self.after.get_at::<P>(done, bits)
        })
    }

    /// Clears the bits of a value that has no parts, if it has changed.
    #[inline(always)]
    pub fn clear_whole<P: Position>(&self, sink: &mut Sink<'_>) {
        if self.touches::<P>() {
            sink.wipe::<P>();
        }
    }
}
