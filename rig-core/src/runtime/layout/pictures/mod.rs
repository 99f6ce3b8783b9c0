//! A layout drawn as text or as SVG.
//!
//! Few programs use this. So in a debug build its larger functions are `inline`, which leaves compiling them
//! to the crates that call them.

mod diagram;
mod grid;
mod label;
mod legend;
mod svg;

#[cfg(feature = "wire")]
pub(crate) use label::Measure;
