//! The packet in binrw.

use std::io::{Read, Seek};

use binrw::helpers::count;
use binrw::{BinRead, BinResult, Endian, Error, binrw, binwrite};
use formats::Digest;
use formats::tcp::{END, MSS, NOP, PROTOCOL, SACK, SACK_PERMITTED, TIMESTAMPS, WINDOW_SCALE};

use super::Size;
use super::binrw_list::list;

#[binrw]
#[brw(big)]
pub struct Packet {
    #[br(temp, assert((0x45..=0x4f).contains(&first)))]
    #[bw(try_calc = u8::try_from(0x45 + ip_options.len() / 4))]
    first: u8,
    service: u8,
    #[br(temp)]
    #[bw(try_calc = u16::try_from(40 + ip_options.len() + options.size() + payload.len()))]
    total_len: u16,
    id: u16,
    fragment: u16,
    ttl: u8,
    #[br(assert(protocol == PROTOCOL))]
    protocol: u8,
    ip_checksum: u16,
    src: u32,
    dst: u32,
    #[br(count = 4 * (first & 15) - 20)]
    ip_options: Vec<u8>,
    src_port: u16,
    dst_port: u16,
    seq: u32,
    ack: u32,
    #[br(temp, assert(offset >= 0x50))]
    #[bw(try_calc = u8::try_from(0x50 + 4 * options.size()))]
    offset: u8,
    flags: u8,
    window: u16,
    checksum: u16,
    urgent: u16,
    #[br(parse_with = list, args(4 * usize::from(offset >> 4) - 20, |left| left))]
    options: Vec<TcpOption>,
    #[br(count = i32::from(total_len) - 4 * i32::from((first & 15) + (offset >> 4)))]
    payload: Vec<u8>,
}

#[binwrite]
enum TcpOption {
    #[bw(magic = 0u8)]
    End(Vec<u8>),
    #[bw(magic = 1u8)]
    Nop,
    #[bw(magic = b"\x02\x04")]
    Mss(u16),
    #[bw(magic = b"\x03\x03")]
    WindowScale(u8),
    #[bw(magic = b"\x04\x02")]
    SackPermitted,
    #[bw(magic = 5u8)]
    Sack {
        #[bw(try_calc = u8::try_from(2 + 8 * blocks.len()))]
        len: u8,
        blocks: Vec<(u32, u32)>,
    },
    #[bw(magic = b"\x08\x0a")]
    Timestamps(u32, u32),
    Other {
        kind: u8,
        #[bw(try_calc = u8::try_from(2 + data.len()))]
        len: u8,
        data: Vec<u8>,
    },
}

/// The derive would try each variant in turn, and allocate an error for each miss.
impl BinRead for TcpOption {
    type Args<'a> = usize;

    fn read_options<R: Read + Seek>(reader: &mut R, endian: Endian, left: usize) -> BinResult<Self> {
        Ok(match u8::read(reader)? {
            END => Self::End(count(left - 1)(reader, endian, ())?),
            NOP => Self::Nop,
            kind => match (kind, usize::from(u8::read(reader)?)) {
                (MSS, 4) => Self::Mss(u16::read_be(reader)?),
                (WINDOW_SCALE, 3) => Self::WindowScale(u8::read(reader)?),
                (SACK_PERMITTED, 2) => Self::SackPermitted,
                (SACK, len) if len % 8 == 2 => Self::Sack { blocks: count(len / 8)(reader, endian, ())? },
                (TIMESTAMPS, 10) => Self::Timestamps(u32::read_be(reader)?, u32::read_be(reader)?),
                (MSS..=SACK | TIMESTAMPS, _) | (_, 0 | 1) => return Err(Error::NoVariantMatch { pos: 0 }),
                (_, len) => Self::Other { kind, data: count(len - 2)(reader, endian, ())? },
            },
        })
    }
}

super::packet_glue!();
super::binrw_owned!(Packet);
