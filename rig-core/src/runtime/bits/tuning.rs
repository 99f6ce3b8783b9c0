//! Hints to the optimiser, and whether they pay.

/// Whether to spend instructions on avoiding branches and narrow loads. That pays on a processor with a
/// deep pipeline. On a microcontroller, or in a debug build, it only adds size and time.
pub const IS_TUNED: bool =
    cfg!(all(any(target_pointer_width = "64", target_arch = "x86"), not(debug_assertions)));

/// Marks the path that it is on as unlikely. Before Rust 1.95, a call to a cold function is the hint.
#[cfg_attr(not(has_cold_path), cold)]
#[inline(always)]
#[allow(clippy::incompatible_msrv)]
pub const fn cold_path() {
    #[cfg(has_cold_path)]
    core::hint::cold_path();
}

/// A choice that should be a conditional move, where the compiler can be told so.
#[inline(always)]
#[allow(clippy::incompatible_msrv)]
pub fn select_unpredictable<T>(condition: bool, chosen: T, other: T) -> T {
    #[cfg(has_select_unpredictable)]
    return core::hint::select_unpredictable(condition, chosen, other);
    #[cfg(not(has_select_unpredictable))]
    if condition { chosen } else { other }
}
