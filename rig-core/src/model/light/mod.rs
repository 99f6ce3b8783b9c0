//! Stand-ins for the parts of the standard library that are slow to compile.
//!
//! Every user builds the model and the derive, unoptimised. There a `BTreeMap`, a sort or a `collect` is
//! compiled again for each type and each closure, to hundreds or thousands of instructions. These take
//! dozens.

mod gather;
mod map;
mod sort;

pub use gather::{Gather, PushAll};
pub use map::{Map, Set};
pub use sort::{sort, sort_by_key};
