//! Packed values, and the collections of them.

mod bulk;
#[cfg(feature = "file")]
mod file;
#[path = "../../rig-core/tests/support/floor.rs"]
mod floor;
mod io;
mod law;
#[cfg(feature = "file")]
mod lenient_files;
mod model;
mod operations;
mod own_order;
mod packed;
mod panics;
mod parts;
mod slice;
mod sorts;
mod stream;
mod types;
