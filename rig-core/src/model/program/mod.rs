//! Meta-programs: functions from a term to a derivation that starts there. None is trusted.

mod compact;
mod cost;
mod library;
mod prog;
mod rep;
mod run;

pub use prog::{DefId, Definitions, Prog, TermStep};
pub use rep::{Clauses, Rep};
