//! The packet by hand, with the same checks as the derived code.

use rig_rep::int::{u2, u6, u13};

use super::{END, MSS, NOP, PROTOCOL, SACK, SACK_PERMITTED, TIMESTAMPS, WINDOW_SCALE};
use crate::Digest;
use crate::cursor::{Reader, WriteError, Writer, require};

pub struct Packet<'a> {
    pub dscp: u6,
    pub ecn: u2,
    pub id: u16,
    pub df: bool,
    pub mf: bool,
    pub frag_offset: u13,
    pub ttl: u8,
    pub checksum: u16,
    pub src: u32,
    pub dst: u32,
    pub options: &'a [u8],
    pub segment: Segment<'a>,
}

pub struct Segment<'a> {
    pub src_port: u16,
    pub dst_port: u16,
    pub seq: u32,
    pub ack: u32,
    pub flags: u8,
    pub window: u16,
    pub checksum: u16,
    pub urgent: u16,
    pub options: &'a [TcpOption<'a>],
    /// The padding after the end of the list, if that is marked.
    pub end: Option<&'a [u8]>,
    pub payload: &'a [u8],
}

#[derive(Clone, Copy)]
pub enum TcpOption<'a> {
    Nop,
    Mss(u16),
    WindowScale(u8),
    SackPermitted,
    Sack(&'a [(u32, u32)]),
    Timestamps(u32, u32),
    Other(u8, &'a [u8]),
}

#[inline]
pub fn read(bytes: &[u8]) -> Option<Digest> {
    let mut input = Reader(bytes);
    let mut digest = Digest::default();

    let mut ip = Reader(input.array::<20>()?);
    let first = ip.u8()?;
    let service = ip.u8()?;
    let total_len = ip.u16()?;
    let id = ip.u16()?;
    let fragment = ip.u16()?;
    let ttl = ip.u8()?;
    let protocol = ip.u8()?;
    if first >> 4 != 4 || usize::from(total_len) != bytes.len() || fragment >> 15 != 0 || protocol != PROTOCOL
    {
        return None;
    }
    digest.add(service >> 2).add(service & 3).add(id).add(fragment >> 14 & 1).add(fragment >> 13 & 1);
    digest.add(fragment & 0x1fff).add(ttl).add(protocol).add(ip.u16()?).add(ip.u32()?).add(ip.u32()?);
    digest.bytes(input.take(usize::from(first & 15).checked_sub(5)? * 4)?);

    let mut tcp = Reader(input.array::<20>()?);
    digest.add(tcp.u16()?).add(tcp.u16()?).add(tcp.u32()?).add(tcp.u32()?);
    let offset = tcp.u8()?;
    if offset & 15 != 0 {
        return None;
    }
    let mut options = Reader(input.take(usize::from(offset >> 4).checked_sub(5)? * 4)?);
    digest.add(tcp.u8()?).add(tcp.u16()?).add(tcp.u16()?).add(tcp.u16()?).bytes(input.0);

    while let Some(kind) = options.u8().filter(|&kind| kind != END) {
        digest.add(kind);
        if kind == NOP {
            continue;
        }
        let len = options.u8()?.checked_sub(2)?;
        let mut data = Reader(options.take(len.into())?);
        match (kind, len) {
            (MSS, 2) => _ = digest.add(data.u16()?),
            (WINDOW_SCALE, 1) => _ = digest.add(data.u8()?),
            (SACK_PERMITTED, 0) => {}
            (TIMESTAMPS, 8) => _ = digest.add(data.u32()?).add(data.u32()?),
            (MSS | WINDOW_SCALE | SACK_PERMITTED | TIMESTAMPS, _) => return None,
            (SACK, _) => {
                while !data.is_empty() {
                    digest.add(data.u32()?).add(data.u32()?);
                }
            }
            _ => _ = digest.bytes(data.0),
        }
    }
    Some(digest)
}

#[inline]
pub fn write(packet: &Packet, buffer: &mut [u8]) -> Result<usize, WriteError> {
    let mut out = Writer(buffer);
    let room = out.free();
    let header = out.reserve::<20>()?;
    let ihl = header_words(packet.options.len())?;
    if !packet.options.is_empty() {
        out.bytes(packet.options)?;
    }
    write_segment(&packet.segment, &mut out)?;
    let total_len = u16::try_from(room - out.free()).map_err(|_| WriteError::Invalid)?;

    let fragment = u16::from(packet.df) << 14 | u16::from(packet.mf) << 13 | packet.frag_offset.value();
    let mut header = Writer(header);
    header.array([0x40 | ihl, packet.dscp.value() << 2 | packet.ecn.value()])?;
    header.array(total_len.to_be_bytes())?;
    header.array(packet.id.to_be_bytes())?;
    header.array(fragment.to_be_bytes())?;
    header.array([packet.ttl, PROTOCOL])?;
    header.array(packet.checksum.to_be_bytes())?;
    header.array(packet.src.to_be_bytes())?;
    header.array(packet.dst.to_be_bytes())?;
    Ok(total_len.into())
}

/// The length of either header in words, from that of its options in bytes.
#[inline]
fn header_words(options: usize) -> Result<u8, WriteError> {
    require(options <= 40 && options & 3 == 0)?;
    Ok(5 + options as u8 / 4)
}

#[inline]
fn write_segment(segment: &Segment, out: &mut Writer) -> Result<(), WriteError> {
    let mut header = Writer(out.reserve::<20>()?);
    let before = out.free();
    for option in segment.options {
        write_option(option, out)?;
    }
    if let Some(padding) = segment.end {
        out.array([END])?;
        out.bytes(padding)?;
    }
    header.array(segment.src_port.to_be_bytes())?;
    header.array(segment.dst_port.to_be_bytes())?;
    header.array(segment.seq.to_be_bytes())?;
    header.array(segment.ack.to_be_bytes())?;
    header.array([header_words(before - out.free())? << 4, segment.flags])?;
    header.array(segment.window.to_be_bytes())?;
    header.array(segment.checksum.to_be_bytes())?;
    header.array(segment.urgent.to_be_bytes())?;
    out.bytes(segment.payload)
}

#[inline]
fn write_option(option: &TcpOption, out: &mut Writer) -> Result<(), WriteError> {
    let len = |data: usize| u8::try_from(data + 2).map_err(|_| WriteError::Invalid);
    let pair = |first: u32, second: u32| (u64::from(first) << 32 | u64::from(second)).to_be_bytes();
    match *option {
        TcpOption::Nop => out.array([NOP]),
        TcpOption::Mss(size) => out.array([MSS, 4, (size >> 8) as u8, size as u8]),
        TcpOption::WindowScale(shift) => out.array([WINDOW_SCALE, 3, shift]),
        TcpOption::SackPermitted => out.array([SACK_PERMITTED, 2]),
        TcpOption::Sack(blocks) => {
            out.array([SACK, len(8 * blocks.len())?])?;
            blocks.iter().try_for_each(|&(left, right)| out.array(pair(left, right)))
        }
        TcpOption::Timestamps(value, echo) => {
            let mut out = Writer(out.reserve::<10>()?);
            out.array([TIMESTAMPS, 10])?;
            out.array(pair(value, echo))
        }
        TcpOption::Other(kind, data) => {
            require(!matches!(kind, END..=SACK | TIMESTAMPS))?;
            out.array([kind, len(data.len())?])?;
            out.bytes(data)
        }
    }
}
