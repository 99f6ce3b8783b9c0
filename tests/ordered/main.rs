//! `ordered` and `OneNan`: layouts that keep order, and floats that leave room.

mod bytes;
mod nan_boxing;
mod properties;
