//! Where the tags and the fields of a sum go, in a word that also holds its pointers.
//!
//! **The free bits.** An address stays where it is. The bits of a word are put in one order: those above
//! every address from the top down, and then the others from bit 0 up. An arm with a pointer is free to use
//! them until its address begins, and any other arm may use them all.
//!
//! **Tags** are a prefix code in that order. All have one length, the least with which the arms fit, except
//! that an arm takes a shorter one if its fields leave no more. Read as binary fractions, the tags are
//! handed out upwards: first the anchor's, then from the longest to the shortest, each at the next multiple
//! of its own size. Among those of one length, arms with pointers come first, and otherwise keep their order.
//!
//! **The anchor** has the tag of all zeros, and keeps the word from being zero. It is the first arm whose
//! pointer is never null, or else an arm without values. In a split word it is always such an arm, and its
//! tag is at most 32 bits long.
//!
//! **A spare word** is one more arm without values, after the others. If that does not fit, it is the first
//! arm whose pointer is never null and that has a tag other than zero or a field, with a null address and all
//! ones in its fields. If there is no such arm either, there is no spare word.
//!
//! **A float** has fields that take every bit, but not every code. The first such arm without a pointer has
//! no tag. It is stored inverted, so it takes the highest words, and the bits above the addresses must keep
//! all other arms below it.
//!
//! **Fields** take the lowest bits that are left. They take the highest if no bit is above the addresses and
//! the arm has no pointer, and the lowest of those above the address if it has one and those are enough.

use super::{Count, ones, shl, shr};

/// How many outputs are about the whole:
///
/// - One more than the index of the arm that does not fit, or zero.
/// - The bits that it needs beside its address, and the bits that are free.
/// - The spare word, or zero.
pub const OF_WHOLE: usize = 4;

/// How many outputs each arm has: `tag_mask, tag, field_mask, address_mask, least`.
pub const OF_ARM: usize = 5;

/// The most arms in a sum.
pub const MAX_ARMS: usize = 256;

/// The widest word.
pub const MAX_WORD_BITS: usize = 64;

/// The bits of a split word that are not all zero.
const HIGH_HALF: usize = 32;

/// What an arm has beside its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pointing {
    Never,
    Always,
    /// A null address stands for `None`.
    Optionally,
}

/// The input: `odd, shift` for each arm's fields, then each arm's [`Pointing`] and the low zeros of its
/// address, and then the other fields of this struct.
struct Sum<'a> {
    counts: &'a [u128],
    pointers: &'a [u128],
    word_bits: usize,
    /// Zero if no arm has a pointer.
    address_bits: usize,
    /// Whether the top 32 bits must never be all zero.
    is_split: bool,
    wants_spare: bool,
}

/// A way to hand out the tags.
struct Tags {
    /// The length of a tag that has room for it.
    longest: usize,
    /// The next tag of each length, in the top bits of a word.
    next: [u128; MAX_WORD_BITS + 1],
    has_spare_arm: bool,
}

/// Writes the plan into `out`, which holds zeros, and gives the count of words.
pub const fn plan(input: &[u128], out: &mut [u128]) -> Count {
    let sum = Sum::of(input);
    let (whole, seats) = out.split_at_mut(OF_WHOLE);

    let with_spare_arm = if sum.wants_spare { sum.tags(true, 0) } else { None };
    let tags = if with_spare_arm.is_some() { with_spare_arm } else { sum.tags(false, 0) };
    match tags {
        Some(mut tags) => {
            sum.seat_all(&mut tags, seats);
            whole[3] = sum.spare_word(&tags, seats);
        }
        None => {
            let (guilty, missing) = sum.shortfall();
            whole[0] = guilty as u128 + 1;
            whole[1] = sum.free_bits(guilty).saturating_add(missing) as u128;
            whole[2] = sum.free_bits(guilty) as u128;
        }
    }
    Count::new(1, sum.word_bits)
}

/// Whether the arms of [`plan`]'s input fit in its word.
pub const fn fits(input: &[u128]) -> bool {
    Sum::of(input).tags(false, 0).is_some()
}

const fn min(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

impl<'a> Sum<'a> {
    const fn of(input: &'a [u128]) -> Self {
        let [arms @ .., word_bits, address_bits, is_split, wants_spare] = input else {
            panic!("a plan was given too few numbers")
        };
        let (counts, pointers) = arms.split_at(arms.len() / 2);
        let word_bits = min(*word_bits as usize, MAX_WORD_BITS);
        let address_bits = min(*address_bits as usize, word_bits);
        Self {
            counts,
            pointers,
            word_bits,
            address_bits,
            is_split: *is_split != 0,
            wants_spare: *wants_spare != 0,
        }
    }

    const fn len(&self) -> usize {
        self.counts.len() / 2
    }

    const fn count(&self, arm: usize) -> Count {
        Count { odd: self.counts[2 * arm], shift: self.counts[2 * arm + 1] as usize }
    }

    const fn has_pointer(&self, arm: usize) -> bool {
        self.pointers[2 * arm] != Pointing::Never as u128
    }

    const fn is_never_null(&self, arm: usize) -> bool {
        self.pointers[2 * arm] == Pointing::Always as u128
    }

    const fn address_mask(&self, arm: usize) -> u128 {
        if self.has_pointer(arm) {
            ones(self.address_bits) & !ones(self.pointers[2 * arm + 1] as usize)
        } else {
            0
        }
    }

    const fn free_bits(&self, arm: usize) -> usize {
        self.word_bits - self.address_mask(arm).count_ones() as usize
    }

    /// The longest tag that an arm has room for, if it had `extra` more bits.
    const fn room(&self, arm: usize, extra: usize) -> Option<usize> {
        match self.free_bits(arm).saturating_add(extra).checked_sub(self.count(arm).bits()) {
            Some(room) => Some(min(room, self.word_bits)),
            None => None,
        }
    }

    const fn float(&self) -> Option<usize> {
        let mut arm = 0;
        while arm < self.len() {
            let count = self.count(arm);
            if !self.has_pointer(arm) && count.bits() == self.word_bits && count.odd > 1 {
                return Some(arm);
            }
            arm += 1;
        }
        None
    }

    /// The anchor, unless it is an arm without values.
    const fn anchor(&self) -> Option<usize> {
        let mut arm = 0;
        while arm < self.len() && !self.is_split {
            if self.is_never_null(arm) {
                return Some(arm);
            }
            arm += 1;
        }
        None
    }

    /// How many words are left for the arms that have tags.
    const fn capacity(&self) -> u128 {
        let words = shl(1, self.word_bits);
        let Some(float) = self.float() else { return words };
        let count = self.count(float);
        (words - shl(count.odd, count.shift)) & !ones(self.address_bits)
    }

    /// How many words start with a tag of this length.
    const fn size(&self, length: usize) -> u128 {
        shl(1, self.word_bits - length)
    }

    /// The shortest tags that fit, if each arm had `extra` more bits.
    const fn tags(&self, has_spare_arm: bool, extra: usize) -> Option<Tags> {
        let float = self.float();
        let anchor = self.anchor();
        let mut anchor_room = if self.is_split { min(HIGH_HALF, self.word_bits) } else { self.word_bits };
        let mut arms_by_room = [0; MAX_WORD_BITS + 1];
        arms_by_room[self.word_bits] = has_spare_arm as u128;

        let mut arm = 0;
        while arm < self.len() {
            let Some(room) = self.room(arm, extra) else { return None };
            if is(anchor, arm) {
                anchor_room = room;
            } else if !is(float, arm) {
                arms_by_room[room] += 1;
            }
            arm += 1;
        }

        let capacity = self.capacity();
        let mut tags = Tags { longest: self.word_bits, next: [0; MAX_WORD_BITS + 1], has_spare_arm };
        // Longer tags never take more words, so most sums that do not fit are refused at once.
        if self.hand_out(&mut tags, anchor_room, &arms_by_room) > capacity {
            return None;
        }
        tags.longest = 0;
        while self.hand_out(&mut tags, anchor_room, &arms_by_room) > capacity {
            tags.longest += 1;
        }
        Some(tags)
    }

    /// Notes the first tag of each length, and gives the end of the last.
    const fn hand_out(&self, tags: &mut Tags, anchor_room: usize, arms_by_room: &[u128]) -> u128 {
        let mut end = self.size(min(anchor_room, tags.longest));
        let mut arms = 0;
        let mut length = self.word_bits + 1;
        while length > 0 {
            length -= 1;
            arms += arms_by_room[length];
            if length <= tags.longest && arms > 0 {
                tags.next[length] = end.next_multiple_of(self.size(length));
                end = tags.next[length] + arms * self.size(length);
                arms = 0;
            }
        }
        end
    }

    /// Moves bits from their place in the order of the free bits to their place in the word.
    const fn placed(&self, in_order: u128) -> u128 {
        let low = ones(self.address_bits);
        (in_order & !low) | shr((in_order & low).reverse_bits(), 128 - self.address_bits)
    }

    const fn seat_all(&self, tags: &mut Tags, seats: &mut [u128]) {
        let float = self.float();
        let anchor = self.anchor();

        // Arms with pointers are together, so that one test tells whether there is anything to drop.
        let mut step = 0;
        while step < 2 * self.len() {
            let arm = step % self.len();
            let is_its_turn = self.has_pointer(arm) == (step < self.len());
            step += 1;
            let (true, Some(room)) = (is_its_turn, self.room(arm, 0)) else { continue };

            let seat = seats.split_at_mut(OF_ARM * arm).1;
            if is(float, arm) {
                seat[2] = ones(self.word_bits);
                seat[4] = self.capacity();
                continue;
            }
            let length = min(room, tags.longest);
            seat[0] = self.placed(ones(self.word_bits) & !ones(self.word_bits - length));
            if !is(anchor, arm) {
                seat[1] = self.placed(tags.next[length]);
                tags.next[length] += self.size(length);
            }
            seat[2] = self.field_mask(arm, seat[0]);
            seat[3] = self.address_mask(arm);
        }
    }

    /// Each choice is one that an instruction reads: a shift, or a move of the low bytes.
    const fn field_mask(&self, arm: usize, tag_mask: u128) -> u128 {
        let bits = self.count(arm).bits();
        let left = ones(self.word_bits) & !tag_mask & !self.address_mask(arm);
        let above_address = left & !ones(self.address_bits);
        if !self.has_pointer(arm) && self.address_bits == self.word_bits {
            shl(ones(bits), self.word_bits - bits)
        } else if self.has_pointer(arm) && above_address.count_ones() as usize >= bits {
            lowest(above_address, bits)
        } else {
            lowest(left, bits)
        }
    }

    const fn spare_word(&self, tags: &Tags, mut seats: &[u128]) -> u128 {
        if tags.has_spare_arm {
            return self.placed(tags.next[tags.longest]);
        }
        let mut arm = 0;
        while let ([_, tag, field_mask, _, _, rest @ ..], true) = (seats, self.wants_spare) {
            if self.is_never_null(arm) && *tag | *field_mask != 0 {
                return *tag | *field_mask;
            }
            seats = rest;
            arm += 1;
        }
        0
    }

    /// For a sum that does not fit, the arm with the least room, and how many more bits each arm would need.
    const fn shortfall(&self) -> (usize, usize) {
        let float = self.float();
        if let (Some(float), 0) = (float, self.capacity()) {
            return (float, 1);
        }

        let tightest = self.tightest(float);
        let for_fields = self.count(tightest).bits().saturating_sub(self.free_bits(tightest));
        let mut for_tags = 0;
        while for_tags < self.word_bits && self.tags(false, for_fields.saturating_add(for_tags)).is_none() {
            for_tags += 1;
        }
        (tightest, for_fields.saturating_add(for_tags))
    }

    /// The first of the arms that have the least room for a tag, but for a float, which needs none.
    const fn tightest(&self, float: Option<usize>) -> usize {
        let mut tightest = 0;
        let mut least_room = i128::MAX;
        let mut arm = 0;
        while arm < self.len() {
            let room = self.free_bits(arm) as i128 - self.count(arm).bits() as i128;
            if room < least_room && !is(float, arm) {
                tightest = arm;
                least_room = room;
            }
            arm += 1;
        }
        tightest
    }
}

const fn is(found: Option<usize>, arm: usize) -> bool {
    matches!(found, Some(found) if found == arm)
}

/// The lowest `count` of the ones in `mask`.
const fn lowest(mask: u128, mut count: usize) -> u128 {
    let mut higher = mask;
    while count > 0 {
        higher &= higher - 1;
        count -= 1;
    }
    mask & !higher
}
