//! The pcapng file: sections, each of which has its own byte order, interfaces and packets.
//!
//! Unknown blocks and options are kept, so a file writes back as it was. Not every writer clears its padding,
//! so that may be anything, and is written as zeros.

use super::link::LinkType;
use rig_rep::int::{Except, NonZero, u7};
use rig_rep::{Const, Endian, Unknown, prelude::*, wire::*};

/// The kind of block that begins a section, which reads the same in both byte orders.
const SECTION: i128 = 0x0a0d_0d0a;

/// `order` is that of the section so far.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(untagged, params(order: Endian), endian = order)]
pub enum Block<'a> {
    Section(Section<'a>),
    Within {
        kind: Implied<Except<u32, SECTION>>,
        len: Implied<u32>,
        #[rep(tag = kind, bytes = len - 12)]
        body: Body<'a>,
        #[rep(equals = len)]
        len_again: Implied<u32>,
    },
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(magic = b"\n\r\r\n", endian = order)]
pub struct Section<'a> {
    pub len: Implied<u32>,
    pub order: Order,
    pub major: Const<u16, 1>,
    pub minor: u16,
    /// It is -1 where the writer did not know.
    pub section_len: i64,
    #[rep(bytes = len - 28)]
    pub options: Options<'a, Remark<'a>>,
    #[rep(equals = len)]
    pub len_again: Implied<u32>,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub enum Order {
    #[rep(tag = b"\x1a\x2b\x3c\x4d")]
    Big,
    #[rep(tag = b"\x4d\x3c\x2b\x1a")]
    Little,
}

impl From<Order> for Endian {
    fn from(order: Order) -> Self {
        if order == Order::Big { Self::Big } else { Self::Little }
    }
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(tag_bits = 32)]
pub enum Body<'a> {
    #[rep(tag = 1)]
    Interface {
        link: LinkType,
        reserved: u16,
        /// It is 0 where there is no limit.
        snap_len: u32,
        #[rep(rest)]
        options: Options<'a, Setting<'a>>,
    },
    /// What writers used before the enhanced block.
    Obsolete {
        interface: u16,
        drops: u16,
        packet: Stamped<'a>,
    },
    /// It is from the first interface, whose `snap_len` tells the frame from its padding.
    Simple {
        original_len: u32,
        #[rep(rest)]
        padded_frame: &'a [u8],
    },
    #[rep(tag = 6)]
    Enhanced {
        interface: u32,
        packet: Stamped<'a>,
    },
    Other(Unknown<Self, u32>, #[rep(rest)] &'a [u8]),
}

/// A packet with its time, in the units of its interface.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(padding = ignore)]
pub struct Stamped<'a> {
    pub time_high: u32,
    pub time_low: u32,
    pub captured_len: Implied<u32>,
    pub original_len: u32,
    #[rep(bytes = captured_len, align = 4)]
    pub frame: &'a [u8],
    #[rep(rest)]
    pub options: Options<'a, Remark<'a>>,
}

/// `T` is an enum of the codes that a kind of block has.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
pub struct Options<'a, T>
where
    Entry<T>: Wire<'a, Args = ()>,
{
    #[rep(until = end)]
    pub list: List<'a, Entry<T>>,
    #[rep(rest)]
    pub end: Option<End<'a>>,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(padding = ignore)]
pub struct Entry<T> {
    pub code: Implied<NonZero<u16>>,
    pub len: Implied<u16>,
    #[rep(tag = code, bytes = len, align = 4)]
    pub value: T,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
pub struct End<'a> {
    pub code: Const<u16, 0>,
    pub len: u16,
    #[rep(rest)]
    pub after: &'a [u8],
}

/// An option of a section or of a packet.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(tag_bits = 16)]
pub enum Remark<'a> {
    /// It should be UTF-8, but a wrong comment is no reason to refuse a file.
    #[rep(tag = 1)]
    Comment(#[rep(rest)] &'a [u8]),
    Other(Unknown<Self, u16>, #[rep(rest)] &'a [u8]),
}

/// An option of an interface.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(tag_bits = 16)]
pub enum Setting<'a> {
    #[rep(tag = 2)]
    Name(#[rep(rest)] &'a [u8]),
    #[rep(tag = 9)]
    Resolution(Resolution),
    /// The seconds to add to each time.
    #[rep(tag = 14)]
    Offset(i64),
    Other(Unknown<Self, u16>, #[rep(rest)] &'a [u8]),
}

/// A unit of time, as a negative power of ten or of two.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u8)]
pub enum Resolution {
    #[rep(pattern(0b0, digits))]
    Decimal { digits: u7 },
    #[rep(pattern(0b1, bits))]
    Binary { bits: u7 },
}
