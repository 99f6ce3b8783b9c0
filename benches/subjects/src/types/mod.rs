//! The plain types that every contestant packs and unpacks.

mod cell;
mod control;
mod dns;
mod forecast;
mod instr;
mod ipv4;
mod settings;
mod uart;

pub use cell::*;
pub use control::*;
pub use dns::*;
pub use forecast::*;
pub use instr::*;
pub use ipv4::*;
pub use settings::*;
pub use uart::*;
