//! What a type says of its layout, to programs and to readers of its documentation.

mod docs;
mod encode;
mod flags;
mod tags;
mod walks;

pub use docs::docs;
pub use encode::description;
pub use flags::flags;
pub use tags::tags;
pub use walks::walks;
