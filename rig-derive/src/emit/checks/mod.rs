//! Errors and warnings that only the compiler can decide.

mod aligned;
mod conditions;
mod warnings;

pub use conditions::{conditions, reset_is_accepted};
pub use warnings::warnings;
