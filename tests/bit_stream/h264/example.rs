//! The modules of the H.264 example.

#[path = "../../../examples/h264/annex_b.rs"]
pub mod annex_b;
#[path = "../../../examples/h264/elements.rs"]
pub mod elements;
#[path = "../../../examples/h264/scaling.rs"]
pub mod scaling;
#[path = "../../../examples/h264/sps.rs"]
pub mod sps;
#[path = "../../../examples/h264/vui.rs"]
pub mod vui;
