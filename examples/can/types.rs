//! A CAN identifier with its flags, as the 32-bit `can_id` of Linux's SocketCAN.

use rig_rep::int::{u11, u29};
use rig_rep::prelude::*;

/// The top bit tells the two kinds apart. A standard identifier takes the low bits of an extended one.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u32)]
pub enum CanId {
    #[rep(pattern(0b0, remote, error, 0b00_0000_0000_0000_0000, id))]
    Standard { id: u11, remote: bool, error: bool },
    #[rep(pattern(0b1, remote, error, id))]
    Extended { id: u29, remote: bool, error: bool },
}
