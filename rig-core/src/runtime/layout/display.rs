//! Text that is written when it is asked for, since there is no allocator to hold it.

use core::fmt::{Display, Formatter, Result};

/// Stands in for `fmt::from_fn`, which is newer than the oldest compiler that we support.
pub(crate) fn from_fn(write: impl Fn(&mut Formatter<'_>) -> Result) -> impl Display {
    struct FromFn<F>(F);

    impl<F: Fn(&mut Formatter<'_>) -> Result> Display for FromFn<F> {
        fn fmt(&self, f: &mut Formatter<'_>) -> Result {
            self.0(f)
        }
    }

    FromFn(write)
}

/// Takes text and keeps none.
#[cfg(feature = "wire")]
pub(crate) struct Discard;

#[cfg(feature = "wire")]
impl core::fmt::Write for Discard {
    fn write_str(&mut self, _: &str) -> Result {
        Ok(())
    }
}
