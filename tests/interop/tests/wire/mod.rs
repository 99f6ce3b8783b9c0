//! serde, defmt and `arbitrary`, derived beside `Wire`.

mod arbitrary;
mod beside;
mod bytes;
mod protobuf;
mod serde;
