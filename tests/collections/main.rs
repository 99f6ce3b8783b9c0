//! Packed values, and the collections of them.

mod bulk;
mod io;
mod law;
mod model;
mod packed;
mod slice;
mod stream;
mod types;
