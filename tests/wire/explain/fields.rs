//! Each attribute and each kind of field. No type here has `Debug`.

use super::{columns, shows};
use rig_rep::{Const, Unknown, int::*, prelude::*, wire::*};

#[derive(Wire)]
#[rep(endian = big)]
struct Record<'a> {
    has_note: Implied<bool>,
    words: Implied<u7>,
    #[rep(bytes = 2 * words)]
    samples: List<'a, i16>,
    #[rep(when = has_note, bytes = prefix(u8))]
    note: Option<&'a str>,
}

#[test]
fn implied_fields_and_prefixes_have_their_values() {
    shows::<Record>(
        &[0x82, 0xff, 0xf9, 1, 0, 2, b'h', b'i'],
        &[
            "0 | 1....... | Record.has_note = true",
            "0 | .0000010 | Record.words = 2",
            "1 | ff f9 | Record.samples[0] = -7",
            "3 | 01 00 | Record.samples[1] = 256",
            "5 | 02 | Record.note.(prefix) = 2",
            "6 | 68 69 | Record.note = \"hi\"",
        ],
    );
    shows::<Record>(
        &[0],
        &[
            "0 | 0....... | Record.has_note = false",
            "0 | .0000000 | Record.words = 0",
            "1 | Record.samples = []",
        ],
    );
}

#[test]
fn the_columns_line_up() {
    let bytes = [&[0x80, 9][..], b"abcdefghi"].concat();
    let expected = [
        " 0  1.......                    Record.has_note = true",
        " 0  .0000000                    Record.words = 0",
        " 1                              Record.samples = []",
        " 1  09                          Record.note.(prefix) = 9",
        " 2  61 62 63 64 65 66 67 68     Record.note = \"abcdefghi\"",
        "10  69",
    ];
    assert_eq!(explain::<Record>(&bytes).to_string(), expected.join("\n"));
}

#[test]
fn fields_come_in_the_order_of_their_bytes() {
    // The reader loads plain numbers after the sequence that follows them.
    #[derive(Wire)]
    struct Late<'a> {
        prefix: u16,
        #[rep(endian = big, pad_after = 8)]
        port: u16,
        #[rep(skip)]
        _cache: u8,
        #[rep(until = b"\r\n", align = 8)]
        line: &'a str,
        #[rep(count = prefix(Leb128<u32>))]
        steps: Vec<Leb128<i32>>,
        #[rep(align = 2)]
        last: u8,
    }
    shows::<Late>(
        b"\x01\x02\x01\x02\0ok\r\n\0\0\0\0\x02\x7f\xc0\xbb\x78\x09\0",
        &[
            "0 | 01 02 | Late.prefix = 513",
            "2 | 01 02 | Late.port = 258",
            "4 | 00 | Late.(padding after port)",
            "5 | 6f 6b | Late.line = \"ok\"",
            "7 | 0d 0a | Late.line.(terminator)",
            "9 | 00 00 00 00 | Late.line.(padding)",
            "13 | 02 | Late.steps.(prefix) = 2",
            "14 | 7f | Late.steps[0] = -1",
            "15 | c0 bb 78 | Late.steps[1] = -123456",
            "18 | 09 | Late.last = 9",
            "19 | 00 | Late.last.(padding)",
        ],
    );
}

#[derive(Wire)]
#[rep(endian = big)]
enum Body<'a> {
    #[rep(tag = 1)]
    Ping,
    Read(u16),
    Write {
        at: u8,
        #[rep(bytes = prefix(u8))]
        data: &'a [u8],
    },
    Other(Unknown<Self, u8>),
}

#[test]
fn a_tag_is_shown_as_its_variant() {
    shows::<Vec<Body>>(
        &[1, 2, 0, 7, 3, 5, 2, 0xfe, 0xff, 77],
        &[
            "0 | 01 | Vec[0].(tag) = Ping",
            "1 | 02 | Vec[1].(tag) = Read",
            "2 | 00 07 | Vec[1].Read = 7",
            "4 | 03 | Vec[2].(tag) = Write",
            "5 | 05 | Vec[2].Write.at = 5",
            "6 | 02 | Vec[2].Write.data.(prefix) = 2",
            "7 | fe ff | Vec[2].Write.data = 2 bytes",
            "9 | 4d | Vec[3].(tag).Other = 77",
        ],
    );
}

#[test]
fn a_tag_may_lie_elsewhere_or_share_its_byte() {
    #[derive(Wire)]
    struct Frame<'a> {
        kind: Implied<u8>,
        #[rep(tag = kind)]
        body: Box<Body<'a>>,
    }
    shows::<Frame>(&[1], &["0 | 01 | Frame.kind = 1", "1 | Frame.body = Ping"]);
    shows::<Frame>(&[2, 1, 0], &["0 | 02 | Frame.kind = 2", "1 | 01 00 | Frame.body.Read = 256"]);

    #[derive(Wire)]
    #[rep(endian = big, tag_bits = 3)]
    enum Head {
        Small(u5),
        Large(u13),
    }
    shows::<Head>(
        &[0x21, 2],
        &["0 | 001..... | Head.(tag) = Large", "0 | ...00001 00000010 | Head.Large = 258"],
    );
}

#[test]
fn only_the_untagged_variant_that_was_read_is_shown() {
    #[derive(Wire)]
    #[rep(untagged, endian = big)]
    enum Length {
        Short(Ranged<u8, 0, 127>),
        Long(Const<u8, 0x82>, u16),
    }
    #[derive(Wire)]
    struct Pair {
        both: [Length; 2],
    }
    shows::<Pair>(
        &[0x82, 1, 0, 5],
        &[
            "0 | 82 | Pair.both[0].Long.0 = 130",
            "1 | 01 00 | Pair.both[0].Long.1 = 256",
            "3 | 05 | Pair.both[1].Short = 5",
        ],
    );
}

#[test]
fn a_sequence_is_shown_once_where_the_next_field_ends_it() {
    #[derive(Wire)]
    struct Name {
        #[rep(until = end)]
        lens: Vec<Ranged<u16, 1, 63>>,
        end: Const<u16, 0>,
        #[rep(rest)]
        tail: Vec<u8>,
    }
    shows::<Name>(
        b"\x03\0\0\0end",
        &["0 | 03 00 | Name.lens[0] = 3", "2 | 00 00 | Name.end = 0", "4 | 65 6e 64 | Name.tail = b\"end\""],
    );
}

#[test]
fn parameters_are_passed() {
    #[derive(Wire)]
    #[rep(params(len: u8, is_long: bool))]
    struct Entry<'a> {
        #[rep(bytes = len)]
        key: &'a [u8],
        #[rep(when = is_long)]
        more: Option<u8>,
    }
    let dump = explain_with::<Entry>(b"ab\x01", (2, true));
    assert_eq!(columns(dump), ["0 | 61 62 | Entry.key = b\"ab\"", "2 | 01 | Entry.more = 1"]);
}

#[derive(Wire)]
#[rep(endian = big)]
struct Header {
    version: Const<u4, 4>,
    words: u4,
    len: u16,
    id: u16,
    #[rep(count = 2)]
    marks: Vec<u16>,
    #[rep(checksum(|bytes: &[u8]| bytes[0], ..=marks))]
    sum: Implied<u8>,
}

#[test]
fn a_wrong_field_is_the_last_one_shown() {
    let lines = columns(explain::<Header>(&[0x65, 0, 1, 0, 2]));
    let error = Header::from_wire(&[0x65, 0, 1, 0, 2]).err().unwrap();
    assert_eq!(
        lines,
        [
            "0 | 0110.... | Header.version = 6",
            "1 | 00 01 00 02 | (not read) = 4 bytes",
            &format!("error: {error}")
        ]
    );
}

#[test]
fn all_that_comes_before_a_cut_is_shown() {
    let bytes = [0x45, 0, 1, 0, 2, 0, 3, 0, 4, 0x44];
    let lines = [
        "0 | 0100.... | Header.version = 4",
        "0 | ....0101 | Header.words = 5",
        "1 | 00 01 | Header.len = 1",
        "3 | 00 02 | Header.id = 2",
        "5 | 00 03 | Header.marks[0] = 3",
        "7 | 00 04 | Header.marks[1] = 4",
        "9 | 44 | Header.sum = 68",
    ];

    let in_run = [
        "3 | 00 | (not read) = 1 byte",
        "error: Header.id at byte 3: the input ends at least 1 byte too soon",
    ];
    shows::<Header>(&bytes[..4], &[&lines[..3], &in_run].concat());
    let in_list = "error: Header.marks[1] at byte 7: the input ends at least 2 bytes too soon";
    shows::<Header>(&bytes[..7], &[&lines[..5], &[in_list]].concat());
    let wrong_sum = "error: Header.sum at byte 9: the checksum is 0x44, but the bytes come to 0x45";
    shows::<Header>(&bytes, &[&lines[..], &[wrong_sum]].concat());
}

#[test]
fn bytes_that_are_left_over_are_an_error() {
    shows::<u16>(
        &[1, 0, 0xff],
        &[
            "0 | 01 00 | u16 = 1",
            "2 | ff | (not read) = 1 byte",
            "error: u16 at byte 2: it leaves 1 byte unread",
        ],
    );
}

#[test]
fn a_codec_shows_what_is_stored() {
    struct Tenths;
    impl Codec<f32> for Tenths {
        type Repr = u8;
        fn encode(value: &f32) -> u8 {
            (value * 10.0) as u8
        }
        fn decode(tenths: u8) -> Option<f32> {
            Some(f32::from(tenths) / 10.0)
        }
    }
    #[derive(Wire)]
    struct Reading(#[rep(with = Tenths)] f32);
    shows::<Reading>(&[15], &["0 | 0f | Reading = 15"]);
}

#[test]
fn a_run_that_lies_backwards_leaves_its_first_bytes_unread() {
    #[derive(Wire)]
    #[rep(endian = big, order = lsb_first)]
    struct Backwards(Const<u8, 1>, u16);
    shows::<Backwards>(&[1, 2, 1], &["2 | 01 | Backwards.0 = 1", "0 | 01 02 | Backwards.1 = 258"]);

    let error = format!("error: {}", Backwards::from_wire(&[1, 2, 3]).err().unwrap());
    shows::<Backwards>(&[1, 2, 3], &["2 | 03 | Backwards.0 = 3", "0 | 01 02 | (not read) = 2 bytes", &error]);
}
