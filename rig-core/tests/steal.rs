//! The rule that puts a sum in the bits that its pointers leave free.

mod support;

#[path = "steal/sums.rs"]
mod sums;

#[path = "steal/seats.rs"]
mod seats;

#[path = "steal/fitting.rs"]
mod fitting;
#[path = "steal/refusals.rs"]
mod refusals;
