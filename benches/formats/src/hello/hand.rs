//! The record by hand, with the same checks as the derived code.

use super::{ALPN, CLIENT_HELLO, GROUPS, HANDSHAKE, SERVER_NAME};
use crate::Digest;
use crate::cursor::{Reader, WriteError, Writer, require};

pub struct Record<'a> {
    pub record_version: u16,
    pub version: u16,
    pub random: &'a [u8; 32],
    pub session_id: &'a [u8],
    pub suites: &'a [u16],
    pub compression: &'a [u8],
    pub extensions: &'a [Extension<'a>],
}

pub enum Extension<'a> {
    ServerName(&'a [(u8, &'a [u8])]),
    Groups(&'a [u16]),
    Alpn(&'a [&'a [u8]]),
    Other(u16, &'a [u8]),
}

#[inline]
pub fn read(bytes: &[u8]) -> Option<Digest> {
    let mut record = Reader(bytes);
    let mut digest = Digest::default();
    record.u8().filter(|&kind| kind == HANDSHAKE)?;
    digest.add(record.u16()?);
    let mut handshake = record.last::<2>()?;
    handshake.u8().filter(|&kind| kind == CLIENT_HELLO)?;
    let mut hello = handshake.last::<3>()?;
    digest.add(hello.u16()?).bytes(hello.array::<32>()?).bytes(hello.prefixed::<1>()?);
    read_words(hello.prefixed::<2>()?, &mut digest)?;
    hello.prefixed::<1>()?.iter().copied().fold(&mut digest, Digest::add);
    let mut extensions = hello.last::<2>()?;
    while !extensions.is_empty() {
        let kind = extensions.u16()?;
        let body = Reader(extensions.prefixed::<2>()?);
        digest.add(kind);
        match kind {
            SERVER_NAME => {
                let mut names = body.last::<2>()?;
                while let Some(kind) = names.u8() {
                    digest.add(kind).bytes(names.prefixed::<2>()?);
                }
            }
            GROUPS => read_words(body.last::<2>()?.0, &mut digest)?,
            ALPN => {
                let mut names = body.last::<2>()?;
                while !names.is_empty() {
                    digest.bytes(names.prefixed::<1>()?);
                }
            }
            _ => _ = digest.bytes(body.0),
        }
    }
    Some(digest)
}

#[inline]
fn read_words(bytes: &[u8], digest: &mut Digest) -> Option<()> {
    let mut words = Reader(bytes);
    while let Some(word) = words.u16() {
        digest.add(word);
    }
    words.is_empty().then_some(())
}

#[inline]
pub fn write(record: &Record, buffer: &mut [u8]) -> Result<usize, WriteError> {
    let mut out = Writer(buffer);
    let room = out.free();
    let [high, low] = record.record_version.to_be_bytes();
    out.array([HANDSHAKE, high, low])?;
    out.prefixed::<2>(|out| {
        out.array([CLIENT_HELLO])?;
        out.prefixed::<3>(|out| {
            out.array(record.version.to_be_bytes())?;
            out.array(*record.random)?;
            out.prefixed::<1>(|out| out.bytes(record.session_id))?;
            write_words(record.suites, out)?;
            out.prefixed::<1>(|out| out.bytes(record.compression))?;
            out.prefixed::<2>(|out| record.extensions.iter().try_for_each(|each| write_extension(each, out)))
        })
    })?;
    Ok(room - out.free())
}

#[inline]
fn write_words(words: &[u16], out: &mut Writer) -> Result<(), WriteError> {
    out.prefixed::<2>(|out| {
        for (room, word) in out.take(2 * words.len())?.chunks_exact_mut(2).zip(words) {
            room.copy_from_slice(&word.to_be_bytes());
        }
        Ok(())
    })
}

#[inline]
fn write_extension(extension: &Extension, out: &mut Writer) -> Result<(), WriteError> {
    let kind = out.reserve::<2>()?;
    out.prefixed::<2>(|out| match *extension {
        Extension::ServerName(names) => {
            *kind = SERVER_NAME.to_be_bytes();
            out.prefixed::<2>(|out| {
                names.iter().try_for_each(|&(kind, name)| {
                    out.array([kind])?;
                    out.prefixed::<2>(|out| out.bytes(name))
                })
            })
        }
        Extension::Groups(groups) => {
            *kind = GROUPS.to_be_bytes();
            write_words(groups, out)
        }
        Extension::Alpn(names) => {
            *kind = ALPN.to_be_bytes();
            out.prefixed::<2>(|out| {
                names.iter().try_for_each(|name| out.prefixed::<1>(|out| out.bytes(name)))
            })
        }
        Extension::Other(other, data) => {
            require(!matches!(other, SERVER_NAME | GROUPS | ALPN))?;
            *kind = other.to_be_bytes();
            out.bytes(data)
        }
    })
}
