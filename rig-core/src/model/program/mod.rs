//! Meta-programs: functions from a term to a derivation that starts there. None is trusted.

mod clauses;
mod compact;
mod context;
mod cost;
mod definitions;
mod library;
mod machine;
mod messages;
mod prog;
mod rep;
mod run;

pub use clauses::Clauses;
pub use definitions::{DefId, Definitions};
pub use prog::{Prog, TermStep};
pub use rep::Rep;
