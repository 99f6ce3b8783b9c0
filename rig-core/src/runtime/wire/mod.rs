//! Formats of varying size.

// Each uses only those before it, but for the trait, whose default methods need `entry`, `fixed` and `manual`, and
// for `skim`, which is another way to read a sequence or an input.
mod error;
mod layout;
#[allow(missing_docs)]
mod out;
mod progress;

#[allow(missing_docs)]
mod cursor;

mod entry;
#[allow(missing_docs)]
mod traits;

mod fixed;
mod manual;
#[allow(missing_docs)]
mod methods;
#[allow(missing_docs)]
pub(super) mod number;
#[allow(missing_docs)]
mod sequence;
#[cfg(feature = "std")]
mod skim;
mod stand_ins;

#[allow(missing_docs)]
mod array;
mod implied;
#[allow(missing_docs)]
mod operand;
#[allow(missing_docs)]
mod probe;
pub(super) mod varint;

#[allow(missing_docs)]
mod field;
mod law;
#[cfg(feature = "std")]
mod stream;

pub use crate::shared::framing::Extent;
pub use error::WireError;
pub use implied::Implied;
pub use law::{LawError, check_law};
pub use layout::WireLayout;
pub use manual::{Input, Output};
pub use number::Number;
pub use sequence::{List, ListIter};
#[cfg(feature = "std")]
pub use stream::WireReader;
pub use traits::Wire;
pub use varint::{AnyWidth, Leb128, QuicInt, Varint, Vlq};

/// What generated code names. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use super::array::{Array, Elements};
    pub use super::cursor::{Cursor, Mode, Silent, may_be_hollow};
    pub use super::error::{Fault, Measure, Names};
    pub use super::field::*;
    pub use super::fixed::extent_of;
    pub use super::layout::{Blind, Lens, Piece, Seen, Visible, lens, require_apart, require_schema};
    pub use super::methods::{OwnMethod, Receiver};
    pub use super::number::Index;
    pub use super::operand::*;
    pub use super::out::Out;
    pub use super::probe::{Otherwise, Probe, Skips, require_stored};
    pub use super::sequence::{Count, Next, Sequence};
    pub use super::stand_ins::{AsWord, Bit, Skip, Zeros};
    pub use super::traits::{NoArgs, Start, Tagged};
    pub use super::{Implied, Input, Output, Wire, WireError, WireLayout};
    pub use crate::shared::framing::*;
    pub use crate::{
        __wire_by_hidden_methods as by_hidden_methods, __wire_constant as constant, __wire_see as see,
    };
}
