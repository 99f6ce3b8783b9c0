//! The packet in deku. Narrow fields stay in their bytes, since `bits` is far slower.

use deku::prelude::*;
use formats::Digest;

use super::Size;

#[deku_derive(DekuRead, DekuWrite)]
#[deku(endian = "big")]
pub struct Packet {
    #[deku(temp, temp_value = "u8::try_from(0x45 + self.ip_options.len() / 4)?")]
    first: u8,
    service: u8,
    #[deku(
        temp,
        temp_value = "u16::try_from(40 + self.ip_options.len() + self.options.size() + self.payload.len())?"
    )]
    total_len: u16,
    id: u16,
    fragment: u16,
    ttl: u8,
    #[deku(assert_eq = "6")]
    protocol: u8,
    ip_checksum: u16,
    src: u32,
    dst: u32,
    #[deku(count = "usize::from(*first & 15).saturating_sub(5) * 4")]
    ip_options: Vec<u8>,
    src_port: u16,
    dst_port: u16,
    seq: u32,
    ack: u32,
    #[deku(temp, temp_value = "u8::try_from(0x50 + 4 * self.options.size())?")]
    offset: u8,
    flags: u8,
    window: u16,
    checksum: u16,
    urgent: u16,
    #[deku(
        bytes_read = "usize::from(*offset >> 4).saturating_sub(5) * 4",
        ctx = "20 + ip_options.len() + 4 * usize::from(*offset >> 4)",
        writer = "self.options.to_writer(deku::writer, (deku::ctx::Endian::Big, 0))"
    )]
    options: Vec<TcpOption>,
    #[deku(
        count = "usize::from(*total_len).saturating_sub(4 * usize::from((*first & 15) + (*offset >> 4)))"
    )]
    payload: Vec<u8>,
}

/// `end` is where the options end in the packet.
#[deku_derive(DekuRead, DekuWrite)]
#[deku(id_type = "u8", endian = "endian", ctx = "endian: deku::ctx::Endian, end: usize")]
enum TcpOption {
    #[deku(id = 0)]
    End(#[deku(count = "end.saturating_sub(deku::reader.bits_read / 8)")] Vec<u8>),
    #[deku(id = 1)]
    Nop,
    #[deku(id = 2)]
    Mss(#[deku(magic = b"\x04")] u16),
    #[deku(id = 3)]
    WindowScale(#[deku(magic = b"\x03")] u8),
    #[deku(id = 4)]
    SackPermitted(#[deku(assert_eq = "2")] u8),
    #[deku(id = 5)]
    Sack {
        #[deku(temp, temp_value = "u8::try_from(2 + 8 * blocks.len())?")]
        len: u8,
        #[deku(count = "*len / 8")]
        blocks: Vec<(u32, u32)>,
    },
    #[deku(id = 8)]
    Timestamps(#[deku(magic = b"\x0a")] u32, u32),
    #[deku(id_pat = "_")]
    Other {
        kind: u8,
        #[deku(temp, temp_value = "u8::try_from(2 + data.len())?")]
        len: u8,
        #[deku(count = "len.saturating_sub(2)")]
        data: Vec<u8>,
    },
}

super::packet_glue!();
super::deku_owned!(Packet);
