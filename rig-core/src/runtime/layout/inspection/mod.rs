//! What a program can ask of a layout: its variants, their parts, a field's bits, a count of values.

mod content;
mod count;
mod locate;
mod lookup;
mod parts;

pub use content::Content;
pub use parts::{Part, Variant};
