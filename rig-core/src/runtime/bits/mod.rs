//! Moving bits: what generated code is made of.
//!
//! A value is read from a [`Source`] and written into a [`Sink`]. Which bits are meant, in which format
//! and in what kind of memory, is a type: a [`Position`]. So every shift and mask is a constant before
//! the optimiser runs, and `const fn`s can use all of it.

mod array;
mod change;
mod code;
mod cursor;
mod frame;
mod memory;
mod numeral;
mod position;
pub(crate) mod room;
mod scopes;
mod sink;
mod source;
mod tuning;
mod unaligned;

pub use array::{ByteString, Digits, Radix, const_trusted, empty_array, read_array, repeat, trusted};
pub use change::Change;
pub(crate) use code::char_of_code;
pub use code::{Number, char_of_rank, divide, rank_of_char, read_digit, write_digit};
pub(crate) use cursor::{Carrier, Cursor, Origin};
pub use frame::{Frame, Span};
pub(crate) use frame::{abs, seq};
pub use memory::Array;
pub use numeral::*;
pub use position::*;
pub use sink::Sink;
pub use source::Source;
pub use tuning::{IS_TUNED, cold_path, select_unpredictable};
