//! What a type says of its layout, to programs and to readers of its documentation.

mod docs;
mod layout;

pub use docs::docs;
pub use layout::layout;
