//! How the fields of a format of varying size follow one another.
//!
//! All of it is `const fn`s over the fields' [`Extent`]s. The model calls them where it is given those,
//! and generated code calls them on the constants that the fields' types publish.

mod extent;
mod memory;
mod operator;
mod part;
mod plan;
mod rules;
mod whole;

pub use extent::{Extent, Flaw};
pub use memory::Allowance;
pub use operator::Operator;
pub use part::{Ending, Layer, Part, Size};
pub use plan::{Arm, Place, Plan, Tagging};
pub use whole::{Whole, Width};
