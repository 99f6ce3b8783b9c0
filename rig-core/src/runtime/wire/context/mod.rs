//! What is passed from field to field: a [`Cursor`] in reading, and an [`Out`] in writing.

mod copy;
mod cursor;
#[cfg(feature = "explain_by_hand")]
pub(crate) mod journal;
mod mode;
mod nesting;
mod out;
mod progress;
mod trace;
mod widths;

#[cfg(feature = "bit_stream")]
pub(crate) use cursor::Interest;
pub(crate) use cursor::Window;
pub use cursor::{Cursor, may_be_hollow};
#[cfg(feature = "stream")]
pub(crate) use mode::Skimming;
pub use mode::{Checked, Mode, Silent, Trusted};
pub use nesting::Nesting;
pub use out::Out;
#[cfg(feature = "stream")]
pub(crate) use progress::{Key, Notes, Progress, Reach};
pub(crate) use trace::{
    Element, MagicOf, Point, Sight, SlotOf, Subject, Trace, Traceable, show, traced, traced_at,
};
pub use widths::Room;
