//! The TLS ClientHello (RFC 8446, 4.1.2), with its server name (RFC 6066) and protocols (RFC 7301).

use rig_rep::int::{Ranged, u24};
use rig_rep::{Const, Unknown, prelude::*, wire::*};

type HandshakeType = Const<u8, 22>;
type ClientHelloType = Const<u8, 1>;

/// How a record with a ClientHello begins. TLS has no port of its own, so this is how one is found.
#[derive(Wire)]
#[rep(endian = big, validate = Signature::fills_its_record)]
pub struct Signature {
    _content: HandshakeType,
    _version: Version,
    record_len: u16,
    _kind: ClientHelloType,
    hello_len: u24,
}

impl Signature {
    /// An encrypted handshake message may begin with the same byte, but hardly with this length.
    fn fills_its_record(&self) -> bool {
        self.hello_len.value() + 4 == u32::from(self.record_len)
    }
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct Version {
    pub major: Const<u8, 3>,
    pub minor: u8,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Tls<'a> {
    pub content: HandshakeType,
    pub version: Version,
    #[rep(bytes = prefix(u16))]
    pub handshake: Handshake<'a>,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Handshake<'a> {
    pub kind: ClientHelloType,
    #[rep(bytes = prefix(u24))]
    pub hello: ClientHello<'a>,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct ClientHello<'a> {
    pub version: Version,
    pub random: [u8; 32],
    #[rep(bytes = prefix(Ranged<u8, 0, 32>))]
    pub session_id: &'a [u8],
    #[rep(bytes = prefix(u16))]
    pub cipher_suites: List<'a, CipherSuite>,
    #[rep(bytes = prefix(u8))]
    pub compression_methods: &'a [u8],
    /// Clients before TLS 1.3 may leave them out, length and all.
    #[rep(rest, bytes = prefix(u16))]
    pub extensions: Option<List<'a, Extension<'a>>>,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct CipherSuite(pub u16);

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Extension<'a> {
    pub kind: Implied<u16>,
    #[rep(tag = kind, bytes = prefix(u16))]
    pub data: ExtensionData<'a>,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub enum ExtensionData<'a> {
    ServerNames(#[rep(bytes = prefix(u16))] List<'a, ServerName<'a>>),
    #[rep(tag = 16)]
    Protocols(#[rep(bytes = prefix(u16))] List<'a, ProtocolName<'a>>),
    #[rep(tag = 43)]
    SupportedVersions(#[rep(bytes = prefix(u8))] List<'a, u16>),
    Other(Unknown<Self, u16>, #[rep(rest)] &'a [u8]),
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct ServerName<'a> {
    pub kind: u8,
    #[rep(bytes = prefix(u16))]
    pub name: &'a [u8],
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
pub struct ProtocolName<'a>(#[rep(bytes = prefix(u8))] pub &'a [u8]);
