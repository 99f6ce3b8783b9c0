//! What users' programs link against. Each module imports only from those before it.

#[doc(hidden)]
mod bits;

pub mod layout;

mod value;

pub mod atomic;
pub mod register;

pub mod collections;

#[cfg(feature = "std")]
pub mod io;
#[cfg(feature = "thin")]
pub mod thin;
#[cfg(feature = "wire")]
pub mod wire;

mod interop;

#[doc(hidden)]
pub mod support;

pub use collections::bulk::{pack_slice, unpack_slice};
#[cfg(feature = "arbitrary")]
pub use interop::arbitrary::arbitrary_value;
#[cfg(feature = "bitvec")]
pub use interop::bitvec::{BitSliceError, BitSliceExt};
#[cfg(feature = "embedded-io")]
pub use interop::embedded_io::EmbeddedReader;
#[cfg(all(feature = "serde", feature = "wire"))]
pub use interop::serde::list_as_bytes;
#[cfg(feature = "tokio-util")]
pub use interop::tokio_util::WireCodec;
pub use layout::Layout;
pub use value::*;
