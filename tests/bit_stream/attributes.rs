//! `magic`, `equals`, ranges of tags, conversions and a chosen order, in and around a bit stream.

use crate::{agrees, big, little, refusal};
use rig_rep::wire::convert::{Convert, Utf16};
use rig_rep::{Endian, int::*, wire::*};

#[test]
fn magic_is_eight_bits_for_each_byte_at_any_bit() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, magic = b"B", tag_bits = 1)]
    enum Block {
        Empty,
        Full(u2, #[rep(magic = [0x01, 0xf0])] bool),
    }

    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Blocks(Block, Block);

    let full = || Block::Full(u2::new(2), true);
    agrees(Blocks(Block::Empty, full()), &big("01000010 0 01000010 1 10 00000001 11110000 1"));
    agrees(full(), &little("01000010 1 01 10000000 00001111 1"));

    let error = Blocks::from_wire(&big("01000010 0 01000011 0")).unwrap_err();
    assert_eq!((error.path().to_string(), error.offset(), error.needed()), ("Blocks.1".into(), 1, None));
}

#[test]
fn a_tag_can_be_a_string_of_bytes() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    enum Chunk {
        #[rep(tag = b"AB")]
        Named(u2),
    }

    #[derive(rig_rep::Rep, Debug, PartialEq)]
    #[rep(endian = little)]
    struct Kind(u16);

    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Chunks(bool, Chunk, Implied<Kind>, #[rep(tag = _2)] Chunk);

    let chunks = Chunks(true, Chunk::Named(u2::new(1)), Implied::new(), Chunk::Named(u2::new(2)));
    agrees(chunks, &big("1 01000001 01000010 01 01000001 01000010 10"));
}

#[test]
fn equals_is_computed_and_verified() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Twice {
        len: Implied<u3>,
        #[rep(equals = !len)]
        complement: Implied<u3>,
        #[rep(equals = len - 1)]
        last: Implied<ExpGolomb<u8>>,
        #[rep(count = len)]
        flags: Vec<bool>,
    }

    let twice = |len| Twice {
        len: Implied::new(),
        complement: Implied::new(),
        last: Implied::new(),
        flags: vec![true; len],
    };
    agrees(twice(2), &big("010 101 010 11"));
    assert_eq!(twice(0).to_wire().unwrap_err().path().to_string(), "Twice.last");
    assert!(refusal::<Twice>(&big("010 100 010 11")).starts_with("Twice.complement at byte 0"));
}

#[test]
fn a_variant_can_have_several_tags() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big, tag_bits = 3)]
    enum Code {
        #[rep(tag = 0..=3)]
        Small(Ranged<u3, 0, 3>, bool),
        #[rep(tag = 4, also(5))]
        Stop,
    }

    agrees(Code::Small(Ranged::new(u3::new(2)).unwrap(), true), &big("010 1"));
    assert_eq!(Code::from_wire(&big("101")), Ok(Code::Stop));
    agrees(Code::Stop, &big("100"));
    assert!(!Code::EXTENT.is_canonical());
}

#[test]
fn a_conversion_stores_any_type_that_starts_at_any_bit() {
    #[derive(Wire)]
    #[rep(bit_stream)]
    struct Minus1(ExpGolomb<u8>);

    impl Convert<'_, u8> for Minus1 {
        type Stored = Self;

        fn to_stored(size: &u8) -> Result<Self, &'static str> {
            size.checked_sub(1).map(|size| Self(size.into())).ok_or("it is zero")
        }

        fn from_stored(stored: Self) -> Result<u8, &'static str> {
            stored.0.get().checked_add(1).ok_or("it is too large")
        }
    }

    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Label {
        #[rep(with = Minus1)]
        size: u8,
        #[rep(with = Utf16, count = prefix(u2))]
        text: String,
    }

    agrees(Label { size: 3, text: "Σ".into() }, &big("011 01 0000001110100011"));

    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Counted(#[rep(with = Minus1)] Implied<u8>, #[rep(count = _0)] Vec<u2>);

    agrees(Counted(Implied::new(), vec![u2::new(2); 3]), &big("011 10 10 10"));
    assert_eq!(
        Counted(Implied::new(), vec![]).to_wire().unwrap_err().to_string(),
        "Counted.0 at byte 0: it is zero"
    );

    let error = Label { size: 0, text: "".into() }.to_wire().unwrap_err();
    assert_eq!(error.to_string(), "Label.size at byte 0: it is zero");
}

#[test]
fn the_type_around_a_bit_stream_can_choose_its_order() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream)]
    struct Bits(u3);

    #[derive(Wire, Debug, PartialEq)]
    #[rep(params(order: Endian))]
    struct Chosen(#[rep(endian = order)] Bits);

    assert_eq!(Chosen(Bits(u3::new(1))).to_wire_with(Endian::Big).unwrap(), big("001"));
    assert_eq!(Chosen(Bits(u3::new(1))).to_wire_with(Endian::Little).unwrap(), little("100"));
}
