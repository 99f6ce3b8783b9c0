//! The plan's input: a word, and the arms that are to share it.

use crate::shared::arith::{Count, ones, shl};

/// The widest word.
pub const MAX_WORD_BITS: usize = 64;

/// What an arm has beside its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pointing {
    Never,
    Always,
    /// A null address stands for `None`.
    Optionally,
}

#[derive(Clone, Copy)]
pub(super) struct Sum<'a> {
    /// `odd, shift` for each arm.
    counts: &'a [u128],
    /// `pointing, low_zeros` for each arm.
    pointers: &'a [u128],
    pub(super) len: usize,
    pub(super) word_bits: usize,
    /// Zero if no arm has a pointer.
    pub(super) address_bits: usize,
    /// Whether the top 32 bits must never be all zero.
    pub(super) is_split: bool,
    pub(super) wants_spare: bool,
    /// The arm that has the tag of all zeros, unless that is an arm without values.
    anchor: Option<usize>,
    /// The arm that has no tag.
    float: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Arm {
    count: Count,
    pub(super) field_bits: usize,
    pub(super) has_pointer: bool,
    pub(super) is_never_null: bool,
    pub(super) address_mask: u128,
    /// Those of the word that are not in its address.
    pub(super) free_bits: usize,
    pub(super) is_anchor: bool,
    pub(super) is_float: bool,
}

impl<'a> Sum<'a> {
    /// A width that is past its limit is cut down, since the checker reports that.
    pub(super) const fn of(input: &'a [u128]) -> Self {
        let [arms @ .., word_bits, address_bits, is_split, wants_spare] = input else {
            panic!("a plan was given too few numbers")
        };
        let (counts, pointers) = arms.split_at(arms.len() / 2);
        let word_bits = min(*word_bits as usize, MAX_WORD_BITS);
        let mut sum = Self {
            counts,
            pointers,
            len: counts.len() / 2,
            word_bits,
            address_bits: min(*address_bits as usize, word_bits),
            is_split: *is_split != 0,
            wants_spare: *wants_spare != 0,
            anchor: None,
            float: None,
        };

        // Backwards, so that the first arm of each kind is the one that stays.
        let mut index = sum.len;
        while index > 0 {
            index -= 1;
            let arm = sum.arm(index);
            if arm.is_never_null && !sum.is_split {
                sum.anchor = Some(index);
            } else if !arm.has_pointer && arm.field_bits == word_bits && arm.count.odd > 1 {
                sum.float = Some(index);
            }
        }
        sum
    }

    pub(super) const fn arm(&self, index: usize) -> Arm {
        let count = Count { odd: self.counts[2 * index], shift: self.counts[2 * index + 1] as usize };
        let pointing = self.pointers[2 * index];
        let low_zeros = self.pointers[2 * index + 1] as usize;

        let has_pointer = pointing != Pointing::Never as u128;
        let address_mask = if has_pointer { ones(self.address_bits) & !ones(low_zeros) } else { 0 };
        Arm {
            count,
            field_bits: count.bits(),
            has_pointer,
            is_never_null: pointing == Pointing::Always as u128,
            address_mask,
            free_bits: self.word_bits - address_mask.count_ones() as usize,
            is_anchor: matches!(self.anchor, Some(anchor) if anchor == index),
            is_float: matches!(self.float, Some(float) if float == index),
        }
    }

    /// The same sum, in which a float needs a tag as any other arm does.
    pub(super) const fn without_float(self) -> Self {
        Self { float: None, ..self }
    }

    /// How many words are left for the arms that have tags.
    pub(super) const fn capacity(&self) -> u128 {
        let words = 1 << self.word_bits;
        let Some(float) = self.float else { return words };
        let Count { odd, shift } = self.arm(float).count;
        (words - shl(odd, shift)) & !ones(self.address_bits)
    }

    /// How many words start with a tag of this length.
    pub(super) const fn words_under(&self, length: usize) -> u128 {
        1 << (self.word_bits - length)
    }
}

pub(super) const fn min(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}
