//! The record, derived.

use rig_rep::int::u24;
use rig_rep::wire::{Implied, List, Wire, WireError};
use rig_rep::{Const, Unknown};

use super::{ALPN, GROUPS, SERVER_NAME};
use crate::Digest;

#[derive(Wire)]
#[rep(endian = big)]
pub struct Record<'a> {
    pub kind: Const<u8, 22>,
    pub version: u16,
    #[rep(bytes = prefix(u16))]
    pub handshake: Handshake<'a>,
}

#[derive(Wire)]
#[rep(endian = big)]
pub struct Handshake<'a> {
    pub kind: Const<u8, 1>,
    #[rep(bytes = prefix(u24))]
    pub hello: ClientHello<'a>,
}

#[derive(Wire)]
#[rep(endian = big)]
pub struct ClientHello<'a> {
    pub version: u16,
    #[rep(bytes = 32)]
    pub random: &'a [u8],
    #[rep(bytes = prefix(u8))]
    pub session_id: &'a [u8],
    #[rep(bytes = prefix(u16))]
    pub suites: List<'a, u16>,
    #[rep(bytes = prefix(u8))]
    pub compression: &'a [u8],
    #[rep(bytes = prefix(u16))]
    pub extensions: List<'a, Extension<'a>>,
}

#[derive(Wire, Clone)]
#[rep(endian = big)]
pub struct Extension<'a> {
    pub kind: Implied<u16>,
    #[rep(tag = kind, bytes = prefix(u16))]
    pub body: Body<'a>,
}

#[derive(Wire, Clone)]
#[rep(endian = big, tag_bits = 16)]
pub enum Body<'a> {
    #[rep(tag = 0)]
    ServerName(#[rep(bytes = prefix(u16))] List<'a, Name<'a>>),
    #[rep(tag = 10)]
    Groups(#[rep(bytes = prefix(u16))] List<'a, u16>),
    #[rep(tag = 16)]
    Alpn(#[rep(bytes = prefix(u16))] List<'a, Protocol<'a>>),
    Other(Unknown<Self, u16>, #[rep(rest)] &'a [u8]),
}

#[derive(Wire, Clone)]
#[rep(endian = big)]
pub struct Name<'a>(pub u8, #[rep(bytes = prefix(u16))] pub &'a [u8]);

#[derive(Wire, Clone)]
pub struct Protocol<'a>(#[rep(bytes = prefix(u8))] pub &'a [u8]);

#[inline]
pub fn read(bytes: &[u8]) -> Result<Digest, WireError> {
    let record = Record::from_wire(bytes)?;
    let hello = record.handshake.hello;
    let mut digest = Digest::default();
    digest.add(record.version).add(hello.version).bytes(hello.random).bytes(hello.session_id);
    hello.suites.iter().fold(&mut digest, Digest::add);
    hello.compression.iter().copied().fold(&mut digest, Digest::add);
    for extension in hello.extensions {
        match extension.body {
            Body::ServerName(names) => {
                names.iter().fold(digest.add(SERVER_NAME), |digest, name| digest.add(name.0).bytes(name.1))
            }
            Body::Groups(groups) => groups.iter().fold(digest.add(GROUPS), Digest::add),
            Body::Alpn(names) => names.iter().fold(digest.add(ALPN), |digest, name| digest.bytes(name.0)),
            Body::Other(kind, data) => digest.add(kind.get()).bytes(data),
        };
    }
    Ok(digest)
}
