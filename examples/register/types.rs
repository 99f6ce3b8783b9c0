//! The registers of an imaginary analogue-to-digital converter, with the bit numbers of its datasheet.

use rig_rep::int::{u4, u12};
use rig_rep::prelude::*;
use rig_rep::register::Lenient;

/// The datasheet lists four of the eight codes.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u3, const_fn)]
pub enum Gain {
    Half = 0b111,
    One = 0b000,
    Two = 0b001,
    Eight = 0b100,
}

/// The gaps are reserved, and must be written as they were read.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u32, total, padding = keep, reset = 0x0210_0000, const_fn)]
pub struct Control {
    /// Turns the converter on.
    #[rep(at = 0)]
    pub enable: bool,
    /// Begins a conversion.
    #[rep(at = 1, write_only)]
    pub start: bool,
    #[rep(at = 4..=6)]
    pub gain: Lenient<Gain>,
    #[rep(at = 8..=11)]
    pub channel: u4,
    /// Clock cycles for each bit of a conversion.
    #[rep(at = 16..=23)]
    pub divider: u8,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u32, total, padding = keep)]
pub struct Status {
    #[rep(at = 0, read_only)]
    pub busy: bool,
    /// A conversion has ended.
    #[rep(at = 1, write_one_to_clear)]
    pub done: bool,
    /// A conversion ended while `done` was still set.
    #[rep(at = 2, write_one_to_clear)]
    pub overrun: bool,
    /// Lets `done` raise an interrupt.
    #[rep(at = 8)]
    pub interrupt: bool,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u32, total, padding = ignore)]
pub struct Sample {
    #[rep(at = 0..=11, read_only)]
    pub level: u12,
    #[rep(at = 16..=19, read_only)]
    pub channel: u4,
}
