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
mod summarise;
mod validity;
mod words;

pub(super) use bounds::is_verbatim;

#[cfg(feature = "wire")]
pub(crate) use {
    doubts::Doubt,
    fingerprint::mix,
    head::{Head, Witness},
};

pub use alignment::check_nesting;
pub use doubts::{require_clear_order, require_endian_heeded, require_one_tag, share_a_bit};
pub use inheritance::overrules_endian;
pub use overlap::{overlaps, require_apart};
pub(crate) use words::require_zeroed;
pub use words::{
    gives_reset, require_idle, require_no_nested_flags, require_reset, require_total, starts_from_reset,
};
