//! The record in binrw.

use std::io::{Read, Seek};

use binrw::helpers::count;
use binrw::{BinRead, BinResult, Endian, binrw, binwrite};
use formats::Digest;

use super::Size;
use super::binrw_list::list;

#[binrw]
#[brw(big, magic = 22u8)]
pub struct Record {
    version: u16,
    #[br(temp)]
    #[bw(try_calc = u16::try_from(4 + hello.size()))]
    len: u16,
    /// The message's type and its length of three bytes.
    #[br(temp, assert(header.wrapping_add(4) == 1 << 24 | u32::from(len)))]
    #[bw(calc = 1 << 24 | (u32::from(len) - 4))]
    header: u32,
    hello: Hello,
}

#[binrw]
struct Hello {
    version: u16,
    random: [u8; 32],
    #[br(temp)]
    #[bw(try_calc = u8::try_from(session_id.len()))]
    session_id_len: u8,
    #[br(count = session_id_len)]
    session_id: Vec<u8>,
    #[br(temp)]
    #[bw(try_calc = u16::try_from(2 * suites.len()))]
    suites_len: u16,
    #[br(count = suites_len / 2)]
    suites: Vec<u16>,
    #[br(temp)]
    #[bw(try_calc = u8::try_from(compression.len()))]
    compression_len: u8,
    #[br(count = compression_len)]
    compression: Vec<u8>,
    #[br(temp)]
    #[bw(try_calc = u16::try_from(extensions.size()))]
    extensions_len: u16,
    #[br(parse_with = list, args(extensions_len.into(), drop))]
    extensions: Vec<Extension>,
}

#[binrw]
struct Extension {
    kind: u16,
    #[br(temp)]
    #[bw(try_calc = u16::try_from(self.size() - 4))]
    len: u16,
    #[br(args(kind, len))]
    body: Body,
}

#[binwrite]
enum Body {
    ServerName {
        #[bw(try_calc = u16::try_from(names.size()))]
        len: u16,
        names: Vec<Name>,
    },
    Groups {
        #[bw(try_calc = u16::try_from(2 * groups.len()))]
        len: u16,
        groups: Vec<u16>,
    },
    Alpn {
        #[bw(try_calc = u16::try_from(names.size()))]
        len: u16,
        names: Vec<Protocol>,
    },
    Other(Vec<u8>),
}

/// The derive would try each variant in turn, and allocate an error for each miss.
impl BinRead for Body {
    type Args<'a> = (u16, u16);

    fn read_options<R: Read + Seek>(
        reader: &mut R,
        endian: Endian,
        (kind, len): (u16, u16),
    ) -> BinResult<Self> {
        if !matches!(kind, SERVER_NAME | GROUPS | ALPN) {
            return count(len.into())(reader, endian, ()).map(Self::Other);
        }
        let len = usize::from(u16::read_be(reader)?);
        Ok(match kind {
            SERVER_NAME => Self::ServerName { names: list(reader, endian, (len, drop))? },
            GROUPS => Self::Groups { groups: count(len / 2)(reader, endian, ())? },
            _ => Self::Alpn { names: list(reader, endian, (len, drop))? },
        })
    }
}

#[binrw]
struct Name {
    kind: u8,
    #[br(temp)]
    #[bw(try_calc = u16::try_from(name.len()))]
    len: u16,
    #[br(count = len)]
    name: Vec<u8>,
}

#[binrw]
struct Protocol {
    #[br(temp)]
    #[bw(try_calc = u8::try_from(name.len()))]
    len: u8,
    #[br(count = len)]
    name: Vec<u8>,
}

super::record_glue!();
super::binrw_owned!(Record);
