//! A layout drawn as text or as SVG.

mod diagram;
mod grid;
mod label;
mod legend;
mod svg;

#[cfg(feature = "wire")]
pub(crate) use label::Measure;
