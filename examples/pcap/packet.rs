//! Takes a frame apart, one layer after another, so that a fault in one spares those before it.

use super::dns::{Dns, DnsStart, Framed};
use super::ip::{Extension, ExtensionBody, Icmp, Ipv4, Ipv6, Missing, Offloaded, Protocol};
use super::link::{EtherType, Ethernet, Vlan};
use super::tls::{Signature, Tls};
use super::transport::{Tcp, TcpStart, Udp};
use rig_rep::int::u13;
use rig_rep::wire::*;

/// A value, with the arguments that it was read with.
#[derive(Clone, Copy, Debug)]
pub enum Layer<'a> {
    Ethernet(Ethernet<'a>),
    Vlan(Vlan<'a>),
    Ipv4(Ipv4<'a>, Missing),
    Ipv6(Ipv6<'a>, Missing),
    Extension(Extension<'a>, Protocol),
    Icmp(Icmp<'a>),
    Tcp(Tcp<'a>),
    TcpStart(TcpStart),
    Udp(Udp<'a>, Missing),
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
    /// Whether there is a reason for bytes to be missing.
    is_partial: bool,
}

#[derive(Debug)]
pub enum End {
    Complete,
    /// The rest was not captured, was not quoted or is in other packets.
    Cut,
    /// The error's offset counts from the start of its layer.
    Bad {
        error: WireError,
        layer_at: usize,
    },
}

/// What the bytes inside a layer are.
enum Next {
    Ethernet,
    Network(EtherType),
    Ip(Protocol),
    Dns,
    Tls,
}

/// The next layer and its bytes, if there is one to read.
type Inner<'a> = Option<(Next, &'a [u8])>;

impl<'a> Packet<'a> {
    pub fn dissect(frame: &'a [u8], is_snapped: bool) -> Self {
        let mut packet = Self { layers: Vec::new(), trailer: 0, end: End::Complete, is_partial: is_snapped };
        let mut inner = Some((Next::Ethernet, frame));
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
            Next::Ethernet => {
                let frame = self.read(bytes, (), Layer::Ethernet)?;
                Some((Next::Network(frame.ether_type), frame.payload))
            }
            Next::Network(EtherType::Vlan | EtherType::ServiceVlan) => {
                let vlan = self.read(bytes, (), Layer::Vlan)?;
                Some((Next::Network(vlan.ether_type), vlan.payload))
            }
            Next::Network(EtherType::Ipv4) | Next::Ip(Protocol::Ipv4) => self.peel_ipv4(bytes)?,
            Next::Network(EtherType::Ipv6) | Next::Ip(Protocol::Ipv6) => {
                let ip = self.read_what_is_there(bytes, Layer::Ipv6)?;
                Some((Next::Ip(ip.next), ip.payload))
            }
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
                let udp = self.read_what_is_there(bytes, Layer::Udp)?;
                udp.ports.carry_dns().then_some((Next::Dns, udp.payload))
            }
            Next::Ip(Protocol::Tcp) => self.peel_tcp(bytes)?,
            Next::Dns => {
                self.read_or_start(bytes, Layer::Dns, Layer::DnsStart)?;
                None
            }
            Next::Tls => {
                // More records may follow, so the rest is not counted as a trailer.
                let (tls, rest) = Tls::from_wire_prefix(bytes)?;
                self.push(Layer::Tls(tls), bytes, rest);
                None
            }
            Next::Network(_) | Next::Ip(_) => None,
        })
    }

    fn peel_ipv4(&mut self, bytes: &'a [u8]) -> Result<Inner<'a>, WireError> {
        let ip = if Offloaded::from_wire_prefix(bytes).is_ok() {
            // The total length is zero, so it counts none of the bytes.
            let uncounted = -(bytes.len() as Missing);
            self.read(bytes, uncounted, |ip| Layer::Ipv4(ip, uncounted))?
        } else {
            self.read_what_is_there(bytes, Layer::Ipv4)?
        };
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

    fn read<T: Wire<'a> + Copy>(
        &mut self,
        bytes: &'a [u8],
        args: T::Args,
        layer: impl Fn(T) -> Layer<'a>,
    ) -> Result<T, WireError> {
        let (value, rest) = T::from_wire_prefix_with(bytes, args)?;
        self.push(layer(value), bytes, rest);
        self.trailer += rest.len();
        Ok(value)
    }

    /// Reads a layer that has a length. If it is cut, the first try's error says how much of it is missing.
    fn read_what_is_there<T: Wire<'a, Args = Missing> + Copy>(
        &mut self,
        bytes: &'a [u8],
        layer: fn(T, Missing) -> Layer<'a>,
    ) -> Result<T, WireError> {
        let error = match self.read(bytes, 0, |value| layer(value, 0)) {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        match error.needed() {
            Some(needed) if self.is_partial => {
                let missing = needed as Missing;
                self.read(bytes, missing, |value| layer(value, missing))
            }
            _ => Err(error),
        }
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
            if let Ok((value, rest)) = Start::from_wire_prefix(bytes) {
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
        (next, bytes)
    }

    /// Only the first fragment has the headers of what it carries.
    fn fragment(&mut self, offset: u13, more: bool, inner: (Next, &'a [u8])) -> Inner<'a> {
        self.is_partial |= more;
        (offset.value() == 0).then_some(inner)
    }
}
