//! Finds a word that is no value, for a `Niched` to store as zero.

use super::partial::{First, Partial, Question, Verdict};
use super::refusal::Hunt;
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::shared::arith::ones;

/// Codes are tried one by one, and those that are left over come first. A search that went on through
/// billions would only end in the compiler's own error, which does not say what to do.
const PATIENCE: usize = 16;

/// A word that no value has.
#[derive(Clone, Copy)]
pub(crate) struct Niche {
    pub(crate) word: u128,
    /// Whether it is a single bit, which no value has set.
    pub(crate) is_spare_bit: bool,
}

/// Why no niche was found.
#[derive(Clone, Copy)]
pub(crate) enum NoNiche {
    EveryWordIsTaken,
    TooManyCases,
}

impl Layout {
    /// The cheapest niche that is found in an integer of `room` bits, among the words that fail `question`.
    ///
    /// Zero costs a reader nothing. A spare bit costs a writer least, since setting it proves to the
    /// optimiser that the word is not zero.
    pub(crate) const fn niche(&self, room: usize, question: Question) -> Result<Niche, NoNiche> {
        let any = Partial { value: 0, unknown: ones(self.bits), question };
        // The offsets in a type without values mean nothing.
        if !self.flags.is_inhabited() || self.refuses(Partial { unknown: 0, ..any }) {
            return Ok(Niche { word: 0, is_spare_bit: false });
        } else if self.bits < room {
            return Ok(Niche { word: 1 << self.bits, is_spare_bit: true });
        }

        // Padding mostly comes after the last field, and so reaches one end of the word.
        let end = if self.format().is_msb_first() { 1 } else { 1 << (self.bits - 1) };
        if self.spares(any, end) {
            return Ok(Niche { word: end, is_spare_bit: true });
        }

        let mut hunt = Hunt::new(any, First::Set, PATIENCE);
        match hunt.refusal(self.nodes, Frame::raw(self)) {
            Some((_, word)) => Ok(Niche { word, is_spare_bit: self.spares(any, word) }),
            None if hunt.is_complete => Err(NoNiche::EveryWordIsTaken),
            None => Err(NoNiche::TooManyCases),
        }
    }

    /// Whether `bit` is one bit, and `any` word that has it set is refused.
    const fn spares(&self, any: Partial, bit: u128) -> bool {
        bit.is_power_of_two() && self.refuses(Partial { value: bit, unknown: any.unknown & !bit, ..any })
    }

    const fn refuses(&self, word: Partial) -> bool {
        matches!(word.nodes(self.nodes, Frame::raw(self)), Verdict::Refuse)
    }
}
