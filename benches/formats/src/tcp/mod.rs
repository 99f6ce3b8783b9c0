//! An IPv4 packet that holds a TCP segment. Checksums are kept as they are found.

pub mod hand;
pub mod ours;

pub const PROTOCOL: u8 = 6;

/// The kinds of option.
pub const END: u8 = 0;
pub const NOP: u8 = 1;
pub const MSS: u8 = 2;
pub const WINDOW_SCALE: u8 = 3;
pub const SACK_PERMITTED: u8 = 4;
pub const SACK: u8 = 5;
pub const TIMESTAMPS: u8 = 8;
