//! How much work a search may do.

/// The most cases that a term is split into.
pub(crate) const MAX_CASES: usize = 4096;
/// The most steps in one run of a program, which a search is charged to.
pub(crate) const PROGRAM_STEPS: usize = 1_000_000;
/// The most work in one search, in the same steps.
pub(super) const MAX_STEPS: usize = 4 * PROGRAM_STEPS;
/// What setting up one comparison, or one factor or case of it, counts as.
pub(super) const STEPS_PER_PART: usize = 16;
