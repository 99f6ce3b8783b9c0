//! A PNG file as its chunks. No length, chunk type or CRC is in memory, so none can go stale.

use rig_rep::int::Ranged;
use rig_rep::{Unknown, wire::*};

/// The last chunk has no data, and so always has these bytes.
pub const END: [u8; 12] = *b"\0\0\0\0IEND\xae\x42\x60\x82";

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(endian = big, magic = b"\x89PNG\r\n\x1a\n")]
pub struct Png<'a> {
    pub header: Chunk<First>,
    #[rep(until = END)]
    pub chunks: Vec<Chunk<Body<'a>>>,
    /// Decoders ignore what follows the end, and some programs keep data there.
    #[rep(rest)]
    pub trailer: &'a [u8],
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Chunk<T> {
    len: Implied<Ranged<u32, 0, 0x7fff_ffff>>,
    kind: Implied<u32>,
    #[rep(tag = kind, bytes = len)]
    pub body: T,
    #[rep(checksum(crc32fast::hash, kind..=body))]
    crc: Implied<u32>,
}

impl<T> Chunk<T> {
    pub fn new(body: T) -> Self {
        Self { len: Implied::new(), kind: Implied::new(), body, crc: Implied::new() }
    }
}

/// Only one kind of chunk may come first.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big, tag_bits = 32)]
pub enum First {
    #[rep(tag = b"IHDR")]
    Header {
        width: u32,
        height: u32,
        bit_depth: u8,
        colour_type: u8,
        compression: u8,
        filter: u8,
        interlace: u8,
    },
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big, tag_bits = 32)]
pub enum Body<'a> {
    /// In Latin-1.
    #[rep(tag = b"tEXt")]
    Text {
        keyword: Terminated<'a>,
        #[rep(rest)]
        text: &'a [u8],
    },
    /// In UTF-8, except for the keyword.
    #[rep(tag = b"iTXt")]
    InternationalText {
        keyword: Terminated<'a>,
        is_compressed: u8,
        method: u8,
        language: Terminated<'a>,
        translated_keyword: Terminated<'a>,
        #[rep(rest)]
        text: &'a [u8],
    },
    #[rep(tag = b"zTXt")]
    CompressedText {
        keyword: Terminated<'a>,
        method: u8,
        #[rep(rest)]
        text: &'a [u8],
    },
    Other(Unknown<Self, u32>, #[rep(rest)] &'a [u8]),
}

#[derive(Wire, Clone, Copy, Debug, Default, PartialEq)]
pub struct Terminated<'a>(#[rep(until = 0u8)] pub &'a [u8]);
