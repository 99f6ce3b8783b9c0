//! The chunks of a Standard MIDI File.

use super::events::Events;
use rig_rep::int::{Except, u7, u15};
use rig_rep::{prelude::*, wire::*};

const TRACK: i128 = u32::from_be_bytes(*b"MTrk") as i128;

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(endian = big, magic = b"MThd")]
pub struct Midi<'a> {
    pub header_len: Implied<u32>,
    pub format: Format,
    pub track_count: Implied<u16>,
    pub division: Division,
    /// Fields that a later version of the format may add.
    #[rep(bytes = header_len - 6)]
    pub more_header: &'a [u8],
    #[rep(count = track_count)]
    pub tracks: Vec<Track<'a>>,
    #[rep(rest)]
    pub trailer: &'a [u8],
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16)]
pub enum Format {
    SingleTrack,
    Simultaneous,
    Independent,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16)]
pub enum Division {
    #[rep(pattern(0b0, ticks))]
    PerQuarterNote { ticks: u15 },
    /// The number of frames in a second is stored as a negative byte.
    #[rep(pattern(0b1, minus_rate, ticks))]
    PerFrame { minus_rate: u7, ticks: u8 },
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Track<'a> {
    /// Readers must step over chunks that they do not know, and the header does not count them.
    #[rep(until = events)]
    pub aliens: List<'a, Alien<'a>>,
    #[rep(magic = b"MTrk", bytes = prefix(u32))]
    pub events: Events<'a>,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Alien<'a> {
    pub kind: Except<u32, TRACK>,
    #[rep(bytes = prefix(u32))]
    pub data: &'a [u8],
}
