//! What lies below IP: Ethernet II, the VLAN tags of IEEE 802.1Q, and the headers that stand in for a link.

use rig_rep::int::{u3, u12};
use rig_rep::{Unknown, prelude::*, wire::*};

/// What a captured frame begins with.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16)]
pub enum LinkType {
    /// The loopback of BSD, macOS and Npcap.
    Null,
    Ethernet,
    /// Some systems write their own number for `Raw`.
    #[rep(tag = 12)]
    MostSystemsRaw,
    #[rep(tag = 14)]
    OpenBsdRaw,
    #[rep(tag = 101)]
    Raw,
    /// OpenBSD's loopback.
    #[rep(tag = 108)]
    Loop,
    /// What Linux gives for the interface `any`.
    #[rep(tag = 113)]
    Cooked,
    #[rep(tag = 228)]
    Ipv4,
    Ipv6,
    #[rep(tag = 276)]
    Cooked2,
    Other(Unknown<Self, u16>),
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Ethernet<'a> {
    pub dst: Mac,
    pub src: Mac,
    pub ether_type: EtherType,
    #[rep(rest)]
    pub payload: &'a [u8],
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Vlan<'a> {
    pub priority: u3,
    pub drop_eligible: bool,
    pub id: u12,
    pub ether_type: EtherType,
    #[rep(rest)]
    pub payload: &'a [u8],
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Cooked<'a> {
    pub direction: u16,
    pub hardware: u16,
    /// It may be more than the bytes that are kept.
    pub address_len: u16,
    pub address: [u8; 8],
    pub ether_type: EtherType,
    #[rep(rest)]
    pub payload: &'a [u8],
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Cooked2<'a> {
    pub ether_type: EtherType,
    pub reserved: u16,
    pub interface: u32,
    pub hardware: u16,
    pub direction: u8,
    pub address_len: u8,
    pub address: [u8; 8],
    #[rep(rest)]
    pub payload: &'a [u8],
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Loopback<'a> {
    /// A number of 32 bits, in the byte order of the machine that captured it, which the file need not share.
    pub halves: [u16; 2],
    #[rep(rest)]
    pub payload: &'a [u8],
}

impl Loopback<'_> {
    /// The address family. It is small, which tells its byte order.
    pub fn family(&self) -> u16 {
        match self.halves {
            [first, 0] => first.swap_bytes(),
            [_, last] => last,
        }
    }

    /// The systems agree on the family of IPv4, but not on that of IPv6. Some drivers store an EtherType.
    pub fn ether_type(&self) -> Option<EtherType> {
        match self.family() {
            2 => Some(EtherType::Ipv4),
            24 | 28 | 30 => Some(EtherType::Ipv6),
            other => EtherType::from_bits(other).ok(),
        }
    }
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct Mac(pub [u8; 6]);

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16)]
pub enum EtherType {
    #[rep(tag = 0x0800)]
    Ipv4,
    #[rep(tag = 0x0806)]
    Arp,
    #[rep(tag = 0x8100)]
    Vlan,
    #[rep(tag = 0x86dd)]
    Ipv6,
    #[rep(tag = 0x88a8)]
    ServiceVlan,
    Other(Unknown<Self, u16>),
}
