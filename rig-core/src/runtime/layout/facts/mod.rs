//! What constant evaluation works out from a layout, where the derive cannot.

// The numbers that `compact`, `dense` and `ordered` store a type as.
mod bounds;
mod coded;
mod lone_scalar;

// Which words a type accepts.
mod cases;
#[cfg(feature = "wire")]
mod head;
mod niche;
mod overlap;
mod partial;
mod refusal;
mod site;
mod validity;
mod wide_totality;

// How a type meets the byte order and the bit order around it.
mod alignment;
mod doubts;
mod inheritance;

mod fingerprint;
mod straight;
mod summarise;

pub(crate) use cases::{Cases, MAX_CASES};
pub use doubts::require_endian_heeded;
pub(crate) use niche::{Niche, NoNiche};
pub(crate) use overlap::{Overlaps, are_apart};
pub(crate) use partial::Question;
#[cfg(feature = "wire")]
pub(crate) use {
    doubts::Doubt,
    fingerprint::mix,
    head::{Head, Witness},
};
