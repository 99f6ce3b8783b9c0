//! smoltcp's packet views, which copy nothing. Its `Repr` types would drop fields.

use formats::Digest;
use formats::tcp::{MSS, NOP, SACK, SACK_PERMITTED, TIMESTAMPS, WINDOW_SCALE};
use smoltcp::wire::{IpProtocol, Ipv4Packet, TcpOption, TcpPacket};

#[inline]
pub fn read(bytes: &[u8]) -> Option<Digest> {
    let ip = Ipv4Packet::new_checked(bytes).ok()?;
    if ip.version() != 4 || ip.next_header() != IpProtocol::Tcp {
        return None;
    }
    let segment = ip.payload();
    let tcp = TcpPacket::new_checked(segment).ok()?;
    let mut digest = Digest::default();
    digest.add(ip.dscp()).add(ip.ecn()).add(ip.ident()).add(ip.dont_frag()).add(ip.more_frags());
    digest.add(ip.frag_offset() / 8).add(ip.hop_limit()).add(u8::from(ip.next_header())).add(ip.checksum());
    digest.add(ip.src_addr()).add(ip.dst_addr()).bytes(&bytes[20..ip.header_len().into()]);
    digest
        .add(tcp.src_port())
        .add(tcp.dst_port())
        .add(tcp.seq_number().0 as u32)
        .add(tcp.ack_number().0 as u32);
    digest
        .add(segment[13])
        .add(tcp.window_len())
        .add(tcp.checksum())
        .add(tcp.urgent_at())
        .bytes(tcp.payload());
    let mut rest = tcp.options();
    while !rest.is_empty() {
        let option;
        (rest, option) = TcpOption::parse(rest).ok()?;
        match option {
            TcpOption::EndOfList => break,
            TcpOption::NoOperation => digest.add(NOP),
            TcpOption::MaxSegmentSize(size) => digest.add(MSS).add(size),
            TcpOption::WindowScale(shift) => digest.add(WINDOW_SCALE).add(shift),
            TcpOption::SackPermitted => digest.add(SACK_PERMITTED),
            TcpOption::SackRange(blocks) => blocks
                .iter()
                .flatten()
                .fold(digest.add(SACK), |digest, block| digest.add(block.0).add(block.1)),
            TcpOption::TimeStamp { tsval, tsecr } => digest.add(TIMESTAMPS).add(tsval).add(tsecr),
            TcpOption::Unknown { kind, data } => digest.add(kind).bytes(data),
        };
    }
    Some(digest)
}
