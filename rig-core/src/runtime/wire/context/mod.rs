//! What is passed from field to field: a [`Cursor`] in reading, and an [`Out`] in writing.

mod copy;
mod cursor;
mod mode;
mod nesting;
mod out;
mod progress;
mod widths;

pub(crate) use cursor::Window;
pub use cursor::{Cursor, may_be_hollow};
#[cfg(feature = "stream")]
pub(crate) use mode::Skimming;
pub use mode::{Checked, Mode, Silent, Trusted};
pub use nesting::Nesting;
pub use out::Out;
#[cfg(feature = "stream")]
pub(crate) use progress::{Key, Notes, Progress, Reach};
pub use widths::Room;
