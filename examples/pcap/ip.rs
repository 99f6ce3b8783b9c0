//! IPv4 (RFC 791), IPv6 (RFC 8200) and their control messages.

use super::options::Options;
use core::net::{Ipv4Addr, Ipv6Addr};
use rig_rep::int::{Ranged, u2, u4, u6, u13, u20};
use rig_rep::{Const, Unknown, prelude::*, wire::*};

/// How many bytes a packet has fewer than its length field says, as in a fragment or a truncated capture.
/// It is negative if the packet has more bytes than that.
pub type Missing = i64;

/// What gives the length of a packet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Length {
    /// Its own field.
    Stated,
    /// That field is zero, because the network card will fill it in. The packet has the rest of its frame.
    Offloaded,
    /// That field is zero, because it cannot hold this many bytes (RFC 2675).
    Jumbo(u32),
}

/// How the bytes of a packet compare with its length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    pub length: Length,
    /// What the packet is read and written with.
    pub missing: Missing,
    /// How many of its bytes are not here.
    pub absent: usize,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u8, const_fn)]
pub enum Protocol {
    HopByHop,
    Icmp,
    Igmp,
    #[rep(tag = 4)]
    Ipv4,
    #[rep(tag = 6)]
    Tcp,
    #[rep(tag = 17)]
    Udp,
    #[rep(tag = 41)]
    Ipv6,
    #[rep(tag = 43)]
    Routing,
    Fragment,
    #[rep(tag = 51)]
    Authentication,
    #[rep(tag = 58)]
    Icmpv6,
    NoNextHeader,
    Destination,
    Other(Unknown<Self, u8>),
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big, params(missing: Missing))]
pub struct Ipv4<'a> {
    pub version: Const<u4, 4>,
    pub ihl: Implied<Ranged<u4, 5, 15>>,
    pub dscp: u6,
    pub ecn: u2,
    pub total_len: Implied<u16>,
    pub id: u16,
    pub reserved: bool,
    pub dont_fragment: bool,
    pub more_fragments: bool,
    /// In units of 8 bytes.
    pub fragment_offset: u13,
    pub ttl: u8,
    pub protocol: Protocol,
    /// A plain field, since a sender's capture is often taken before the card fills it in.
    pub checksum: u16,
    pub src: Ipv4Addr,
    pub dst: Ipv4Addr,
    #[rep(bytes = 4 * ihl - 20)]
    pub options: Options<'a, Ipv4Option<'a>>,
    #[rep(bytes = total_len - 4 * ihl - missing)]
    pub payload: &'a [u8],
}

impl Ipv4<'_> {
    pub fn header_len(&self) -> usize {
        Self::EXTENT.min() + self.options.wire_len()
    }

    /// Verifies the checksum of the bytes that this header was read from, as in RFC 1071.
    pub fn checksum_holds(&self, bytes: &[u8]) -> bool {
        let words = List::<u16>::from_wire(&bytes[..self.header_len()]).unwrap_or_default();
        let sum: u32 = words.iter().map(u32::from).sum();
        // In ones' complement a correct header sums to all ones, in either byte order, so its plain sum is a
        // multiple of 0xffff.
        sum % 0xffff == 0
    }
}

/// The start of an IPv4 header whose total length is zero.
#[derive(Wire)]
pub struct UnsizedIpv4 {
    _before: [u8; 2],
    _total_len: Const<u16, 0>,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub enum Ipv4Option<'a> {
    #[rep(tag = 7)]
    RecordRoute(Route<'a>),
    #[rep(tag = 131)]
    LooseRoute(Route<'a>),
    #[rep(tag = 137)]
    StrictRoute(Route<'a>),
    #[rep(tag = 148)]
    RouterAlert(u16),
    Other(Unknown<Self, u8>, #[rep(rest)] &'a [u8]),
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
pub struct Route<'a> {
    pub pointer: u8,
    #[rep(rest)]
    pub hops: List<'a, Ipv4Addr>,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big, params(missing: Missing))]
pub struct Ipv6<'a> {
    pub version: Const<u4, 6>,
    pub traffic_class: u8,
    pub flow: u20,
    pub payload_len: Implied<u16>,
    pub next: Protocol,
    pub hop_limit: u8,
    pub src: Ipv6Addr,
    pub dst: Ipv6Addr,
    #[rep(bytes = payload_len - missing)]
    pub payload: &'a [u8],
}

/// An IPv6 packet whose payload length is zero, with all that follows it.
#[derive(Wire)]
pub struct UnsizedIpv6<'a> {
    _before: [u8; 4],
    _payload_len: Const<u16, 0>,
    next: Protocol,
    _after: [u8; 33],
    #[rep(rest)]
    pub payload: &'a [u8],
}

impl UnsizedIpv6<'_> {
    pub fn length(&self) -> Length {
        match self.next {
            // The packet is really empty, and whatever follows is the link's padding.
            Protocol::NoNextHeader => Length::Stated,
            Protocol::HopByHop => self.jumbo().map_or(Length::Offloaded, Length::Jumbo),
            _ => Length::Offloaded,
        }
    }

    fn jumbo(&self) -> Option<u32> {
        let extension = Extension::from_wire_with(self.payload, self.next).ok()?;
        let ExtensionBody::HopByHop(options) = extension.body else { return None };
        options.0.iter().find_map(|option| if let Ipv6Option::Jumbo(len) = option { Some(len) } else { None })
    }
}

/// An extension header, whose kind the header before it gives.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big, params(kind: Protocol))]
pub struct Extension<'a> {
    pub next: Protocol,
    #[rep(tag = kind)]
    pub body: ExtensionBody<'a>,
    #[rep(rest)]
    pub payload: &'a [u8],
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub enum ExtensionBody<'a> {
    #[rep(tag = Protocol::HopByHop.to_bits())]
    HopByHop(Ipv6Options<'a>),
    #[rep(tag = Protocol::Routing.to_bits())]
    Routing {
        len: Implied<u8>,
        kind: u8,
        segments_left: u8,
        #[rep(bytes = 8 * len + 4)]
        data: &'a [u8],
    },
    #[rep(tag = Protocol::Fragment.to_bits())]
    Fragment {
        reserved: u8,
        /// In units of 8 bytes.
        offset: u13,
        unused: u2,
        more: bool,
        id: u32,
    },
    /// RFC 4302.
    #[rep(tag = Protocol::Authentication.to_bits())]
    Authentication {
        len: Implied<u8>,
        reserved: u16,
        spi: u32,
        sequence: u32,
        #[rep(bytes = 4 * len - 4)]
        check_value: &'a [u8],
    },
    #[rep(tag = Protocol::Destination.to_bits())]
    Destination(Ipv6Options<'a>),
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
pub struct Ipv6Options<'a>(#[rep(bytes = 8 * prefix(u8) + 6)] pub List<'a, Ipv6Option<'a>>);

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub enum Ipv6Option<'a> {
    Pad1,
    PadN(#[rep(bytes = prefix(u8))] &'a [u8]),
    #[rep(tag = 5)]
    RouterAlert(#[rep(bytes = prefix(u8))] u16),
    #[rep(tag = 0xc2)]
    Jumbo(#[rep(bytes = prefix(u8))] u32),
    Other(Unknown<Self, u8>, #[rep(bytes = prefix(u8))] &'a [u8]),
}

/// ICMP (RFC 792) or ICMPv6 (RFC 4443). The body of an error quotes the start of the packet at fault.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Icmp<'a> {
    pub kind: u8,
    pub code: u8,
    pub checksum: u16,
    pub details: u32,
    #[rep(rest)]
    pub body: &'a [u8],
}

impl Icmp<'_> {
    /// Unreachable, source quench, redirect, time exceeded or parameter problem.
    pub fn is_v4_error(&self) -> bool {
        matches!(self.kind, 3..=5 | 11 | 12)
    }

    /// Unreachable, too big, time exceeded or parameter problem.
    pub fn is_v6_error(&self) -> bool {
        matches!(self.kind, 1..=4)
    }
}
