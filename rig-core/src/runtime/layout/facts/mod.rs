//! What constant evaluation works out from a layout, where the derive cannot.

mod alignment;
mod bounds;
mod cases;
mod doubts;
mod fingerprint;
#[cfg(feature = "wire")]
mod head;
mod inheritance;
mod overlap;
mod refusal;
mod summarise;
mod validity;

pub(super) use bounds::is_verbatim;

#[cfg(feature = "wire")]
pub(crate) use {
    doubts::Doubt,
    fingerprint::mix,
    head::{Head, Witness},
};

pub use doubts::require_endian_heeded;
pub(crate) use overlap::{Overlaps, are_apart};
pub(crate) use validity::Question;
