//! serde, defmt and `arbitrary`, derived beside `Wire`.

mod arbitrary;
mod beside;
mod protobuf;
mod serde;
