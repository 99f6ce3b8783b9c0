//! The classic pcap file: a header, and then a record for each packet.

use super::link::LinkType;
use rig_rep::{Const, Endian, prelude::*, wire::*};

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = magic)]
pub struct Header {
    pub magic: Magic,
    pub major: Const<u16, 2>,
    pub minor: u16,
    pub reserved: [u32; 2],
    pub snap_len: u32,
    pub link: Link,
}

/// It gives the writer's byte order, and whether time is in microseconds or in nanoseconds.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub enum Magic {
    #[rep(tag = b"\xa1\xb2\xc3\xd4")]
    BigMicro,
    #[rep(tag = b"\xd4\xc3\xb2\xa1")]
    LittleMicro,
    #[rep(tag = b"\xa1\xb2\x3c\x4d")]
    BigNano,
    #[rep(tag = b"\x4d\x3c\xb2\xa1")]
    LittleNano,
}

impl Magic {
    /// The decimal digits of a record's `fraction`.
    pub fn digits(self) -> usize {
        if matches!(self, Self::BigNano | Self::LittleNano) { 9 } else { 6 }
    }
}

impl From<Magic> for Endian {
    fn from(magic: Magic) -> Self {
        if matches!(magic, Magic::BigMicro | Magic::BigNano) { Self::Big } else { Self::Little }
    }
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u32)]
pub struct Link {
    #[rep(at = 0..16)]
    pub kind: LinkType,
    /// Whether frames end in a check sequence.
    #[rep(at = 16..32)]
    pub flags: u16,
}

/// A captured packet, in the byte order that the file's header gives.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(params(order: Endian), endian = order)]
pub struct Record<'a> {
    pub seconds: u32,
    pub fraction: u32,
    pub captured_len: Implied<u32>,
    pub original_len: u32,
    #[rep(bytes = captured_len)]
    pub frame: &'a [u8],
}
