//! The types that implement `Wire` without a derive, and `Implied`.

// Each module imports only from those before it.

mod fixed;

mod implied;
pub(crate) mod varint;

pub(crate) mod sequence;

mod array;

#[warn(missing_docs)]
pub mod convert;

mod converted;

#[cfg(feature = "bit_stream")]
pub(crate) use array::Each;
pub use array::{Array, Elements};
pub use converted::Converted;
pub use implied::Implied;
