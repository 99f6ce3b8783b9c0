//! Ethernet II, and the VLAN tags of IEEE 802.1Q.

use rig_rep::int::{u3, u12};
use rig_rep::{Unknown, prelude::*, wire::*};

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
