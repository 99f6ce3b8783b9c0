//! The model's stand-in for a span.

/// Ties a step to a place in the caller's source, for errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mark(pub u32);
