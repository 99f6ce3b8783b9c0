//! `magic`, and the tags that a variant has several of.

use crate::{agree, unreadable, unwritable};
use rig_rep::wire::*;
use rig_rep::{Const, Unknown, int::*};

const PNG: &[u8; 8] = b"\x89PNG\r\n\x1a\n";
const ZIP: [u8; 2] = [0x50, 0x4b];
const SQLITE: &[u8] = b"SQLite format 3\0 and more";

#[derive(Wire, Debug, PartialEq)]
#[rep(untagged)]
enum File {
    #[rep(magic = PNG)]
    Png(u16),
    #[rep(magic = ZIP)]
    Zip,
    #[rep(magic = SQLITE)]
    Sqlite,
    #[rep(magic = [0x50, 0x35])]
    Pgm {
        high: u4,
        low: u4,
    },
    Class(Class),
}

#[derive(Wire, Debug, PartialEq)]
#[rep(magic = b"\xca\xfe", endian = big)]
enum Class {
    Old(u8),
    #[rep(tag = 7, magic = b"!")]
    New,
}

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Big(File);

#[test]
fn the_bytes_come_first_in_either_order() {
    agree(File::Png(1), b"\x89PNG\r\n\x1a\n\x01\0");
    agree(Big(File::Png(1)), b"\x89PNG\r\n\x1a\n\0\x01");
    agree(File::Zip, b"PK");
    agree(Big(File::Sqlite), SQLITE);
    agree(Big(File::Pgm { high: u4::new(1), low: u4::new(2) }), b"P5\x12");
    agree(File::Class(Class::Old(3)), b"\xca\xfe\0\x03");
    agree(File::Class(Class::New), b"\xca\xfe\x07!");

    unreadable::<Class>(b"\xca\xfd\0\0", r#"Class at byte 0: expected the bytes "\xca\xfe""#);
    unreadable::<Class>(b"\xca\xfe\x07?", r#"Class.New.(magic) at byte 3: expected the bytes "!""#);
    assert_eq!(File::from_wire(b"\xca").unwrap_err().needed(), Some(1));
}

#[derive(Wire, Debug, PartialEq)]
struct Script {
    #[rep(until = end)]
    steps: Vec<Ranged<u8, 0, 9>>,
    #[rep(magic = b"END")]
    end: (),
}

#[test]
fn magic_can_end_a_sequence() {
    agree(Script { steps: vec![Ranged::new(3).unwrap()], end: () }, b"\x03END");
}

#[test]
fn the_schema_sees_the_bytes_and_not_their_spelling() {
    #[derive(Wire)]
    #[rep(magic = ZIP)]
    struct Named;
    #[derive(Wire)]
    #[rep(magic = b"PK")]
    struct Literal;
    #[derive(Wire)]
    #[rep(magic = b"KP")]
    struct Other;

    assert_eq!(Named::WIRE_LAYOUT.schema(), Literal::WIRE_LAYOUT.schema());
    assert_ne!(Named::WIRE_LAYOUT.schema(), Other::WIRE_LAYOUT.schema());
}

/// Some of MessagePack's formats.
#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
enum Packed<'a> {
    #[rep(tag = 0x00..=0x7f)]
    Small(Ranged<u8, 0x00, 0x7f>),
    #[rep(tag = 0xa0..=0xbf)]
    Text(Ranged<u8, 0xa0, 0xbf>, #[rep(bytes = _0 - 0xa0)] &'a str),
    #[rep(tag = 0xc0, also(0xc1, 0xd0..=0xd3))]
    Nil,
    Other(Unknown<Self, u8>),
}

#[derive(Wire, Debug, PartialEq)]
struct Outer<'a> {
    kind: u8,
    gap: Const<u8, 0>,
    #[rep(tag = kind)]
    value: Packed<'a>,
}

#[test]
fn a_variant_may_have_several_tags() {
    let text = |tag, text| Packed::Text(Ranged::new(tag).unwrap(), text);
    agree(Packed::Small(Ranged::new(5).unwrap()), &[5]);
    agree(text(0xa2, "hi"), b"\xa2hi");
    unwritable(text(0xa3, "hi"), "Packed.Text.1 at byte 1: it has 2 bytes, but is declared with 3");

    assert_eq!(Packed::from_wire(&[0xd2]), Ok(Packed::Nil));
    assert_eq!(Packed::Nil.to_wire().unwrap(), [0xc0]);
    assert!(!Packed::EXTENT.is_canonical());
    assert!(Unknown::<Packed, u8>::new(0xd2).is_none());
    assert!(Unknown::<Packed, u8>::new(0xa5).is_none());

    agree(Outer { kind: 0xd2, gap: Const::new(), value: Packed::Nil }, &[0xd2, 0]);
    assert!(Outer { kind: 0xa1, gap: Const::new(), value: text(0xa2, "hi") }.to_wire().is_err());

    let diagram = Packed::WIRE_LAYOUT.to_string();
    assert!(diagram.contains("Text: tags 0xa0 to 0xbf"), "{diagram}");
    assert!(diagram.contains("Nil: tags 0xc0"), "{diagram}");
}

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = little)]
enum Chunk {
    #[rep(tag = b"fmt ")]
    Format,
}

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Framed {
    kind: Implied<u32>,
    #[rep(tag = kind)]
    chunk: Chunk,
}

#[test]
fn a_tag_of_bytes_prints_as_text() {
    unreadable::<Chunk>(b"da\x1ba", r#"Chunk at byte 0: no variant has the tag "da\x1ba""#);
    unreadable::<Framed>(b"data", r#"Framed.chunk at byte 0: no variant has the tag "data""#);
}

/// RIFF and RIFX differ in the order of their numbers, and not in that of their names.
#[derive(Wire, Debug, PartialEq)]
enum Either {
    #[rep(tag = b"fact")]
    Samples(u16),
    #[rep(magic = b"?")]
    Other(Unknown<Self, u32>),
}

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = little)]
struct Riff(Either, #[rep(tag = prefix(u32))] Either);

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Rifx(Either, #[rep(tag = prefix(u32))] Either);

#[test]
fn a_tag_of_bytes_needs_no_byte_order() {
    let other = || Either::Other(Unknown::new(u32::from_be_bytes(*b"junk")).unwrap());
    agree(Riff(Either::Samples(1), Either::Samples(2)), b"fact\x01\0fact\x02\0");
    agree(Rifx(Either::Samples(1), Either::Samples(2)), b"fact\0\x01fact\0\x02");
    agree(Riff(other(), other()), b"junk?junk?");
    agree(Rifx(other(), other()), b"junk?junk?");
}
