//! Errors that only the compiler can decide.

mod aligned;
mod conditions;
mod doubts;

pub use conditions::{conditions, reset_is_accepted};
