//! What generated code names, as `__w`. None of it is promised.

pub use super::context::{Cursor, Mode, Out, Silent, may_be_hollow};
pub use super::error::{Fault, Measure, Names, WireError};
pub use super::expression::*;
pub use super::field::*;
pub use super::layout::{Derived, Piece, Seen, WireLayout, require_apart, require_schema};
pub use super::number::Index;
pub use super::traits::{Input, NoArgs, Output, Start, Tagged, Wire};
pub use super::types::convert::Convert;
pub use super::types::sequence::{Count, Next, Sequence, extent_of};
pub use super::types::{Array, Converted, Elements, Implied};
pub use crate::shared::framing::*;
pub use crate::{
    __wire_by_hidden_methods as by_hidden_methods, __wire_constant as constant, __wire_see as see,
};
