//! Returning a value in a form that the optimiser can see through.
//!
//! rustc returns a small struct or enum as one integer, even from a function that is always inlined, and LLVM
//! copies one as an integer too. Its fields are then shifted together, and the `match` that built it cannot
//! be joined with one that takes it apart. So every reader gives a [`Wide`]. Only a public method takes the
//! value out, and does so little else that rustc inlines it before it decides how anything is returned.

/// A value with so much padding that it is returned and copied in memory. The `cfg` is that of `IS_TUNED`.
#[derive(Debug)]
#[cfg_attr(
    all(any(target_pointer_width = "64", target_arch = "x86"), not(debug_assertions)),
    repr(align(16))
)]
pub struct Wide<T>(pub T);

/// The value in what `$read` gives, which may be in an `Option` or a `Result`.
///
/// It is called through a pointer, which rustc does not inline, so that the public method around this stays
/// small. LLVM still inlines it.
macro_rules! narrow {
    (Option, $($call:tt)*) => {
        match narrow!(@call $($call)*) {
            Some(Wide(value)) => Some(value),
            None => None,
        }
    };
    (Result, $($call:tt)*) => {
        match narrow!(@call $($call)*) {
            Ok(Wide(value)) => Ok(value),
            Err(error) => Err(error),
        }
    };
    (@call $read:expr, $($argument:expr),*) => {{
        let read: fn($(narrow!(@type $argument)),*) -> _ = $read;
        read($($argument),*)
    }};
    (@type $argument:expr) => { _ };
    ($($call:tt)*) => { narrow!(@call $($call)*).0 };
}
pub(crate) use narrow;
