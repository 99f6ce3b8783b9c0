//! The packet, derived.

use core::convert::Infallible;

use rig_rep::int::*;
use rig_rep::wire::{Implied, List, Wire, WireError};
use rig_rep::{Const, Unknown};

use super::{MSS, NOP, PROTOCOL, SACK, SACK_PERMITTED, TIMESTAMPS, WINDOW_SCALE, hand};
use crate::Digest;

#[derive(Wire)]
#[rep(endian = big)]
pub struct Packet<'a> {
    version: Const<u4, 4>,
    ihl: Implied<u4>,
    dscp: u6,
    ecn: u2,
    total_len: Implied<u16>,
    id: u16,
    #[rep(pad_before = 1)]
    df: bool,
    mf: bool,
    frag_offset: u13,
    ttl: u8,
    protocol: Const<u8, 6>,
    checksum: u16,
    src: u32,
    dst: u32,
    #[rep(bytes = 4 * ihl - 20)]
    options: &'a [u8],
    #[rep(bytes = total_len - 4 * ihl)]
    segment: Segment<'a>,
}

#[derive(Wire)]
#[rep(endian = big)]
struct Segment<'a> {
    src_port: u16,
    dst_port: u16,
    seq: u32,
    ack: u32,
    data_offset: Implied<u4>,
    #[rep(pad_before = 4)]
    flags: u8,
    window: u16,
    checksum: u16,
    urgent: u16,
    #[rep(bytes = 4 * data_offset - 20)]
    options: Options<'a>,
    #[rep(rest)]
    payload: &'a [u8],
}

#[derive(Wire)]
#[rep(endian = big)]
struct Options<'a> {
    #[rep(until = end)]
    list: List<'a, TcpOption<'a>>,
    #[rep(rest)]
    end: Option<End<'a>>,
}

#[derive(Wire)]
struct End<'a>(Const<u8, 0>, #[rep(rest)] &'a [u8]);

#[derive(Wire, Clone)]
#[rep(endian = big)]
pub enum TcpOption<'a> {
    /// It ends the list, so it is not in it.
    End(Infallible),
    Nop,
    Mss(Const<u8, 4>, u16),
    WindowScale(Const<u8, 3>, u8),
    SackPermitted(Const<u8, 2>),
    Sack(#[rep(bytes = prefix(u8) - 2)] List<'a, (u32, u32)>),
    #[rep(tag = 8)]
    Timestamps(Const<u8, 10>, u32, u32),
    Other(Unknown<Self, u8>, #[rep(bytes = prefix(u8) - 2)] &'a [u8]),
}

#[inline]
pub fn read(bytes: &[u8]) -> Result<Digest, WireError> {
    let ip = Packet::from_wire(bytes)?;
    let mut digest = Digest::default();
    digest.add(ip.dscp.value()).add(ip.ecn.value()).add(ip.id).add(ip.df).add(ip.mf);
    digest.add(ip.frag_offset.value()).add(ip.ttl).add(PROTOCOL).add(ip.checksum).add(ip.src).add(ip.dst);
    digest.bytes(ip.options);
    let tcp = ip.segment;
    digest.add(tcp.src_port).add(tcp.dst_port).add(tcp.seq).add(tcp.ack).add(tcp.flags);
    digest.add(tcp.window).add(tcp.checksum).add(tcp.urgent).bytes(tcp.payload);
    for option in tcp.options.list {
        match option {
            TcpOption::Nop => digest.add(NOP),
            TcpOption::Mss(_, size) => digest.add(MSS).add(size),
            TcpOption::WindowScale(_, shift) => digest.add(WINDOW_SCALE).add(shift),
            TcpOption::SackPermitted(_) => digest.add(SACK_PERMITTED),
            TcpOption::Sack(blocks) => {
                blocks.iter().fold(digest.add(SACK), |digest, (left, right)| digest.add(left).add(right))
            }
            TcpOption::Timestamps(_, value, echo) => digest.add(TIMESTAMPS).add(value).add(echo),
            TcpOption::Other(kind, data) => digest.add(kind.get()).bytes(data),
        };
    }
    Ok(digest)
}

impl<'a> TcpOption<'a> {
    #[inline(always)]
    pub fn from_plain(plain: &hand::TcpOption<'a>) -> Option<Self> {
        Some(match *plain {
            hand::TcpOption::Nop => Self::Nop,
            hand::TcpOption::Mss(size) => Self::Mss(Const::new(), size),
            hand::TcpOption::WindowScale(shift) => Self::WindowScale(Const::new(), shift),
            hand::TcpOption::SackPermitted => Self::SackPermitted(Const::new()),
            hand::TcpOption::Sack(blocks) => Self::Sack(List::new(blocks)),
            hand::TcpOption::Timestamps(value, echo) => Self::Timestamps(Const::new(), value, echo),
            hand::TcpOption::Other(kind, data) => Self::Other(Unknown::new(kind)?, data),
        })
    }
}

impl<'a> Packet<'a> {
    /// The caller converts the options, since it must own them.
    #[inline(always)]
    pub fn from_plain(plain: &hand::Packet<'a>, options: &'a [TcpOption<'a>]) -> Self {
        let tcp = &plain.segment;
        Self {
            version: Const::new(),
            ihl: Implied::new(),
            dscp: plain.dscp,
            ecn: plain.ecn,
            total_len: Implied::new(),
            id: plain.id,
            df: plain.df,
            mf: plain.mf,
            frag_offset: plain.frag_offset,
            ttl: plain.ttl,
            protocol: Const::new(),
            checksum: plain.checksum,
            src: plain.src,
            dst: plain.dst,
            options: plain.options,
            segment: Segment {
                src_port: tcp.src_port,
                dst_port: tcp.dst_port,
                seq: tcp.seq,
                ack: tcp.ack,
                data_offset: Implied::new(),
                flags: tcp.flags,
                window: tcp.window,
                checksum: tcp.checksum,
                urgent: tcp.urgent,
                options: Options {
                    list: List::new(options),
                    end: tcp.end.map(|rest| End(Const::new(), rest)),
                },
                payload: tcp.payload,
            },
        }
    }
}
