//! Device registers: words that are always valid, reserved values, and flags that writing clears.
//!
//! The traits here are not in the prelude. Import those whose methods you call.

mod lenient;
mod total;
mod words;
mod writeback;

pub use lenient::Lenient;
pub use total::Total;
pub use words::Words;
pub use writeback::Writeback;
