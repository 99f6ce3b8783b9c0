//! Variants that start at any bit: with their own tags, with outer ones, and with none.

use crate::{agrees, big, little, refusal};
use rig_rep::{Const, Unknown, int::*, wire::*};

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream, tag_bits = 2)]
enum Step {
    Stay,
    Move(ExpGolomb<i8>),
    #[rep(tag = 3)]
    Jump {
        to: u5,
    },
}

#[test]
fn a_tag_takes_its_bits_and_each_variant_its_own() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Path(#[rep(count = 3)] Vec<Step>);

    let steps = vec![Step::Move((-1).into()), Step::Stay, Step::Jump { to: u5::new(17) }];
    agrees(Path(steps), &big("01 011 00 11 10001"));
    agrees(Step::Move(0.into()), &little("10 1"));

    let error = Path::from_wire(&big("01 011 01 1 10")).unwrap_err();
    assert_eq!((error.path().to_string(), error.offset()), ("Path[2]".into(), 1));
}

#[test]
fn a_tag_can_be_a_code_or_an_earlier_field() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Tagged {
        first_kind: Implied<u3>,
        second_kind: u2,
        #[rep(tag = first_kind)]
        first: Box<Step>,
        #[rep(tag = second_kind)]
        second: Step,
        #[rep(tag = prefix(ExpGolomb<u8>))]
        third: Step,
    }

    let tagged = |second| Tagged {
        first_kind: Implied::new(),
        second_kind: u2::new(0),
        first: Step::Move(1.into()).into(),
        second,
        third: Step::Jump { to: u5::new(1) },
    };
    agrees(tagged(Step::Stay), &big("001 00 010 00100 00001"));
    assert_eq!(
        tagged(Step::Move(0.into())).to_wire().unwrap_err().to_string(),
        "Tagged.second at byte 1: it has the tag 0x1, but is declared with 0x0"
    );
    assert_eq!(refusal::<Tagged>(&big("110 00")), "Tagged.first at byte 0: no variant has the tag 0x6");
}

#[test]
fn the_outer_tag_can_be_among_bytes() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Framed(#[rep(tag = prefix(u8))] Step, u8);

    agrees(Framed(Step::Jump { to: u5::new(17) }, 9), &[3, 17 << 3, 9]);
    agrees(Framed(Step::Stay, 9), &[0, 9]);
}

#[test]
fn a_catch_all_keeps_its_tag() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big, tag_bits = 3)]
    enum Extension {
        None,
        Other(Unknown<Self, u3>, u2),
    }

    agrees(Extension::Other(Unknown::new(u3::new(5)).unwrap(), u2::new(1)), &big("101 01"));
}

/// A prefix code, which leaves 111 unused.
#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream, untagged, endian = big)]
enum Symbol {
    Common(Const<u1, 0>),
    Small(Const<u2, 0b10>, u2),
    Large(Const<u1, 1>, Const<u2, 0b10>, ExpGolomb<u16>),
}

#[test]
fn untagged_variants_make_a_prefix_code() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Text {
        #[rep(until = end)]
        symbols: Vec<Symbol>,
        end: Const<u4, 0b1111>,
    }

    let symbols = vec![
        Symbol::Small(Const::new(), u2::new(3)),
        Symbol::Common(Const::new()),
        Symbol::Large(Const::new(), Const::new(), 3.into()),
        Symbol::Common(Const::new()),
    ];
    agrees(Text { symbols, end: Const::new() }, &big("1011 0 110 00100 0 1111"));
    assert_eq!(
        refusal::<Text>(&big("1011 1011 1110")),
        "Text.symbols[2] at byte 1: no variant begins with these bytes"
    );
}

#[test]
fn a_bit_stream_can_begin_an_untagged_variant_among_bytes() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(untagged)]
    enum Either {
        Coded(Symbol),
        Raw(Const<u8, 0xe0>, u8),
    }

    agrees(Either::Coded(Symbol::Small(Const::new(), u2::new(1))), &big("1001"));
    agrees(Either::Raw(Const::new(), 7), &[0xe0, 7]);
}
