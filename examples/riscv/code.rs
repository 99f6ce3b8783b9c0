//! A stream of instructions of both lengths.

use super::types::{Compressed, Instr};
use rig_rep::wire::Wire;

/// Nothing here mentions the two low bits: the compiler proves from the patterns that no bytes begin both.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(untagged)]
pub enum Code {
    Short(Compressed),
    Long(Instr),
}
