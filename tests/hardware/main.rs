//! What drivers and emulators need: nested words, registers, and instruction sets.

#![allow(clippy::unusual_byte_groupings)]

mod atomics;
mod builders;
mod narrowed;
mod padding;
mod patterns;
mod registers;
mod tags;
mod targets;
mod updates;
mod words;

#[path = "../ordinary/packs.rs"]
mod packs;

use packs::packs;
use rig_rep::int::Integer;
use rig_rep::prelude::*;
use std::fmt::Debug;

/// Asserts that the value and the word stand for each other.
#[track_caller]
fn has_word<T: Bits<Word: Integer + PartialEq + Debug> + PartialEq + Debug>(value: T, word: T::Word) {
    assert_eq!(value.to_bits(), word, "{value:?}");
    assert_eq!(T::from_bits(word), Ok(value));
}
