//! What constant evaluation works out from a layout, where the derive cannot.

mod alignment;
mod bounds;
mod fingerprint;
mod inheritance;
mod overlap;

pub(super) use bounds::is_verbatim;
