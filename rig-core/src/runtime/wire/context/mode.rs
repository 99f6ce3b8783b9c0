//! How much a reader does. Each mode is a type and is compiled apart, so none pays for another.

use super::Trace;

/// What a reader checks and reports.
pub trait Mode: Trace {
    /// Whether the bytes may be wrong.
    const CHECKS: bool = true;
    /// Whether anyone will ask why they were refused.
    const EXPLAINS: bool = true;
    /// Whether it is only asked if the bytes hold a whole value.
    const SKIMS: bool = false;
    /// Whether checksums and `validate` are applied.
    const VERIFIES: bool = Self::CHECKS && !Self::SKIMS;
}

/// Reads bytes that may be anything.
#[derive(Clone, Copy, Debug)]
pub struct Checked;

impl Mode for Checked {}

/// Reads bytes that have been checked before.
#[derive(Clone, Copy, Debug)]
pub struct Trusted;

impl Mode for Trusted {
    const CHECKS: bool = false;
    const EXPLAINS: bool = false;
}

/// Tries whether bytes are of one kind, where they may well be of another.
#[derive(Clone, Copy, Debug)]
pub struct Silent;

impl Mode for Silent {
    const EXPLAINS: bool = false;
}

/// Asks only whether a stream's value has all arrived.
#[cfg(feature = "stream")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Skimming;

#[cfg(feature = "stream")]
impl Mode for Skimming {
    const SKIMS: bool = true;
}
