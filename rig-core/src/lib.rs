//! The runtime of rig-rep and, behind the feature `model`, its theory.
//!
//! Depend on `rig-rep` to derive layouts. Depend on this crate to work with terms, derivations
//! and programs as values. They follow Emma Tye, "A Rig of Transformations" (arXiv:2608.12409).

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", feature = "model"))]
extern crate std;

#[cfg(feature = "model")]
pub mod model;
#[cfg(feature = "runtime")]
mod runtime;
#[doc(hidden)]
pub mod shared;

#[cfg(feature = "runtime")]
pub use runtime::*;
#[doc(inline)]
pub use shared::format::{Endian, Format, Order};
