//! Bridges to other crates, each behind the feature of that crate's name.

#[cfg(feature = "arbitrary")]
pub(super) mod arbitrary;
#[cfg(feature = "bitvec")]
pub(super) mod bitvec;
#[cfg(feature = "bytes")]
mod bytes;
#[cfg(feature = "defmt")]
mod defmt;
#[cfg(feature = "deranged")]
mod deranged;
#[cfg(feature = "embedded-io")]
pub(super) mod embedded_io;
#[cfg(feature = "serde")]
pub(super) mod serde;
#[cfg(feature = "tokio-util")]
pub(super) mod tokio_util;
