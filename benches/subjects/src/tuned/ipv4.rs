//! Fields narrower than a byte go through their 32-bit word, which saves loads and stores.

use arbitrary_int::{u2, u4, u6, u13};

use crate::types::Ipv4;
use crate::{Codec, Tuned, bytes_at};

impl Codec<Ipv4, 20> for Tuned {
    #[inline]
    fn pack(value: &Ipv4, out: &mut [u8; 20]) {
        let first = u32::from(value.version) << 28
            | u32::from(value.ihl) << 24
            | u32::from(value.dscp) << 18
            | u32::from(value.ecn) << 16
            | u32::from(value.total_len);
        let second = u32::from(value.id) << 16
            | u32::from(value.reserved) << 15
            | u32::from(value.df) << 14
            | u32::from(value.mf) << 13
            | u32::from(value.frag_offset);
        let [high, low] = value.checksum.to_be_bytes();
        let third = u32::from_be_bytes([value.ttl, value.protocol, high, low]);
        for (out, word) in out.as_chunks_mut().0.iter_mut().zip([first, second, third, value.src, value.dst])
        {
            *out = word.to_be_bytes();
        }
    }

    #[inline]
    fn unpack(bytes: &[u8; 20]) -> Option<Ipv4> {
        let word = |index: usize| u32::from_be_bytes(bytes_at(bytes, 4 * index));
        let first = word(0);
        let second = word(1);
        Some(Ipv4 {
            version: u4::extract_u32(first, 28),
            ihl: u4::extract_u32(first, 24),
            dscp: u6::extract_u32(first, 18),
            ecn: u2::extract_u32(first, 16),
            total_len: first as u16,
            id: (second >> 16) as u16,
            reserved: second >> 15 & 1 != 0,
            df: second >> 14 & 1 != 0,
            mf: second >> 13 & 1 != 0,
            frag_offset: u13::extract_u32(second, 0),
            ttl: bytes[8],
            protocol: bytes[9],
            checksum: u16::from_be_bytes(bytes_at(bytes, 10)),
            src: word(3),
            dst: word(4),
        })
    }
}
