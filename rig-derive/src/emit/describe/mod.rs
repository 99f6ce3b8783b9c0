//! What a type says of its layout, to programs and to readers of its documentation.

mod docs;
mod encode;
mod flags;
mod tags;

pub use docs::docs;
pub use encode::description;
pub use flags::flags;
pub use tags::tags;
