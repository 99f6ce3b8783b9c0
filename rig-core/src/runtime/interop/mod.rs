//! Bridges to other crates, each behind the feature of that crate's name.

#[cfg(feature = "arbitrary")]
pub(super) mod arbitrary;
#[cfg(feature = "bitvec")]
pub(super) mod bitvec;
#[cfg(feature = "defmt")]
mod defmt;
#[cfg(feature = "deranged")]
mod deranged;
#[cfg(feature = "serde")]
mod serde;
