//! TCP (RFC 9293) and UDP (RFC 768).

use super::ip::Missing;
use super::options::Options;
use rig_rep::int::{Ranged, u3, u4};
use rig_rep::{Const, Unknown, prelude::*, wire::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct Ports {
    pub src: u16,
    pub dst: u16,
}

impl Ports {
    /// DNS, multicast DNS and LLMNR, which share a format.
    pub fn carry_dns(self) -> bool {
        [self.src, self.dst].iter().any(|port| matches!(port, 53 | 5353 | 5355))
    }
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big, params(missing: Missing))]
pub struct Udp<'a> {
    pub ports: Ports,
    pub len: Implied<u16>,
    pub checksum: u16,
    #[rep(bytes = len - 8 - missing)]
    pub payload: &'a [u8],
}

/// The start of a UDP header whose length is zero, which leaves it to IP (RFC 2675).
#[derive(Wire)]
pub struct UnsizedUdp {
    _ports: Ports,
    _len: Const<u16, 0>,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Tcp<'a> {
    pub ports: Ports,
    pub sequence: u32,
    pub acknowledged: u32,
    pub data_offset: Implied<Ranged<u4, 5, 15>>,
    pub reserved: u3,
    /// As [`FLAGS`] names them.
    pub flags: [bool; 9],
    pub window: u16,
    pub checksum: u16,
    pub urgent: u16,
    #[rep(bytes = 4 * data_offset - 20)]
    pub options: Options<'a, TcpOption<'a>>,
    #[rep(rest)]
    pub payload: &'a [u8],
}

pub const FLAGS: [&str; 9] = ["AE", "CWR", "ECE", "URG", "ACK", "PSH", "RST", "SYN", "FIN"];

/// All that an ICMP error need quote of a TCP header.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct TcpStart {
    pub ports: Ports,
    pub sequence: u32,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub enum TcpOption<'a> {
    #[rep(tag = 2)]
    MaxSegmentSize(u16),
    WindowScale(u8),
    SackPermitted,
    Sack(#[rep(rest)] List<'a, SackBlock>),
    #[rep(tag = 8)]
    Timestamps {
        value: u32,
        echo: u32,
    },
    Other(Unknown<Self, u8>, #[rep(rest)] &'a [u8]),
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct SackBlock {
    pub left: u32,
    pub right: u32,
}
