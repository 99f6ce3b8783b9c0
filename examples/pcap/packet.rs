//! Takes a frame apart, one layer after another, so that a fault in one spares those before it.

use super::dns::{Dns, DnsStart, Framed};
use super::ip::{
    Extension, ExtensionBody, Icmp, Ipv4, Ipv6, Length, Missing, Protocol, Size, UnsizedIpv4, UnsizedIpv6,
};
use super::link::{Cooked, Cooked2, EtherType, Ethernet, LinkType, Loopback, Vlan};
use super::tls::{Signature, Tls};
use super::transport::{Tcp, TcpStart, Udp, UnsizedUdp};
use rig_rep::int::u13;
use rig_rep::wire::*;

/// A value, with the arguments that it was read with.
#[derive(Clone, Copy, Debug)]
pub enum Layer<'a> {
    Ethernet(Ethernet<'a>),
    Cooked(Cooked<'a>),
    Cooked2(Cooked2<'a>),
    Loopback(Loopback<'a>),
    Vlan(Vlan<'a>),
    Ipv4(Ipv4<'a>, Size),
    Ipv6(Ipv6<'a>, Size),
    Extension(Extension<'a>, Protocol),
    Icmp(Icmp<'a>),
    Tcp(Tcp<'a>),
    TcpStart(TcpStart),
    Udp(Udp<'a>, Size),
    Dns(Dns<'a>),
    DnsStart(DnsStart<'a>),
    Tls(Tls<'a>),
}

pub struct Packet<'a> {
    /// Each layer, with the bytes that it was read from.
    pub layers: Vec<(Layer<'a>, &'a [u8])>,
    /// How many bytes lie past the ends that the layers give themselves, such as Ethernet's padding.
    pub trailer: usize,
    pub end: End,
    /// If they were asked for, the bytes and the fields of each layer, also of one that could not be read.
    pub dumps: Vec<(&'a [u8], String)>,
    is_explained: bool,
    /// Whether there is a reason for bytes to be missing.
    is_partial: bool,
    /// The size of the innermost packet so far, or else of the frame.
    around: Size,
}

#[derive(Debug)]
pub enum End {
    Complete,
    /// The rest was not captured, was not quoted or is in other packets.
    Cut,
    /// The frame is of a link that has this number, and that this example does not know.
    Foreign(u16),
    /// The error's offset counts from the start of its layer.
    Bad {
        error: WireError,
        layer_at: usize,
    },
}

/// What the bytes inside a layer are.
enum Next {
    Link(LinkType),
    Network(EtherType),
    Ip(Protocol),
    Dns,
    Tls,
}

/// The next layer and its bytes, if there is one to read.
type Inner<'a> = Option<(Next, &'a [u8])>;

impl<'a> Packet<'a> {
    /// `uncaptured` is how many bytes at the end of the frame the capture did not keep.
    pub fn dissect(link: LinkType, frame: &'a [u8], uncaptured: usize, is_explained: bool) -> Self {
        let mut packet = Self {
            layers: Vec::new(),
            trailer: 0,
            end: End::Complete,
            dumps: Vec::new(),
            is_explained,
            is_partial: uncaptured > 0,
            around: Size { length: Length::Stated, missing: 0, absent: uncaptured },
        };
        let mut inner = Some((Next::Link(link), frame));
        while let Some((next, bytes)) = inner.take() {
            match packet.peel(next, bytes) {
                Ok(payload) => inner = payload,
                Err(error) if packet.excuses(&error) => packet.end = End::Cut,
                Err(error) => {
                    let layer_at = bytes.as_ptr().addr() - frame.as_ptr().addr();
                    packet.end = End::Bad { error, layer_at };
                }
            }
        }
        packet
    }

    /// Reads one layer, and says what is inside it.
    fn peel(&mut self, next: Next, bytes: &'a [u8]) -> Result<Inner<'a>, WireError> {
        use Protocol::{Authentication, Destination, Fragment, HopByHop, Routing};
        Ok(match next {
            Next::Link(link) => self.peel_link(link, bytes)?,
            Next::Network(EtherType::Vlan | EtherType::ServiceVlan) => {
                let vlan = self.read(bytes, (), Layer::Vlan)?;
                Some((Next::Network(vlan.ether_type), vlan.payload))
            }
            Next::Network(EtherType::Ipv4) | Next::Ip(Protocol::Ipv4) => self.peel_ipv4(bytes)?,
            Next::Network(EtherType::Ipv6) | Next::Ip(Protocol::Ipv6) => self.peel_ipv6(bytes)?,
            Next::Ip(kind @ (HopByHop | Routing | Fragment | Authentication | Destination)) => {
                let extension = self.read(bytes, kind, |extension| Layer::Extension(extension, kind))?;
                let inner = (Next::Ip(extension.next), extension.payload);
                match extension.body {
                    ExtensionBody::Fragment { offset, more, .. } => self.fragment(offset, more, inner),
                    _ => Some(inner),
                }
            }
            Next::Ip(Protocol::Icmp) => {
                let icmp = self.read(bytes, (), Layer::Icmp)?;
                icmp.is_v4_error().then(|| self.partial(Next::Ip(Protocol::Ipv4), icmp.body))
            }
            Next::Ip(Protocol::Icmpv6) => {
                let icmp = self.read(bytes, (), Layer::Icmp)?;
                icmp.is_v6_error().then(|| self.partial(Next::Ip(Protocol::Ipv6), icmp.body))
            }
            Next::Ip(Protocol::Udp) => {
                let udp = self.read_sized(bytes, self.udp_length(bytes), bytes.len(), Layer::Udp)?;
                udp.ports.carry_dns().then_some((Next::Dns, udp.payload))
            }
            Next::Ip(Protocol::Tcp) => self.peel_tcp(bytes)?,
            Next::Dns => {
                self.read_or_start(bytes, Layer::Dns, Layer::DnsStart)?;
                None
            }
            Next::Tls => {
                // More records may follow, so the rest is not counted as a trailer.
                let (tls, rest) = self.parse(bytes, ())?;
                self.push(Layer::Tls(tls), bytes, rest);
                None
            }
            Next::Network(_) | Next::Ip(_) => None,
        })
    }

    fn peel_link(&mut self, link: LinkType, bytes: &'a [u8]) -> Result<Inner<'a>, WireError> {
        let (ether_type, payload) = match link {
            LinkType::Ethernet => {
                let frame = self.read(bytes, (), Layer::Ethernet)?;
                (Some(frame.ether_type), frame.payload)
            }
            LinkType::Cooked => {
                let frame = self.read(bytes, (), Layer::Cooked)?;
                (Some(frame.ether_type), frame.payload)
            }
            LinkType::Cooked2 => {
                let frame = self.read(bytes, (), Layer::Cooked2)?;
                (Some(frame.ether_type), frame.payload)
            }
            LinkType::Null | LinkType::Loop => {
                let frame = self.read(bytes, (), Layer::Loopback)?;
                (frame.ether_type(), frame.payload)
            }
            LinkType::Raw | LinkType::MostSystemsRaw | LinkType::OpenBsdRaw => {
                let is_v6 = bytes.first().is_some_and(|first| first >> 4 == 6);
                (Some(if is_v6 { EtherType::Ipv6 } else { EtherType::Ipv4 }), bytes)
            }
            LinkType::Ipv4 => (Some(EtherType::Ipv4), bytes),
            LinkType::Ipv6 => (Some(EtherType::Ipv6), bytes),
            LinkType::Other(link) => {
                self.end = End::Foreign(link.get());
                (None, bytes)
            }
        };
        Ok(ether_type.map(|ether_type| (Next::Network(ether_type), payload)))
    }

    fn peel_ipv6(&mut self, bytes: &'a [u8]) -> Result<Inner<'a>, WireError> {
        let (length, available) = match UnsizedIpv6::from_wire(bytes) {
            Ok(ip) => (ip.length(), ip.payload.len()),
            Err(_) => (Length::Stated, 0),
        };
        let ip = self.read_sized(bytes, length, available, Layer::Ipv6)?;
        Ok(Some((Next::Ip(ip.next), ip.payload)))
    }

    /// A length of zero stands for all the bytes only where that of IP does too.
    fn udp_length(&self, bytes: &[u8]) -> Length {
        let has_none = UnsizedUdp::from_wire_prefix(bytes).is_ok();
        match self.around.length {
            Length::Jumbo(_) if has_none => Length::Jumbo((bytes.len() + self.around.absent) as u32),
            length if has_none => length,
            _ => Length::Stated,
        }
    }

    fn peel_ipv4(&mut self, bytes: &'a [u8]) -> Result<Inner<'a>, WireError> {
        let has_none = UnsizedIpv4::from_wire_prefix(bytes).is_ok();
        let length = if has_none { Length::Offloaded } else { Length::Stated };
        let ip = self.read_sized(bytes, length, bytes.len(), Layer::Ipv4)?;
        let inner = (Next::Ip(ip.protocol), ip.payload);
        Ok(self.fragment(ip.fragment_offset, ip.more_fragments, inner))
    }

    /// A segment can begin anywhere in its stream, so its payload is read only if it looks like a start.
    fn peel_tcp(&mut self, bytes: &'a [u8]) -> Result<Inner<'a>, WireError> {
        let tcp = self.read_or_start(bytes, Layer::Tcp, Layer::TcpStart)?;
        let looks_like_tls = Signature::from_wire_prefix(tcp.payload).is_ok();
        Ok(match Framed::from_wire(tcp.payload) {
            Ok(Framed(message)) if tcp.ports.carry_dns() => Some((Next::Dns, message)),
            _ if looks_like_tls => Some(self.partial(Next::Tls, tcp.payload)),
            _ => None,
        })
    }

    /// Records a layer that was read from `bytes` and left `rest`.
    fn push(&mut self, layer: Layer<'a>, bytes: &'a [u8], rest: &[u8]) {
        let len = bytes.len() - rest.len();
        self.layers.push((layer, &bytes[..len]));
    }

    /// Reads a value from the start of `bytes`, and keeps its dump if that is wanted.
    fn parse<T: Wire<'a>>(&mut self, bytes: &'a [u8], args: T::Args) -> Result<(T, &'a [u8]), WireError> {
        let result = T::from_wire_prefix_with(bytes, args);
        if self.is_explained {
            // A second try at the same layer takes the place of the first.
            if self.dumps.last().is_some_and(|(last, _)| last.as_ptr() == bytes.as_ptr()) {
                self.dumps.pop();
            }
            let len = bytes.len() - result.as_ref().map_or(0, |(_, rest)| rest.len());
            self.dumps.push((bytes, explain_with::<T>(&bytes[..len], args).to_string()));
        }
        result
    }

    fn read<T: Wire<'a> + Copy>(
        &mut self,
        bytes: &'a [u8],
        args: T::Args,
        layer: impl Fn(T) -> Layer<'a>,
    ) -> Result<T, WireError> {
        let (value, rest) = self.parse::<T>(bytes, args)?;
        self.push(layer(value), bytes, rest);
        self.trailer += rest.len();
        Ok(value)
    }

    /// Reads a layer that has a length, which could count `available` bytes. If it is cut, the first try's
    /// error says how much of it is missing.
    fn read_sized<T: Wire<'a, Args = Missing> + Copy>(
        &mut self,
        bytes: &'a [u8],
        length: Length,
        available: usize,
        layer: fn(T, Size) -> Layer<'a>,
    ) -> Result<T, WireError> {
        // A field that is zero counts none of the bytes.
        let whole = match length {
            Length::Stated => Size { length, missing: 0, absent: 0 },
            Length::Offloaded => {
                Size { length, missing: -(available as Missing), absent: self.around.absent }
            }
            Length::Jumbo(len) => Size { length, missing: -Missing::from(len), absent: 0 },
        };

        let mut size = whole;
        let mut result = self.read(bytes, size.missing, |value| layer(value, size));
        if let (Some(absent), true) = (result.as_ref().err().and_then(WireError::needed), self.is_partial) {
            size = Size { length, missing: whole.missing + absent as Missing, absent };
            result = self.read(bytes, size.missing, |value| layer(value, size));
        }
        self.around = size;
        result
    }

    /// Reads a layer whose start is worth showing even if it is cut.
    fn read_or_start<T: Wire<'a, Args = ()> + Copy, Start: Wire<'a, Args = ()>>(
        &mut self,
        bytes: &'a [u8],
        whole: fn(T) -> Layer<'a>,
        start: fn(Start) -> Layer<'a>,
    ) -> Result<T, WireError> {
        let result = self.read(bytes, (), whole);
        let is_cut = result.as_ref().is_err_and(|error| self.excuses(error));
        if is_cut {
            if let Ok((value, rest)) = self.parse(bytes, ()) {
                self.push(start(value), bytes, rest);
            }
        }
        result
    }

    /// Whether the error says only that bytes are missing, in a packet where that is to be expected.
    fn excuses(&self, error: &WireError) -> bool {
        self.is_partial && error.needed().is_some()
    }

    /// Goes on to a layer whose end may be missing.
    fn partial(&mut self, next: Next, bytes: &'a [u8]) -> (Next, &'a [u8]) {
        self.is_partial = true;
        // What the capture lacks says nothing of how much a quote has left out.
        self.around.absent = 0;
        (next, bytes)
    }

    /// Only the first fragment has the headers of what it carries.
    fn fragment(&mut self, offset: u13, more: bool, inner: (Next, &'a [u8])) -> Inner<'a> {
        self.is_partial |= more;
        (offset.value() == 0).then_some(inner)
    }
}
