//! Formats of varying size, derived and by hand. Both the timed loops and the firmware use them.

#![no_std]

mod cursor;
mod digest;
pub mod hello;
pub mod tcp;

pub use cursor::WriteError;
pub use digest::Digest;
