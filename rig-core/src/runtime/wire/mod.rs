//! Formats of varying size.

// Each uses only those before it, but for the trait, whose default methods need `entry`, `fixed` and `manual`.
mod error;
mod layout;
#[allow(missing_docs)]
mod out;

mod entry;
#[allow(missing_docs)]
mod traits;

mod fixed;
mod manual;
#[allow(missing_docs)]
mod number;
#[allow(missing_docs)]
mod sequence;
mod varint;

#[allow(missing_docs)]
mod field;
mod law;
#[cfg(feature = "std")]
mod stream;

#[cfg(feature = "arbitrary")]
mod arbitrary;

pub use crate::framing::Extent;
pub use error::WireError;
pub use law::{LawError, check_law};
pub use layout::WireLayout;
pub use manual::{Input, Output};
pub use number::{Implied, Number};
pub use sequence::{List, ListIter};
#[cfg(feature = "std")]
pub use stream::WireReader;
pub use traits::Wire;
pub use varint::{AnyWidth, Leb128, QuicInt, Varint, Vlq};

/// What generated code names. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use super::error::{Fault, Measure, Names};
    pub use super::field::*;
    pub use super::fixed::{AsWord, Bit, Skip, Zeros, bits_of};
    pub use super::layout::{Detail, require_apart, require_schema};
    pub use super::number::{Index, number};
    pub use super::out::Out;
    pub use super::sequence::{Count, Next, Sequence};
    pub use super::traits::{NoArgs, Start, Tagged};
    pub use super::{Implied, Input, Output, Wire, WireError, WireLayout};
    pub use crate::__wire_by_hidden_methods as by_hidden_methods;
    pub use crate::framing::*;
    #[cfg(feature = "alloc")]
    pub use alloc::boxed::Box;
}
