//! One value and its bytes: the traits, the ways in and out, errors, packed forms and the types of fields.

// The traits. Their provided methods call much of what follows, so the files of this folder refer to each
// other.
mod traits;

// A whole value to and from its bytes.
pub(super) mod admission;
pub(super) mod amend;
pub(super) mod entry;
pub(super) mod error;
#[doc(hidden)]
pub(super) mod positions;
pub(super) mod scratch;

// A type's `LAYOUT`.
#[doc(hidden)]
pub(super) mod decode;
#[doc(hidden)]
pub(super) mod nested;

// What is made with those.
pub mod checked;
pub(super) mod codec;
mod law;
pub(super) mod packed;
pub mod tag;
pub(super) mod types;

pub use codec::{As, AsLossy, Codec};
pub use error::{Error, ErrorKind};
pub use law::{Counterexample, check_law};
pub use packed::{Nichable, Niched, Packed, View, ViewMut};
pub use traits::{Bits, Embed, Pack, Rep};
pub use types::{Char8, Const, OneNan, Unknown, int};
