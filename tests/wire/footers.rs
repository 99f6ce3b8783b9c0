//! `equals`, footers, `align` from a field, and the reasons of `validate`.

use crate::{agree, unreadable, unwritable};
use rig_rep::wire::*;

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

/// A block of pcapng, whose length comes twice.
#[derive(Wire, Debug, PartialEq)]
struct Block<'a> {
    len: Implied<u32>,
    #[rep(bytes = len - 8)]
    body: &'a [u8],
    #[rep(equals = len)]
    again: Implied<u32>,
}

/// The `fmt ` chunk of a WAV file.
#[derive(Wire, Debug, PartialEq)]
struct Format {
    channels: u8,
    bits: u8,
    #[rep(equals = channels * bits / 8)]
    frame: Implied<u8>,
    #[rep(equals = frame * 100)]
    rate: Implied<Leb128<u32>>,
    #[rep(checksum(sum, channels..=rate))]
    check: Implied<u8>,
}

#[test]
fn equals_is_computed_and_verified() {
    agree(Block { len: Implied::new(), body: b"ab", again: Implied::new() }, b"\x0a\0\0\0ab\x0a\0\0\0");
    unreadable::<Block>(b"\x08\0\0\0\x09\0\0\0", "Block.again at byte 4: it is 9, but must equal 8");

    let format = |channels, bits| Format {
        channels,
        bits,
        frame: Implied::new(),
        rate: Implied::new(),
        check: Implied::new(),
    };
    // 400 is 0x90 0x03, which is longer than the room that it first had.
    agree(format(2, 16), &[2, 16, 4, 0x90, 0x03, 2 + 16 + 4 + 0x90 + 0x03]);
    unwritable(format(200, 200), "Format.frame at byte 2: its type cannot hold what its `equals` comes to");
}

#[derive(Wire, Debug, PartialEq)]
struct Frame<'a> {
    #[rep(rest)]
    text: &'a str,
    #[rep(checksum(sum, text))]
    check: Implied<u8>,
    end: u16,
}

#[derive(Wire, Debug, PartialEq)]
struct Framed<'a>(#[rep(bytes = prefix(u8))] Frame<'a>, #[rep(rest)] Option<u16>, u8);

#[test]
fn rest_leaves_the_footer() {
    let frame = |text| Frame { text, check: Implied::new(), end: 7 };
    agree(frame("ab"), b"ab\xc3\x07\0");
    agree(frame(""), b"\0\x07\0");
    agree(Framed(frame("a"), None, 9), b"\x04aa\x07\0\x09");
    agree(Framed(frame(""), Some(1), 9), b"\x03\0\x07\0\x01\0\x09");

    unreadable::<Frame>(b"\0", "Frame.text at byte 0: the input ends at least 2 bytes too soon");
    assert!(Framed::from_wire(b"\x03\0\x07\0\x01\x09").is_err());
    assert!(!Frame::EXTENT.is_delimited());
}

#[derive(Wire, Debug, PartialEq)]
struct Note<'a> {
    unit: u8,
    #[rep(until = 0u8, align = unit)]
    name: &'a str,
}

#[test]
fn alignment_may_come_from_a_field() {
    agree(Note { unit: 4, name: "GNU" }, b"\x04GNU\0");
    agree(Note { unit: 8, name: "GNU" }, b"\x08GNU\0\0\0\0\0");
    agree(Note { unit: 3, name: "GNU" }, b"\x03GNU\0\0\0");

    unreadable::<Note>(b"\0a\0", "Note.name at byte 0: its `align` must come to 1 or more");
    unwritable(Note { unit: 0, name: "" }, "Note.name at byte 1: its `align` must come to 1 or more");
}

#[derive(Wire, Debug, PartialEq)]
#[rep(validate = |span| if span.0 <= span.1 { Ok(()) } else { Err("it ends before it starts") })]
struct Span(u8, u8);

#[test]
fn validate_may_give_a_reason() {
    agree(Span(1, 2), &[1, 2]);
    let error = unreadable::<Span>(&[2, 1], "Span at byte 0: it ends before it starts");
    assert_eq!(error.kind(), rig_rep::ErrorKind::Refused);
    unwritable(Span(2, 1), "Span at byte 0: it ends before it starts");
}
