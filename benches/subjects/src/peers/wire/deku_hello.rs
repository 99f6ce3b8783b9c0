//! The record in deku.

use deku::ctx::Endian;
use deku::prelude::*;
use formats::Digest;

use super::Size;

#[deku_derive(DekuRead, DekuWrite)]
#[deku(endian = "big", magic = b"\x16")]
pub struct Record {
    version: u16,
    #[deku(temp, temp_value = "u16::try_from(4 + self.hello.size())?")]
    _len: u16,
    /// The message's type and its length of three bytes.
    #[deku(temp, temp_value = "1 << 24 | u32::try_from(self.hello.size())?")]
    _header: u32,
    hello: Hello,
}

#[deku_derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Hello {
    version: u16,
    random: [u8; 32],
    #[deku(temp, temp_value = "u8::try_from(self.session_id.len())?")]
    session_id_len: u8,
    #[deku(count = "session_id_len")]
    session_id: Vec<u8>,
    #[deku(temp, temp_value = "u16::try_from(2 * self.suites.len())?")]
    suites_len: u16,
    #[deku(count = "*suites_len / 2")]
    suites: Vec<u16>,
    #[deku(temp, temp_value = "u8::try_from(self.compression.len())?")]
    compression_len: u8,
    #[deku(count = "compression_len")]
    compression: Vec<u8>,
    #[deku(temp, temp_value = "u16::try_from(self.extensions.size())?")]
    extensions_len: u16,
    #[deku(bytes_read = "extensions_len")]
    extensions: Vec<Extension>,
}

#[deku_derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Extension {
    kind: u16,
    #[deku(temp, temp_value = "u16::try_from(self.size() - 4)?")]
    len: u16,
    #[deku(ctx = "*kind, *len", writer = "self.body.to_writer(deku::writer, (endian, self.kind, 0))")]
    body: Body,
}

#[deku_derive(DekuRead, DekuWrite)]
#[deku(id = "kind", endian = "endian", ctx = "endian: Endian, kind: u16, size: u16")]
enum Body {
    #[deku(id = 0)]
    ServerName {
        #[deku(temp, temp_value = "u16::try_from(names.size())?")]
        len: u16,
        #[deku(bytes_read = "len")]
        names: Vec<Name>,
    },
    #[deku(id = 10)]
    Groups {
        #[deku(temp, temp_value = "u16::try_from(2 * groups.len())?")]
        len: u16,
        #[deku(count = "*len / 2")]
        groups: Vec<u16>,
    },
    #[deku(id = 16)]
    Alpn {
        #[deku(temp, temp_value = "u16::try_from(names.size())?")]
        len: u16,
        #[deku(bytes_read = "len")]
        names: Vec<Protocol>,
    },
    #[deku(id_pat = "_")]
    Other(#[deku(count = "size")] Vec<u8>),
}

#[deku_derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Name {
    kind: u8,
    #[deku(temp, temp_value = "u16::try_from(self.name.len())?")]
    len: u16,
    #[deku(count = "len")]
    name: Vec<u8>,
}

#[deku_derive(DekuRead, DekuWrite)]
#[deku(endian = "endian", ctx = "endian: Endian")]
struct Protocol {
    #[deku(temp, temp_value = "u8::try_from(self.name.len())?")]
    len: u8,
    #[deku(count = "len")]
    name: Vec<u8>,
}

super::record_glue!();
super::deku_owned!(Record);
