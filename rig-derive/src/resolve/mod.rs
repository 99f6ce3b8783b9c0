//! Terms and programs, from their tokens to the model's values, with every name looked up.

pub mod ask;
mod block;
mod keywords;
mod scope;
mod term;
mod via;

pub use block::Block;
pub use keywords::is_built_in_term;
pub use scope::{Resolved, Scope};
