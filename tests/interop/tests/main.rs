//! The bridges to other crates.

// The tests of collections use the rest.
#[allow(dead_code)]
#[path = "../../collections/types.rs"]
mod types;

mod arbitrary;
mod bitvec;
mod defmt;
mod foreign;
mod serde;
mod serde_fields;
mod wire;
