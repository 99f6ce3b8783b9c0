//! Integers that take fewer bytes the smaller they are.

mod any_width;
mod groups;
mod protobuf;
mod quic;
mod scheme;
mod wire;

pub use any_width::AnyWidth;
#[cfg(feature = "bit_stream")]
pub(crate) use groups::around_an_integer;
pub use groups::{Leb128, Vlq};
pub use protobuf::{ProtoInt, ZigZag};
pub use quic::QuicInt;
#[cfg(any(feature = "arbitrary", feature = "bit_stream", feature = "defmt", feature = "serde"))]
pub(crate) use scheme::Value;
pub use scheme::Varint;
