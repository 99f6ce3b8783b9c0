//! Moving bits: what generated code is made of.
//!
//! A value is read from a [`Source`] and written into a [`Sink`]. Which bits are meant, in which format
//! and in what kind of memory, is a type: a [`Position`]. So every shift and mask is a constant before
//! the optimiser runs, and `const fn`s can use all of it.

// Each group imports only from those before it.

// What is known at compile time.
mod cursor;
mod frame;
mod numeral;
mod position;
mod tuning;
mod wide;

// Reading and writing at a position.
mod memory;
mod sink;
mod source;

// More methods of sources and sinks.
mod inner_integer;
mod unaligned;

// What is made with those.
mod array;
mod change;
mod chars;
mod radix;
pub(crate) mod room;

pub use array::{ByteString, read_array};
pub use change::Change;
pub(crate) use chars::char_of_code;
pub use chars::{char_of_rank, rank_of_char};
pub(crate) use cursor::{Carrier, Cursor, Origin};
pub use frame::{Frame, Span};
pub(crate) use frame::{abs, seq};
pub(crate) use inner_integer::is_at_hand;
pub use memory::Array;
pub use numeral::*;
pub use position::*;
pub use radix::{Radix, divide};
pub use sink::Sink;
pub use source::{Source, trusted};
pub use tuning::{IS_TUNED, cold_path, select_unpredictable};
pub use wide::Wide;
pub(crate) use wide::narrow;
