//! Bit streams, whose fields start at any bit.
//!
//! The derive emits the same code for them as for any `Wire`. It only names [`support`] as `__w`, where the
//! trait, the cursor, the output and the site are those of this folder. Offsets in faults stay bytes.

// Each module imports only from those before it, but for `by_hand` and `traits`, which name each other.

// What is passed from field to field.
mod cursor;
mod out;

// `BitWire`, and what a hand-written one is given.
mod by_hand;
mod traits;

// The hooks of `explain`.
mod trace;

// The outermost stream, as a `Wire`.
mod outermost;

// The field types.
mod array;
mod boundary;
mod converted;
mod end;
mod fixed;
mod golomb;
#[cfg(feature = "alloc")]
mod owned;
mod sequence;
#[cfg(all(feature = "alloc", feature = "stream"))]
mod skim;

// The steps that generated code takes.
mod describe;
mod site;
mod variants;

#[doc(hidden)]
pub mod support;

pub use boundary::ByteBoundary;
pub use by_hand::{BitInput, BitOutput};
pub use golomb::ExpGolomb;
pub use traits::BitWire;
