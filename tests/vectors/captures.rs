//! Whole captures, against TShark.

use crate::formats::pcap::capture::Frame;
use crate::formats::pcap::dns::{Data, Entries};
use crate::formats::pcap::ip::{Extension, ExtensionBody, Ipv4, Missing, Size};
use crate::formats::pcap::options::{Entry, Options};
use crate::formats::pcap::packet::{Layer, Packet};
use crate::formats::pcap::tls::{ClientHello, ExtensionData};
use crate::formats::pcap::transport::{Tcp, TcpOption};
use crate::laws;
use crate::table::{Cells, files, rows};
use rig_rep::{prelude::*, wire::*};

/// Compares a table with the packets for which `cells` gives a row.
fn compare(table: &str, least: usize, folder: &str, cells: fn(&Frame, &Packet) -> Option<Cells>) {
    let mut theirs = rows(table, least).into_iter();
    for (name, bytes) in files(folder, 10) {
        assert!(laws::capture(&bytes), "{name}");
        for (number, frame) in (1..).zip(laws::frames(&bytes).unwrap()) {
            let frame = frame.unwrap();
            let packet = Packet::dissect(frame.link, frame.bytes, frame.uncaptured(), false);
            if let Some(mut ours) = cells(&frame, &packet) {
                ours.add("file", &name);
                ours.add("frame.number", number);
                ours.agree(&theirs.next().expect("the table lacks a packet"));
            }
        }
    }
    assert_eq!(theirs.next(), None);
}

/// What a length field holds, given the bytes that are there.
fn length(bytes: &[u8], size: Size) -> Missing {
    bytes.len() as Missing + size.missing
}

fn kinds<'a, T: Clone>(options: Options<'a, T>) -> impl Iterator<Item = u8>
where
    Entry<T>: Wire<'a, Args = ()>,
{
    options.list.iter().map(|entry| entry.to_wire().unwrap()[0]).chain(options.end.map(|end| end.kind.get()))
}

fn ipv4(cells: &mut Cells, ip: Ipv4, bytes: &[u8]) {
    cells.add("ip.proto", ip.protocol.to_bits());
    cells.add("ip.frag_offset", ip.fragment_offset);
    cells.extend("ip.opt.type", kinds(ip.options));
    cells.add("ip.checksum.status", u8::from(ip.checksum_holds(bytes)));
}

fn extension(cells: &mut Cells, extension: Extension) {
    let column = match extension.body {
        ExtensionBody::HopByHop(_) => "ipv6.hopopts.nxt",
        ExtensionBody::Destination(_) => "ipv6.dstopts.nxt",
        ExtensionBody::Routing { .. } => "ipv6.routing.nxt",
        ExtensionBody::Fragment { offset, .. } => {
            cells.add("ipv6.fraghdr.offset", offset);
            "ipv6.fraghdr.nxt"
        }
        ExtensionBody::Authentication { .. } => return,
    };
    cells.add(column, extension.next.to_bits());
}

/// `absent` is how many bytes of its packet were not captured.
fn tcp(cells: &mut Cells, tcp: Tcp, absent: usize) {
    cells.add("tcp.hdr_len", tcp.wire_len() - tcp.payload.len());
    cells.add("tcp.len", tcp.payload.len() + absent);
    cells.extend("tcp.option_kind", kinds(tcp.options));
    for entry in tcp.options.list {
        let Entry::Sized { value, .. } = entry else { continue };
        match value {
            TcpOption::MaxSegmentSize(size) => cells.add("tcp.options.mss_val", size),
            TcpOption::WindowScale(shift) => cells.add("tcp.options.wscale.shift", shift),
            TcpOption::Timestamps { value, .. } => cells.add("tcp.options.timestamp.tsval", value),
            TcpOption::Sack(blocks) => {
                cells.extend("tcp.options.sack_le", blocks.iter().map(|block| block.left))
            }
            _ => {}
        }
    }
}

fn dns(cells: &mut Cells, dns: Entries, message: &[u8]) {
    let columns = ["dns.count.queries", "dns.count.answers", "dns.count.auth_rr", "dns.count.add_rr"];
    columns.into_iter().zip(dns.counts).for_each(|(column, count)| cells.add(column, count));
    for question in dns.questions {
        cells.add("dns.qry.name", question.name.spell(message));
        cells.add("dns.qry.type", question.kind.0);
    }
    for record in dns.records {
        cells.add("dns.resp.type", record.kind.0);
        cells.add("dns.resp.len", record.contents.wire_len_with(record.kind));
        // TShark uses the same column for the types that an NSEC record lists.
        if let Some(Data::Nsec { windows, .. }) = record.contents.0 {
            cells
                .extend("dns.resp.type", windows.iter().flat_map(|window| window.types()).map(|kind| kind.0));
        }
    }
}

fn layers(frame: &Frame, packet: &Packet) -> Option<Cells> {
    let mut cells = Cells::default();
    cells.add("frame.cap_len", frame.bytes.len());
    let mut absent = 0;
    for &(layer, bytes) in &packet.layers {
        match layer {
            Layer::Ethernet(frame) => {
                cells.add("eth.type", format!("{:#06x}", frame.ether_type.to_bits()));
            }
            Layer::Vlan(vlan) => cells.add("vlan.etype", format!("{:#06x}", vlan.ether_type.to_bits())),
            Layer::Ipv4(ip, size) => {
                absent = size.absent;
                cells.add("ip.hdr_len", ip.header_len());
                cells.add("ip.len", length(bytes, size));
                // With its guess at offloading turned off, TShark stops at a total length of 0.
                if length(bytes, size) == 0 {
                    break;
                }
                ipv4(&mut cells, ip, bytes);
            }
            Layer::Ipv6(ip, size) => {
                absent = size.absent;
                cells.add("ipv6.plen", length(ip.payload, size));
                cells.add("ipv6.nxt", ip.next.to_bits());
            }
            Layer::Extension(value, _) => extension(&mut cells, value),
            Layer::Tcp(value) => tcp(&mut cells, value, absent),
            Layer::Udp(udp, size) => {
                cells.add("udp.srcport", udp.ports.src);
                cells.add("udp.dstport", udp.ports.dst);
                cells.add("udp.length", length(bytes, size));
            }
            Layer::Dns(message) => dns(&mut cells, message.entries(), bytes),
            Layer::DnsStart(message) => dns(&mut cells, message.entries(), bytes),
            Layer::Cooked(_) | Layer::Cooked2(_) | Layer::Loopback(_) => {}
            Layer::Icmp(_) | Layer::TcpStart(_) | Layer::Tls(_) => {}
        }
    }
    Some(cells)
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn packets() {
    compare("packets.tsv", 664, "captures", layers);
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn packets_of_other_formats_and_links() {
    compare("more-packets.tsv", 37, "more-captures", layers);
}

fn hello(cells: &mut Cells, hello: ClientHello) {
    cells.add("tls.handshake.length", hello.wire_len());
    cells.add("tls.handshake.session_id_length", hello.session_id.len());
    cells.extend(
        "tls.handshake.ciphersuite",
        hello.cipher_suites.iter().map(|suite| format!("{:#06x}", suite.0)),
    );
    for extension in hello.extensions.into_iter().flatten() {
        let bytes = extension.to_wire().unwrap();
        cells.add("tls.handshake.extension.type", u16::from_be_bytes([bytes[0], bytes[1]]));
        cells.add("tls.handshake.extension.len", bytes.len() - 4);
        match extension.data {
            ExtensionData::ServerNames(names) => {
                cells.extend(
                    "tls.handshake.extensions_server_name",
                    names.iter().map(|server| server.name.escape_ascii()),
                );
            }
            ExtensionData::Protocols(names) => {
                cells.extend(
                    "tls.handshake.extensions_alpn_str",
                    names.iter().map(|name| name.0.escape_ascii()),
                );
            }
            _ => {}
        }
    }
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn client_hellos() {
    compare("client-hellos.tsv", 9, "captures", |_, packet| {
        let [.., (Layer::Tcp(tcp), _), (Layer::Tls(tls), _)] = packet.layers[..] else { return None };
        let mut cells = Cells::default();
        cells.add(
            "tcp.payload",
            tcp.payload.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().concat(),
        );
        hello(&mut cells, tls.handshake.hello);
        Some(cells)
    });
}
