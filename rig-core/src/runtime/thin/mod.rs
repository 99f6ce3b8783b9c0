//! Values that share one word with their pointer. The `unsafe` code under them is in `rig-rep-thin`.

// Each module uses only those before it.
mod field;
mod thinnable;

mod value;

mod std_traits;

#[doc(hidden)]
pub mod support;

pub use field::Field;
pub use thinnable::Thinnable;
pub use value::Thin;
