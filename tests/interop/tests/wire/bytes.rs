//! `Bytes` and `BytesMut` as fields.

use bytes::{Bytes, BytesMut};
use rig_rep::wire::{convert::CopiedBytes, *};

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Publish {
    token_len: Implied<u8>,
    #[rep(with = CopiedBytes, until = 0u8)]
    topic: Bytes,
    #[rep(with = CopiedBytes, count = token_len)]
    token: BytesMut,
    #[rep(with = CopiedBytes, bytes = 4, fill = b' ')]
    tag: Bytes,
    #[rep(with = CopiedBytes, bytes = prefix(u16))]
    payload: Bytes,
    #[rep(with = CopiedBytes, rest)]
    trailer: Bytes,
}

fn publish() -> Publish {
    Publish {
        token_len: Implied::new(),
        topic: Bytes::from("a/b"),
        token: BytesMut::from("xy"),
        tag: Bytes::from("v1"),
        payload: Bytes::from("<hello>").slice(1..6),
        trailer: Bytes::from("!"),
    }
}

#[test]
fn each_way_to_end_a_slice_ends_a_buffer() {
    let bytes = b"\x02a/b\0xyv1  \0\x05hello!";
    assert_eq!(publish().to_wire().unwrap(), bytes);
    assert_eq!(Publish::from_wire(bytes), Ok(publish()));
    assert!(Publish::EXTENT.is_canonical());
    check_law(&[publish()], &mut [0; 4096]).unwrap();

    assert_eq!(Publish::from_wire(&bytes[..15]).unwrap_err().needed(), Some(3));
    assert!(Publish { topic: Bytes::from("a\0b"), ..publish() }.to_wire().is_err());
    assert!(Publish { token: BytesMut::zeroed(256), ..publish() }.to_wire().is_err());
}
