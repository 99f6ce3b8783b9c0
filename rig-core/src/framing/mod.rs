//! How the fields of a format of varying size follow one another.
//!
//! All of it is `const fn`s over the fields' [`Extent`]s. The model calls them where it is given those,
//! and generated code calls them on the constants that the fields' types publish.

mod extent;
mod operator;
mod part;
mod plan;
mod rules;

pub use extent::{Extent, Flaw};
pub use operator::Operator;
pub use part::{Ending, Part, Size};
pub use plan::{Arm, Place, Plan, Tagging};
