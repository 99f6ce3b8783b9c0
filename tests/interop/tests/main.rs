//! The bridges to other crates.

// The tests of collections use the rest.
#[allow(dead_code)]
#[path = "../../collections/types.rs"]
mod types;

mod arbitrary;
mod bitvec;
#[path = "../../wire/counted.rs"]
mod counted;
mod defmt;
#[path = "../../../rig-core/tests/support/floor.rs"]
mod floor;
mod foreign;
mod serde;
mod serde_fields;
mod streams;
mod wire;
