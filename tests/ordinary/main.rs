//! Ordinary Rust just works: the ways people write types, and the faults that they meet elsewhere.

mod accessors;
mod attributes;
mod bits;
mod constants;
mod generics;
mod hygiene;
mod inline;
mod numbers;
mod packs;
mod pasting;
mod programs;
mod targets;
mod variants;

use packs::{bytes_of, packs};
