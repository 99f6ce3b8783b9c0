//! What the model and the runtime both use, so that a rule is the same in the macro and in a constant.

pub mod arith;
pub mod disjoint;
pub mod encoding;
pub mod flags;
pub mod format;
#[cfg(feature = "wire")]
pub mod framing;
pub mod own_order;
pub mod switch;
