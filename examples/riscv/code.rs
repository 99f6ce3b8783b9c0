//! A stream of instructions of both lengths.

use super::types::{Compressed, Instr};
use rig_rep::wire::Wire;

/// The two low bits tell the lengths apart, but need no mention here: the compiler proves from the patterns
/// that no bytes can be the start of both variants.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(untagged)]
pub enum Code {
    Short(Compressed),
    Long(Instr),
}
