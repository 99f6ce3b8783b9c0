//! Where the tags and the fields of a sum go, in a word that also holds its pointers.
//!
//! **The free bits.** An address stays where it is. The bits of a word are put in one order: those above
//! every address from the top down, and then the others from bit 0 up. An arm with a pointer is free to use
//! them until its address begins, and any other arm may use them all.
//!
//! **Tags** are a prefix code in that order. All have one length, the least with which the arms fit, except
//! that an arm takes a shorter one if its fields leave no more. Read as binary fractions, the tags are
//! handed out upwards: first the anchor's, then from the longest to the shortest, each at the next multiple
//! of its own size. Those of one length go to the arms with pointers, then to a spare arm, then to the arms
//! whose fields take up to a byte, and then to the rest. Within each group, arms keep their order.
//!
//! **The anchor** has the tag of all zeros, and keeps the word from being zero. It is the first arm whose
//! pointer is never null, or else an arm without values. In a split word it is always such an arm, and its
//! tag is at most 32 bits long.
//!
//! **A spare word** is one more arm without values. If that does not fit, it is the first
//! arm whose pointer is never null and that has a tag other than zero or a field, with a null address and all
//! ones in its fields. If there is no such arm either, there is no spare word.
//!
//! **A float** has fields that take every bit, but not every code. The first such arm without a pointer has
//! no tag. It is stored inverted, so it takes the highest words, and the bits above the addresses must keep
//! all other arms below it.
//!
//! **Fields** take the lowest bits that are left. They take the highest if no bit is above the addresses and
//! the arm has no pointer, and the lowest of those above the address if it has one and those are enough.
//!
//! So the arms fit exactly when Kraft's inequality allows it. Below a float, the words that count are whole
//! blocks of the size of the shortest tag after the anchor's.

// Each uses only those before it.
mod sum;

mod tags;

mod seats;
mod shortfall;

pub use sum::{MAX_WORD_BITS, Pointing};

use super::Count;
use seats::seat_all;
use shortfall::Shortfall;
use sum::Sum;
use tags::Tags;

/// How many outputs are about the whole:
///
/// - One more than the index of the arm that does not fit, or zero.
/// - The bits that it needs beside its address, and the bits that are free.
/// - The spare word, or zero.
pub const OF_WHOLE: usize = 4;

/// How many outputs each arm has: `tag_mask, tag, field_mask, address_mask, least`.
pub const OF_ARM: usize = seats::NUMBERS;

/// The most arms in a sum.
pub const MAX_ARMS: usize = 256;

/// Writes the plan into `out`, which holds zeros, and gives the count of words.
///
/// The input is `odd, shift` for each arm's fields, then each arm's [`Pointing`] and the low zeros of its
/// address, and then `word_bits, address_bits, is_split, wants_spare`.
pub const fn plan(input: &[u128], out: &mut [u128]) -> Count {
    let sum = &Sum::of(input);
    let [guilty, needed, free, spare, seats @ ..] = out else { panic!("a plan was given too little room") };

    if let Some(mut tags) = Tags::of(sum) {
        *spare = seat_all(sum, &mut tags, seats);
    } else {
        let shortfall = Shortfall::of(sum);
        *guilty = shortfall.arm as u128 + 1;
        *needed = shortfall.needed as u128;
        *free = shortfall.free as u128;
    }
    Count::new(1, sum.word_bits)
}

/// Whether the arms of [`plan`]'s input fit in its word.
pub const fn fits(input: &[u128]) -> bool {
    Tags::fit(&Sum::of(input), 0)
}
