//! Moving bits: what generated code is made of.
//!
//! A value is read from a [`Source`] and written into a [`Sink`]. Which bits are meant, in which format
//! and in what kind of memory, is a type: a [`Position`]. So every shift and mask is a constant before
//! the optimiser runs, and `const fn`s can use all of it.

mod array;
mod branchless;
mod change;
mod code;
mod cursor;
mod entry;
mod frame;
mod memory;
mod numeral;
mod position;
mod scopes;
mod sink;
mod source;
mod tuning;
mod unaligned;

pub use array::{ByteString, Digits, Radix, empty_array, read_array, repeat};
pub use branchless::{Image, as_a_whole, fits_a_register, is_total, only_if, prefer};
pub use change::Change;
pub(crate) use change::amend;
pub(crate) use code::char_of_code;
pub use code::{Number, char_of_rank, divide, rank_of_char, read_digit, write_digit};
pub(crate) use cursor::{Carrier, Cursor, Origin};
pub use entry::{const_trusted, convert, guard, load, store, to_raw, trusted};
pub(crate) use entry::{from_raw, unpack, validate, validate_bytes};
pub use frame::Frame;
pub use memory::Array;
pub use numeral::*;
pub use position::*;
pub use sink::Sink;
pub use source::Source;
pub use tuning::{IS_TUNED, cold_path, select_unpredictable};
