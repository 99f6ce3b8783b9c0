//! Formats of varying size.

// Each module imports only from those before it.

// What a failure says.
mod error;
// A format as data, for its diagram, its schema and the proofs at compile time.
mod layout;
// What is passed from field to field.
#[allow(missing_docs)]
mod context;
// `Wire`, and what its provided methods call.
#[allow(missing_docs)]
pub(super) mod traits;
// Fields as lengths, counts, flags and tags.
#[allow(missing_docs)]
pub(super) mod number;
// The field types: every `Rep`, `Implied`, varints, sequences and arrays.
#[allow(missing_docs)]
pub(super) mod types;
// What generated code evaluates attributes with.
#[allow(missing_docs)]
mod expression;
// The steps that generated code takes for one field.
#[allow(missing_docs)]
mod field;
// The same steps, and the field types, where a field starts at any bit.
#[cfg(feature = "bit_stream")]
#[allow(missing_docs)]
#[doc(hidden)]
pub mod bit_stream;

#[cfg(feature = "alloc")]
pub(super) mod append;
mod explain;
mod law;
#[cfg(feature = "stream")]
pub(super) mod stream;

#[doc(hidden)]
#[path = "support.rs"]
pub mod __private;

pub use crate::shared::framing::Extent;
#[cfg(feature = "alloc")]
pub use append::{append_to, append_to_with};
#[cfg(feature = "std")]
pub use append::{write_to, write_to_with};
#[cfg(feature = "bit_stream")]
pub use bit_stream::{BitInput, BitOutput, BitWire, ByteBoundary, ExpGolomb};
pub use error::WireError;
pub use explain::{explain, explain_with};
pub use law::{LawError, check_law};
pub use layout::WireLayout;
pub use number::Number;
#[cfg(feature = "embedded-io")]
pub use stream::error::StreamError;
#[cfg(feature = "std")]
pub use stream::reader::WireReader;
pub use traits::{Input, Output, Wire};
pub use types::Implied;
pub use types::convert;
pub use types::sequence::{List, ListIter};
pub use types::varint::{AnyWidth, Leb128, ProtoInt, QuicInt, Varint, Vlq, ZigZag};
