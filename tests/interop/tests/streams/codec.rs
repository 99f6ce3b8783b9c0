//! The codec, under `Framed` and against tokio-util's own.

use super::*;
use futures_util::{SinkExt, StreamExt};
use tokio_util::codec::{Encoder, Framed, FramedRead, LengthDelimitedCodec};

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Frame(#[rep(bytes = prefix(u32))] Vec<u8>);

#[derive(Wire)]
#[rep(endian = big)]
struct Reply<'a>(#[rep(bytes = prefix(u32))] &'a [u8]);

#[tokio::test]
async fn a_server_talks_with_a_client_that_has_tokios_own_codec() {
    // The pipe holds five bytes, so each frame comes in pieces.
    let (near, far) = tokio::io::duplex(5);
    let server = tokio::spawn(async move {
        let mut framed = Framed::new(far, WireCodec::<Frame>::new());
        while let Some(Frame(bytes)) = framed.next().await.transpose()? {
            framed.send(Reply(&bytes.to_ascii_uppercase())).await?;
        }
        io::Result::Ok(())
    });

    let mut client = Framed::new(near, LengthDelimitedCodec::new());
    for request in [String::new(), "ping".into(), "x".repeat(1000)] {
        client.send(bytes::Bytes::from(request.clone())).await.unwrap();
        assert_eq!(client.next().await.unwrap().unwrap(), request.to_uppercase());
    }
    drop(client);
    server.await.unwrap().unwrap();
}

#[tokio::test]
async fn a_stream_that_ends_within_a_value_says_where() {
    let mut frames = FramedRead::new(&b"\0\0\0\x01a\0\0\0\x02b"[..], WireCodec::<Frame>::default());
    assert_eq!(frames.next().await.unwrap().unwrap(), Frame(b"a".into()));
    let error = frames.next().await.unwrap().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedEof);
    assert_eq!(error.downcast::<WireError>().unwrap().needed(), Some(1));
}

#[tokio::test]
async fn a_framed_stream_goes_on_past_wrong_bytes_and_can_be_closed() {
    let socket = tokio::io::join(&b"\x01\xff\x01a"[..], tokio::io::sink());
    let mut framed = Framed::new(socket, WireCodec::<Message>::new());
    assert_eq!(framed.next().await.unwrap().unwrap_err().kind(), ErrorKind::InvalidData);
    bytes::Buf::advance(framed.read_buffer_mut(), 2);
    assert!(framed.next().await.is_none());
    assert_eq!(framed.next().await.unwrap().unwrap(), Message("a".into()));
    SinkExt::<Reply>::close(&mut framed).await.unwrap();
}

#[test]
fn a_length_alone_takes_no_memory_and_meets_the_limit() {
    let mut codec = WireCodec::<Frame>::new();
    let mut buffer = BytesMut::from(&[0x40, 0, 0, 0][..]);
    let error = codec.decode(&mut buffer).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfMemory);
    assert!(
        error.to_string().ends_with("the limit is 67108864: `WireCodec::set_limit` raises it"),
        "{error}"
    );

    codec.set_limit(2 << 30);
    assert_eq!(codec.clone().decode(&mut buffer).unwrap(), None);
    assert!(buffer.capacity() < 64);
}

#[test]
fn a_value_that_is_refused_adds_nothing() {
    #[derive(Wire)]
    struct CString<'a>(u8, #[rep(until = 0u8)] &'a str);
    #[derive(Wire)]
    struct Short<'a>(#[rep(bytes = prefix(u8))] &'a [u8]);

    let mut codec = WireCodec::<Frame>::new();
    let mut buffer = BytesMut::new();
    codec.encode(CString(1, "ok"), &mut buffer).unwrap();
    assert_eq!(codec.encode(CString(2, "a\0b"), &mut buffer).unwrap_err().kind(), ErrorKind::InvalidInput);
    assert_eq!(codec.encode(Short(&[0; 256]), &mut buffer).unwrap_err().kind(), ErrorKind::InvalidInput);

    codec.set_limit(4);
    assert_eq!(codec.encode(CString(3, "abc"), &mut buffer).unwrap_err().kind(), ErrorKind::OutOfMemory);
    codec.encode(CString(4, "ab"), &mut buffer).unwrap();
    assert_eq!(buffer, b"\x01ok\0\x04ab\0"[..]);
}

#[test]
fn the_parameters_can_change_within_a_value() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(params(len: u8))]
    struct Block(#[rep(count = len)] Vec<u8>);

    let mut codec = WireCodec::<Block, u8>::with(200);
    let mut buffer = BytesMut::from(&[7; 100][..]);
    assert_eq!(codec.decode(&mut buffer).unwrap(), None);
    codec.set_args(100);
    assert_eq!(codec.decode(&mut buffer).unwrap(), Some(Block(vec![7; 100])));

    assert!(codec.encode(Block(vec![7; 200]), &mut buffer).is_err());
    codec.encode(Block(vec![8; 100]), &mut buffer).unwrap();
    assert_eq!(buffer, [8; 100][..]);
}
