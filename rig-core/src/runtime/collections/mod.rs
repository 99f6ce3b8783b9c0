//! Sequences at a stride of [`BITS`](crate::Rep::BITS) bits, and their iterators.
//!
//! # The stream
//!
//! For a little-endian `T`, the bytes are one little-endian integer, and element `i` is its bits
//! `i * BITS..(i + 1) * BITS`. For a big-endian `T`, the elements follow each other from the most
//! significant bit of byte 0, each with its highest bit first. The rest of the last byte is zero.
//! Elements of whole bytes are thus their packed bytes in sequence. This format never changes.
//!
//! # Order
//!
//! Unsigned integers, `bool`, `char` and types that are `#[rep(ordered)]` keep their order when packed: the
//! greater value has the greater integer. Sorting and searching them compares those integers first. An
//! `ordered` type may implement `Ord` by hand, so the result is checked against its `Ord`, and found again by
//! that if it is wrong.

// Each group imports only from those before it.

// The bits of a stream: a few at once, many at once, and those of one element.
mod moves;
mod stream;
mod window;

// What a slice is made of.
mod element;
mod error;
mod span;
mod validation;

// The slices.
mod slice;
mod slice_mut;

// Passes over a slice.
mod chunks;
mod iter;
mod words;

// The vector.
#[cfg(feature = "alloc")]
mod vec;

// The methods that those three share, which `shared_methods` gives to each.
mod edit;
mod read;
mod search;
mod shared_methods;
mod sort;
mod split;

// Other ways to keep many values: in whole bytes each, and behind a header.
pub(super) mod bulk;
#[cfg(feature = "file")]
pub mod file;

pub use chunks::{ChunkBy, Chunks};
pub use element::Element;
pub use error::SliceError;
pub use iter::{Iter, Views};
pub use slice::PackedSlice;
pub use slice_mut::PackedSliceMut;
pub use split::{ChunksMut, PartsMut};
#[cfg(feature = "alloc")]
pub use vec::{Drain, IntoIter, PackedVec};
