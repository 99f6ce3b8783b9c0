//! A TLS record that holds a ClientHello.

pub mod hand;
pub mod ours;

/// The type of the record, and that of its message.
pub const HANDSHAKE: u8 = 22;
pub const CLIENT_HELLO: u8 = 1;

/// The kinds of extension that are not kept as bytes.
pub const SERVER_NAME: u16 = 0;
pub const GROUPS: u16 = 10;
pub const ALPN: u16 = 16;
