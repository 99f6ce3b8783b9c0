//! A datagram and a chunk of a file, against bytes from their specifications.

use super::*;
use rig_rep::{ErrorKind, Unknown};

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Udp<'a> {
    src: u16,
    dst: u16,
    len: Implied<u16>,
    checksum: u16,
    #[rep(bytes = len - 8)]
    payload: &'a [u8],
}

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Chunk<'a> {
    len: Implied<u32>,
    kind: Implied<u32>,
    #[rep(tag = kind, bytes = len)]
    body: Body<'a>,
    #[rep(checksum(crc32fast::hash, kind..=body))]
    crc: Implied<u32>,
}

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big, tag_bits = 32)]
enum Body<'a> {
    #[rep(tag = b"tEXt")]
    Text {
        #[rep(until = 0u8)]
        key: &'a [u8],
        #[rep(rest)]
        text: &'a [u8],
    },
    #[rep(tag = b"IEND")]
    End,
    Other(Unknown<Self, u32>, #[rep(rest)] &'a [u8]),
}

fn udp(payload: &[u8]) -> Udp<'_> {
    Udp { src: 53, dst: 0x1234, len: Implied::new(), checksum: 0xbeef, payload }
}

fn chunk(body: Body<'_>) -> Chunk<'_> {
    Chunk { len: Implied::new(), kind: Implied::new(), body, crc: Implied::new() }
}

#[test]
fn a_length_follows_its_data() {
    agree(udp(b"hi"), b"\x00\x35\x12\x34\x00\x0a\xbe\xefhi");
    assert_eq!(udp(&[0; 65527]).to_wire().unwrap()[4..6], [0xff, 0xff]);
    unwritable(udp(&[0; 65528]), "Udp.payload at byte 4: `len` cannot describe 65528 bytes");
    assert_eq!(udp(&[0; 65528]).wire_len(), 65536);
    assert_eq!(size_of::<Implied<u16>>(), 0);
}

#[test]
fn errors_tell_short_input_from_wrong_input() {
    let short =
        unreadable::<Udp>(b"\0\0\0\0\0", "Udp.len at byte 4: the input ends at least 3 bytes too soon");
    assert_eq!((short.kind(), short.needed(), short.offset()), (ErrorKind::Incomplete, Some(3), 4));
    let short = unreadable::<Udp>(
        b"\0\0\0\0\0\x0b\0\0a",
        "Udp.payload at byte 8: the input ends at least 2 bytes too soon",
    );
    assert_eq!(short.needed(), Some(2));
    let wrong = unreadable::<Udp>(b"\0\0\0\0\0\x05\0\0", "Udp.payload at byte 4: its size comes to -3 bytes");
    assert_eq!((wrong.kind(), wrong.needed()), (ErrorKind::Length, None));
    unreadable::<Udp>(b"\0\0\0\0\0\x08\0\0a", "Udp at byte 8: it leaves 1 byte unread");
    // No terminator can come once the chunk has ended.
    let message = "Chunk.body.Text.key at byte 10: it runs at least 1 byte past the end of its region";
    assert_eq!(unreadable::<Chunk>(b"\0\0\0\x02tEXtab", message).needed(), None);
}

#[test]
fn a_short_buffer_says_how_much_more_the_whole_value_needs() {
    let mut buffer = [0xff; 12];
    assert_eq!(udp(b"abc").write_wire(&mut buffer[..3]).unwrap_err().needed(), Some(8));
    assert_eq!(udp(b"abc").write_wire(&mut buffer), Ok(11));
    assert_eq!(Udp::from_wire_prefix(&buffer), Ok((udp(b"abc"), &[0xff][..])));
}

#[test]
fn tags_and_checksums_follow_their_data() {
    // Every PNG file ends with these bytes.
    agree(chunk(Body::End), b"\0\0\0\0IEND\xae\x42\x60\x82");
    // The CRCs are those of Python's `zlib.crc32`.
    agree(
        chunk(Body::Text { key: b"Title", text: b"PngSuite" }),
        b"\0\0\0\x0etEXtTitle\0PngSuite\x4f\x55\xcf\x4c",
    );
    let gamma = Unknown::new(u32::from_be_bytes(*b"gAMA")).unwrap();
    agree(chunk(Body::Other(gamma, b"\0\x01\x86\xa0")), b"\0\0\0\x04gAMA\0\x01\x86\xa0\x31\xe8\x96\x5f");
    assert_eq!(Unknown::<Body, u32>::new(u32::from_be_bytes(*b"IEND")), None);
    agree(Body::End, b"IEND");

    let message = "Chunk.crc at byte 8: the checksum is 0xae426083, but the bytes come to 0xae426082";
    assert_eq!(unreadable::<Chunk>(b"\0\0\0\0IEND\xae\x42\x60\x83", message).kind(), ErrorKind::Checksum);
    unwritable(
        chunk(Body::Text { key: b"a\0b", text: b"" }),
        "Chunk.body.Text.key at byte 9: it holds its own terminator",
    );
}

#[test]
fn a_format_prints_as_a_diagram() {
    let expected = "\
Udp: 8 or more bytes, big-endian

 0                   1                   2                   3
 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
|              src              |              dst              |
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
|              len              |           checksum            |
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
~                payload: &[u8], bytes = len - 8                ~
+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+";
    assert_eq!(Udp::WIRE_LAYOUT.to_string(), expected);
    let body = Body::WIRE_LAYOUT.to_string();
    for line in ["Text: tag \"tEXt\"", "End: tag \"IEND\"", "Other: any other tag", "key: &[u8], until = 0u8"]
    {
        assert!(body.contains(line), "{body}");
    }
    assert!(Chunk::WIRE_LAYOUT.to_string().contains("crc: u32, checksum of kind..=body"));
}

#[test]
fn a_diagram_shows_constants_and_padding_and_has_a_legend() {
    #[derive(Wire)]
    #[rep(endian = big)]
    #[allow(dead_code)]
    struct Head(rig_rep::Const<u8, 126>, #[rep(pad_after = 3)] bool, rig_rep::int::u4);
    let drawn = Head::WIRE_LAYOUT.to_string();
    assert!(
        drawn.ends_with("\n|   _0 = 0x7e   |a|. . .|  _2   |\n+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+\n a  _1"),
        "{drawn}"
    );
}
