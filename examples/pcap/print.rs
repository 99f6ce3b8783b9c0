//! A line for each layer. Text from a packet goes through `escape_ascii`, so it cannot steer a terminal.

use super::dns::{Data, Entries, Named, Record, Type};
use super::ip::{Extension, ExtensionBody, Ipv4, Ipv4Option, Ipv6Option, Length, Protocol, Route, Size};
use super::link::{EtherType, Mac};
use super::options::{Entry, Options};
use super::packet::{End, Layer, Packet};
use super::tls::{ClientHello, ExtensionData};
use super::transport::{FLAGS, Ports, Tcp, TcpOption};
use rig_rep::{prelude::*, wire::*};
use std::fmt::{Display, Formatter, Result};

fn join(items: impl IntoIterator<Item: Display>, between: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(between)
}

impl Display for Packet<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        for &(layer, bytes) in &self.layers {
            write!(f, "  ")?;
            print_layer(f, layer, bytes)?;
            writeln!(f)?;
        }
        match self.end {
            End::Cut => writeln!(f, "  the rest is not in this packet")?,
            End::Foreign(link) => writeln!(f, "  its link type is {link}, which is not read")?,
            End::Complete | End::Bad { .. } => {}
        }
        match self.trailer {
            0 => Ok(()),
            len => writeln!(f, "  trailer len={len}"),
        }
    }
}

fn print_layer(f: &mut Formatter<'_>, layer: Layer, bytes: &[u8]) -> Result {
    match layer {
        Layer::Ethernet(frame) => write!(f, "Ethernet {} > {} {}", frame.src, frame.dst, frame.ether_type),
        Layer::Cooked(frame) => write!(f, "Linux cooked {} {}", direction(frame.direction), frame.ether_type),
        Layer::Cooked2(frame) => {
            let direction = direction(frame.direction.into());
            write!(f, "Linux cooked {direction} interface={} {}", frame.interface, frame.ether_type)
        }
        Layer::Loopback(frame) => write!(f, "Loopback family={}", frame.family()),
        Layer::Vlan(vlan) => write!(f, "VLAN id={} priority={} {}", vlan.id, vlan.priority, vlan.ether_type),
        Layer::Ipv4(ip, size) => {
            write!(f, "IPv4 {} > {} {} ttl={} id={}", ip.src, ip.dst, ip.protocol, ip.ttl, ip.id)?;
            print_payload(f, ip.payload, size)?;
            print_ipv4_remarks(f, &ip, bytes)
        }
        Layer::Ipv6(ip, size) => {
            write!(f, "IPv6 {} > {} {} hop_limit={}", ip.src, ip.dst, ip.next, ip.hop_limit)?;
            print_payload(f, ip.payload, size)
        }
        Layer::Extension(extension, kind) => write!(f, "{kind} {extension}"),
        Layer::Icmp(icmp) => write!(f, "ICMP type={} code={}", icmp.kind, icmp.code),
        Layer::Tcp(tcp) => write!(f, "TCP {tcp}"),
        Layer::TcpStart(tcp) => write!(f, "TCP {} seq={}", tcp.ports, tcp.sequence),
        Layer::Udp(udp, size) => {
            write!(f, "UDP {}", udp.ports)?;
            print_payload(f, udp.payload, size)
        }
        Layer::Dns(dns) => print_dns(f, dns.entries(), bytes),
        Layer::DnsStart(dns) => print_dns(f, dns.entries(), bytes),
        Layer::Tls(tls) => write!(f, "TLS ClientHello {}", tls.handshake.hello),
    }
}

/// Whom a packet was for, as Linux numbers that.
fn direction(number: u16) -> String {
    let names = ["in", "broadcast", "multicast", "passing", "out"];
    names.get(usize::from(number)).map_or_else(|| format!("direction={number}"), ToString::to_string)
}

fn print_payload(f: &mut Formatter<'_>, payload: &[u8], size: Size) -> Result {
    write!(f, " payload={}", payload.len())?;
    if size.absent > 0 {
        write!(f, " (and {} not here)", size.absent)?;
    }
    f.write_str(match size.length {
        Length::Stated => "",
        Length::Offloaded => " (length left to the network card)",
        Length::Jumbo(_) => " (jumbogram)",
    })
}

fn print_ipv4_remarks(f: &mut Formatter<'_>, ip: &Ipv4, bytes: &[u8]) -> Result {
    if ip.more_fragments || ip.fragment_offset.value() > 0 {
        write!(f, " offset={} more={}", 8 * ip.fragment_offset.value(), ip.more_fragments)?;
    }
    write!(f, "{}", ip.options)?;
    if !ip.checksum_holds(bytes) {
        write!(f, " (bad checksum)")?;
    }
    Ok(())
}

fn print_dns(f: &mut Formatter<'_>, dns: Entries, message: &[u8]) -> Result {
    let Entries { header, counts, questions, records } = dns;
    let role = if header.is_response { "response" } else { "query" };
    write!(f, "DNS {role} id={:#06x} opcode={} rcode={}", header.id, header.opcode, header.rcode)?;
    write!(f, " counts={}", join(counts, "/"))?;

    for question in questions {
        write!(f, "\n    {} {}?", question.name.spell(message), question.kind)?;
    }
    for Record { name, kind, ttl, contents, .. } in records {
        write!(f, "\n    {} {kind} ttl={ttl}", name.spell(message))?;
        if let Some(data) = contents.0 {
            write!(f, " {}", record_data(data, message))?;
        }
    }
    Ok(())
}

fn record_data(data: Data, message: &[u8]) -> String {
    match data {
        Data::A(address) => address.to_string(),
        Data::Aaaa(address) => address.to_string(),
        Data::Ns(name) | Data::Cname(name) | Data::Ptr(name) => name.spell(message),
        Data::Soa { server, mailbox, serial, .. } => {
            format!("{} {} {serial}", server.spell(message), mailbox.spell(message))
        }
        Data::Mx { preference, exchange } => format!("{preference} {}", exchange.spell(message)),
        Data::Txt(texts) => {
            let quoted = texts.iter().map(|text| format!("\"{}\"", text.0.escape_ascii()));
            join(quoted, " ")
        }
        Data::Srv { priority, weight, port, target } => {
            format!("{priority} {weight} {port} {}", target.spell(message))
        }
        Data::Nsec { next, windows } => {
            let types = windows.iter().flat_map(|window| window.types());
            format!("{} {}", next.spell(message), join(types, " "))
        }
        Data::Other(_, bytes) => format!("len={}", bytes.len()),
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match Named::from_bits(self.0) {
            Ok(name) => f.write_str(&format!("{name:?}").to_uppercase()),
            Err(_) => write!(f, "TYPE{}", self.0),
        }
    }
}

impl Display for Mac {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(&join(self.0.map(|byte| format!("{byte:02x}")), ":"))
    }
}

impl Display for EtherType {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "type={:#06x}", self.to_bits())
    }
}

impl Display for Protocol {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Other(number) => write!(f, "protocol={}", number.get()),
            named => write!(f, "{named:?}"),
        }
    }
}

impl Display for Ports {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{} > {}", self.src, self.dst)
    }
}

impl<'a, T: Display + Clone> Display for Options<'a, T>
where
    Entry<T>: Wire<'a, Args = ()>,
{
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let mut names = Vec::new();
        for entry in self.list.iter() {
            names.push(match entry {
                Entry::Nop(_) => "nop".into(),
                Entry::Sized { value, .. } => value.to_string(),
            });
        }
        if self.end.is_some() {
            names.push("end".into());
        }

        if names.is_empty() {
            return Ok(());
        }
        write!(f, " options=[{}]", names.join(", "))
    }
}

impl Display for Ipv4Option<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match *self {
            Self::RecordRoute(Route { hops, .. }) => write!(f, "record_route {}", join(hops, " ")),
            Self::LooseRoute(Route { hops, .. }) => write!(f, "loose_route {}", join(hops, " ")),
            Self::StrictRoute(Route { hops, .. }) => write!(f, "strict_route {}", join(hops, " ")),
            Self::RouterAlert(value) => write!(f, "router_alert {value}"),
            Self::Other(kind, data) => write!(f, "kind {} len={}", kind.get(), data.len()),
        }
    }
}

impl Display for Ipv6Option<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Pad1 | Self::PadN(_) => write!(f, "pad"),
            Self::Jumbo(len) => write!(f, "jumbo {len}"),
            Self::RouterAlert(value) => write!(f, "router_alert {value}"),
            Self::Other(kind, data) => write!(f, "kind {} len={}", kind.get(), data.len()),
        }
    }
}

impl Display for Extension<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        use ExtensionBody::*;
        match self.body {
            HopByHop(options) | Destination(options) => write!(f, "options=[{}]", join(options.0, ", ")),
            Routing { kind, segments_left, .. } => write!(f, "type={kind} segments_left={segments_left}"),
            Fragment { offset, more, id, .. } => {
                write!(f, "id={id} offset={} more={more}", 8 * offset.value())
            }
            Authentication { spi, sequence, .. } => write!(f, "spi={spi:#x} seq={sequence}"),
        }?;
        write!(f, " {}", self.next)
    }
}

impl Display for Tcp<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let flags = FLAGS.iter().zip(self.flags).filter_map(|(name, is_set)| is_set.then_some(name));
        write!(f, "{} [{}] seq={} ack={}", self.ports, join(flags, ","), self.sequence, self.acknowledged)?;
        write!(f, " window={} payload={}{}", self.window, self.payload.len(), self.options)
    }
}

impl Display for TcpOption<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::MaxSegmentSize(size) => write!(f, "mss {size}"),
            Self::WindowScale(shift) => write!(f, "wscale {shift}"),
            Self::SackPermitted => write!(f, "sack_permitted"),
            Self::Sack(blocks) => {
                let ranges = blocks.iter().map(|block| format!("{}..{}", block.left, block.right));
                write!(f, "sack {}", join(ranges, " "))
            }
            Self::Timestamps { value, echo } => write!(f, "timestamps {value} {echo}"),
            Self::Other(kind, data) => write!(f, "kind {} len={}", kind.get(), data.len()),
        }
    }
}

impl Display for ClientHello<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let suites = self.cipher_suites.iter().map(|suite| format!("{:04x}", suite.0));
        write!(f, "version=3.{} session_id_len={}", self.version.minor, self.session_id.len())?;
        write!(f, "\n    cipher_suites {}", join(suites, " "))?;
        for extension in self.extensions.into_iter().flatten() {
            write!(f, "\n    {}", extension.data)?;
        }
        Ok(())
    }
}

impl Display for ExtensionData<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::ServerNames(servers) => {
                let names = servers.iter().map(|server| server.name.escape_ascii());
                write!(f, "server_name {}", join(names, " "))
            }
            Self::Protocols(protocols) => {
                let names = protocols.iter().map(|protocol| protocol.0.escape_ascii());
                write!(f, "alpn {}", join(names, " "))
            }
            Self::SupportedVersions(versions) => {
                let numbers = versions.iter().map(|version| format!("{version:04x}"));
                write!(f, "versions {}", join(numbers, " "))
            }
            Self::Other(kind, data) => write!(f, "extension {} len={}", kind.get(), data.len()),
        }
    }
}
