//! A word of which only some bits are decided, what can be said of it, and a search that decides the rest.

use crate::runtime::bits::Frame;
use crate::runtime::layout::descent::Inner;
use crate::shared::arith::{bit_len, slice};

/// An integer whose `unknown` bits read as zero, as do all past the 128th.
#[derive(Clone, Copy)]
pub(super) struct Partial {
    pub(super) value: u128,
    pub(super) unknown: u128,
    pub(super) question: Question,
}

/// What is asked of a word.
#[derive(Clone, Copy)]
pub(crate) enum Question {
    Unpacks,
    /// The same, but a nested type that its summary cannot vouch for is refused, and its nodes are not
    /// walked.
    PlainlyUnpacks,
    /// Whether packing writes it, so that even its ignored bits count.
    IsPacked,
}

impl Partial {
    pub(super) const fn get(self, Frame { at, bits, .. }: Frame) -> Self {
        Self { value: slice(self.value, at, bits), unknown: slice(self.unknown, at, bits), ..self }
    }

    /// Whether one of its decided bits in `mask` differs from that of `value`.
    pub(super) const fn contradicts(self, mask: u128, value: u128) -> bool {
        (self.value ^ value) & mask & !self.unknown != 0
    }
}

/// The answer for every way to decide the unknown bits.
#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Accept,
    Refuse,
    /// It depends on this bit. If all that is asked is that some unknown bits match constants,
    /// `constants` is how many, and otherwise it is [`MORE`].
    Need {
        bit: usize,
        constants: u8,
    },
}

pub(super) const MORE: u8 = u8::MAX;

impl Verdict {
    /// Asks for the highest of the `unknown` bits of a frame.
    pub(super) const fn need(frame: Frame, unknown: u128, constants: u8) -> Self {
        Self::Need { bit: frame.at + bit_len(unknown) - 1, constants }
    }

    /// For parts that share no bit, and must both be accepted.
    pub(super) const fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Refuse, _) | (_, Self::Accept) => self,
            (Self::Need { bit, constants }, Self::Need { constants: more, .. }) => {
                Self::Need { bit, constants: constants.saturating_add(more) }
            }
            _ => other,
        }
    }

    /// A verdict on an inner integer, as one on the integer around it.
    pub(super) const fn outside(mut self, inner: &Inner) -> Self {
        if let Self::Need { bit, .. } = &mut self {
            *bit = inner.stretch_from(*bit).expect("only a stored bit is unknown").at;
        }
        self
    }
}

/// How many partial words one search may try.
const MAX_TRIES: usize = 1 << 13;

/// Which way a search decides a bit first.
#[derive(Clone, Copy)]
pub(super) enum First {
    /// It finds low words, which are easy to read in a message.
    Clear = 0,
    /// It soon finds what lies past the end of a range.
    Set = 1,
}

/// The words that are left to try, depth first. It is a list, since constant evaluation allows little
/// recursion.
pub(super) struct Search {
    pending: [Partial; 130],
    len: usize,
    tries: usize,
}

impl Search {
    pub(super) const fn new(start: Partial) -> Self {
        Self { pending: [start; 130], len: 1, tries: 0 }
    }

    /// The next word, unless none is left or the search has given up.
    pub(super) const fn next(&mut self) -> Option<Partial> {
        if self.len == 0 || self.tries == MAX_TRIES {
            return None;
        }
        self.len -= 1;
        self.tries += 1;
        Some(self.pending[self.len])
    }

    /// Goes on with both ways to decide a bit of `word`.
    pub(super) const fn split(&mut self, word: Partial, bit: usize, first: First) {
        let unknown = word.unknown & !(1 << bit);
        let next = word.value | (first as u128) << bit;
        self.pending[self.len] = Partial { value: next ^ 1 << bit, unknown, ..word };
        self.pending[self.len + 1] = Partial { value: next, unknown, ..word };
        self.len += 2;
    }

    /// Whether it is too deep to finish, if each word that is left splits as far as the last one did.
    pub(super) const fn is_deep(&self) -> bool {
        self.len >= MAX_TRIES.ilog2() as usize
    }

    /// Whether every word has been tried.
    pub(super) const fn is_complete(&self) -> bool {
        self.len == 0
    }
}
