//! Values of varying size, from bytes that arrive in pieces.
//!
//! `retry` has the rule that every reader follows. A reader adds only where its bytes and its notes are kept.

pub(crate) mod buffer;
pub(crate) mod error;
#[cfg(feature = "std")]
pub(crate) mod map;
pub(crate) mod owned;
#[cfg(feature = "std")]
pub(crate) mod reader;
pub(crate) mod retry;
#[cfg(feature = "embedded-io")]
pub(crate) mod table;
