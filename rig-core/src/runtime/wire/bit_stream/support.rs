//! What the code of a bit stream names as `__w`: that of any `Wire`, with these in place of their namesakes.

pub use super::cursor::BitCursor as Cursor;
pub use super::describe::{Described, IsField, is_sequence, is_tagged, require_slot};
pub use super::fixed::extent_of;
pub use super::out::BitOut as Out;
pub use super::outermost::Outermost;
pub use super::sequence::Sequence;
pub use super::site::BitSite as Site;
pub use super::traits::{BitTagged as Tagged, BitWire as Wire, Narrow};
pub use super::variants::{BitRivals as Rivals, BitTag as Tag, attempt, unmatched};
pub use crate::runtime::wire::__private::*;
pub use crate::{
    __wire_by_hidden_bit_methods as by_hidden_methods, __wire_in_whole_bytes as in_whole_bytes,
    __wire_tagged_in_whole_bytes as tagged_in_whole_bytes,
};
