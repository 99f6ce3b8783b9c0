//! What a program can ask of a layout: its variants, their parts, a field's bits, a count of values.
//!
//! Few programs use this. So in a debug build its larger functions are `inline`, which leaves compiling them
//! to the crates that call them.

// The variants and their parts.
mod content;
mod locate;
mod parts;
mod run;

// A field's bits, by its name.
mod found;
mod lookup;
mod path;

// The number of values.
mod big;
mod count;

pub use content::Content;
pub use parts::{Part, Variant};
