//! Other crates, each used as its documentation advises.
//!
//! Every peer goes between the same plain values and the same bytes as the other contestants.
//! Hand-written glue does what a peer cannot say: enums with payloads, and checks of padding.

mod bilge;
mod bitbybit;
mod bitfield_struct;
mod deku;
mod glue;
mod mirror;
mod modular_bitfield;
mod packed_struct;
pub mod riscv_decode;
pub mod wire;

pub use mirror::Serial;

pub struct Bilge;
pub struct Bitbybit;
pub struct BitfieldStruct;
pub struct Deku;
pub struct ModularBitfield;
pub struct PackedStruct;
