//! The classic pcap file: a header, and then a record for each packet.

use rig_rep::{Const, Endian, Unknown, prelude::*, wire::*};

/// The magic number is stored in the writer's byte order, as is all that follows.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(untagged)]
pub enum Start {
    Little(#[rep(endian = little)] Header),
    Big(#[rep(endian = big)] Header),
    /// The newer format, whose magic reads the same both ways.
    Pcapng(Const<u32, 0x0a0d_0d0a>),
}

impl Start {
    pub fn classic(self) -> Option<(Header, Endian)> {
        match self {
            Self::Little(header) => Some((header, Endian::Little)),
            Self::Big(header) => Some((header, Endian::Big)),
            Self::Pcapng(_) => None,
        }
    }
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
pub struct Header {
    pub magic: Resolution,
    pub major: Const<u16, 2>,
    pub minor: u16,
    pub reserved: [u32; 2],
    pub snap_len: u32,
    pub link: Link,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u32)]
pub enum Resolution {
    #[rep(tag = 0xa1b2_c3d4)]
    Microseconds,
    #[rep(tag = 0xa1b2_3c4d)]
    Nanoseconds,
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

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16)]
pub enum LinkType {
    #[rep(tag = 1)]
    Ethernet,
    Other(Unknown<Self, u16>),
}

/// A captured packet. It states no byte order, so its reader can set the one that the file's header gives.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
pub struct Record<'a> {
    pub seconds: u32,
    pub fraction: u32,
    pub captured_len: Implied<u32>,
    pub original_len: u32,
    #[rep(bytes = captured_len)]
    pub frame: &'a [u8],
}

impl Record<'_> {
    /// Whether the capture kept only the start of the packet.
    pub fn is_snapped(&self) -> bool {
        self.frame.len() < self.original_len as usize
    }
}
