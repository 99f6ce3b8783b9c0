//! The prefix code: how long the tags are, and which each arm gets.
//!
//! A tag is a number here, whose bits are in the order of the free bits from the top of the word down.

use super::sum::{Arm, MAX_WORD_BITS, Sum, min};

/// The bits of a split word that are not all zero.
const HIGH_HALF: usize = 32;

/// A number for each length that a tag may have.
type ByLength = [u128; MAX_WORD_BITS + 1];

/// The tags that are yet to be handed out.
pub(super) struct Tags {
    /// The length of a tag that has room for it.
    longest: usize,
    next: ByLength,
    has_spare_arm: bool,
}

/// The longest tags that the arms have room for.
struct Rooms {
    of_anchor: usize,
    /// How many other arms have each room. A float is not among them.
    arms: ByLength,
}

impl Tags {
    /// The shortest tags with which the arms fit, and with them a spare arm if that is wanted and fits too.
    pub(super) const fn of(sum: &Sum<'_>) -> Option<Self> {
        let Some(mut rooms) = Rooms::of(sum, 0) else { return None };
        if sum.wants_spare {
            rooms.arms[sum.word_bits] += 1;
            if let Some(tags) = rooms.shortest_tags(sum) {
                return Some(Self { has_spare_arm: true, ..tags });
            }
            rooms.arms[sum.word_bits] -= 1;
        }
        rooms.shortest_tags(sum)
    }

    /// Whether the arms would fit, if each had `extra` more bits.
    pub(super) const fn fit(sum: &Sum<'_>, extra: usize) -> bool {
        // Longer tags never take more words.
        matches!(Rooms::of(sum, extra), Some(rooms) if rooms.tags(sum, sum.word_bits).is_some())
    }

    pub(super) const fn length(&self, arm: &Arm) -> usize {
        min(arm.free_bits - arm.field_bits, self.longest)
    }

    /// Hands out the tag of an arm that is no float.
    pub(super) const fn take(&mut self, sum: &Sum<'_>, arm: &Arm) -> u128 {
        if arm.is_anchor { 0 } else { self.take_next(sum, self.length(arm)) }
    }

    /// Hands out the tag of the spare arm, if there is one.
    pub(super) const fn take_spare(&mut self, sum: &Sum<'_>) -> Option<u128> {
        if self.has_spare_arm { Some(self.take_next(sum, self.longest)) } else { None }
    }

    const fn take_next(&mut self, sum: &Sum<'_>, length: usize) -> u128 {
        let tag = self.next[length];
        self.next[length] += sum.words_under(length);
        tag
    }
}

impl Rooms {
    /// The rooms if each arm had `extra` more bits, unless the fields of one would still be too wide.
    const fn of(sum: &Sum<'_>, extra: usize) -> Option<Self> {
        let without_values = if sum.is_split { min(HIGH_HALF, sum.word_bits) } else { sum.word_bits };
        let mut rooms = Self { of_anchor: without_values, arms: [0; MAX_WORD_BITS + 1] };

        let mut index = 0;
        while index < sum.len {
            let arm = sum.arm(index);
            let Some(room) = arm.free_bits.saturating_add(extra).checked_sub(arm.field_bits) else {
                return None;
            };
            let room = min(room, sum.word_bits);
            if arm.is_anchor {
                rooms.of_anchor = room;
            } else if !arm.is_float {
                rooms.arms[room] += 1;
            }
            index += 1;
        }
        Some(rooms)
    }

    const fn shortest_tags(&self, sum: &Sum<'_>) -> Option<Tags> {
        // Longer tags never take more words, so a sum that does not fit is refused at once.
        if self.tags(sum, sum.word_bits).is_none() {
            return None;
        }
        let mut longest = 0;
        loop {
            match self.tags(sum, longest) {
                None => longest += 1,
                tags => return tags,
            }
        }
    }

    /// The first tag of each length, if the arms fit when none is longer than `longest`.
    const fn tags(&self, sum: &Sum<'_>, longest: usize) -> Option<Tags> {
        let mut next = [0; MAX_WORD_BITS + 1];
        let mut end = sum.words_under(min(self.of_anchor, longest));

        // An arm that has room for more than `longest` waits until that length is reached.
        let mut waiting = 0;
        let mut length = sum.word_bits + 1;
        while length > 0 {
            length -= 1;
            waiting += self.arms[length];
            if length <= longest && waiting > 0 {
                let words = sum.words_under(length);
                next[length] = end.next_multiple_of(words);
                end = next[length] + waiting * words;
                waiting = 0;
            }
        }
        if end <= sum.capacity() { Some(Tags { longest, next, has_spare_arm: false }) } else { None }
    }
}
