//! What generated code evaluates the expressions in attributes with.
//!
//! The derive does not know their types. Where the type decides what an operator means, a wrapper has an
//! inherent method for some types, and a trait has one of the same name for the rest. The compiler prefers
//! the inherent one.

mod cast;
mod compare;
mod constant;
mod methods;
mod operand;
mod probe;

pub use cast::{Cast, CastOfNumber};
pub use compare::{ByNumber, Pair};
pub use constant::{Blind, Lens, Visible, lens};
pub use methods::{OwnMethod, Receiver};
pub use operand::*;
pub use probe::{Otherwise, Probe, Skips, require_stored};
