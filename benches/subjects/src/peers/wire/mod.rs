//! Other crates on the formats of varying size.

pub mod binrw_hello;
mod binrw_list;
pub mod binrw_tcp;
pub mod deku_hello;
pub mod deku_tcp;
pub mod etherparse;
pub mod smoltcp;
pub mod tls_parser;

use formats::Digest;

/// A message in a crate that reads into owned values, and writes from them.
pub trait Owned: Sized {
    fn parse(bytes: &[u8]) -> Option<Self>;

    fn digest(&self) -> Digest;

    fn emit(&self, buffer: &mut [u8]) -> Option<usize>;
}

/// The bytes that a value takes. binrw and deku leave it to the user to compute lengths.
trait Size {
    fn size(&self) -> usize;
}

impl<T: Size> Size for [T] {
    fn size(&self) -> usize {
        self.iter().map(T::size).sum()
    }
}

/// The sizes and the digest of a packet, whose types have the same fields in binrw and in deku.
macro_rules! packet_glue {
    () => {
        impl Size for TcpOption {
            fn size(&self) -> usize {
                match self {
                    Self::End(padding) => 1 + padding.len(),
                    Self::Nop => 1,
                    Self::Mss(_) => 4,
                    Self::WindowScale(_) => 3,
                    Self::SackPermitted { .. } => 2,
                    Self::Sack { blocks } => 2 + 8 * blocks.len(),
                    Self::Timestamps(..) => 10,
                    Self::Other { data, .. } => 2 + data.len(),
                }
            }
        }

        fn digest(packet: &Packet) -> Digest {
            use formats::tcp::*;
            let Packet { service, fragment, .. } = *packet;
            let mut digest = Digest::default();
            digest.add(service >> 2).add(service & 3).add(packet.id).add(fragment >> 14 & 1);
            digest.add(fragment >> 13 & 1).add(fragment & 0x1fff).add(packet.ttl).add(packet.protocol);
            digest.add(packet.ip_checksum).add(packet.src).add(packet.dst).bytes(&packet.ip_options);
            digest
                .add(packet.src_port)
                .add(packet.dst_port)
                .add(packet.seq)
                .add(packet.ack)
                .add(packet.flags);
            digest.add(packet.window).add(packet.checksum).add(packet.urgent).bytes(&packet.payload);
            for option in &packet.options {
                match option {
                    TcpOption::End(_) => break,
                    TcpOption::Nop => digest.add(NOP),
                    TcpOption::Mss(size) => digest.add(MSS).add(*size),
                    TcpOption::WindowScale(shift) => digest.add(WINDOW_SCALE).add(*shift),
                    TcpOption::SackPermitted { .. } => digest.add(SACK_PERMITTED),
                    TcpOption::Sack { blocks } => {
                        blocks.iter().fold(digest.add(SACK), |digest, block| digest.add(block.0).add(block.1))
                    }
                    TcpOption::Timestamps(value, echo) => digest.add(TIMESTAMPS).add(*value).add(*echo),
                    TcpOption::Other { kind, data } => digest.add(*kind).bytes(data),
                };
            }
            digest
        }
    };
}
use packet_glue;

/// The same for a record.
macro_rules! record_glue {
    () => {
        use formats::hello::{ALPN, GROUPS, SERVER_NAME};

        impl Size for Name {
            fn size(&self) -> usize {
                3 + self.name.len()
            }
        }

        impl Size for Protocol {
            fn size(&self) -> usize {
                1 + self.name.len()
            }
        }

        impl Size for Extension {
            fn size(&self) -> usize {
                4 + match &self.body {
                    Body::ServerName { names } => 2 + names.size(),
                    Body::Groups { groups } => 2 + 2 * groups.len(),
                    Body::Alpn { names } => 2 + names.size(),
                    Body::Other(data) => data.len(),
                }
            }
        }

        impl Size for Hello {
            fn size(&self) -> usize {
                40 + self.session_id.len()
                    + 2 * self.suites.len()
                    + self.compression.len()
                    + self.extensions.size()
            }
        }

        fn digest(Record { version, hello }: &Record) -> Digest {
            let mut digest = Digest::default();
            digest.add(*version).add(hello.version).bytes(&hello.random).bytes(&hello.session_id);
            hello.suites.iter().copied().fold(&mut digest, Digest::add);
            hello.compression.iter().copied().fold(&mut digest, Digest::add);
            for extension in &hello.extensions {
                match &extension.body {
                    Body::ServerName { names } => {
                        names.iter().fold(digest.add(SERVER_NAME), |digest, each| {
                            digest.add(each.kind).bytes(&each.name)
                        })
                    }
                    Body::Groups { groups } => groups.iter().copied().fold(digest.add(GROUPS), Digest::add),
                    Body::Alpn { names } => {
                        names.iter().fold(digest.add(ALPN), |digest, each| digest.bytes(&each.name))
                    }
                    Body::Other(data) => digest.add(extension.kind).bytes(data),
                };
            }
            digest
        }
    };
}
use record_glue;

macro_rules! binrw_owned {
    ($type:ty) => {
        impl super::Owned for $type {
            fn parse(bytes: &[u8]) -> Option<Self> {
                binrw::BinRead::read(&mut std::io::Cursor::new(bytes)).ok()
            }

            fn digest(&self) -> Digest {
                digest(self)
            }

            fn emit(&self, buffer: &mut [u8]) -> Option<usize> {
                let mut cursor = std::io::Cursor::new(buffer);
                binrw::BinWrite::write(self, &mut cursor).ok()?;
                Some(cursor.position() as usize)
            }
        }
    };
}
use binrw_owned;

macro_rules! deku_owned {
    ($type:ty) => {
        impl super::Owned for $type {
            fn parse(bytes: &[u8]) -> Option<Self> {
                Self::try_from(bytes).ok()
            }

            fn digest(&self) -> Digest {
                digest(self)
            }

            fn emit(&self, buffer: &mut [u8]) -> Option<usize> {
                self.to_slice(buffer).ok()
            }
        }
    };
}
use deku_owned;
