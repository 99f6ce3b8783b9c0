//! How the fields of a format of varying size follow one another.
//!
//! All of it is `const fn`s over the fields' [`Extent`]s. The model calls them where it is given those,
//! and generated code calls them on the constants that the fields' types publish.

mod bit_stream;
mod cycle;
mod extent;
mod file_rules;
mod memory;
mod operator;
mod plan;
mod rules;
mod slot;
mod whole;

pub use bit_stream::Unit;
pub use cycle::{Cycle, Depth};
pub use extent::{Extent, Flaw};
pub use memory::Allowance;
pub use operator::Operator;
pub use plan::{Place, Plan, Row, Tagging};
pub use slot::{Ending, Layer, Size, Slot};
pub use whole::{Whole, Width};
