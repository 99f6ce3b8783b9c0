//! Tokens in, syntax out.

pub mod attributes;
pub mod bit_pattern;
pub mod dialect;
pub mod item;
pub mod meta;
pub mod nesting;
pub mod number;
pub mod range;
pub mod tags;
mod tokens;
pub mod types;
pub mod unfinished;
pub mod verbatim;

#[cfg(feature = "wire")]
pub use tokens::name_hash;
pub use tokens::{is_punct, mentions, span_of, text_of, ungrouped, unqualified};
